package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ErrorKind;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.db.Workbench;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.providers.oceanbase.OceanBaseProvider;
import eriq.providers.percona.PerconaProvider;
import eriq.providers.tidb.TiDbProvider;
import eriq.support.Cases;
import eriq.support.Servers;
import eriq.variant.Representation;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No Percona, OceanBase or TiDB server can be installed, so their code runs against MySQL with the same things missing. */
class StandInsTest {
    private static final String SELF_JOIN =
            "CREATE TABLE t0 (c0 DECIMAL(4,1), c1 VARCHAR(3) COLLATE utf8mb4_bin); INSERT INTO t0 VALUES (1.5, 'a'), (2, 'A')"
                    + " | SELECT c0 * 2 AS vc_0, c1 AS vc_1 FROM t0 | SELECT a.vc_0 FROM x AS a JOIN x AS b ON a.vc_1 = b.vc_1";

    private static Target standIn(Provider provider) {
        return Target.probe(
                Server.connect(provider, Servers.server("mysql").endpoint(), "eriq"), List.of(), false, true);
    }

    /** Returns the statements that ran. */
    private static String runsCleanly(Target target) {
        StringBuilder statements = new StringBuilder();
        try (Runner runner = new Runner(target, statements::append)) {
            assertThat(((Outcome.Compared) runner.run(Oracle.named("ERIQ"), Cases.tree(SELF_JOIN)))
                            .comparison()
                            .results()
                            .values())
                    .hasSize(3)
                    .allSatisfy(rows -> assertThat(rows.lines()).containsExactlyInAnyOrder("(3)", "(4)"));
            List<Outcome> outcomes = Cases.generated(target.dialect(), 6, 4).stream()
                    .map(test -> runner.run(Oracle.named("ERIQ"), test))
                    .toList();
            assertThat(outcomes)
                    .noneMatch(outcome -> outcome instanceof Outcome.Failed failed && failed.kind() == ErrorKind.SYNTAX)
                    .filteredOn(Outcome.Compared.class::isInstance)
                    .hasSizeGreaterThan(100);
        }
        return statements.toString();
    }

    private static Probe.Trial without(String missing, Probe.Trial server) {
        return statements ->
                Stream.of(statements).noneMatch(statement -> statement.matches("(?s).*(" + missing + ").*"))
                        && server.accepts(statements);
    }

    @Test
    void perconaIsMySqlUnderItsOwnName() {
        Target target = standIn(new PerconaProvider() {
            @Override
            protected String engine() {
                return "mysql";
            }
        });
        assertThat(target.title())
                .startsWith("Percona Server " + Servers.release("mysql").version());
        runsCleanly(target);
        assertThatThrownBy(() -> standIn(new PerconaProvider())).hasMessageContaining("name mysql as the DBMS");
    }

    @Test
    void tidbStoresWithoutCreateTableAsAndHasNoShapes() {
        Target probed = standIn(new TiDbProvider() {
            @Override
            protected String engine() {
                return "mysql";
            }
        });
        try (Workbench bench = probed.server().open(Limits.CAMPAIGN)) {
            Dialect flat = Probe.narrow(
                    Cases.MYSQL,
                    without(
                            "POINT|LINESTRING|POLYGON|GEOMETRY|ST_",
                            statements -> bench.setUp(List.of(statements)).isEmpty()));
            String statements =
                    runsCleanly(new Target(probed.server(), flat, probed.representations(), probed.witnesses(), false));
            assertThat(statements)
                    .contains("INSERT INTO tmp SELECT")
                    .doesNotContain("TABLE tmp AS", "POINT", "ST_Geom");
        }
    }

    private static final class OldOceanBase extends OceanBaseProvider {
        private final String tenant;

        OldOceanBase(String tenant) {
            this.tenant = tenant;
        }

        @Override
        protected String engine() {
            return "mysql";
        }

        @Override
        protected String tenant(Session session) {
            return tenant;
        }

        /** MySQL has no such variables, so they become user variables. */
        @Override
        public List<String> limitSettings(Limits limits) {
            return super.limitSettings(limits).stream()
                    .map(setting -> setting.replace("SET ob_", "SET @ob_"))
                    .toList();
        }

        @Override
        public List<Representation> representations(Probe.Trial server, boolean paper) {
            return super.representations(without("TEMPORARY", server), paper);
        }
    }

    @Test
    void oceanBaseWithoutTemporaryTablesStoresInAPersistentOne() {
        Target target = standIn(new OldOceanBase("test"));
        assertThat(target.representations()).extracting(Representation::name).containsExactly("VIEW", "CTE", "TABLE");
        assertThat(runsCleanly(target)).doesNotContain("TEMPORARY");
        assertThatThrownBy(() -> standIn(new OldOceanBase("sys"))).hasMessageContaining("USER@TENANT");
    }
}
