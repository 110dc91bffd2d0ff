import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Version;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Scores campaigns on an old release by what the vendor has since fixed. See docs/benchmark.md.
 *
 * <pre>java -cp target/eriq.jar bench/Fixed.java DBMS OLDEST-RELEASE FOLDER...</pre>
 *
 * It runs {@code history}, which adds to the folders and may split their findings.
 */
public final class Fixed {
    private static final String WAY = "way ";

    private final String dbms;
    private final List<String> releases;

    private Fixed(String dbms, Version oldest) {
        this.dbms = dbms;
        this.releases = Provider.named(dbms).flatMap(Provider::releases).orElseThrow().known().stream()
                .filter(release -> release.listed() && release.version().compareTo(oldest) >= 0)
                .map(Release::version)
                .map(Version::toString)
                .toList();
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length < 3) {
            System.err.println("usage: Fixed DBMS OLDEST-RELEASE FOLDER...");
            System.exit(2);
        }
        Fixed score = new Fixed(arguments[0], Version.in(arguments[1]));
        for (String folder : List.of(arguments).subList(2, arguments.length)) {
            score.print(Path.of(folder));
        }
    }

    private void print(Path folder) throws IOException, InterruptedException {
        int found = bugs(folder).size();
        String newest = releases.get(releases.size() - 1);
        // Only what is gone needs the other releases, and that is a small part.
        replay(folder, List.of(newest), finding -> true);
        replay(folder, releases, finding -> isGone(finding, newest));
        List<Finding> bugs = bugs(folder);
        List<Finding> gone =
                bugs.stream().filter(finding -> isGone(finding, newest)).toList();
        Summary summary = OutputFolder.summary(folder);
        System.out.println(Tables.format(
                "%s, %s: %d checks, %.1f%% discarded, %d syntax errors, heap %d MB",
                folder,
                summary.runs().get(0).server(),
                summary.checks(),
                100 * summary.discardedShare(),
                summary.count("syntaxErrors"),
                summary.runs().get(0).peakHeapMegabytes()));
        System.out.println(Tables.format(
                "%d bug findings, %d once their histories have split them; %d gone in %s, with %d distinct histories over %d releases (%d among all their cases)",
                found,
                bugs.size(),
                gone.size(),
                newest,
                histories(gone).size(),
                releases.size(),
                histories(gone.stream()
                                .flatMap(finding -> finding.allCases().stream())
                                .toList())
                        .size()));
        printVerdicts(bugs, newest);
        System.out.println(Tables.table(contributions(summary, bugs, gone)));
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
        System.out.println(Tables.format(
                "%d wrong results, %d decided; the variants of %d of those agree on %s, %d of them on the stated rows",
                cases.size(),
                decided.size(),
                agreeing.size(),
                newest,
                agreeing.stream().filter(History.Entry::passes).count()));
    }

    private List<List<String>> contributions(Summary summary, List<Finding> bugs, List<Finding> gone) {
        Map<String, Long> tries = new TreeMap<>();
        summary.features().forEach((feature, count) -> {
            if (feature.startsWith(WAY)) {
                tries.merge("ERIQ_" + feature.split(" ", -1)[1], count, Long::sum);
            }
        });
        List<List<String>> table = new ArrayList<>(
                List.of(List.of("Oracle or way", "Tries", "Bug findings", "Gone", "Histories that only it gave")));
        Stream.concat(bugs.stream().map(finding -> finding.source().oracle()), tries.keySet().stream())
                .distinct()
                .sorted()
                .forEach(oracle -> {
                    Predicate<Finding> own =
                            finding -> finding.source().oracle().equals(oracle);
                    table.add(Stream.of(
                                    oracle,
                                    tries.containsKey(oracle) ? tries.get(oracle) : "",
                                    bugs.stream().filter(own).count(),
                                    gone.stream().filter(own).count(),
                                    histories(gone).size()
                                            - histories(gone.stream()
                                                            .filter(own.negate())
                                                            .toList())
                                                    .size())
                            .map(String::valueOf)
                            .toList());
                });
        return table;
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
