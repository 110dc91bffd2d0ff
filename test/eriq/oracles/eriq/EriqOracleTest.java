package eriq.oracles.eriq;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Outcome;
import eriq.support.Cases;
import eriq.support.Planted;
import eriq.support.Servers;
import eriq.variant.Cte;
import eriq.variant.Representation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class EriqOracleTest {
    private static final String TABLE = "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2)";

    private static Outcome replay(Target target, String line) {
        try (Runner runner = new Runner(target)) {
            return runner.replay(Cases.line(line));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mariadb | SELECT vc_0 + (vc_0 = 2) AS vc_0 FROM (%s) AS d
            mariadb | %s UNION ALL SELECT 1
            mysql   | SELECT vc_0 + (vc_0 = 2) AS vc_0 FROM (%s) AS d
            mysql   | %s UNION ALL SELECT 1
            """)
    void catchesAPlantedDifferenceInValueOrMultiplicity(String dbms, String distortion) {
        Representation faulty = Planted.in(new Cte(), distortion);
        Target honest = Servers.target(dbms);
        Target planted = new Target(
                honest.server(),
                honest.dialect(),
                List.of(new View(), faulty, new TemporaryTable(false)),
                honest.witnesses(),
                false);
        String line = TABLE + " | SELECT c0 AS vc_0 FROM t0 | SELECT vc_0 FROM x";
        assertThat(replay(honest, line).pattern()).isEqualTo("consistent");
        assertThat(replay(planted, line).pattern()).isEqualTo("VIEW=TEMPT!=CTE");
    }

    @ParameterizedTest
    @CsvSource({"mariadb,true,3", "mysql,true,2", "mysql,false,3"})
    void theTableIsSkippedOnlyWhereItCannotBeReadTwice(String dbms, boolean paper, int variants) {
        Target target = Target.probe(Servers.server(dbms), Target.PAPER_REPRESENTATIONS, paper, false);
        Outcome outcome =
                replay(target, TABLE + " | SELECT c0 AS vc_0 FROM t0 | SELECT COUNT(*) FROM x AS a JOIN x AS b");
        assertThat(((Outcome.Compared) outcome).comparison().results().values())
                .hasSize(variants)
                .allSatisfy(rows -> assertThat(rows.lines()).containsExactly("(4)"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void namesOfTheCaseAndOwnWithClausesDoNotGetInTheWay(String dbms) {
        Outcome outcome = replay(
                Servers.target(dbms),
                "CREATE TABLE v (c0 INT); CREATE TABLE tmp (c0 INT); INSERT INTO v VALUES (7)"
                        + " | WITH w AS (SELECT c0 FROM v) SELECT c0 AS vc_0 FROM w | WITH cte AS (SELECT x.vc_0 FROM x LEFT JOIN tmp ON TRUE) SELECT vc_0, 'x;' FROM cte");
        assertThat(((Outcome.Compared) outcome).comparison().results().values())
                .hasSize(3)
                .allSatisfy(rows -> assertThat(rows.lines()).containsExactly("(7, 'x;')"));
    }
}
