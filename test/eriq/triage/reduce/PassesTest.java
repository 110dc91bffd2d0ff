package eriq.triage.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Provider;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.support.Cases;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each rule's example: from the first case, the rule proposes the second, which is smaller. */
class PassesTest {
    private static final String T = "CREATE TABLE t (a INT, b INT) | ";
    private static final String I = "SELECT t.a AS vc_0 FROM t | ";
    private static final String Q = " | SELECT x.vc_0 AS r FROM x";

    private static Arguments example(String rule, String before, String after) {
        return Arguments.of(rule, before, after);
    }

    private static Arguments inIntermediate(String rule, String before, String after) {
        return example(rule, T + before + Q, T + after + Q);
    }

    private static Arguments inReferencing(String rule, String before, String after) {
        return example(rule, T + I + before, T + I + after);
    }

    private static Arguments inSetup(String rule, String before, String after) {
        return example(rule, before + " | SELECT t.a AS vc_0 FROM t" + Q, after + " | SELECT t.a AS vc_0 FROM t" + Q);
    }

    static List<Arguments> onQueries() {
        return List.of(
                inReferencing(
                        "nested queries",
                        "SELECT 1 AS r FROM t WHERE EXISTS (SELECT x.vc_0 AS e FROM x)",
                        "SELECT x.vc_0 AS r FROM x"),
                inReferencing(
                        "sole expressions",
                        "SELECT 2 AS r FROM x WHERE ABS(x.vc_0) > 1",
                        "SELECT ABS(x.vc_0) AS r FROM x"),
                inIntermediate(
                        "outputs",
                        "SELECT t.a AS vc_0, t.b AS vc_1 FROM t UNION SELECT 1, 2 ORDER BY vc_1",
                        "SELECT t.a AS vc_0 FROM t UNION SELECT 1"),
                inIntermediate(
                        "branches", "SELECT t.a AS vc_0 FROM t UNION SELECT t.b FROM t", "SELECT t.b AS vc_0 FROM t"),
                inIntermediate("clauses", "SELECT MIN(t.a) AS vc_0 FROM t GROUP BY t.b", "SELECT t.a AS vc_0 FROM t"),
                inIntermediate(
                        "join spellings",
                        "SELECT u.a AS vc_0 FROM t NATURAL LEFT JOIN t AS u",
                        "SELECT u.a AS vc_0 FROM t LEFT JOIN t AS u ON t.a = u.a AND t.b = u.b"),
                inIntermediate("join sides", "SELECT u.a AS vc_0 FROM t JOIN t AS u ON 1", "SELECT t.a AS vc_0 FROM t"),
                inIntermediate(
                        "derived tables",
                        "SELECT ABS(d.e) AS vc_0 FROM (SELECT t.a AS e FROM t WHERE t.b) AS d",
                        "SELECT ABS(t.a) AS vc_0 FROM t WHERE t.b"),
                inIntermediate("operands", "SELECT ABS(t.a + t.b) AS vc_0 FROM t", "SELECT ABS(t.b) AS vc_0 FROM t"),
                inIntermediate(
                        "repeated expressions",
                        "SELECT ABS(t.a) AS vc_0 FROM t GROUP BY ABS(t.a)",
                        "SELECT t.a AS vc_0 FROM t GROUP BY t.a"),
                inReferencing("constant outputs", "SELECT x.vc_0 AS r FROM x", "SELECT 1 AS r FROM x"),
                inReferencing(
                        "join kinds", "SELECT 1 FROM x RIGHT JOIN t ON t.a", "SELECT 1 FROM t LEFT JOIN x ON t.a"),
                inIntermediate(
                        "windows",
                        "SELECT SUM(t.a) OVER (PARTITION BY t.b) AS vc_0 FROM t",
                        "SELECT SUM(t.a) OVER () AS vc_0 FROM t"),
                inIntermediate("constants", "SELECT t.a + t.b AS vc_0 FROM t", "SELECT t.a + 1 AS vc_0 FROM t"),
                inReferencing("plain routines", "SELECT SIN(x.vc_0) FROM x", "SELECT x.vc_0 + 0 FROM x"),
                inReferencing(
                        "plain readings",
                        "SELECT 1 FROM x JOIN t ON t.a < x.vc_0",
                        "SELECT CONCAT(p0.vc_0) AS r0 FROM x AS p0"),
                inIntermediate("plain outputs", "SELECT (SELECT 2) AS vc_0 FROM t", "SELECT t.b AS vc_0 FROM t"),
                inIntermediate(
                        "plain barriers",
                        "SELECT t.a AS vc_0 FROM t UNION ALL SELECT 1",
                        "SELECT DISTINCT t.a AS vc_0 FROM t"),
                example(
                        "shared outputs",
                        T + "SELECT t.a AS vc_0, t.b AS vc_1 FROM t | SELECT x.vc_0 + x.vc_1 FROM x",
                        T + I + "SELECT x.vc_0 + x.vc_0 FROM x"));
    }

