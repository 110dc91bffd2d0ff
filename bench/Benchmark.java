import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.catalogue.Catalogue;
import eriq.db.Provider;
import eriq.gen.sound.Soundness;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OracleComparison;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import eriq.report.Summary;
import eriq.run.Tables;
import eriq.sql.Case;
import eriq.text.CaseFileException;
import eriq.text.CaseReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints the tables behind docs/benchmark.md and docs/comparison.md, measured on the built jar.
 *
 * <pre>java -cp target/eriq.jar bench/Benchmark.java FOLDER SEED SQLANCER-JAR MYSQL-HOME [SECONDS-PER-MINUTE]</pre>
 *
 * A step that has finished in the folder is not repeated. The last argument shortens every run, for a trial.
 */
public final class Benchmark {
    private static final String JAR = System.getProperty("java.class.path");
    private static final String WORKLOAD = "test/cases/workload/";
    private static final Run MARIADB = new Run("mariadb", "11.4.5", 5, "");
    private static final Run SQLITE = new Run("sqlite3", "3.41.0", 5, "3.41.0");
    private static final List<Run> OLD = List.of(
            new Run("mysql", "8.0.25", 10, "8.0.19"),
            new Run("duckdb", "1.1.0", 5, "1.1.0"),
            SQLITE,
            new Run("postgres", "14.1", 5, "14.1"));
    private static final String JDBC = "jdbc on sqlite3 3.41.0";

    private final Path folder;
    private final String seed;
    private final int minute;

    /** A campaign on a release or an installation, and the oldest release on which its findings are replayed. */
    private record Run(String dbms, String release, int minutes, String oldest) {
        String name() {
            return isInstalled() ? dbms : dbms + " " + release;
        }

        boolean isInstalled() {
            return Files.isDirectory(Path.of(release));
        }

        List<String> server() {
            return List.of(dbms, isInstalled() ? "--server-home" : "--server-version", release);
        }
    }

