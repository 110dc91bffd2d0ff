import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Version;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.OutputFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Scores a campaign on an old release by what the vendor has since fixed. See docs/benchmark.md.
 *
 * <pre>java -cp target/eriq.jar bench/Fixed.java DBMS OLDEST-RELEASE TESTED-RELEASE FOLDER</pre>
 *
 * It runs {@code history}, which adds to the folder and may split its findings. Each line of output is a name, a tab and a figure.
 */
public final class Fixed {

    private final String dbms;
    private final List<String> releases;

    private Fixed(String dbms, Version oldest, Version tested) {
        this.dbms = dbms;
        // Without the tested release, a bug that its own series has fixed would fail nowhere.
        this.releases = Provider.named(dbms).flatMap(Provider::releases).orElseThrow().known().stream()
                .filter(release -> release.listed() || release.version().equals(tested))
                .map(Release::version)
                .filter(version -> version.compareTo(oldest) >= 0)
                .map(Version::toString)
                .toList();
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length != 4) {
            System.err.println("usage: Fixed DBMS OLDEST-RELEASE TESTED-RELEASE FOLDER");
            System.exit(2);
        }
        new Fixed(arguments[0], Version.in(arguments[1]), Version.in(arguments[2])).print(Path.of(arguments[3]));
    }

    private void print(Path folder) throws IOException, InterruptedException {

        String newest = releases.get(releases.size() - 1);
        // Only what is gone needs the other releases, and that is a small part.
        replay(folder, List.of(newest), finding -> true);
        replay(folder, releases, finding -> isGone(finding, newest));
        List<Finding> bugs = bugs(folder);
        List<Finding> gone =
                bugs.stream().filter(finding -> isGone(finding, newest)).toList();
        figure("Bug findings, once `history` has split them", bugs.size());
        figure("Newest release", newest);
        figure("Findings that it no longer has", gone.size());
        figure("**Their distinct histories**", histories(gone).size());
        figure("Releases replayed", releases.size());
        printVerdicts(bugs, newest);
        for (String oracle : bugs.stream()
                .map(finding -> finding.source().oracle())
                .collect(Collectors.toCollection(TreeSet::new))) {
            List<Finding> others = gone.stream()
                    .filter(finding -> !finding.source().oracle().equals(oracle))
                    .toList();
            figure(
                    "Fixed findings of `" + oracle + "`, and histories that only it gave",
                    (gone.size() - others.size()) + ", "
                            + (histories(gone).size() - histories(others).size()));
        }
    }

    private static void figure(String name, Object value) {
        System.out.println(name + "\t" + value);
    }

    /** Where the newest release makes the variants agree, its rows are the vendor's word on a verdict. */
    private static void printVerdicts(List<Finding> bugs, String newest) {
        List<Finding> cases = bugs.stream()
                .flatMap(finding -> finding.allCases().stream())
                .filter(held -> held.kind().equals(Finding.WRONG_RESULT))
                .toList();
        List<Finding> decided =
                cases.stream().filter(held -> held.diagnosis().isDecided()).toList();
        List<History.Entry> agreeing = decided.stream()
                .flatMap(Fixed::entries)
                .filter(release ->
                        release.version().equals(newest) && release.pattern().equals("consistent"))
                .toList();
        figure("Cases with a wrong result, and those with a verdict", cases.size() + ", " + decided.size());
        figure(
                "Verdicts whose variants agree on the newest release, and on the rows that ERIQ called right",
                agreeing.size() + ", "
                        + agreeing.stream().filter(History.Entry::passes).count());
    }

    private static List<Finding> bugs(Path folder) {
        return OutputFolder.findings(folder).stream().filter(Finding::isBug).toList();
    }

    private static boolean isGone(Finding finding, String newest) {
        return finding.allCases().stream()
                .allMatch(held ->
                        entries(held).anyMatch(release -> release.version().equals(newest) && release.passes()));
    }

    private static Stream<History.Entry> entries(Finding held) {
        return held.history() == null ? Stream.empty() : held.history().releases().stream();
    }

    /** The releases on which each case fails. How it fails, and whether the others pass or cannot run it, makes no new history. */
    private Set<List<String>> histories(List<Finding> cases) {
        return cases.stream()
                .map(held -> entries(held)
                        .filter(History.Entry::fails)
                        .map(History.Entry::version)
                        .filter(releases::contains)
                        .toList())
                .filter(failing -> !failing.isEmpty())
                .collect(Collectors.toSet());
    }

    private void replay(Path folder, List<String> versions, Predicate<Finding> wanted)
            throws IOException, InterruptedException {
        List<String> paths = bugs(folder).stream()
                .filter(wanted)
                .filter(finding -> !finding.allCases().stream()
                        .allMatch(held -> entries(held)
                                .map(History.Entry::version)
                                .toList()
                                .containsAll(versions)))
                .map(finding -> folder.resolve(OutputFolder.FINDINGS)
                        .resolve(finding.id())
                        .toString())
                .toList();
        List<String> command = new ArrayList<>(List.of(
                ProcessHandle.current().info().command().orElse("java"),
                "-jar",
                System.getProperty("java.class.path"),
                "history",
                dbms,
                "--versions",
                String.join(",", versions)));
        command.addAll(paths);
        Path log = folder.resolve("history.txt");
        if (!paths.isEmpty()
                && new ProcessBuilder(command)
                                .redirectErrorStream(true)
                                .redirectOutput(log.toFile())
                                .start()
                                .waitFor()
                        > 1) {
            throw new IOException("history failed; see " + log);
        }
    }
}
