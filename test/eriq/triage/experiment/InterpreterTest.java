package eriq.triage.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.db.Limits;
import eriq.db.Server;
import eriq.db.Workbench;
import eriq.sql.Case;
import eriq.support.Cases;
import eriq.support.Servers;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected rows follow from the SQL standard. None is taken from a server's answer to the query. */
@Tag("server")
class InterpreterTest {
    private static final String TABLES = "CREATE TABLE t0 (c0 INT, c1 INT);"
            + " INSERT INTO t0 VALUES (1, 10), (2, 20), (2, NULL), (NULL, 30);"
            + " CREATE TABLE t1 (c0 INT); INSERT INTO t1 VALUES (2), (3), (NULL)";

    private static final String X = "SELECT c0 AS a, c1 AS b FROM t0";

    private static List<String> rows(String dbms, String line) {
        Case test = Cases.tree(line);
        Server server = Servers.server(dbms);
        try (Workbench bench = server.open(Limits.REPLAY)) {
            assertThat(bench.setUp(test.database().statements())).isEmpty();
            Calculator calculator = new Calculator(
                    bench.session(), server.provider().introspection(), new Cells(bench.session(), server.provider()));
            return calculator.rows(Interpreter.run(test, calculator)).lines();
        }
    }

    private static List<String> expected(String rows) {
        return rows.equals("none") ? List.of() : List.of(rows.split("(?<=\\)) "));
    }

    private static void assertRows(String line, String rows) {
        for (String dbms : List.of("mariadb", "mysql")) {
            assertThat(rows(dbms, line)).as(dbms).containsExactlyInAnyOrderElementsOf(expected(rows));
        }
    }

    @ParameterizedTest
    @CsvSource({"mariadb,4", "postgres,1"})
    void havingWithoutGroupsMeansWhatTheServerTakesItFor(String dbms, int count) {
        assertThat(rows(dbms, overX("SELECT 1 FROM x HAVING 1 = 1"))).hasSize(count);
    }

