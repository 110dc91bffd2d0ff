package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ErrorKind;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.db.Workbench;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.providers.oceanbase.OceanBaseProvider;
import eriq.providers.percona.PerconaProvider;
import eriq.providers.tidb.TiDbProvider;
import eriq.report.BugReport;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Scripts;
import eriq.result.Rows;
import eriq.run.CampaignRun;
import eriq.run.Console;
import eriq.run.Interruption;
import eriq.support.Cases;
import eriq.support.Servers;
import eriq.variant.Representation;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** No Percona, OceanBase or TiDB server can be installed, so their code runs against MySQL with the same things missing. */
@Tag("server")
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
        Target probed = standIn(new TiDbOnMySql());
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

    @Test
    void aPerconaBuiltFromSourceIsKnownByItsOwnVariables() {
        assertThat(standIn(new PerconaProvider() {
                            @Override
                            protected String ownVariable() {
                                return "version";
                            }
                        })
                        .title())
                .startsWith("Percona Server");
    }

    private static final class TiDbOnMySql extends TiDbProvider {
        @Override
        public List<Representation> representations(Probe.Trial server, boolean paper) {
            return super.representations(without("TABLE \\w+ AS", server), paper);
        }

        @Override
        protected String engine() {
            return "mysql";
        }
    }

    @Test
    void tidbsStoredCopyKeepsItsCollationAndItsScriptRunsWithTwoCopies(@TempDir Path folder) throws Exception {
        Server server =
                Server.connect(new TiDbOnMySql(), Servers.server("mysql").endpoint(), "eriq");
        Target target = Target.probe(server, List.of("VIEW", "TEMPT", "TABLE"), false, true);
        try (Runner runner = new Runner(target)) {
            assertThat(runner.replay(
                                    Cases.line(
                                            "CREATE TABLE t0 (c0 VARCHAR(3) COLLATE utf8mb4_bin); INSERT INTO t0 VALUES ('a'), ('A')"
                                                    + " | SELECT CONCAT(c0) AS vc_0, NULL AS vc_1 FROM t0 | SELECT COUNT(DISTINCT vc_0) FROM x"))
                            .agreed()
                            .map(Rows::lines))
                    .contains(List.of("(2)"));
        }
        Finding finding = triaged(target, folder);
        assertThat(Scripts.repro(finding).split("PREPARE declaration", -1)).hasSize(3);
        assertThat(BugReport.markdown(finding))
                .contains("Not run: optimizer switches")
                .doesNotContain("No single optimizer switch");
    }

    private static Finding triaged(Target target, Path folder) {
        Plan plan = new Plan(
                List.of(Oracle.named("ERIQ")),
                1,
                1,
                Optional.empty(),
                1,
                1,
                0,
                0,
                new Generator.Limits(3, 0),
                Plan.Shard.WHOLE,
                false);
        try (OutputFolder output = OutputFolder.open(folder)) {
            return new CampaignRun(
                            target,
                            plan,
                            output,
                            new CampaignRun.Preferences(List.of(), 9, false, line -> {}, finding -> {}),
                            new Console(System.out, System.err, false))
                    .triage(List.of(Cases.FOLDER.resolve("paper/my120844_dayname.sql")), line -> {}, new Interruption())
                    .added()
                    .get(0);
        }
    }

    @Test
    void withoutIndexesOnTemporaryTablesTheIndexedCopyIsPersistent() {
        Target target = Servers.target("mysql");
        Target lacking = new Target(
                target.server(),
                target.dialect().withProperty(Target.NO_TEMPORARY_INDEX, "true"),
                target.representations(),
                target.witnesses(),
                false);
        StringBuilder statements = new StringBuilder();

        try (Runner runner = new Runner(lacking, statements::append)) {
            assertThat(runner.run(Oracle.named("ERIQ_INDEXED"), Cases.tree(SELF_JOIN))
                            .pattern())
                    .isEqualTo("consistent");
        }
        assertThat(statements).contains("CREATE TABLE tmp_indexed", "CREATE INDEX");
        assertThat(target.dialect().properties()).doesNotContainKey(Target.NO_TEMPORARY_INDEX);
    }

    @Test
    void oceanBaseLimitsQueriesLikeTheOthersAndHasNoViewAlgorithms() {
        assertThat(new OceanBaseProvider().limitSettings(Limits.CAMPAIGN)).contains("SET ob_query_timeout = 2000000");
        assertThat(standIn(new OldOceanBase("test")).witnesses())
                .extracting(Representation::name)
                .doesNotContain("MERGE_VIEW");
    }

    @Test
    void tidbsWarningsAndPanicsAreRecognised() {
        TiDbProvider tidb = new TiDbProvider();
        assertThat(tidb.introspection().isClipping("Warning 1690 DECIMAL value is out of range in '(65, 0)'"))
                .isTrue();
        assertThat(tidb.classify(new SQLException("runtime error: index out of range", "HY000", 1105)))
                .isEqualTo(ErrorKind.INTERNAL);
        assertThat(tidb.classify(new SQLException("unsupported", "HY000", 1105)))
                .isEqualTo(ErrorKind.OTHER);
    }
}
