package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import eriq.db.Session;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class TriageCommandTest {
    private static final String ONE_ROW = "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | ";

    /** Two cases that nothing tells apart on MySQL 8.0.15, of which 9.6.0 has fixed the first. */
    private static final String FIXED =
            ONE_ROW + "SELECT 1 AS vc_0 FROM t0 | SELECT x.vc_0 AS r0 FROM x GROUP BY x.vc_0 WITH ROLLUP";

    private static final String KEPT = "CREATE TABLE t0 (c0 INT) ENGINE=MyISAM; INSERT INTO t0 VALUES (1)"
            + " | SELECT c0 AS vc_0 FROM t0 GROUP BY c0 WITH ROLLUP | SELECT 1 FROM x";

    @TempDir
    Path folder;

    @TempDir
    Path inputs;

    private Cli triage(String server, Object... arguments) {
        return Cli.run(
                "triage",
                server.split(":")[0],
                Servers.options(server),
                "--json",
                "--output-dir",
                folder,
                List.of(arguments));
    }

    private Path file(String line) throws IOException {
        return Files.writeString(
                inputs.resolve(Finding.digest(line) + ".sql"), Cases.line(line).text());
    }

    private static List<String> values(Cli run, String key) {
        return run.json().stream()
                .map(line -> line.get(key).isJsonNull() ? null : line.get(key).getAsString())
                .toList();
    }

    private Path own(Finding finding) {
        return folder.resolve("findings").resolve(finding.id());
    }

    @ParameterizedTest
    @CsvSource({"mariadb, auto, 0.85", "mysql, none, 0.75"})
    void verdictsAreRightOrUndecided(String dbms, String witnesses, double leastDecided) throws IOException {
        Servers.release("mysql");
        Map<String, String> labels = new LinkedHashMap<>();
        Files.readAllLines(Cases.FOLDER.resolve("verdicts.tsv")).stream()
                .map(line -> line.split("\t"))
                .filter(row -> row[1].startsWith(dbms))
                .forEach(row -> labels.put(Cases.FOLDER.resolve(row[0]).toString(), row[2]));
        Cli run = Cli.run(
                "check", dbms, Servers.options(dbms), "--json", "--witnesses", witnesses, List.copyOf(labels.keySet()));
        List<JsonObject> failing =
                run.json().stream().filter(line -> line.has("label")).toList();
        List<JsonObject> decided = failing.stream()
                .filter(line -> !line.getAsJsonObject("diagnosis")
                        .getAsJsonArray("wrong")
                        .isEmpty())
                .toList();

        assertThat(failing).hasSizeGreaterThan(25);
        assertThat(decided)
                .hasSizeGreaterThanOrEqualTo((int) Math.ceil(leastDecided * failing.size()))
                .allSatisfy(line -> assertThat(line.getAsJsonObject("diagnosis")
                                .get("wrong")
                                .toString()
                                .replaceAll("[\\[\\]\"]", ""))
                        .as(line.get("file").getAsString())
                        .isEqualTo(labels.get(line.get("file").getAsString())));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE TABLE t0 (c0 DATE); CREATE TABLE t1 (c1 TIME); INSERT INTO t1 VALUES ('00:00:00')"
                        + " | SELECT c0 AS vc_0 FROM t0 UNION ALL SELECT c1 AS vc_0 FROM t1 | SELECT 1 FROM x WHERE vc_0 + 0",
                "CREATE TABLE t0 (c0 DECIMAL(10,2)); INSERT INTO t0 VALUES (2.5)"
                        + " | SELECT COALESCE(JSON_REPLACE('1', '$', c0)) AS vc_0 FROM t0 | SELECT CAST(vc_0 AS SIGNED) FROM x",
                ONE_ROW + "SELECT MIN('a') AS vc_0 FROM t0 | SELECT vc_0 FROM x WHERE MONTH(vc_0) IS NULL"
            })
    void aRightStoredResultIsNeitherBlamedNorExcused(String line) throws IOException {
        JsonObject result = Cli.run("check", "mysql", Servers.options("mysql"), "--json", file(line))
                .json()
                .get(0);
        assertThat(result.get("label").getAsString()).isEqualTo("bug");
        assertThat(result.getAsJsonObject("diagnosis").get("wrong").toString()).doesNotContain("TEMPT");
    }

    @Test
    void everyKindOfInputGetsItsLine() throws IOException {
        Path beyondTheParser = file(
                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 SELECT 1 | SELECT JSON_ARRAY(TRUE) AS vc_0 FROM t0 | SELECT vc_0 FROM x");
        Cli run = Cli.run(
                "triage",
                "mariadb",
                "--json",
                "--output-dir",
                folder,
                inputs.resolve("missing.sql"),
                Cases.FOLDER.resolve("crash"),
                Cases.FOLDER.resolve("paper/ps11410_year_division.sql"),
                Cases.FOLDER.resolve("legitimate/div_hidden_digits.sql"),
                beyondTheParser);

        assertThat(values(run, "label")).containsExactly(null, "bug", null, "explained", "bug");
        assertThat(values(run, "finding").stream().filter(Objects::nonNull))
                .containsExactlyInAnyOrderElementsOf(
                        OutputFolder.findings(folder).stream().map(Finding::id).toList());
        assertThat(run.err()).contains("missing.sql: no such file");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aFindingsOwnFilesTriageToItWithoutAWitness(@TempDir Path elsewhere) {
        triage("mariadb", Cases.FOLDER.resolve("paper/mdev40245_distinct_order.sql"));
        Finding finding = OutputFolder.findings(folder).get(0);
        List<Path> files =
                List.of(own(finding).resolve("original.sql"), own(finding).resolve("case.sql"));

        Cli again = triage("mariadb", "--witnesses", "auto", files);
        assertThat(values(again, "finding")).containsExactly(finding.id(), finding.id());
        assertThat(again.err()).doesNotContain("as a witness");
        assertThat(again.status()).isZero();
        assertThat(values(triage("mariadb", "--output-dir", elsewhere, files), "finding"))
                .containsExactly(finding.id(), finding.id());
    }

    @Test
    void aCaseWithALegitimateDifferenceAndABugGivesBoth() throws IOException {
        Cli run = triage(
                "mariadb",
                file(
                        "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (-1)"
                                + " | SELECT BIN(c0) AS vc_0, JSON_ARRAY(TRUE) AS vc_1 FROM t0 | SELECT CHAR(vc_0), vc_1 FROM x"));
        assertThat(values(run, "label")).contains("bug");
        assertThat(OutputFolder.findings(folder))
                .filteredOn(Finding::isBug)
                .singleElement()
                .satisfies(bug -> assertThat(bug.script().intermediate()).contains("JSON_ARRAY"));
    }

    @Test
    void theReportLeadsWithOneStatementThatReturnsTheWrongRows() throws Exception {
        triage("mysql", Cases.FOLDER.resolve("verdicts/mysql_34.sql"));
        Finding finding = OutputFolder.findings(folder).get(0);
        String report = Files.readString(own(finding).resolve("report.md"));
        String first = report.split("```")[1].replaceFirst("sql", "");

        assertThat(first)
                .contains("SELECT SUBTIME(101112, c0) + 1 FROM t0;", "-- returns (101112)", "-- expected (11)")
                .doesNotContain("VIEW", "time_zone", "sql_select_limit");
        try (Session admin = Servers.admin(Servers.server("mysql"))) {
            List<String> statements =
                    first.lines().filter(line -> line.endsWith(";")).toList();
            for (String statement : statements.subList(0, statements.size() - 1)) {
                admin.execute(statement);
            }
            assertThat(admin.value(statements.get(statements.size() - 1))).isEqualTo("101112");
            admin.execute(finding.script().closing());
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mariadb | verdicts/mariadb_10 | --optimizer-switch=not_null_range_scan=on,mrr=on | SET optimizer_switch = 'not_null_range_scan=on'
            mysql   | pairs/rounding_a    | --sql-mode=TIME_TRUNCATE_FRACTIONAL              | SET sql_mode = 'TIME_TRUNCATE_FRACTIONAL'
            """)
    void aScriptHoldsTheGlobalValuesThatItNeedsAndNoOthers(String dbms, String name, String option, String needed)
            throws IOException {
        Servers.server(dbms);
        Path file = Files.writeString(
                inputs.resolve("case.sql"), Cases.file(name).text().replaceFirst("SET .*\n", ""));
        Cli.run(
                "triage",
                dbms,
                "--output-dir",
                folder,
                "--server-option=" + option,
                "--server-option=--div-precision-increment=7",
                file);

        assertThat(OutputFolder.findings(folder).get(0).script().setup())
                .filteredOn(line -> line.startsWith("SET"))
                .containsExactly(needed);
        assertThat(values(Cli.run("check", dbms, Servers.options(dbms), "--json", folder), "status"))
                .containsExactly("remains");
    }

    @Test
    void aFindingIsGoneOnlyIfAllItsCasesAreAndHistorySplitsIt() throws IOException {
        Servers.server("mysql");
        triage(Servers.OLD_MYSQL, file(FIXED), file(KEPT));
        Finding both = OutputFolder.findings(folder).get(0);
        assertThat(both.allCases()).hasSize(2);

        Cli check = Cli.run("check", "mysql", Servers.options("mysql"), "--json", folder);
        assertThat(values(check, "pattern")).contains("consistent").hasSize(2);
        assertThat(values(check, "status")).containsExactly("remains", "remains");

        assertThat(Cli.run("history", "mysql", "--versions", "8.0.15,9.6.0", folder)
                        .err())
                .contains("was split from " + both.id());
        List<Finding> parts = OutputFolder.findings(folder);
        assertThat(parts).extracting(finding -> finding.history().fixedIn()).containsExactlyInAnyOrder("9.6.0", null);
        assertThat(parts).extracting(Finding::id).contains(both.id());
        assertThat(values(Cli.run("check", "mysql", Servers.options("mysql"), "--json", folder), "status"))
                .containsExactlyInAnyOrder("gone", "remains");
    }

    @Test
    void aFindingKeepsNoMoreCasesThanItsCap() throws IOException {
        for (int i = 0; i <= Finding.MAX_CASES; i++) {
            file(ONE_ROW + "SELECT HEX(1) AS vc_0 FROM t0 | SELECT vc_0 / " + (7 * (3 * i + 1)) + " FROM x");
        }
        triage("mariadb", inputs);
        Finding finding = OutputFolder.findings(folder).get(0);
        assertThat(finding.occurrences()).isEqualTo(Finding.MAX_CASES + 1);
        assertThat(finding.allCases()).hasSize(Finding.MAX_CASES);
        assertThat(values(Cli.run("check", "mariadb", Servers.options("mariadb"), "--json", folder), "label"))
                .hasSize(Finding.MAX_CASES)
                .containsOnly("bug");
    }

    @Test
    void aWitnessThatCannotStartIsDoneWithout() {
        Cli run = triage(
                "mariadb", "--witnesses", "mysql:8.0.999", Cases.FOLDER.resolve("paper/mdev40245_distinct_order.sql"));
        assertThat(run.err()).contains("Triage goes on without the witness MySQL 8.0.999");
        assertThat(own(OutputFolder.findings(folder).get(0)).resolve("report.md"))
                .content()
                .contains("MySQL 8.0.999 was not asked");
        assertThat(run.status()).isEqualTo(1);
        assertThat(triage("mariadb", "--witnesses", "oracle", Cases.FOLDER.resolve("paper"))
                        .err())
                .contains("'oracle' is no DBMS");
    }
}
