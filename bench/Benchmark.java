import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.Tables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Measures campaigns of the built jar on one server. See docs/benchmark.md.
 *
 * <pre>java -cp target/eriq.jar bench/Benchmark.java FOLDER SECONDS SEED,SEED,... DBMS [options]</pre>
 *
 * A run that is already in the folder is not repeated. Processor shares and memory are read from Linux's /proc.
 */
public final class Benchmark {
    private static final int PAPER_LOOP_SECONDS = 60;
    private static final double TICKS_PER_SECOND = 100;

    private final Path folder;
    private final List<String> target;

    private record Measured(Summary summary, List<Finding> bugs, double busySeconds, long residentMegabytes) {
        Summary.Run run() {
            return summary.runs().get(0);
        }
    }

    private Benchmark(Path folder, List<String> target) {
        this.folder = folder;
        this.target = target;
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length < 4) {
            System.err.println("usage: Benchmark FOLDER SECONDS SEED,SEED,... DBMS [options]");
            System.exit(2);
        }
        Benchmark benchmark =
                new Benchmark(Path.of(arguments[0]), List.of(arguments).subList(3, arguments.length));
        Map<String, Measured> runs = new LinkedHashMap<>();
        for (String seed : arguments[2].split(",")) {
            runs.put(
                    "seed " + seed,
                    benchmark.campaign("seed-" + seed, "--random-seed", seed, "--timeout-seconds", arguments[1]));
        }
        Measured paperLoop = benchmark.campaign(
                "paper-loop",
                "--random-seed",
                "1",
                "--timeout-seconds",
                String.valueOf(PAPER_LOOP_SECONDS),
                "--num-queries",
                "1",
                "--queries-per-intermediate",
                "1");
        List<List<String>> table = figures(
                runs, Integer.parseInt(arguments[1]), paperLoop.summary().checksPerSecond());
        benchmark
                .knownBugs()
                .forEach((name, id) -> table.add(row(
                        "Seconds to " + name,
                        runs,
                        run -> run.bugs().stream()
                                .filter(bug -> bug.id().equals(id))
                                .map(bug -> Tables.format("%.0f", bug.firstSeenSeconds()))
                                .findFirst()
                                .orElse("-"))));
        System.out.println(paperLoop.run().server() + "\n" + Tables.table(table));
    }

    private static List<List<String>> figures(Map<String, Measured> runs, int seconds, double paperLoopRate) {
        List<List<String>> table = new ArrayList<>();
        table.add(Stream.concat(Stream.of(""), runs.keySet().stream()).toList());
        for (int by : List.of(seconds / 10, seconds / 5, seconds / 2, seconds)) {
            table.add(row(
                    "Bug findings first seen by " + by + " s",
                    runs,
                    run -> run.bugs().stream()
                            .filter(bug -> bug.firstSeenSeconds() <= by)
                            .count()));
        }
        table.add(row(
                "Of them crashes",
                runs,
                run -> run.bugs().stream()
                        .filter(bug -> bug.kind().equals(Finding.CRASH))
                        .count()));
        table.add(row("Inconsistencies", runs, run -> run.summary().inconsistencies()));
        table.add(row(
                "Of them not triaged",
                runs,
                run -> run.summary().count("pending") + run.summary().count("untriaged")));
        table.add(row("Checks per second", runs, run -> Math.round(run.summary().checksPerSecond())));
        table.add(row(
                "Times the paper's loop", runs, run -> Math.round(run.summary().checksPerSecond() / paperLoopRate)));
        table.add(row("Discarded", runs, run -> percent(run.summary().discardedShare())));
        table.add(row("Syntax errors", runs, run -> run.summary().count("syntaxErrors")));
        table.add(row("Empty", runs, run -> percent(run.summary().emptyShare())));
        table.add(row("Triage's share of time", runs, run -> percent(run.run().triageShare())));
        table.add(row("Tool's share of CPU", runs, run -> percent(run.run().toolCpuSeconds() / run.busySeconds())));
        table.add(row("Peak live heap, MB", runs, run -> run.run().peakHeapMegabytes()));
        table.add(row("Peak resident memory, MB", runs, Measured::residentMegabytes));
        table.add(row("Median rows", runs, run -> median(run, Finding.Script::rows)));
        table.add(row("Median characters", runs, run -> median(run, Finding.Script::characters)));
        table.add(row("Median seconds to reduce", runs, run -> median(run, Finding.Script::reductionSeconds)));
        return table;
    }

    private static List<String> row(String title, Map<String, Measured> runs, Function<Measured, Object> cell) {
        return Stream.concat(Stream.of(title), runs.values().stream().map(cell).map(String::valueOf))
                .toList();
    }

    private static String percent(double share) {
        return Tables.format("%.1f%%", 100 * share);
    }

    private static <T extends Comparable<T>> Object median(Measured run, Function<Finding.Script, T> figure) {
        List<T> sorted =
                run.bugs().stream().map(Finding::script).map(figure).sorted().toList();
        return sorted.isEmpty() ? "-" : sorted.get(sorted.size() / 2);
    }

    /** The id that triage gives each known bug that reproduces here; a campaign has rediscovered it if it has that id. */
    private Map<String, String> knownBugs() throws IOException, InterruptedException {
        Map<String, String> ids = new LinkedHashMap<>();
        for (String group : List.of("paper", "public", "suspected")) {
            for (Path file : OutputFolder.list(Path.of("test", "cases", group))) {
                String name = file.getFileName().toString().replace(".sql", "");
                Path output = folder.resolve("known-" + name);
                if (!Files.exists(output)) {
                    Files.copy(
                            file,
                            Files.createDirectories(output.resolve("pending")).resolve(target.get(0) + "-known.sql"));
                }
                campaign("known-" + name, "--max-generated-databases", "0")
                        .bugs()
                        .forEach(bug -> ids.put(name, bug.id()));
            }
        }
        return ids;
    }

    private Measured campaign(String name, String... options) throws IOException, InterruptedException {
        Path output = folder.resolve(name);
        Path usage = output.resolve("usage.txt");
        if (!Files.exists(usage)) {
            List<String> command = new ArrayList<>(List.of(
                    ProcessHandle.current().info().command().orElse("java"),
                    "-Xmx512m",
                    "-jar",
                    System.getProperty("java.class.path"),
                    "--num-threads",
                    "2",
                    "--output-dir",
                    output.toString()));
            command.addAll(target);
            command.addAll(List.of(options));
            Path log = Files.createDirectories(output).resolve("log.txt");
            double busyBefore = busySeconds();
            Process process = new ProcessBuilder(command)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            long resident = 0;
            while (!process.waitFor(1, TimeUnit.SECONDS)) {
                resident = Math.max(resident, residentMegabytes(process));
            }
            if (process.exitValue() > 1) {
                throw new IOException("the campaign failed; see " + log);
            }
            Files.writeString(usage, (busySeconds() - busyBefore) + " " + resident);
        }
        String[] figures = Files.readString(usage).split(" ");
        return new Measured(
                OutputFolder.summary(output),
                OutputFolder.findings(output).stream().filter(Finding::isBug).toList(),
                Double.parseDouble(figures[0]),
                Long.parseLong(figures[1]));
    }

    /** The whole machine's processor time, which on an otherwise idle one is the tool's and the server's. */
    private static double busySeconds() throws IOException {
        long[] ticks = Arrays.stream(
                        Files.readAllLines(Path.of("/proc/stat")).get(0).split(" +"))
                .skip(1)
                .mapToLong(Long::parseLong)
                .toArray();
        return (ticks[0] + ticks[1] + ticks[2] + ticks[5] + ticks[6]) / TICKS_PER_SECOND;
    }

    private static long residentMegabytes(Process process) {
        try {
            return Files.readAllLines(Path.of("/proc", String.valueOf(process.pid()), "status")).stream()
                    .filter(line -> line.startsWith("VmHWM:"))
                    .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) >> 10)
                    .sum();
        } catch (IOException ended) {
            return 0;
        }
    }
}