    static List<Arguments> onData() {
        return List.of(
                inSetup(
                        "unused tables and columns",
                        "CREATE TABLE t (a INT, b INT, KEY (b)); INSERT INTO t VALUES (1, 2); CREATE TABLE u (c INT)",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (1)"),
                inSetup(
                        "rows",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (1), (2), (3), (4)",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (3), (4)"),
                inSetup(
                        "table options",
                        "CREATE TABLE t (a INT, KEY (a)) ENGINE=MyISAM",
                        "CREATE TABLE t (a INT) ENGINE=MyISAM"),
                inSetup(
                        "settings",
                        "SET collation_connection = utf8mb4_bin; CREATE TABLE t (a TEXT COLLATE utf8mb4_bin)",
                        "CREATE TABLE t (a TEXT)"),
                inSetup(
                        "statements",
                        "CREATE TABLE t (a INT); UPDATE t SET a = 1; DELETE FROM t",
                        "CREATE TABLE t (a INT); DELETE FROM t"),
                inSetup(
                        "types",
                        "CREATE TABLE t (a MEDIUMINT); INSERT INTO t VALUES (7)",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (7)"),
                inSetup(
                        "values",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (2005)",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (1)"),
                example(
                        "shared tables",
                        "CREATE TABLE t (a INT); CREATE TABLE u (c INT) | " + I + "SELECT u.c FROM x JOIN u",
                        "CREATE TABLE t (a INT) | " + I + "SELECT u.a FROM x JOIN t AS u"),
                inSetup(
                        "generated columns",
                        "CREATE TABLE t (a INT, b INT AS (ABS(a + 1)))",
                        "CREATE TABLE t (a INT, b INT AS (ABS(a)))"),
                example(
                        "shared columns",
                        T + "SELECT t.a + t.b AS vc_0 FROM t" + Q,
                        "CREATE TABLE t (a INT) | SELECT t.a + t.a AS vc_0 FROM t" + Q),
                example(
                        "plain sources",
                        "CREATE TABLE t (a INT); INSERT INTO t VALUES (1) | SELECT FROM_DAYS(t.a) AS vc_0 FROM t" + Q,
                        "CREATE TABLE t (c0 DATE); INSERT INTO t VALUES ('2020-01-02') | SELECT t.c0 AS vc_0 FROM t"
                                + Q));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"onQueries", "onData"})
    void theRuleTakesTheStep(String rule, String before, String after) {
        Case start = Cases.tree(before);
        Reducer.Pass<Case> pass = Passes.all(Cases.MYSQL).stream()
                .filter(candidate -> candidate.name().equals(rule))
                .findFirst()
                .orElseThrow();
        assertThat(pass.candidates().apply(start).stream().map(candidate -> Cases.line(Names.renamed(candidate))))
                .contains(Cases.line(Names.renamed(Cases.tree(after))));
        assertThat(Plainness.size(Cases.tree(after))).isLessThan(Plainness.size(start));
    }

    @Test
    void everyRuleHasAnExample() {
        assertThat(Lists.concat(onQueries(), onData()).stream().map(example -> (String) example.get()[0]))
                .containsExactlyInAnyOrderElementsOf(
                        Passes.all(Cases.MYSQL).stream().map(Reducer.Pass::name).toList());
    }

    @Test
    void namesBecomeCanonical() {
        Case test = Cases.tree(
                "CREATE TABLE t2 (c7 INT, KEY (c7)) | SELECT a4.c7 AS vc_2 FROM t2 AS a4 | SELECT a9.vc_2 AS r1 FROM x AS a3 JOIN x AS a9 JOIN t2 AS a5 ON a5.c7");
        assertThat(Cases.line(Names.canonical(test)))
                .isEqualTo(
                        "CREATE TABLE t0 (c0 INT, KEY (c0)) | SELECT c0 AS vc_0 FROM t0 | SELECT a1.vc_0 FROM x AS a0 JOIN x AS a1 JOIN t0 ON t0.c0");
    }

    @Test
    void aScalarSubqueryKeepsItsLimitWhereTheServerWouldPickARow() {
        Dialect sqlite = Provider.named("sqlite3").orElseThrow().dialect();
        Case test = sqlite.parser()
                .parse(Cases.line("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2) | SELECT c0 AS vc_0 FROM t0"
                        + " | SELECT (SELECT vc_0 AS e0 FROM x ORDER BY e0 LIMIT 1) FROM t0"));
        Predicate<Case> fails = step -> step.referencing().sql().matches("SELECT \\(SELECT \\S*vc_0.*");

        assertThat(new Reduction(sqlite, fails)
                        .queries(test, best -> false)
                        .referencing()
                        .sql())
                .contains("LIMIT 1");
        assertThat(new Reduction(Cases.MYSQL, fails)
                        .queries(test, best -> false)
                        .referencing()
                        .sql())
                .doesNotContain("LIMIT");
    }

    @Test
    void noStepLeavesTheSoundCasesEvenIfEverythingFails() {
        for (Case test : Cases.generated(Cases.MYSQL, 5, 2)) {
            Case reduced = new Reduction(Cases.MYSQL, step -> {
                        assertThat(Soundness.analyze(step).violations()).isEmpty();
                        return step.referencing().sql().contains(" x");
                    })
                    .everything(test, best -> false);
            assertThat(reduced.rowCount()).isZero();
            assertThat(Plainness.size(reduced)).isLessThan(Plainness.size(test));
        }
    }
}