    private static String overX(String referencing) {
        return TABLES + " | " + X + " | " + referencing;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT a, b FROM x WHERE b > 10                                           | (2, 20) (NULL, 30)
            SELECT a FROM x WHERE NOT (b > 10)                                        | (1)
            SELECT b, t1.c0 FROM x JOIN t1 ON a = t1.c0                               | (20, 2) (NULL, 2)
            SELECT b, t1.c0 FROM x JOIN t1 ON a <=> t1.c0                             | (20, 2) (NULL, 2) (30, NULL)
            SELECT COUNT(*) FROM x CROSS JOIN t1                                      | (12)
            SELECT l.b, r.b FROM x AS l JOIN x AS r ON l.a < r.a                      | (10, 20) (10, NULL)
            SELECT b, t1.c0 FROM x LEFT JOIN t1 ON a = t1.c0                          | (10, NULL) (20, 2) (NULL, 2) (30, NULL)
            SELECT b, t1.c0 FROM x RIGHT JOIN t1 ON a = t1.c0                         | (20, 2) (NULL, 2) (NULL, 3) (NULL, NULL)
            SELECT b, t1.c0 FROM x LEFT JOIN t1 ON a = t1.c0 AND b = 20               | (10, NULL) (20, 2) (NULL, NULL) (30, NULL)
            SELECT b FROM x LEFT JOIN t1 ON a = t1.c0 WHERE t1.c0 IS NULL             | (10) (30)
            SELECT b, d.k FROM x LEFT JOIN (SELECT 7 AS k FROM t1 WHERE c0 = 2) AS d ON a = 1 | (10, 7) (20, NULL) (NULL, NULL) (30, NULL)
            SELECT a, d.k FROM x LEFT JOIN (SELECT c0 AS k FROM t1 WHERE c0 > 9) AS d ON TRUE | (1, NULL) (2, NULL) (2, NULL) (NULL, NULL)
            SELECT a, d.k FROM x JOIN LATERAL (SELECT c0 AS k FROM t1 WHERE c0 > x.a) AS d ON TRUE | (1, 2) (1, 3) (2, 3) (2, 3)
            SELECT b, d.k FROM x LEFT JOIN LATERAL (SELECT c0 AS k FROM t1 WHERE c0 > x.a ORDER BY k LIMIT 1) AS d ON TRUE | (10, 2) (20, 3) (NULL, 3) (30, NULL)
            """)
    void filtersAndJoins(String referencing, String rows) {
        assertRows(overX(referencing), rows);
    }

    /** Each is asked of a = 1, 2, 2 and NULL, in this order. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a IN (SELECT c0 FROM t1)                            | (NULL) (1) (1) (NULL)
            a NOT IN (SELECT c0 FROM t1)                        | (NULL) (0) (0) (NULL)
            a NOT IN (SELECT c0 FROM t1 WHERE c0 > 0)           | (1) (0) (0) (NULL)
            a IN (SELECT c0 FROM t1 WHERE c0 > 9)               | (0) (0) (0) (0)
            a NOT IN (SELECT c0 FROM t1 WHERE c0 > 9)           | (1) (1) (1) (1)
            (a, b) IN (SELECT c0, 20 FROM t1 WHERE c0 > 0)      | (0) (1) (NULL) (0)
            a >= ANY (SELECT c0 FROM t1)                        | (NULL) (1) (1) (NULL)
            a >= ANY (SELECT c0 FROM t1 WHERE c0 > 0)           | (0) (1) (1) (NULL)
            a < ALL (SELECT c0 FROM t1)                         | (NULL) (0) (0) (NULL)
            a < ALL (SELECT c0 FROM t1 WHERE c0 > 0)            | (1) (0) (0) (NULL)
            a < ALL (SELECT c0 FROM t1 WHERE c0 > 9)            | (1) (1) (1) (1)
            a < ANY (SELECT c0 FROM t1 WHERE c0 > 9)            | (0) (0) (0) (0)
            EXISTS (SELECT 1 FROM t1 WHERE t1.c0 = x.a)         | (0) (1) (1) (0)
            NOT EXISTS (SELECT 1 FROM t1 WHERE t1.c0 = x.a)     | (1) (0) (0) (1)
            (SELECT c0 + 5 FROM t1 WHERE t1.c0 = x.a)           | (NULL) (7) (7) (NULL)
            (SELECT COUNT(*) FROM t1 WHERE t1.c0 > x.a)         | (2) (1) (1) (0)
            """)
    void subqueriesHaveThreeTruthValues(String expression, String values) {
        assertThat(rows("mariadb", overX("SELECT " + expression + " FROM x ORDER BY COALESCE(a, 9), b DESC")))
                .isEqualTo(expected(values));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT COUNT(*), COUNT(a), COUNT(DISTINCT a), SUM(b), MIN(b) FROM x | (4, 3, 2, 60, 10)
            SELECT COUNT(*), SUM(b) FROM x WHERE a > 9                          | (0, NULL)
            SELECT COUNT(*) FROM x WHERE a > 9 GROUP BY a                       | none
            SELECT a, COUNT(*), COUNT(b), MAX(b) FROM x GROUP BY a              | (1, 1, 1, 10) (2, 2, 1, 20) (NULL, 1, 1, 30)
            SELECT t1.c0, COUNT(*) FROM x LEFT JOIN t1 ON a = t1.c0 GROUP BY t1.c0 | (2, 2) (NULL, 2)
            SELECT a % 2, SUM(b) FROM x GROUP BY a % 2                          | (1, 10) (0, 20) (NULL, 30)
            SELECT a, COUNT(*) FROM x GROUP BY 1                                | (1, 1) (2, 2) (NULL, 1)
            SELECT a FROM x GROUP BY a HAVING COUNT(*) > 1                      | (2)
            SELECT a, SUM(b) FROM x GROUP BY a WITH ROLLUP                      | (1, 10) (2, 20) (NULL, 30) (NULL, 60)
            SELECT a, b, COUNT(*) FROM x WHERE a = 2 GROUP BY a, b WITH ROLLUP  | (2, 20, 1) (2, NULL, 1) (2, NULL, 2) (NULL, NULL, 2)
            SELECT a, COUNT(*) FROM x GROUP BY a WITH ROLLUP HAVING a IS NULL   | (NULL, 1) (NULL, 4)
            SELECT DISTINCT a FROM x                                            | (1) (2) (NULL)
            SELECT DISTINCT a + b FROM x                                        | (11) (22) (NULL)
            SELECT DISTINCT COUNT(*) FROM x GROUP BY a                          | (1) (2)
            """)
    void groupsAndDistinct(String referencing, String rows) {
        assertRows(overX(referencing), rows);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            UNION ALL     | (1) (2) (2) (NULL) (2) (3) (NULL)
            UNION         | (1) (2) (3) (NULL)
            INTERSECT     | (2) (NULL)
            INTERSECT ALL | (2) (NULL)
            EXCEPT        | (1)
            EXCEPT ALL    | (1) (2)
            """)
    void setOperationsCountRowsAndTakeNullsForEqual(String operator, String rows) {
        assertRows(overX("SELECT a FROM x " + operator + " SELECT c0 FROM t1"), rows);
    }

