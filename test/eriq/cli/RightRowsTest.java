package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Variants that agree are not thereby right. */
@Tag("server")
class RightRowsTest {
    private static final Path ALIKE = Cases.FOLDER.resolve("alike");

    @TempDir
    Path folder;

    private Finding triaged(String dbms, Path file) {
        Cli.run("triage", dbms, "--output-dir", folder.resolve("out"), file);
        return OutputFolder.findings(folder.resolve("out")).get(0);
    }

    private Path of(Finding finding, String name) {
        return folder.resolve("out/findings").resolve(finding.id()).resolve(name);
    }

    private Path written(String text) throws IOException {
        return Files.writeString(folder.resolve("case.sql"), text);
    }

    private static List<String> results(JsonObject history) {
        return history.getAsJsonArray("releases").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(release -> release.get("pattern").getAsString() + " " + release.get("affected"))
                .toList();
    }

    @Test
    void aReleaseOnWhichAllVariantsAreWrongAlikeIsAffectedAndOld() {
        Path file = ALIKE.resolve("older_release.mariadb.sql");
        JsonObject history = Cli.run("history", "mariadb", "--json", "--versions", "10.2.11,11.4.5", file)
                .json()
                .get(0);
        assertThat(results(history)).containsExactly("consistent true", "VIEW=CTE!=TEMPT true");
        assertThat(history.get("firstBad").getAsString()).isEqualTo("10.2.11");
        Cli against = Cli.run("check", "mariadb", Servers.options("mariadb"), "--against", "10.2.11", file);
        assertThat(against.out()).contains("old; also fails on");
        assertThat(against.status()).isZero();
    }

    @Test
    void aSwitchUnderWhichAllVariantsAreWrongIsNoCure() {
        Cli run = Cli.run("check", "mariadb", Servers.options("mariadb"), ALIKE.resolve("switch.mariadb.sql"));
        assertThat(run.out()).contains("probably wrong").doesNotContain("Cured by");
    }

    @Test
    void everyVariantMayBeWrongAndTheCaseCarriesItsRows() {
        Finding finding = triaged("mariadb", ALIKE.resolve("every_variant.mariadb.sql"));
        assertThat(finding.diagnosis().wrong()).containsExactly("VIEW", "CTE", "TEMPT", "NO_INDEX");
        assertThat(of(finding, "case.sql")).content().endsWith("-- expected\n-- (0)\n-- (1)\n");
        assertThat(of(finding, "tracker.txt"))
                .content()
                .contains("Actual result:", "Expected result:", "Plan:", "2 rows in set", "Affected: 11.4.5.")
                .doesNotContain("VIEW", "TEMPT", "variant", "ERIQ", "eriq");
        assertThat(finding.title()).hasSizeLessThanOrEqualTo(80).contains("row comparison");
    }

    @Test
    void aCaseThatNeedsTheToolsLimitOnRowsHoldsIt() {
        Finding finding = triaged("mysql", ALIKE.resolve("hidden_row_limit.mysql.sql"));
        assertThat(finding.script().setup()).contains("SET sql_select_limit = 100001");
        assertThat(finding.diagnosis().statement().setup()).contains("SET sql_select_limit = 100001");
    }

    @Test
    void variantsThatAgreeOnOtherRowsThanExpectedFail() throws IOException {
        String sound = Cases.line(
                        "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2) | SELECT c0 FROM t0 | SELECT c0, 'it''s' FROM x")
                .text();
        assertThat(Cli.run("check", "sqlite3", written(sound + "-- expected\n(2, 'it''s')\n-- (1.0, 'it''s')\n"))
                        .status())
                .isZero();
        assertThat(results(Cli.run("history", "sqlite3", "--json", "--versions", "3.55", written(sound))
                        .json()
                        .get(0)))
                .containsExactly("consistent null");
        Path other = written(sound + "-- expected\n-- no rows\n");
        Cli check = Cli.run("check", "sqlite3", other);
        assertThat(check.out()).contains("consistent (bug)", "Every variant is wrong. The case expects no rows.");
        assertThat(check.status()).isEqualTo(1);
        Cli history = Cli.run("history", "sqlite3", "--versions", "3.55", other);
        assertThat(history.out()).contains("affects 3.55.0", "1 case, still failing: 1, fixed: 0");
        assertThat(history.status()).isEqualTo(1);
        assertThat(triaged("sqlite3", other).title()).endsWith("returns extra rows");
        assertThat(Cli.run("check", "sqlite3", written(sound + "-- expected\nSELECT 1;\n"))
                        .err())
                .contains("case.sql:9: the expected section holds one row to a line");
    }

    @Test
    void aBrokenRuleIsNoExcuseUnlessItPredictsTheRows() throws IOException {
        Path file = written(Cases.line(
                        "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT JSON_TYPE(JSON_ARRAY(1)) AS v, IF(c0 = 1, 'x', 'y') AS w FROM t0 | SELECT CONCAT(v, w) FROM x")
                .text());
        Path conversion = Cases.FOLDER.resolve("alike/lost_null.mariadb.sql");
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), "--json", conversion)
                        .json()
                        .get(0)
                        .get("label")
                        .getAsString())
                .isEqualTo("bug");
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), file).out())
                .contains("(bug)", "the result is ('ARRAYx')");
    }

    @Test
    void aCrashThatStaysAwayWhereItWasFoundIsNotCalledAbsentElsewhere() throws IOException {
        Finding crash = triaged(
                "mariadb", OutputFolder.list(Cases.FOLDER.resolve("crash")).get(0));
        // As if it had killed the server by chance.
        CaseFile harmless =
                new CaseFile(crash.source().oracle(), crash.script().setup(), "SELECT 1 AS c", "SELECT c FROM x");
        Files.writeString(of(crash, "case.sql"), harmless.text());
        Files.writeString(
                of(crash, "finding.json"),
                Files.readString(of(crash, "finding.json"))
                        .replace(Json.line(crash.script().intermediate()), Json.line(harmless.intermediate()))
                        .replace(Json.line(crash.script().referencing()), Json.line(harmless.referencing())));
        assertThat(of(crash, "tracker.txt"))
                .content()
                .contains("The server dies with signal ")
                .doesNotContain("_ZN");
        assertThat(Cli.run("history", "mariadb", "--versions", "10.11.5,11.4.5", folder.resolve("out"))
                        .out())
                .contains("did not reproduce on 10.11.5 to 11.4.5");
        assertThat(of(crash, "tracker.txt")).content().doesNotContain("Not affected");
    }

    @Test
    void reductionDoesNotTurnATieOfLongStringsIntoABug() {
        triaged("mariadb", Cases.FOLDER.resolve("legitimate/max_sort_length.sql"));
        assertThat(OutputFolder.findings(folder.resolve("out")))
                .extracting(Finding::label)
                .containsExactly("explained");
    }
}
