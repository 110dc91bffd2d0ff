package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class CheckCommandTest {
    @TempDir
    Path folder;

    /** The status is 2 where a case cannot run: MariaDB lacks ST_IsValid, and the old MySQL lacks EXCEPT. */
    @ParameterizedTest
    @CsvSource({"mariadb,mariadb-11.4,2", "mysql,mysql-9.6,1", Servers.OLD_MYSQL + ",mysql-8.0,2"})
    void knownBugsGiveTheirPatternsAndAreLabelledBug(String server, String column, int status) throws IOException {
        List<List<String>> table = Files.readAllLines(Cases.FOLDER.resolve("expected.tsv")).stream()
                .map(line -> List.of(line.split("\t")))
                .toList();
        List<List<String>> rows = table.subList(1, table.size());
        Cli run = Cli.run(
                "check",
                server.split(":")[0],
                "--paper",
                "--json",
                Servers.options(server),
                rows.stream().map(row -> Cases.FOLDER.resolve(row.get(0))).toList());
        assertThat(run.json())
                .extracting(line -> line.get("pattern").getAsString())
                .isEqualTo(rows.stream()
                        .map(row -> row.get(table.get(0).indexOf(column)))
                        .toList());
        assertThat(run.json())
                .filteredOn(line -> line.has("label"))
                .isNotEmpty()
                .allMatch(line -> line.get("label").getAsString().equals("bug"));
        assertThat(run.status()).isEqualTo(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void noLegitimateDifferenceIsLabelledBug(String dbms) {
        Cli run = Cli.run("check", dbms, "--json", Servers.options(dbms), Cases.FOLDER.resolve("legitimate"));
        assertThat(run.json())
                .filteredOn(line -> line.has("label"))
                .hasSizeGreaterThan(25)
                .allSatisfy(line -> {
                    assertThat(line.get("label").getAsString())
                            .as(line.get("file").getAsString())
                            .isEqualTo("explained");
                    assertThat(line.getAsJsonObject("explanation")
                                    .get("evidence")
                                    .getAsString())
                            .isNotBlank();
                });
    }

    /** Each legitimate difference is followed by the real bugs that are most like it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            explained | ""           | -1 | BIN(c0)                  | BIT_AND(vc_0) FROM x
            explained | ""           | -2 | CONV(c0, 10, 10)         | CHAR(vc_0) FROM x
            explained | ""           | 1  | CONCAT(~c0)              | SUBSTRING('abc', vc_0) FROM x
            bug       | ""           | -1 | CONV(c0, 10, 10)         | BIT_AND(vc_0) FROM x
            bug       | ""           | 1  | 1                        | MIN(CAST(1 AS DATETIME(6))) FROM x GROUP BY vc_0
            bug       | ""           | 1  | (SELECT COUNT(*) FROM t0) | vc_0 FROM x UNION ALL SELECT DATE_ADD(1, INTERVAL 1 MICROSECOND) FROM x
            bug       | ""           | 1  | 1e10                     | DISTINCT CONCAT(vc_0), CAST(1 AS DATE) FROM x
            explained | ""           | 1  | HEX(CONCAT(c0, '.00'))   | FROM_UNIXTIME(vc_0, 1) FROM x
            bug       | ""           | 0  | COALESCE(c0)             | CAST(vc_0 AS DATETIME(6)) FROM x GROUP BY vc_0 WITH ROLLUP
            bug       | ""           | 1  | DISTINCT c0              | (SELECT CAST(r.vc_0 AS DATETIME(6)) AS e FROM x AS l JOIN x AS r ON l.vc_0 = r.vc_0 ORDER BY e LIMIT 1) FROM x
            bug       | NO_ZERO_DATE | 0  | FROM_DAYS(c0)            | NOT vc_0 FROM x
            bug       | NO_ZERO_DATE | 0  | FROM_DAYS(SEC_TO_TIME(c0)) | NOT vc_0 FROM x
            bug       | STRICT_ALL_TABLES,NO_ZERO_DATE | 0 | COALESCE(NULLIF(c0, 0), FROM_DAYS(0)) + 1 | 1 FROM x WHERE vc_0
            bug       | STRICT_ALL_TABLES,NO_ZERO_DATE | 1 | TIMEDIFF(1, 1) | CAST(vc_0 AS DATETIME(6)) FROM x
            bug       | NO_ZERO_DATE | 1  | TIMEDIFF(1, 1)           | CAST(vc_0 AS DATETIME(6)) FROM x
            """)
    void onlyWhatStandsInForAnImpossibleConversionIsExcused(
            String label, String mode, int value, String output, String referencing) throws IOException {
        CaseFile file = Cases.line("SET sql_mode = '" + mode + "'; CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES ("
                + value + ") | SELECT " + output + " AS vc_0 FROM t0 | SELECT " + referencing);
        Cli run = check("mariadb", file);
        assertThat(run.out()).contains("(" + label + ")");
        assertThat(run.out().contains("Impossible conversion")).isEqualTo(label.equals("explained"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            CEILING(c0) / 6  | vc_0 * 1e0                      | the digits beyond that scale
            CEILING(-c0 / 2) | POINT(1, vc_0)                  | the sign of a zero
            CEILING(c0) / 6  | DISTINCT CONCAT(vc_1), vc_0 * 6 | (bug)
            """)
    void aColumnOfFixedScaleExcusesOnlyWhatItRounds(String output, String referencing, String shown)
            throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 DOUBLE); INSERT INTO t0 VALUES (1) | SELECT " + output
                + " AS vc_0, 1e10 AS vc_1 FROM t0 | SELECT " + referencing + " FROM x");
        assertThat(check("mariadb", file).out()).contains(shown);
    }

    /** Each legitimate difference is followed by the real bug that is most like it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            Equal strings   | VARCHAR(5), KEY (c0 DESC) | ('a'), ('A') | c0                       | ASCII(vc_0) FROM x GROUP BY vc_0
            (bug)           | DOUBLE, c1 INT, KEY (c0)  | (1, 1), (-5, 1) | c1 AS vc_1, c0        | vc_0 < ANY (SELECT COUNT(*) OVER () FROM x) FROM x
            Numbers as text | DOUBLE                    | (1)          | (SELECT AVG(c0) FROM t0) | ADDTIME(vc_0, 101112) FROM x
            (bug)           | INT                       | (1)          | '1.00'                   | LPAD(vc_0, 1, 1), vc_0 FROM x
            """)
    void onlyAnotherSpellingOfTheSameValueIsExcused(
            String shown, String column, String rows, String output, String referencing) throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 " + column + "); INSERT INTO t0 VALUES " + rows + " | SELECT "
                + output + " AS vc_0 FROM t0 | SELECT " + referencing);
        assertThat(check("mariadb", file).out()).contains(shown);
    }

    @Test
    void twoReferencesMayReadEqualStringsInDifferentOrders() throws IOException {
        CaseFile file = Cases.line("SET optimizer_switch = 'derived_merge=off'; CREATE TABLE t0 (c0 VARCHAR(20));"
                + " INSERT INTO t0 VALUES ('a'), ('A') | SELECT c0 AS vc_0 FROM t0"
                + " | SELECT 1, vc_0 FROM x UNION SELECT 0, r.vc_0 FROM x AS l JOIN x AS r ON l.vc_0 = r.vc_0");
        assertThat(check("mariadb", file).out()).contains("(explained)", "Equal strings");
    }

    @Test
    void aSubqueryThatTurnsTheNullOfAConversionIntoAZeroDateIsABug() throws IOException {
        CaseFile file = Cases.line("SET sql_mode = 'NO_ZERO_DATE'; CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1)"
                + " | SELECT FLOOR(DATE_ADD(DATE '1000-01-01', INTERVAL r.e HOUR)) AS vc_0"
                + " FROM t0 LEFT JOIN (SELECT 1 AS e FROM t0) AS r ON 1"
                + " | SELECT (SELECT LEAST(vc_0, 1) AS e FROM x ORDER BY e) FROM x");
        assertThat(check("mariadb", file).out()).contains("(bug)", "the result is (NULL)");
    }

    /** Only MariaDB's manual allows it, and only for the call itself. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            mariadb | Comparison by context | LEAST('a', '1')            | vc_0 + 1 FROM x
            mariadb | Comparison by context | LEAST('a', '31')           | 1 FROM x WHERE vc_0
            mariadb | Comparison by context | GREATEST(2.5, c0 + 0e0)    | INET_NTOA(vc_0) FROM x
            mariadb | Comparison by context | GREATEST(1, '1.5')         | CHAR(vc_0) FROM x
            mariadb | (bug)                 | LEAST('10:11:12', '20')    | LPAD(vc_0, 1, 1), vc_0 FROM x
            mariadb | (bug)                 | LEAST('a', '1')            | vc_0 + 1, LPAD(vc_1, 1, 1), vc_1 FROM x
            mysql   | (bug)                 | LEAST(TIME '10:11:12', '11:00:00') | vc_0 + 1 FROM x
            """)
    void leastMayCompareAsItsResultIsRead(String dbms, String shown, String output, String referencing)
            throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT " + output
                + " AS vc_0, '10:11:12' AS vc_1 FROM t0 | SELECT " + referencing);
        assertThat(check(dbms, file).out()).contains(shown);
    }

    @Test
    void anotherTagOnTheSameBytesIsNoBug() throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 BLOB); INSERT INTO t0 VALUES ('a')"
                + " | SELECT COALESCE(c0) AS vc_0 FROM t0 | SELECT JSON_ARRAY(vc_0) FROM x");
        assertThat(check("mysql", file).out()).contains("(explained)", "tags the same bytes");
    }

    private Cli check(String dbms, CaseFile file, String... options) throws IOException {
        return Cli.run(
                "check",
                dbms,
                List.of(options),
                Servers.options(dbms),
                Files.writeString(folder.resolve("case.sql"), file.text()));
    }

    @Test
    void aBugIsNotExcusedByALegitimateDifferenceBesideIt() throws IOException {
        CaseFile both = Cases.line(
                "CREATE TABLE t0 (c0 YEAR); INSERT INTO t0 VALUES (2050)"
                        + " | SELECT COALESCE(r.c0, 1) AS vc_0, 1 / 3 AS vc_1 FROM t0 AS l CROSS JOIN t0 AS r | SELECT vc_0 / 2, vc_1 * 3 FROM x ORDER BY 1");
        Cli run = check("mysql", both, "--json");
        assertThat(run.json().get(0).get("label").getAsString()).isEqualTo("bug");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mariadb | paper/mdev40245_distinct_order  | Against VIEW: Reading all of x
            mariadb | paper/mdev40252_json_boolean    | probably wrong: TEMPT. The intermediate query returns JSON
            mariadb | suspected/pushdown_union_int    | Cured by: condition_pushdown_for_derived=off
            mysql   | paper/ps11410_year_division     | probably wrong: VIEW, CTE.
            """)
    void showsRowsAndSaysWhichVariantIsWrong(String dbms, String name, String verdict) {
        assertThat(Cli.run("check", dbms, "--paper", Servers.options(dbms), Cases.FOLDER.resolve(name + ".sql"))
                        .out())
                .contains(verdict, "VIEW: ", "CTE: ", "TEMPT: ", "TEMPT columns: vc_0");
    }

    @Test
    void aMinimumThatIsNoneOfItsValuesIsWrong() throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 CHAR(4) CHARACTER SET utf16); INSERT INTO t0 VALUES ('a')"
                + " | SELECT CAST(c0 AS CHAR) AS vc_0 FROM t0 | SELECT MIN(vc_0) FROM x GROUP BY vc_0");
        assertThat(check("mariadb", file).out())
                .contains("probably wrong: VIEW, CTE.", "Against VIEW, CTE: MIN(vc_0) must be one of");
    }

    @Test
    void aDistinctRowThatComesTwiceIsWrong() throws IOException {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (-1), (1)"
                + " | SELECT CAST(c0 AS CHAR(3)) AS vc_0 FROM t0 | SELECT DISTINCT vc_0 * 0 FROM x");
        assertThat(check("mariadb", file).out()).contains("no row may come twice");
    }

    @Test
    void aUseThatTheServerCallsUnsupportedIsNoBug() throws IOException {
        CaseFile file = Cases.line(
                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (0), (NULL), (1)"
                        + " | SELECT DISTINCT c0 AS vc_0 FROM t0 | SELECT COUNT(DISTINCT 1) FROM t0 JOIN x GROUP BY JSON_ARRAY(t0.c0)");
        assertThat(check("mysql", file).out()).contains("(explained)", "Warning 1235");
    }

    @Test
    void aNondeterministicCaseBlamesNoVariant() throws IOException {
        CaseFile file = Cases.line(
                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT c0 AS vc_0 FROM t0 | SELECT (SELECT 1 FROM x LIMIT 1), UUID_SHORT() FROM x");
        assertThat(check("mariadb", file, "--json").out()).contains("\"wrong\":[]", "Nondeterministic function");
    }

    @Test
    void badFilesAreNamedWithTheirLinesAndTheOthersStillRun() throws IOException {
        Files.writeString(folder.resolve("a.sql"), "-- setup\n-- intermediate\nSELECT 1");
        Files.writeString(
                folder.resolve("b.sql"),
                "-- setup\nCREATE TABLE t (c INT);\n\nINSERT INTO nowhere VALUES (1);\n-- intermediate\nSELECT 1 AS a\n-- referencing\nSELECT a FROM x");
        Files.writeString(
                folder.resolve("c.sql"), "-- setup\n-- intermediate\nSELECT 1 AS a\n-- referencing\nSELECT a FROM x");
        Cli run = Cli.run(
                "check", "mariadb", "--json", Servers.options("mariadb"), folder, folder.resolve("missing.sql"));
        assertThat(run.err())
                .contains(
                        "a.sql:3: the file ends without",
                        "b.sql:4: the set-up statement failed with error 1146",
                        "missing.sql: no such file");
        assertThat(run.json())
                .extracting(line -> line.get("pattern").getAsString())
                .containsExactly("error", "error", "consistent", "error");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aCrashIsReportedAndTheNextFileStillRuns() {
        Cli run = Cli.run(
                "check",
                "mariadb",
                "--json",
                "--exit-code-error=7",
                Cases.FOLDER.resolve("crash"),
                Cases.FOLDER.resolve("paper/ps11410_year_division.sql"));
        assertThat(run.json())
                .extracting(line -> line.get("pattern").getAsString())
                .containsExactly("crash", "consistent");
        assertThat(run.status()).isEqualTo(7);
    }
}
