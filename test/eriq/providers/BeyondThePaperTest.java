package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.gen.sound.Violation;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Planted;
import eriq.support.Servers;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.variant.Representation;
import eriq.variant.Subject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each of the paper's limits, with a difference that shows only once it is lifted. */
@Tag("server")
class BeyondThePaperTest {
    private static final String TABLE = "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2) | ";

    @TempDir
    Path folder;

    private static String pattern(String dbms, boolean paper, UnaryOperator<Representation> plant, String line) {
        Target honest = Target.probe(Servers.server(dbms), List.of(), paper, false);
        List<Representation> planted =
                honest.representations().stream().map(plant).toList();
        try (Runner runner =
                new Runner(new Target(honest.server(), honest.dialect(), planted, honest.witnesses(), paper))) {
            return runner.replay(Cases.line(line)).pattern();
        }
    }

    @Test
    void copiesExposeABugThatNeedsTwoReferencesAndAStoredVariant() {
        String line = TABLE + "SELECT DATE '1000-01-01' AS vc_0 FROM t0"
                + " | SELECT b.vc_0 = '1000-01-01' FROM x AS a LEFT JOIN x AS b ON FALSE";
        assertThat(pattern("mysql", true, UnaryOperator.identity(), line)).isEqualTo("consistent");
        assertThat(pattern("mysql", false, UnaryOperator.identity(), line)).isEqualTo("VIEW=CTE!=TEMPT");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            false | SELECT vc_0 FROM x ORDER BY vc_0           | VIEW=TEMPT!=CTE
            true  | SELECT vc_0 FROM x ORDER BY vc_0           | consistent
            false | SELECT vc_0 FROM x ORDER BY vc_0 IS NULL, vc_0 > 1 | consistent
            """)
    void theOrderOfRowsCountsOnlyUnderATotalOrder(boolean paper, String query, String expected) {
        UnaryOperator<Subject> reversed = subject -> new Subject(
                subject.intermediate(), new Referencing(subject.referencing().sql() + " DESC", Lexer.MYSQL));
        assertThat(pattern(
                        "mariadb",
                        paper,
                        honest -> honest.name().equals("CTE") ? Planted.changing(honest, reversed) : honest,
                        TABLE + "SELECT c0 AS vc_0 FROM t0 | " + query))
                .isEqualTo(expected);
    }

    @Test
    void aPinnedClockLetsTimeDependentFunctionsBeCompared() {
        String line = "SET timestamp = 1700000000.5; " + TABLE + "SELECT NOW(6) AS vc_0 FROM t0 | SELECT vc_0 FROM x";
        UnaryOperator<Subject> unpinned =
                subject -> new Subject(subject.intermediate().replace("NOW", "SYSDATE"), subject.referencing());
        assertThat(pattern("mariadb", false, UnaryOperator.identity(), line)).isEqualTo("consistent");
        assertThat(pattern(
                        "mariadb",
                        false,
                        honest -> honest.name().equals("TEMPT") ? Planted.changing(honest, unpinned) : honest,
                        line))
                .isEqualTo("VIEW=CTE!=TEMPT");
        assertThat(Soundness.analyze(Cases.tree(line.substring(line.indexOf("CREATE"))))
                        .violations())
                .extracting(Violation::hazard)
                .containsExactly(Hazard.CLOCK);
    }

    @Test
    void recursionIsComparedAndMustBeBounded() {
        String line = TABLE
                + "WITH RECURSIVE r AS (SELECT 1 AS n, c0 AS e FROM t0 UNION ALL SELECT n + 1, e FROM r WHERE n < 3) SELECT n AS vc_0 FROM r | SELECT vc_0 FROM x";
        UnaryOperator<Subject> stopsEarly =
                subject -> new Subject(subject.intermediate().replace("< 3", "< 2"), subject.referencing());
        assertThat(pattern(
                        "mariadb",
                        false,
                        honest -> honest.name().equals("VIEW") ? Planted.changing(honest, stopsEarly) : honest,
                        line))
                .isEqualTo("CTE=TEMPT!=VIEW");
        assertThat(Soundness.analyze(Cases.tree(line)).isSound()).isTrue();
        assertThat(Soundness.analyze(Cases.tree(line.replace(" WHERE n < 3", "")))
                        .isSound())
                .isFalse();
    }

    @Test
    void thePaperModeGeneratesNeitherRecursionNorTheClock() {
        Function<Dialect, String> sample = dialect -> Cases.generated(dialect, 4, 40).stream()
                .map(test -> test.intermediate().sql() + test.referencing().sql())
                .collect(Collectors.joining());
        assertThat(sample.apply(Cases.MYSQL)).contains("WITH RECURSIVE", "NOW(");
        assertThat(sample.apply(Cases.MYSQL.withinThePaper())).doesNotContain("RECURSIVE", "NOW(", "CURDATE(");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "CREATE TABLE t0 (c0 TEXT COLLATE NOCASE); INSERT INTO t0 VALUES ('a') | SELECT c0 AS vc_0 FROM t0 | SELECT vc_0 = 'A' FROM x",
                "CREATE TABLE t0 (c0 INT, c1 TEXT); INSERT INTO t0 VALUES (1, '1') | SELECT c0 + 0 AS vc_0, c1 AS vc_1 FROM t0 | SELECT vc_0 = vc_1 FROM x",
                "CREATE TABLE t0 (c0 TEXT); INSERT INTO t0 VALUES ('!') | SELECT 1 AS vc_0 FROM t0 UNION ALL SELECT c0 FROM t0 | SELECT 1 FROM x WHERE vc_0 > 1",
                "CREATE TABLE t0 (c0 REAL); INSERT INTO t0 VALUES (2.0) | SELECT CAST(c0 AS NUMERIC) AS vc_0 FROM t0 | SELECT vc_0 / 4 FROM x"
            })
    void whatSqliteLosesOnStoringIsExplained(String line) throws IOException {
        JsonObject result = Cli.run(
                        "check",
                        "sqlite3",
                        "--json",
                        Files.writeString(
                                folder.resolve("case.sql"), Cases.line(line).text()))
                .json()
                .get(0);
        assertThat(result.getAsJsonObject("explanation").get("name").getAsString())
                .isEqualTo("Lost collation or affinity");
    }

    @Test
    void theRightRowsAreWorkedOutWithoutAnyRepresentation() throws IOException {
        Path file = Files.writeString(
                folder.resolve("case.sql"),
                Cases.file("public/my105899_const_in_subquery").text());
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), file).out())
                .contains("probably wrong: VIEW, CTE", "Worked out row by row");
    }
}
