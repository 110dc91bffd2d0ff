package eriq.triage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupingTest {
    private static final String ONE_ROW = "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | ";
    private static final String NOT_NULL = "CREATE TABLE t0 (c0 INT NOT NULL); INSERT INTO t0 VALUES (1) | ";
    private static final String ENUM =
            "CREATE TABLE t0 (c0 ENUM('b','a','c')); INSERT INTO t0 VALUES ('a'), ('c') | SELECT c0 AS vc_0 FROM t0 | ";
    private static final String INDEXED = "CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (1) | ";
    private static final String COMPUTED_DATE =
            "CREATE TABLE t0 (c0 DATE); INSERT INTO t0 VALUES ('2020-01-02') | SELECT COALESCE(c0) AS vc_0 FROM t0 | ";
    private static final String NULL_KEY =
            "CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (NULL) | SELECT c0 AS vc_0 FROM t0 | ";
    private static final Path FORMAT_1 = Path.of("test", "formats", "1");
    /** The stored sample words this bug's cause in an older way, and has never seen this route to it. */
    private static final CaseFile NEW_ROUTE = Cases.line(
            "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (2), (3)"
                    + " | SELECT DISTINCT c0 IS NULL AS vc_0, NULLIF(c0, 7) AS vc_1 FROM t0 ORDER BY vc_0, vc_1 | SELECT vc_1 FROM x");

    @TempDir
    Path folder;

    /** Routes to each mechanism, which share no more than it. */
    private static final List<List<String>> MECHANISMS = List.of(
            List.of(
                    "a number that is clipped to too few digits",
                    ONE_ROW + "SELECT c0 = 1 AS vc_0 FROM t0 | SELECT DISTINCT vc_0 / 1 FROM x",
                    ONE_ROW + "SELECT 1 AS vc_0 FROM t0 | SELECT AVG(vc_0) OVER () FROM x"),
            List.of(
                    "an unsigned number that is clipped to the signed range",
                    ONE_ROW + "SELECT ~1 AS vc_0 FROM t0 | SELECT vc_0 FROM x GROUP BY vc_0",
                    ONE_ROW
                            + "SELECT CAST(-c0 AS UNSIGNED) AS vc_0 FROM t0 | SELECT SUM(DISTINCT 1), vc_0 FROM x GROUP BY vc_0"),
            List.of(
                    "a string function that overwrites a value that is read again",
                    ONE_ROW + "SELECT '10:11:12' AS vc_0 FROM t0 | SELECT LPAD(vc_0, 1, 1), vc_0 FROM x",
                    ONE_ROW + "SELECT CAST(1 AS CHAR(3)) AS vc_0 FROM t0 | SELECT REPLACE(vc_0, 1, 0) = vc_0 FROM x",
                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (1) | SELECT '10:11:12' AS vc_0 FROM t0 | SELECT COUNT(LPAD(vc_0, 1, 1)) OVER (ORDER BY vc_0) FROM x",
                    ONE_ROW
                            + "WITH RECURSIVE w0 AS (SELECT 1 AS e1 FROM t0 UNION ALL SELECT e1 + 1 FROM w0 WHERE e1 < 2) SELECT INSERT(JSON_ARRAY(1), e1, 1, 1) AS vc_0 FROM w0 | SELECT 1 FROM x WHERE vc_0"),
            List.of(
                    "JSON-constructor taken to reject NULL",
                    ONE_ROW
                            + "SELECT a1.c0 AS vc_0 FROM t0 AS a0 LEFT JOIN t0 AS a1 ON 0 | SELECT 1 FROM x WHERE JSON_ARRAY(vc_0) + 1",
                    ONE_ROW
                            + "SELECT COALESCE(c0) AS vc_0 FROM t0 | SELECT 1 FROM t0 LEFT JOIN x ON 0 WHERE JSON_ARRAY(x.vc_0) + 1"),
            List.of(
                    "ROLLUP of a NOT NULL column",
                    NOT_NULL + "SELECT c0 AS vc_0 FROM t0 ORDER BY vc_0 | SELECT vc_0 FROM x GROUP BY vc_0 WITH ROLLUP",
                    NOT_NULL
                            + "SELECT c0 AS vc_0 FROM t0 | SELECT COUNT(*) OVER (), vc_0 FROM x GROUP BY vc_0 WITH ROLLUP"),
            List.of(
                    "MIN of ENUM or SET in a work table",
                    ENUM + "SELECT 1 FROM x GROUP BY vc_0 HAVING MIN(vc_0)",
                    ENUM + "SELECT SUM(MIN(vc_0)) OVER () FROM x"),
            List.of(
                    "a fraction that is looked up in an index of integers",
                    INDEXED + "SELECT 0.5 AS vc_0 FROM t0 | SELECT 1 FROM t0 JOIN x ON t0.c0 = x.vc_0",
                    INDEXED + "SELECT c0 AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0 = 1.001e0"),
            List.of(
                    "CONVERT before and after storing",
                    "CREATE TABLE t0 (c0 BIT(8)); INSERT INTO t0 VALUES (1) | SELECT CONVERT(c0 USING latin1) AS vc_0 FROM t0 | SELECT vc_0 + 1 FROM x",
                    "CREATE TABLE t0 (c0 DECIMAL(10,2)); INSERT INTO t0 VALUES (101112.5) | SELECT CONVERT(c0 USING latin1) AS vc_0 FROM t0 | SELECT QUARTER(vc_0) FROM x"),
            List.of(
                    "a LIMIT that split materialisation applies to each key",
                    "CREATE TABLE t0 (c0 INT, PRIMARY KEY (c0)); INSERT INTO t0 VALUES (1), (2) | SELECT c0 AS vc_0 FROM t0 GROUP BY c0 ORDER BY vc_0 LIMIT 1 | SELECT 1 FROM t0 JOIN x ON t0.c0 = x.vc_0",
                    "CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (1), (2) | SELECT c0 AS vc_0 FROM t0 GROUP BY c0 ORDER BY vc_0 LIMIT 1 OFFSET 1 | SELECT (SELECT 1 FROM x AS a1 WHERE a0.vc_0 = a1.vc_0) FROM x AS a0"),
            List.of(
                    "an unsigned number that is read as a negative one from a subquery",
                    ONE_ROW + "SELECT (SELECT BIT_OR(-c0) FROM t0) AS vc_0 FROM t0 | SELECT COS(vc_0) FROM x",
                    "CREATE TABLE t0 (c0 BIGINT UNSIGNED); INSERT INTO t0 VALUES (18446744073709551615) | SELECT (SELECT c0 FROM t0) AS vc_0 FROM t0 | SELECT vc_0 + 'a' FROM x"),
            List.of(
                    "a group key that is copied as text",
                    COMPUTED_DATE + "SELECT vc_0 + 1 FROM x GROUP BY vc_0 WITH ROLLUP",
                    COMPUTED_DATE + "SELECT vc_0 + COUNT(DISTINCT 1) FROM x GROUP BY vc_0"),
            List.of(
                    "a group key that a condition reads from its copy",
                    ONE_ROW
                            + "SELECT c0 AS vc_0 FROM t0 | SELECT COUNT(*) + vc_0 FROM x WHERE COALESCE(vc_0 IN (SELECT 1 FROM x)) GROUP BY vc_0",
                    "CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (1); CREATE TABLE t1 (c1 INT); INSERT INTO t1 VALUES (2) | SELECT c1 AS vc_0 FROM t1 | SELECT COUNT(*) + x.vc_0 FROM x JOIN t0 ON t0.c0 < x.vc_0 GROUP BY x.vc_0"),
            List.of(
                    "text that a UNION pads with zero bytes",
                    ONE_ROW
                            + "SELECT (SELECT COUNT(*) FROM t0) AS vc_0 FROM t0 | SELECT DATE_ADD(101112, INTERVAL 1 SECOND) FROM x UNION ALL SELECT vc_0 FROM x",
                    "CREATE TABLE t0 (c0 INT) | SELECT DISTINCT '' AS vc_0 FROM t0 | SELECT vc_0 FROM x UNION ALL SELECT COUNT(*) FROM x"),
            List.of(
                    "a YEAR that an equality passes on to another comparison",
                    "CREATE TABLE t0 (c0 YEAR); INSERT INTO t0 VALUES (0), (2005) | SELECT a1.c0 AS vc_0 FROM t0 AS a0 JOIN t0 AS a1 ON a0.c0 < a1.c0 | SELECT 1 FROM x WHERE 2005 = vc_0",
                    "CREATE TABLE t0 (c0 YEAR) ENGINE=MyISAM; INSERT INTO t0 VALUES (1901) | SELECT c0 AS vc_0 FROM t0 WHERE c0 | SELECT (SELECT 1 FROM x AS a1 WHERE a0.vc_0 = a1.vc_0) FROM x AS a0"),
            List.of(
                    "a text expression that is taken for false",
                    "CREATE TABLE t0 (c0 DECIMAL(10,2)); INSERT INTO t0 VALUES (0.01) | SELECT CAST(c0 AS CHAR) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0",
                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (123456) | SELECT INET_NTOA(c0) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0"),
            List.of(
                    "a condition pushed down onto mixed types",
                    ONE_ROW
                            + "SELECT c0 AS vc_0 FROM t0 UNION ALL SELECT 'a' AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0 < 'a'",
                    "CREATE TABLE t0 (c0 CHAR(4) CHARACTER SET utf16 COLLATE utf16_bin, c1 INT); INSERT INTO t0 VALUES ('b', 255), ('b', 2), ('b', 0), ('b', 1) | SELECT c0 AS vc_0 FROM t0 UNION ALL SELECT GROUP_CONCAT(DISTINCT c1 ORDER BY c1) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE CAST(BIT_LENGTH(vc_0) AS TIME(3))"),
            List.of(
                    "a variance that is tested for NULL",
                    ONE_ROW + "SELECT STD(1) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0 IS NOT NULL",
                    ONE_ROW + "SELECT 1 AS vc_0 FROM t0 | SELECT 1 FROM x GROUP BY vc_0 HAVING VARIANCE(1) IS NULL"),
            List.of(
                    "LIMIT with a constant",
                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (1) | SELECT 1 AS vc_0 FROM t0 | SELECT DISTINCT vc_0 AS r0 FROM x ORDER BY r0 LIMIT 3 OFFSET 1",
                    "CREATE TABLE t0 (c0 INT, KEY (c0)); CREATE TABLE t1 (c1 INT); INSERT INTO t1 VALUES (1), (1) | SELECT MIN(c0) AS vc_0 FROM t0 | SELECT DISTINCT x.vc_0 AS r0 FROM t1 JOIN x ORDER BY r0 LIMIT 5 OFFSET 1"),
            List.of(
                    "a materialised IN that misses NULL",
                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (NULL), (NULL), (1), (NULL) | SELECT 4294967296 AS vc_0 FROM t0 | SELECT vc_0 IN (SELECT c0 FROM t0) FROM x",
                    "CREATE TABLE t0 (c0 ENUM('b','a','c')); INSERT INTO t0 VALUES ('a'), ('a'), (NULL), ('c') | SELECT DISTINCT c0 AS vc_0 FROM t0 | SELECT JSON_ARRAY(vc_0) IN (SELECT vc_0 FROM x) FROM x"),
            List.of(
                    "a join with <=>",
                    NULL_KEY + "SELECT 1 FROM x AS a0 JOIN x AS a1 ON a0.vc_0 <=> a1.vc_0 WHERE a1.vc_0 = a0.vc_0",
                    NULL_KEY
                            + "SELECT 1 FROM x AS a0 WHERE a0.vc_0 IN (SELECT a1.vc_0 FROM x AS a1 WHERE a0.vc_0 <=> a1.vc_0)"),
            List.of(
                    "a negative TIME that is read as a number from a work table",
                    ONE_ROW + "SELECT DISTINCT TIME '-01:02:03' AS vc_0 FROM t0 | SELECT SIGN(vc_0) FROM x",
                    ONE_ROW
                            + "SELECT TIME '-01:02:03' AS vc_0, COUNT(*) AS vc_1 FROM t0 | SELECT CAST(vc_0 AS DOUBLE) FROM x"));

    @Test
    void eachMechanismIsOneFindingWhateverTheRoute() throws IOException {
        Pending.triage(
                "mariadb",
                folder,
                MECHANISMS.stream()
                        .flatMap(mechanism -> mechanism.stream().skip(1))
                        .map(Cases::line)
                        .toList());
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::cause, Finding::occurrences)
                .containsExactlyInAnyOrderElementsOf(MECHANISMS.stream()
                        .map(mechanism -> tuple(mechanism.get(0), mechanism.size() - 1L))
                        .toList());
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
                .containsExactly(tuple("conditional before and after storing", 2L));
    }

    @Test
    void twoDefectsOfOneRoutineStayApart() throws IOException {
        Pending.triage(
                "mysql",
                folder,
                Stream.of(
                                "CREATE TABLE t0 (c0 BIGINT); INSERT INTO t0 VALUES (1) | SELECT c0 + 1 AS vc_0 FROM t0 | SELECT NULLIF('a', vc_0) FROM x",
                                "CREATE TABLE t0 (c0 ENUM('b','a','c')); INSERT INTO t0 VALUES ('a') | SELECT NULLIF(c0, 1) AS vc_0 FROM t0 | SELECT vc_0 + 1 FROM x")
                        .map(Cases::line)
                        .toList());
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::cause)
                .containsExactlyInAnyOrder(
                        "a constant that is returned as the integer that it is compared with",
                        "NULLIF before and after storing");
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