    @Test
    void intersectAllKeepsTheSmallerCount() {
        assertRows(overX("SELECT a FROM x INTERSECT ALL SELECT 2 FROM t1"), "(2) (2)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT b FROM x ORDER BY b                                      | (NULL) (10) (20) (30)
            SELECT b FROM x ORDER BY b DESC                                 | (30) (20) (10) (NULL)
            SELECT b FROM x ORDER BY a DESC, b                              | (NULL) (20) (10) (30)
            SELECT a, b FROM x ORDER BY 2 DESC LIMIT 1                      | (NULL, 30)
            SELECT -b AS b FROM x ORDER BY b LIMIT 2 OFFSET 1               | (-30) (-20)
            SELECT DISTINCT a FROM x ORDER BY a DESC LIMIT 2                | (2) (1)
            SELECT a FROM x GROUP BY a ORDER BY SUM(b) DESC                 | (NULL) (2) (1)
            SELECT a FROM x UNION SELECT c0 FROM t1 ORDER BY a DESC LIMIT 3 | (3) (2) (1)
            SELECT a FROM x ORDER BY a LIMIT 0                              | none
            """)
    void orderAndLimit(String referencing, String rows) {
        assertThat(rows("mariadb", overX(referencing))).isEqualTo(expected(rows));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SELECT b, COUNT(*) OVER (PARTITION BY a) FROM x           | (10, 1) (20, 2) (NULL, 2) (30, 1)
            SELECT b, RANK() OVER (ORDER BY a) FROM x                 | (30, 1) (10, 2) (20, 3) (NULL, 3)
            SELECT b, SUM(b) OVER (ORDER BY a) FROM x                 | (30, 30) (10, 40) (20, 60) (NULL, 60)
            SELECT b, ROW_NUMBER() OVER (ORDER BY b DESC) FROM x      | (30, 1) (20, 2) (10, 3) (NULL, 4)
            SELECT b, LAG(b, 1) OVER (ORDER BY b) FROM x              | (NULL, NULL) (10, NULL) (20, 10) (30, 20)
            SELECT b, COUNT(*) OVER () FROM x WHERE a = 2             | (20, 2) (NULL, 2)
            SELECT a, SUM(COUNT(*)) OVER (ORDER BY a) FROM x GROUP BY a | (NULL, 1) (1, 2) (2, 4)
            SELECT b, COUNT(*) OVER () FROM x ORDER BY b DESC LIMIT 1 | (30, 4)
            """)
    void windowsSeeTheRowsAfterGroupingAndBeforeTheLimit(String referencing, String rows) {
        assertRows(overX(referencing), rows);
    }

    @Test
    void eachRoundOfARecursionReadsOnlyTheLastOne() {
        assertRows(
                overX("WITH RECURSIVE r AS (SELECT a FROM x UNION SELECT a FROM r) SELECT a FROM r"), "(1) (2) (NULL)");
        assertRows(
                TABLES + " | WITH RECURSIVE r AS (SELECT c0 AS n FROM t1 UNION ALL SELECT n + 1 FROM r WHERE n < 4)"
                        + " SELECT n AS a FROM r | SELECT a FROM x",
                "(2) (3) (NULL) (3) (4) (4)");
    }

    @Test
    void theLimitOfIAppliesBeforeTheFilterOfQ() {
        assertRows(TABLES + " | " + X + " ORDER BY b DESC LIMIT 2 | SELECT b FROM x WHERE a > 0", "(20)");
    }

    @Test
    void stringsAreComparedByTheirCollation() {
        String table = "CREATE TABLE t0 (c0 VARCHAR(5) COLLATE %s); INSERT INTO t0 VALUES ('a'), ('A'), ('b')"
                + " | SELECT DISTINCT c0 AS a FROM t0 | SELECT COUNT(*) FROM x";
        assertRows(table.formatted("utf8mb4_general_ci"), "(2)");
        assertRows(table.formatted("utf8mb4_bin"), "(3)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT a FROM x NATURAL JOIN t1",
                "SELECT (SELECT c0 FROM t1) FROM x",
                "SELECT COUNT(*) FROM x WHERE a > 9 GROUP BY a WITH ROLLUP",
                "SELECT a FROM x UNION SELECT CAST(NULL AS DATE) FROM t1",
                "WITH RECURSIVE r AS (SELECT a FROM x UNION ALL SELECT a FROM r) SELECT a FROM r",
                "SELECT a FROM x JOIN elsewhere ON TRUE",
                "SELECT missing FROM x"
            })
    void declinesWhatItCannotBeSureOf(String referencing) {
        assertThatThrownBy(() -> rows("mariadb", overX(referencing))).isInstanceOf(Calculator.Unanswerable.class);
    }

    @Test
    void readsAnEnumAsItsNumberButDeclinesItsMinimum() {
        String table = "CREATE TABLE t0 (c0 ENUM('b','a'), c1 INT); INSERT INTO t0 VALUES ('a', 1)"
                + " | SELECT c0 AS a, c1 AS b FROM t0 | ";
        assertRows(table + "SELECT b FROM x", "(1)");
        assertRows(table + "SELECT a + 0 FROM x", "(2)");
        assertThatThrownBy(() -> rows("mariadb", table + "SELECT MIN(a) + 0 FROM x"))
                .isInstanceOf(Calculator.Unanswerable.class);
    }
}
