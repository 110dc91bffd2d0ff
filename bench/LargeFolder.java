import eriq.db.Provider;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.Tables;
import eriq.sql.Lists;
import eriq.store.Store;
import eriq.text.CaseFile;
import eriq.triage.group.Repeats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures what a folder of 2,000 findings costs {@code mark} and {@code --known}.
 *
 * <pre>java -cp target/eriq.jar bench/LargeFolder.java CAMPAIGN-FOLDER WORK-FOLDER SECONDS</pre>
 *
 * The findings are copies of the campaign's wrong results, each with generated cases and triggers of its own. So they are as
 * large as real ones, but spare the measured campaign no work.
 */
public final class LargeFolder {
    private static final int FINDINGS = 2_000;
    private static final int MARKS = 7;

    private LargeFolder() {}

    public static void main(String[] arguments) throws Exception {
        if (arguments.length != 3) {
            System.err.println("usage: LargeFolder CAMPAIGN-FOLDER WORK-FOLDER SECONDS");
            System.exit(2);
        }
        List<Finding> models = OutputFolder.findings(Path.of(arguments[0])).stream()
                .filter(finding -> finding.kind().equals(Finding.WRONG_RESULT))
                .toList();
        Path work = Path.of(arguments[1]);
        for (int size : List.of(2, 51, FINDINGS)) {
            Path folder = fill(work.resolve("of-" + size), models, size);
            List<Double> times = new ArrayList<>();
            for (Path finding : OutputFolder.list(folder.resolve(OutputFolder.FINDINGS)).stream()
                    .limit(2)
                    .toList()) {
                for (int i = 0; i < MARKS; i++) {
                    times.add(run(
                            "mark", "--output-dir", folder, finding.getFileName(), i % 2 == 0 ? "filed" : "duplicate"));
                }
            }
            System.out.println(Tables.format(
                    "mark among %,d findings, with a page of %,d MB: %.2f s",
                    size,
                    Files.size(folder.resolve("report.html")) >> 20,
                    times.stream().sorted().toList().get(MARKS)));
        }
        for (List<Object> known :
                List.<List<Object>>of(List.of(), List.of("--known", work.resolve("of-" + FINDINGS)))) {
            Path output = Files.createTempDirectory(work, "campaign");
            double seconds = run(Lists.concat(
                            List.<Object>of(
                                    models.get(0).source().dbms(),
                                    "--num-threads",
                                    2,
                                    "--random-seed",
                                    1,
                                    "--timeout-seconds",
                                    arguments[2],
                                    "--output-dir",
                                    output),
                            known)
                    .toArray());
            Summary summary = OutputFolder.summary(output);
            System.out.println(Tables.format(
                    "campaign %s --known: %,d checks, %.0f s in all, heap %d MB",
                    known.isEmpty() ? "without" : "with",
                    summary.checks(),
                    seconds,
                    summary.runs().get(0).peakHeapMegabytes()));
        }
    }

    private static Path fill(Path root, List<Finding> models, int size) {
        if (Files.exists(root)) {
            return root;
        }
        Dialect dialect =
                Provider.named(models.get(0).source().dbms()).orElseThrow().dialect();
        try (OutputFolder folder = OutputFolder.open(root)) {
            Store store = new Store(folder, new Ranking(), "copies", List.of());
            for (int n = 0; n < size; n++) {
                Finding model = models.get(n % models.size());
                Generator.Intermediate intermediate =
                        new Generator(dialect, new Generator.Limits(2, 1), -2, n).intermediate(0);
                List<List<String>> triggers = IntStream.range(
                                0, model.triggers().size())
                        .mapToObj(i -> Repeats.trigger(intermediate.referencing(i), "ERIQ", model.pattern()))
                        .toList();
                List<Finding> cases = new ArrayList<>();
                for (Finding held : model.allCases()) {
                    CaseFile file = intermediate.referencing(cases.size()).file("ERIQ");
                    Finding.Script script = held.script();
                    cases.add(held.withScript(new Finding.Script(
                            script.opening(),
                            file.setup(),
                            file.intermediate(),
                            file.referencing(),
                            script.closing(),
                            script.mysqlTest(),
                            script.rows(),
                            file.length(),
                            0,
                            script.features())));
                }
                String cause = model.cause() + " (" + n + ")";
                store.add(
                        cases.get(0)
                                .withCases(cases.subList(1, cases.size()))
                                .withTriggers(triggers)
                                .under(Finding.id(model.source().dbms(), cause), cause),
                        "");
            }
            store.publish();
        }
        return root;
    }

    /** Returns the seconds that the jar took. */
    private static double run(Object... arguments) throws IOException, InterruptedException {
        List<String> command = Lists.concat(
                List.of(
                        ProcessHandle.current().info().command().orElse("java"),
                        "-Xmx512m",
                        "-jar",
                        System.getProperty("java.class.path")),
                Stream.of(arguments).map(String::valueOf).toList());
        long start = System.nanoTime();
        if (new ProcessBuilder(command)
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .waitFor()
                > 1) {
            throw new IOException("failed: " + String.join(" ", command));
        }
        return (System.nanoTime() - start) / 1e9;
    }
}
