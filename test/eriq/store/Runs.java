package eriq.store;

import com.google.gson.JsonObject;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.CaseChecker;
import eriq.triage.group.Grouper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Makes output folders as runs do, without a server. */
final class Runs {
    static final Path FORMATS = Path.of("test", "formats");

    private static final Finding MODEL =
            OutputFolder.findings(FORMATS.resolve("1-with-marks")).get(0);
    private static final List<String> FUNCTIONS = List.of("FIELD", "INTERVAL", "ELT");

    private Runs() {}

    /** Cases of one function belong together. The wording stands for a release that spelled the cause in its own way. */
    static Finding finding(int function, int variation, int wording, double seconds) {
        String cause = "needs " + FUNCTIONS.get(function % FUNCTIONS.size()) + " in wording " + wording;
        String referencing =
                "SELECT " + FUNCTIONS.get(function % FUNCTIONS.size()) + "(vc_0, " + variation + ", 1) FROM x";
        return new Finding(
                1,
                Finding.id("mariadb", cause),
                MODEL.kind(),
                MODEL.pattern(),
                MODEL.label(),
                1,
                seconds,
                referencing,
                cause,
                MODEL.source(),
                new Finding.Script(
                        List.of(),
                        List.of("CREATE TABLE t0 (c0 INT)"),
                        "SELECT c0 AS vc_0 FROM t0",
                        referencing,
                        "",
                        true,
                        0,
                        referencing.length(),
                        0,
                        List.of()),
                MODEL.diagnosis(),
                List.of(),
                List.of(),
                List.of(referencing),
                List.of());
    }

    /** A run of 100 checks. */
    static void run(Path root, String id, Consumer<Store> work) {
        try (OutputFolder folder = OutputFolder.open(root)) {
            Store store = new Store(folder, new Ranking(), id, List.of());
            work.accept(store);
            store.count(new Summary(
                    1,
                    1,
                    100,
                    0,
                    0,
                    0,
                    0,
                    Map.of(),
                    Map.of(),
                    Map.of(),
                    Map.of(),
                    Map.of(),
                    List.of(new Summary.Run(
                            id, "mariadb", "MariaDB", 1, "0/1", 1, true, 1, 100, 0, 0, 0, 0, List.of()))));
            store.publish();
        }
    }

    static void merge(Path root, List<Path> sources, Runnable beforeEachChange) {
        try (OutputFolder folder = OutputFolder.open(root)) {
            folder.beforeEachChange(beforeEachChange);
            Store store = new Store(folder, new Ranking());
            FolderMerge.into(store, sources, new Grouper(), OutputFolder::refuse);
            store.publish();
        }
    }

    static Path merge(Path root, Path... sources) {
        merge(root, List.of(sources), () -> {});
        return root;
    }

    static Path copy(Path from, Path to) {
        try (Stream<Path> all = Files.walk(from)) {
            for (Path path : all.toList()) {
                Files.copy(path, to.resolve(from.relativize(path).toString()));
            }
            return to;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonObject json(Path root, String id) {
        return Json.tree(root.resolve("findings").resolve(id).resolve("finding.json"));
    }

    static long occurrences(Path root) {
        return OutputFolder.findings(root).stream()
                .mapToLong(Finding::occurrences)
                .sum();
    }

    /** The ids, cases, histories, counts, ranks and marks, and the names of the findings' files. */
    static List<String> state(Path root) {
        List<String> state = new ArrayList<>(List.of(Json.line(OutputFolder.summary(root))));
        for (Finding finding : OutputFolder.findings(root)) {
            JsonObject json = json(root, finding.id());
            state.add(finding.id()
                    + Stream.of(
                                    "occurrences",
                                    "firstSeenSeconds",
                                    "rank",
                                    "status",
                                    "note",
                                    "markedAt",
                                    "cameBack",
                                    "formerIds")
                            .map(json::get)
                            .toList());
            finding.allCases().forEach(held -> state.add(held.script().referencing() + held.history()));
            state.add(CaseChecker.files(root.resolve("findings").resolve(finding.id())).stream()
                    .map(Path::getFileName)
                    .toList()
                    .toString());
        }
        return state;
    }
}
