package eriq.triage.reduce;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Runner;
import eriq.sql.Case;
import eriq.support.Cases;
import eriq.support.Servers;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("server")
class StatisticsTest {
    @Test
    void aCaseThatNeedsStatisticsGathersThem() {
        Case split = Cases.tree("CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (NULL), (1)"
                + " | SELECT c0 AS vc_0 FROM t0 GROUP BY c0"
                + " | SELECT EXISTS (SELECT 1 FROM x AS a1 WHERE a0.vc_0 <=> a1.vc_0) FROM x AS a0");
        Case anyPlan = Cases.tree("CREATE TABLE t0 (c0 INT, KEY (c0)); INSERT INTO t0 VALUES (1), (2)"
                + " | SELECT JSON_ARRAY(c0) AS vc_0 FROM t0 | SELECT JSON_ARRAY(vc_0) FROM x");
        try (Runner runner = new Runner(Servers.target("mariadb"))) {
            Function<Case, List<String>> setup =
                    test -> Statistics.settled(new Routes.Route(test, "VIEW=CTE!=TEMPT"), "ERIQ", runner)
                            .database()
                            .statements();
            assertThat(setup.apply(split)).endsWith("ANALYZE TABLE t0");
            assertThat(setup.apply(anyPlan)).isEqualTo(anyPlan.database().statements());
        }
    }
}
