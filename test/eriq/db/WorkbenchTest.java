package eriq.db;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.support.Cases;
import eriq.support.Servers;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class WorkbenchTest {
    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void valuesArriveUnbentByTheDriver(String dbms) throws SQLException {
        try (Workbench bench = Servers.server(dbms).open(Limits.CAMPAIGN)) {
            assertThat(
                            bench.setUp(
                                    List.of(
                                            "SET sql_mode = ''",
                                            "CREATE TABLE t (a TINYINT(1), b YEAR, c DATE, d DATE, e TIME, f TIME, g BIGINT UNSIGNED, h BLOB, i INT(5) ZEROFILL, j DATETIME(6), k DOUBLE)",
                                            "INSERT INTO t VALUES (3, 2005, '0000-00-00', '2020-00-00', '-838:59:59', '25:00:00', 18446744073709551615, 0xFE, 7, '2020-01-02 03:04:05.5', -0e0)")))
                    .isEmpty();
            assertThat(bench.session().text("SELECT * FROM t").get(0))
                    .containsExactly(
                            "3",
                            "2005",
                            "0000-00-00",
                            "2020-00-00",
                            "-838:59:59",
                            "25:00:00",
                            "18446744073709551615",
                            "0xfe",
                            "7",
                            "2020-01-02 03:04:05.5",
                            "0");
        }
    }

    private static Outcome run(Workbench bench, String query) {
        return bench.run(List.of(new Variant("A", List.of(), query), new Variant("B", List.of(), "SELECT 1")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aRunawayQueryCostsOneCase(String dbms) {
        try (Workbench bench = Servers.server(dbms).open(new Limits(Duration.ofSeconds(1), 50))) {
            bench.setUp(List.of(
                    "CREATE TABLE t (c INT)", "INSERT INTO t VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9)"));
            String product = IntStream.range(0, 11).mapToObj(i -> "t AS a" + i).collect(Collectors.joining(", "));
            assertThat(run(bench, "SELECT a0.c FROM " + product))
                    .isInstanceOfSatisfying(
                            Outcome.Failed.class,
                            failed -> assertThat(failed.code()).isIn("rows", "3024", "1969"));
            assertThat(run(bench, "SELECT SUM(a0.c + a10.c) FROM " + product))
                    .isInstanceOfSatisfying(
                            Outcome.Failed.class,
                            failed -> assertThat(failed.code()).isIn("3024", "1969"));
            assertThat(run(bench, "SELECT 1").pattern()).isEqualTo("consistent");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aCaseSeesNothingOfTheOneBefore(String dbms) {
        try (Runner runner = new Runner(Servers.target(dbms))) {
            String queries =
                    " | SELECT c0 AS vc_0 FROM t0 | SELECT CAST(a.vc_0 AS UNSIGNED) - 2 FROM x AS a JOIN x AS b";
            Oracle oracle = Oracle.named("ERIQ");
            Outcome first = runner.run(
                    oracle,
                    Cases.tree(
                            "SET sql_mode = 'NO_UNSIGNED_SUBTRACTION'; CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1)"
                                    + queries));
            Outcome second =
                    runner.run(oracle, Cases.tree("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1)" + queries));
            Outcome third =
                    runner.run(oracle, Cases.tree("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (5)" + queries));
            assertThat(((Outcome.Compared) first).comparison().rows("TEMPT").lines())
                    .containsExactly("(-1)");
            assertThat(((Outcome.Failed) second).code()).isEqualTo("1690");
            assertThat(((Outcome.Compared) third).comparison().results().values())
                    .allSatisfy(rows -> assertThat(rows.lines()).containsExactly("(3)"));
        }
    }
}