    private Benchmark(Path folder, String seed, int minute) {
        this.folder = folder;
        this.seed = seed;
        this.minute = minute;
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length < 4) {
            stop("usage, in ERIQ's folder: Benchmark FOLDER SEED SQLANCER-JAR MYSQL-HOME [SECONDS-PER-MINUTE]");
        }
        Benchmark benchmark = new Benchmark(
                Files.createDirectories(Path.of(arguments[0])),
                arguments[1],
                arguments.length > 4 ? Integer.parseInt(arguments[4]) : 60);
        Run mysql = new Run("mysql", arguments[3], 10, "");
        benchmark.campaigns(mysql);
        benchmark.queries();
        benchmark.compare(mysql, arguments[2]);
        benchmark.compare(MARIADB, arguments[2]);
        benchmark.recall(mysql);
        benchmark.recall(MARIADB);
        benchmark.fixed();
    }

    private void campaigns(Run mysql) throws IOException, InterruptedException {
        Map<String, Map<String, String>> columns = new LinkedHashMap<>();
        for (Run run : Stream.concat(Stream.of(mysql, MARIADB), OLD.stream()).toList()) {
            columns.put(run.name(), campaign(run.name(), run.minutes(), run.server()));
        }
        columns.put(
                JDBC,
                campaign(
                        JDBC,
                        SQLITE.minutes(),
                        List.of(
                                "jdbc",
                                "--driver",
                                "org.xerial:sqlite-jdbc:3.41.0.1",
                                "--url",
                                "jdbc:sqlite::memory:")));
        print("Campaigns", columns);
    }

    /** The figures are kept, because {@code history} later splits the folder's findings. */
    private Map<String, String> campaign(String name, int minutes, List<String> server)
            throws IOException, InterruptedException {
        Path kept = folder.resolve(file(name) + ".tsv");
        if (Files.notExists(kept)) {
            timed(name, minutes * minute, server);
            Files.write(
                    kept,
                    figures(folder.resolve(file(name)), minutes).entrySet().stream()
                            .map(figure -> figure.getKey() + "\t" + figure.getValue())
                            .toList());
        }
        return column(Files.readAllLines(kept));
    }

    private Map<String, Object> figures(Path output, int minutes) {
        Summary summary = OutputFolder.summary(output);
        Summary.Run run = summary.runs().get(0);
        List<Finding> bugs = bugs(output);
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("Server", run.server());
        figures.put("Minutes", minutes);
        figures.put("Checks per second", Math.round(summary.checksPerSecond()));
        figures.put("Discarded", percent(summary.discardedShare()));
        figures.put("Syntax errors", summary.count("syntaxErrors"));
        figures.put("Checks with empty results", percent(summary.emptyShare()));
        figures.put("Triage's share of the time", percent(run.triageShare()));
        figures.put("Peak live heap, MB", run.peakHeapMegabytes());
        figures.put(
                "Bug findings after a minute",
                bugs.stream().filter(bug -> bug.firstSeenSeconds() <= minute).count());
        figures.put("At the end", bugs.size());
        figures.put(
                "Of them crashes or internal errors",
                bugs.stream()
                        .filter(bug -> !bug.kind().equals(Finding.WRONG_RESULT))
                        .count());
        figures.put(
                "Of them with the hypergraph optimizer",
                bugs.stream()
                        .filter(bug ->
                                bug.caseFile().text().toLowerCase(Locale.ROOT).contains("hypergraph"))
                        .count());
        figures.put(
                "Median rows of a case",
                bugs.stream()
                        .map(bug -> bug.script().rows())
                        .sorted()
                        .skip(bugs.size() / 2)
                        .findFirst()
                        .map(String::valueOf)
                        .orElse(""));
        return figures;
    }

    private void fixed() throws IOException, InterruptedException {
        Map<String, Map<String, String>> columns = new LinkedHashMap<>();
        for (Run run : OLD) {
            columns.put(run.name(), fixed(run, run.name()));
        }
        // SQLite's own provider groups these cases too, so that both columns count alike.
        String regrouped = JDBC + " regrouped";
        eriq(
                regrouped,
                List.of("triage"),
                SQLITE.server(),
                List.of(folder.resolve(file(JDBC)).toString()));
        columns.put(JDBC, fixed(SQLITE, regrouped));
        print("What vendors have fixed", columns);
    }

    private Map<String, String> fixed(Run run, String name) throws IOException, InterruptedException {
        return column(java(
                name + " fixed",
                List.of(
                        "-cp",
                        JAR,
                        "bench/Fixed.java",
                        run.dbms(),
                        run.oldest(),
                        run.release(),
                        folder.resolve(file(name)).toString())));
    }

    private void queries() throws IOException, InterruptedException {
        Map<String, Map<String, String>> columns = new LinkedHashMap<>();
        for (Run run : List.of(MARIADB, new Run("postgres", "18", 0, ""))) {
            String name = "queries " + run.name();
            List<String> files = List.of(
                    "--json",
                    "--data",
                    WORKLOAD + "dump." + run.dbms() + ".sql",
                    WORKLOAD + "queries." + run.dbms() + ".sql");
            Map<String, String> figures = new LinkedHashMap<>();
            json(eriq(name, List.of("queries"), run.server(), files))
                    .collect(Collectors.groupingBy(
                            line -> line.get("verdict").getAsString(), TreeMap::new, Collectors.counting()))
                    .forEach((verdict, count) -> figures.put("`" + verdict + "`", String.valueOf(count)));
            figures.put("Seconds", Files.readString(done(name)));
            columns.put(run.name(), figures);
        }
        print("The sample workload", columns);
    }

    private void compare(Run run, String sqlancer) throws IOException, InterruptedException {
        String name = "compare " + run.name();
        // SQLancer reports its count only every five seconds.
        timed(
                name,
                Math.max(10, minute),
                Stream.concat(Stream.of("compare", "--sqlancer-jar", sqlancer), run.server().stream())
                        .toList());
        Json.read(folder.resolve(file(name)).resolve(OracleComparison.FILE), OracleComparison.class)
                .tables()
                .forEach((title, rows) -> print(run.name() + ": " + title, rows));
    }

    /** Which of the catalogue's reports the campaign met, and what stood in the way of the others. */
    private void recall(Run run) throws IOException, InterruptedException, CaseFileException {
        Catalogue catalogue = Catalogue.with(List.of());
        Set<String> linked = OutputFolder.findings(folder.resolve(file(run.name()))).stream()
                .flatMap(finding -> catalogue.reportsLike(finding).stream())
                .map(PublicReport::name)
                .collect(Collectors.toSet());
        Map<String, List<String>> reports = new TreeMap<>();
        for (JsonObject line : json(eriq(
                        "recall " + run.name(),
                        List.of("check"),
                        run.server(),
                        List.of("--json", "src/eriq/catalogue/" + run.dbms())))
                .toList()) {
            Path file = Path.of(line.get("file").getAsString());
            if (!Set.of("consistent", "error").contains(line.get("pattern").getAsString())) {
                String report = Files.readAllLines(file).get(0).replace("-- report: ", "");
                reports.computeIfAbsent(
                                linked.contains(report) ? "Found" : obstacle(run, file), any -> new ArrayList<>())
                        .add(report.replaceAll("\\D", ""));
            }
        }
        List<List<String>> rows = new ArrayList<>(List.of(List.of(run.name(), "Reports", "Bug numbers")));
        reports.forEach(
                (outcome, names) -> rows.add(List.of(outcome, String.valueOf(names.size()), String.join(", ", names))));
        print("Recall of the catalogue", rows);
    }

    private static String obstacle(Run run, Path file) throws IOException, CaseFileException {
        Provider provider = Provider.named(run.dbms()).orElseThrow();
        Case test = provider.dialect()
                .parser()
                .parse(CaseReader.open(file, provider.lexer()).file());
        if (!Soundness.unread(test).isEmpty()) {
            return "Missed: outside the grammar";
        }
        return Soundness.hazards(test).isEmpty()
                ? "Missed: the odds"
                : "Missed: the rule on "
                        + Soundness.hazards(test).stream()
                                .map(hazard ->
                                        hazard.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                                .sorted()
                                .collect(Collectors.joining(" and "));
    }

    private void timed(String name, int seconds, List<String> command) throws IOException, InterruptedException {
        eriq(name, command, List.of("--random-seed", seed), List.of("--timeout-seconds", String.valueOf(seconds)));
    }

    private List<String> eriq(String name, List<String> command, List<String> server, List<String> rest)
            throws IOException, InterruptedException {
        List<String> usual = List.of(
                "--num-threads", "2", "--output-dir", folder.resolve(file(name)).toString());
        return java(
                name,
                Stream.of(List.of("-Xmx512m", "-jar", JAR), command, server, usual, rest)
                        .flatMap(List::stream)
                        .toList());
    }

    /** Returns the lines of standard output. */
    private List<String> java(String name, List<String> arguments) throws IOException, InterruptedException {
        Path out = folder.resolve(file(name) + ".out");
        Path log = folder.resolve(file(name) + ".log");
        if (Files.notExists(done(name))) {
            if (Files.exists(folder.resolve(file(name)))) {
                stop(name + " did not finish; delete " + folder.resolve(file(name)) + " to repeat it");
            }
            System.err.println("Running " + name);
            long start = System.nanoTime();
            int status = new ProcessBuilder(Stream.concat(
                                    Stream.of(ProcessHandle.current()
                                            .info()
                                            .command()
                                            .orElse("java")),
                                    arguments.stream())
                            .toList())
                    .redirectOutput(out.toFile())
                    .redirectError(log.toFile())
                    .start()
                    .waitFor();
            if (status > 1) {
                stop(name + " ended with status " + status + "; see " + log);
            }
            Files.writeString(
                    done(name),
                    String.valueOf(Duration.ofNanos(System.nanoTime() - start).toSeconds()));
        }
        return Files.readAllLines(out);
    }

    private static void stop(String why) {
        System.err.println(why);
        System.exit(2);
    }

    /** Holds the seconds that the step took. */
    private Path done(String name) {
        return folder.resolve(file(name) + ".done");
    }

    private static String file(String name) {
        return name.replace(' ', '-');
    }

    private static List<Finding> bugs(Path output) {
        return OutputFolder.findings(output).stream().filter(Finding::isBug).toList();
    }

    private static Stream<JsonObject> json(List<String> lines) {
        return lines.stream().map(line -> JsonParser.parseString(line).getAsJsonObject());
    }

    private static String percent(double share) {
        return Tables.format("%.1f%%", 100 * share);
    }

    private static Map<String, String> column(List<String> lines) {
        Map<String, String> figures = new LinkedHashMap<>();
        lines.stream().map(line -> line.split("\t", 2)).forEach(figure -> figures.put(figure[0], figure[1]));
        return figures;
    }

    private static void print(String title, Map<String, Map<String, String>> columns) {
        List<List<String>> rows = new ArrayList<>(
                List.of(Stream.concat(Stream.of(""), columns.keySet().stream()).toList()));
        columns.values().stream()
                .flatMap(column -> column.keySet().stream())
                .distinct()
                .forEach(name -> rows.add(Stream.concat(
                                Stream.of(name), columns.values().stream().map(column -> column.getOrDefault(name, "")))
                        .toList()));
        print(title, rows);
    }

    private static void print(String title, List<List<String>> rows) {
        List<String> lines = new ArrayList<>(
                rows.stream().map(row -> "| " + String.join(" | ", row) + " |").toList());
        lines.add(1, "|---".repeat(rows.get(0).size()) + "|");
        System.out.println("## " + title + "\n\n" + String.join("\n", lines) + "\n");
    }
}
