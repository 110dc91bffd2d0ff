package eriq.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkQueueTest {
    private static final Path STORED = Path.of("test", "formats", "1");
    private static final String DISTINCT = "paper/mdev40245_distinct_order";

    @TempDir
    Path folder;

    private static JsonObject json(Path root, String id) throws IOException {
        return JsonParser.parseString(
                        Files.readString(root.resolve("findings").resolve(id).resolve("finding.json")))
                .getAsJsonObject();
    }

    private static List<String> bugs(Path root) {
        return OutputFolder.findings(root).stream()
                .filter(Finding::isBug)
                .map(Finding::id)
                .toList();
    }

    private static Cli triage(Path root, Object... more) {
        return Cli.run(
                "triage",
                "mariadb",
                Servers.options("mariadb"),
                "--output-dir",
                root,
                List.of(more),
                Cases.FOLDER.resolve(DISTINCT + ".sql"));
    }

    @Test
    @Tag("server")
    void aCrashComesFirstThenLostRowsThenAnOddConversionThenWhatIsExplained() throws IOException {
        Cli.run(
                "triage",
                "mariadb",
                "--output-dir",
                folder,
                Stream.of(
                                "legitimate/div_hidden_digits",
                                "paper/mdev40252_json_boolean",
                                DISTINCT,
                                "crash/json_nullsafe_equal")
                        .map(name -> Cases.FOLDER.resolve(name + ".sql"))
                        .toList());
        Map<Integer, String> reasons = new TreeMap<>();
        for (Finding finding : OutputFolder.findings(folder)) {
            JsonObject stored = json(folder, finding.id());
            reasons.put(stored.get("rank").getAsInt(), stored.get("rankReason").getAsString());
            assertThat(stored.get("status").getAsString()).isEqualTo("new");
        }
        assertThat(reasons.keySet()).containsExactly(1, 2, 3, 4);
        assertThat(reasons.get(1)).startsWith("Ranked up: the server crashes");
        assertThat(reasons.get(2)).startsWith("Ranked up: rows are lost or invented, everyday SQL");
        assertThat(reasons.get(3)).contains("an odd conversion");
        assertThat(reasons.get(4)).isEqualTo("The difference is explained.");
        assertThat(Cli.run("report", "--output-dir", folder).out())
                .containsPattern("Read first\n1\\. mariadb-\\w+  Server crash")
                .contains("possibly reported as MDEV-40245 (confirmed)");
    }

    @Test
    void marksOnAFolderOfFormatOneSurviveAMergeAndSettleItsTests(@TempDir Path merged) throws IOException {
        Cli.run("report", "--output-dir", folder, STORED);
        List<String> ids = bugs(folder);
        List<String> statuses = List.of("not-a-bug", "duplicate", "fixed");
        for (int i = 0; i < ids.size(); i++) {
            assertThat(Cli.run(
                                    "mark",
                                    "--output-dir",
                                    folder,
                                    ids.get(i),
                                    statuses.get(i),
                                    "--link",
                                    "https://example.org/" + i,
                                    "--note",
                                    "seen & done")
                            .status())
                    .isZero();
        }
        for (int round = 0; round < 2; round++) {
            assertThat(Cli.run("report", "--output-dir", merged, folder).status())
                    .isZero();
        }
        JsonObject first = json(merged, ids.get(0));
        assertThat(Stream.of("status", "link", "note").map(key -> first.get(key).getAsString()))
                .containsExactly("not-a-bug", "https://example.org/0", "seen & done");
        assertThat(Files.readString(merged.resolve("junit.xml"))).contains("failures=\"0\"", "skipped=\"3\"");
        assertThat(OutputFolder.findings(merged)).isEqualTo(OutputFolder.findings(STORED));

        Cli.run("mark", "--output-dir", merged, ids.get(0), "new");
        assertThat(Cli.run("report", "--output-dir", merged, folder).status())
                .as("the later mark wins")
                .isEqualTo(1);
        assertThat(json(merged, ids.get(0)).get("note").getAsString()).isEqualTo("seen & done");
    }

    @Test
    void aFolderWithMarksOpensWhole() throws IOException {
        Path stored = Path.of("test", "formats", "1-with-marks");
        Cli.run("report", "--output-dir", folder, stored);
        assertThat(OutputFolder.findings(folder)).isEqualTo(OutputFolder.findings(stored));
        assertThat(json(folder, bugs(folder).get(0)).get("status").getAsString())
                .isEqualTo("filed");
    }

    @Test
    @Tag("server")
    void aFixedFindingThatComesBackFailsTheRun(@TempDir Path other) throws IOException {
        triage(folder);
        String id = bugs(folder).get(0);
        Cli.run("mark", "--output-dir", folder, id, "filed");
        assertThat(triage(folder).status()).isZero();
        assertThat(json(folder, id).get("status").getAsString()).isEqualTo("filed");

        Cli.run("mark", "--output-dir", folder, id, "fixed");
        assertThat(triage(other, "--known", folder).status()).isEqualTo(1);
        assertThat(triage(folder).status()).isEqualTo(1);
        assertThat(json(folder, id).get("cameBack").getAsBoolean()).isTrue();
        assertThat(Files.readString(folder.resolve("junit.xml"))).contains("failures=\"1\"", "[fixed, but back]");
    }

    @Test
    void bothPartsOfASplitKeepTheMark() {
        Finding first = OutputFolder.findings(Path.of("test", "formats", "1-with-cases")).stream()
                .filter(finding -> !finding.otherCases().isEmpty())
                .findFirst()
                .orElseThrow();
        try (OutputFolder output = OutputFolder.open(folder)) {
            FindingStore store = new FindingStore(output, List.of());
            store.add(first, "");
            Mark filed = new Mark("filed", "", "", "2026-01-01T00:00:00.000Z", false);
            store.mark(first.id(), filed);
            store.addHistory(first.allCases().get(0), List.of(new History.Entry("99.0.0", "consistent", null)));
            store.addHistory(first.allCases().get(1), List.of(new History.Entry("99.0.0", first.pattern(), null)));
            store.split();
            store.flush();
            assertThat(new FindingStore(output, List.of()).ranked())
                    .extracting(Ranked::mark)
                    .containsExactly(filed, filed);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "ID not-a-bog,did you mean not-a-bug",
        "nothing filed,there is no finding 'nothing'",
        "ID filed --link javascript:x,--link must be",
        "ID,needs a finding's id and a status"
    })
    void aWrongMarkIsExplainedAndChangesNothing(String arguments, String cause) throws IOException {
        Cli.run("report", "--output-dir", folder, STORED);
        String id = bugs(folder).get(0);
        JsonObject before = json(folder, id);
        Cli run = Cli.run(
                "mark",
                "--output-dir",
                folder,
                List.of(arguments.replace("ID", id).split(" ")));
        assertThat(run.err()).contains(cause);
        assertThat(run.status()).isEqualTo(2);
        assertThat(json(folder, id)).isEqualTo(before);
    }

    @Test
    @Tag("server")
    void eachTrackerGetsItsOwnMarkupAndTheRunnerTheRightRows(@TempDir Path mysql) throws IOException {
        triage(folder);
        Path own = folder.resolve("findings").resolve(bugs(folder).get(0));
        assertThat(Files.readString(own.resolve("tracker.txt")))
                .contains("Affects Version/s: 11.4.5\n", "{code:sql}\n", "CREATE VIEW")
                .doesNotContain("```", "TEMPT");
        List<String> result = Files.readAllLines(own.resolve("mtr.result"));
        List<List<String>> blocks = IntStream.range(0, result.size())
                .filter(i -> result.get(i).endsWith(";"))
                .mapToObj(i -> result.subList(i + 2, i + 4))
                .toList();
        assertThat(blocks)
                .hasSize(3)
                .containsOnly(blocks.get(2))
                .allMatch(rows -> rows.stream().noneMatch(row -> row.startsWith("#")));

        Cli.run(
                "triage",
                "mysql",
                Servers.options("mysql"),
                "--output-dir",
                mysql,
                Cases.FOLDER.resolve("public/my120782_temporal_const_outer.sql"));
        assertThat(Files.readString(
                        mysql.resolve("findings").resolve(bugs(mysql).get(0)).resolve("tracker.txt")))
                .startsWith("Synopsis: ")
                .contains("Version: 9.6.0\n", "How to repeat:\n", "No other release was tried.")
                .doesNotContain("\\", "```", "{code");
    }
}
