package eriq.triage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("server")
class GroupingTest {
    private static final String ONE_ROW = "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | ";
    private static final Path FORMAT_1 = Path.of("test", "formats", "1");
    /** The stored sample words this bug's cause in an older way, and has never seen this route to it. */
    private static final CaseFile NEW_ROUTE = Cases.line(
            "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (2), (3)"
                    + " | SELECT DISTINCT c0 IS NULL AS vc_0, NULLIF(c0, 7) AS vc_1 FROM t0 ORDER BY vc_0, vc_1 | SELECT vc_1 FROM x");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "mysql:8.0.25, json_compare, 2",
        "mysql:8.0.25, clipped_quotient, 2",
        "mysql, string_buffer, 2",
        "mysql, rounding, 2",
        "mysql, excused_conversion, 2",
        "mysql, json_valid_null, 1",
        "mariadb, json_text, 2",
        "mariadb, rejects_null, 2",
        "mariadb, outer_constant, 1"
    })
    void twoCasesAreOneFindingOnlyIfTheyShareTheirDefect(String server, String pair, int findings) {
        Path pairs = Cases.FOLDER.resolve("pairs");
        Cli run = Cli.run(
                "triage",
                server.split(":")[0],
                Servers.options(server),
                "--json",
                "--output-dir",
                folder,
                pairs.resolve(pair + "_a.sql"),
                pairs.resolve(pair + "_b.sql"));
        assertThat(run.json()).hasSize(2).allMatch(line -> !line.get("finding").isJsonNull());
        assertThat(run.json().get(1).get("label").getAsString()).isEqualTo("bug");
        assertThat(OutputFolder.findings(folder)).hasSize(findings);
    }

    @Test
    void oneDefectThatTwentyFunctionsReachIsOneFinding() throws IOException {
        Pending.triage(
                "mariadb",
                folder,
                Stream.of(("SIN COS TAN ATAN ABS SIGN CEILING FLOOR ROUND SQRT EXP DEGREES RADIANS BIT_COUNT"
                                        + " LENGTH REVERSE UPPER LTRIM MD5 CRC32")
                                .split(" "))
                        .map(function -> Cases.line(ONE_ROW + "SELECT 1 AS vc_0 FROM t0 | SELECT " + function
                                + "(MIN(x.vc_0)) FROM t0 LEFT JOIN x ON 0"))
                        .toList());
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::occurrences)
                .containsExactly(20L);
    }

    @Test
    void aBranchThatKeepsItsTypeIsOneFindingWhateverTheType() throws IOException {
        Pending.triage(
                "mysql",
                folder,
                Stream.of(
                                "CREATE TABLE t0 (c0 DECIMAL(10,2)); INSERT INTO t0 VALUES (2.5) | SELECT IF(1, c0, 2.5e0) AS vc_0 FROM t0 | SELECT CAST(vc_0 AS SIGNED) FROM x",
                                "CREATE TABLE t0 (c0 DATE); INSERT INTO t0 VALUES ('2020-01-02') | SELECT IF(1, c0, 1) AS vc_0 FROM t0 | SELECT vc_0 + 1 FROM x")
                        .map(Cases::line)
                        .toList());
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::cause, Finding::occurrences)
                .containsExactly(tuple("needs conditional", 2L));
    }

    @Test
    void neitherTheWrongVariantNorTheWaySplitsABug() throws IOException {
        String rows = "CREATE TABLE t0 (c0 DATETIME); INSERT INTO t0 VALUES (NULL)";
        String join = " | SELECT 1 FROM t0 JOIN x ON t0.c0 <=> x.vc_0";
        CaseFile hinted = Cases.line(rows + " | SELECT c0 AS vc_0 FROM t0" + join);
        Pending.triage(
                "mariadb",
                folder,
                List.of(
                        Cases.line(
                                "SET join_cache_level = 8; " + rows + " | SELECT DISTINCT c0 AS vc_0 FROM t0" + join),
                        new CaseFile("ERIQ_JOIN_HINTS", hinted.setup(), hinted.intermediate(), hinted.referencing())));
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertThat(finding.allCases())
                        .extracting(held -> held.diagnosis().wrong())
                        .containsExactlyInAnyOrder(List.of("TEMPT"), List.of("JOIN_HINTS")));
    }

    @Test
    void reductionDoesNotTurnALargeNumberIntoACharacterCode() throws IOException {
        Pending.triage(
                "mariadb",
                folder,
                List.of(
                        Cases.line(
                                "CREATE TABLE t0 (c0 BIGINT UNSIGNED); INSERT INTO t0 VALUES (9223372036854775808) | SELECT CAST(c0 AS BINARY) AS vc_0 FROM t0 | SELECT DISTINCT vc_0 * 1 FROM x")));
        assertThat(OutputFolder.findings(folder)).singleElement().satisfies(finding -> {
            assertThat(finding.isBug()).isTrue();
            assertThat(finding.script().referencing()).doesNotContain("CHAR(");
        });
    }

    @Test
    void oneSymptomFromDifferentRoutinesStaysApart() throws IOException {
        String nullRows =
                ONE_ROW + "SELECT a1.c0 AS vc_0 FROM t0 AS a0 LEFT JOIN t0 AS a1 ON 0 | SELECT 1 FROM x WHERE ";
        Pending.triage(
                "mariadb",
                folder,
                Stream.of(
                                nullRows + "INTERVAL(vc_0, 1, 1)",
                                nullRows + "JSON_ARRAY(vc_0) + 1",
                                ONE_ROW + "SELECT 1e10 AS vc_0 FROM t0 | SELECT DISTINCT CONCAT(vc_0) FROM x",
                                ONE_ROW
                                        + "SELECT TIME '-01:02:03' AS vc_0 FROM t0 | SELECT DISTINCT DATE_FORMAT(vc_0, 1) FROM x")
                        .map(Cases::line)
                        .toList());
        assertThat(OutputFolder.findings(folder)).hasSize(4).allMatch(Finding::isBug);
    }

    @Test
    void aFindingOfAnEarlierReleaseKeepsItsId() throws IOException {
        Cli.run("report", "--output-dir", folder, FORMAT_1);
        assertThat(Pending.triage("mariadb", folder, List.of(NEW_ROUTE)).status())
                .isZero();
        assertHoldsTheSampleAndOneRepeat(folder);
    }

    @Test
    void foldersOfTwoReleasesMergeByCause() throws IOException {
        Path today = folder.resolve("today");
        Path merged = folder.resolve("merged");
        Pending.triage("mariadb", today, List.of(NEW_ROUTE));
        assertThat(OutputFolder.findings(FORMAT_1))
                .extracting(Finding::id)
                .doesNotContain(OutputFolder.findings(today).get(0).id());
        Cli.run("report", "--output-dir", merged, FORMAT_1, today);
        Cli.run("report", "--output-dir", merged, today);
        assertHoldsTheSampleAndOneRepeat(merged);
        assertThat(Cli.run("report", "--output-dir", today, "--known", FORMAT_1).status())
                .isZero();
    }

    private static void assertHoldsTheSampleAndOneRepeat(Path output) {
        List<Finding> stored = OutputFolder.findings(FORMAT_1);
        assertThat(OutputFolder.findings(output))
                .extracting(Finding::id)
                .containsExactlyInAnyOrderElementsOf(
                        stored.stream().map(Finding::id).toList());
        assertThat(OutputFolder.findings(output).stream()
                        .mapToLong(Finding::occurrences)
                        .sum())
                .isEqualTo(stored.stream().mapToLong(Finding::occurrences).sum() + 1);
    }
}
