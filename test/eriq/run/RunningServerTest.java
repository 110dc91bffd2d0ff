package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Endpoint;
import eriq.db.Installation;
import eriq.db.Release;
import eriq.db.Server;
import eriq.db.Session;
import eriq.gen.Features;
import eriq.gen.Generator;
import eriq.report.Finding;
import eriq.report.FindingStore;
import eriq.report.OutputFolder;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import eriq.triage.Triage;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that is not the tool's own, and that crashes and comes back by itself. */
@Tag("server")
class RunningServerTest {
    private static final CaseFile CRASH = Cases.file("crash/json_nullsafe_equal");
    private static final String TITLE = "Server crash in Item_func_json_extract::read_json";

    @TempDir
    static Path home;

    private static Process keeper;
    private static int port;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() throws Exception {
        Installation installation = Servers.release("mariadb").install(line -> {}, List.of());
        for (List<String> command : installation.initialize(home)) {
            new ProcessBuilder(command)
                    .directory(home.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor();
        }
        try (ServerSocket free = new ServerSocket(0)) {
            port = free.getLocalPort();
        }
        keeper = new ProcessBuilder(Lists.concat(
                        List.of("sh", "-c", "while :; do \"$@\"; sleep 1; done", "sh"), installation.start(home, port)))
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("log").toFile())
                .start();
        Cli.await("the server", () -> Files.readString(home.resolve("log")).contains("ready for connections"));
    }

    @AfterAll
    static void stop() {
        List<ProcessHandle> children = keeper.descendants().toList();
        keeper.destroyForcibly().onExit().join();
        children.forEach(child -> {
            child.destroyForcibly();
            child.onExit().completeOnTimeout(child, 2, TimeUnit.SECONDS).join();
        });
    }

    private Cli campaign(Object... options) {
        return Cli.run(
                "mariadb",
                "--port",
                port,
                "--output-dir",
                folder,
                "--max-generated-databases",
                0,
                "--num-threads",
                1,
                List.of(options));
    }

    private long count(String name) {
        return OutputFolder.summary(folder).count(name);
    }

    @Test
    void aCrashIsReducedOnATwinAndConfirmedOnce() throws IOException {
        Pending.leave(folder, "suspects", "mariadb", List.of(CRASH));
        assertThat(campaign("--witnesses", "auto").status()).isEqualTo(1);
        assertThat(count("restarts")).isEqualTo(1);
        assertThat(count("twinRestarts")).isGreaterThan(1);
        assertThat(OutputFolder.findings(folder)).singleElement().satisfies(finding -> {
            assertThat(finding.title()).isEqualTo(TITLE);
            assertThat(finding.script().characters()).isLessThan(CRASH.length());
            assertThat(finding.diagnosis().reason()).contains("The stack trace is from MariaDB 11.4");
        });
    }

    @Test
    void theLogGivesTheStackTraceAndAKnownCrashCostsNoSecondRestart() throws IOException {
        Pending.leave(folder, "suspects", "mariadb", List.of(CRASH));
        campaign("--server-log", home.resolve("log"));
        assertThat(OutputFolder.findings(folder)).extracting(Finding::title).containsExactly(TITLE);

        long before = count("restarts");
        Pending.leave(folder, "pending", "mariadb", List.of(CRASH));
        campaign("--server-log", home.resolve("log"));
        assertThat(count("restarts")).isEqualTo(before + 1);
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::occurrences)
                .containsExactly(2L);

        Steering steering = new Steering(true);
        Target target = Servers.target("mariadb");
        try (OutputFolder other = OutputFolder.open(folder.resolve("other"))) {
            new Ledger(
                    target,
                    Optional.empty(),
                    0,
                    new FindingStore(other, OutputFolder.findings(folder)),
                    new Counters(),
                    new Lessons(steering, target.dialect()),
                    finding -> {});
        }
        assertThat(steering.forbids(Features.of(Cases.MYSQL.parser().parse(CRASH))))
                .as("known before the first case")
                .isTrue();
        assertThat(steering.forbids(Set.of("Q WHERE", "Q call comparison"))).isFalse();
    }

    @Test
    void afterOneCrashTheTwinGetsEachCaseFirst() throws IOException {
        Target tested = Target.probe(
                Server.connect(Servers.provider("mariadb"), new Endpoint("", port, "", "", ""), "eriq"),
                List.of(),
                false,
                true);
        Release release = Servers.release("mariadb");
        Optional<WitnessServers.Summons> twin = Optional.of(new WitnessServers.Summons(
                tested.provider(),
                release.version(),
                checkpoint -> Server.start(tested.provider(), release.install(line -> {}, List.of()), "eriq")));
        Plan plan = new Plan(
                List.of(), 1, 1, Optional.empty(), 1, 1, 0, 0, new Generator.Limits(3, 0), Plan.Shard.WHOLE, true);
        Counters counters = new Counters();
        try (OutputFolder output = OutputFolder.open(folder);
                WitnessServers others =
                        new WitnessServers(List.of(), twin, line -> {}, Duration.ofMinutes(1), () -> false)) {
            FindingStore store = new FindingStore(output, List.of());
            Triage triage = new Triage(
                    tested,
                    new Triage.Others(Optional.empty(), others),
                    plan,
                    new Budget(Optional.empty()),
                    counters,
                    new Steering(true),
                    new Triage.Outlet(output, store, finding -> {}, line -> {}));
            triage.takeCrash(CRASH, "a test");
            Case again = Cases.tree(
                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT '$.b' AS vc_0 FROM t0 | SELECT vc_0 <=> JSON_EXTRACT('true', '$') FROM x");
            assertThatThrownBy(() -> triage.preview(Oracle.named("ERIQ"), again))
                    .isInstanceOf(ConnectionLostException.class);
            triage.recover(List.of());
            assertThat(store.all()).extracting(Finding::occurrences).containsExactly(2L);
            assertThat(counters.get(Counters.Count.RESTARTS)).isEqualTo(1);
        }
    }

    @Test
    void aCaseThatFreezesTheTwinIsNotRunOnTheServerAgain() throws IOException {
        Pending.leave(
                folder,
                "suspects",
                "mariadb",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT NOT NULL) | SELECT DISTINCT c0 AS vc_0 FROM t0"
                        + " | SELECT 1 FROM x WHERE JSON_OBJECT_FILTER_KEYS(JSON_ARRAY(), JSON_ARRAY(vc_0))")));
        campaign("--witnesses", "auto");
        assertThat(count("restarts")).isZero();
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertThat(finding.diagnosis().reason()).contains("can leave it frozen"));
    }

    @Test
    void aLogThatCannotBeReadIsRefused() {
        assertThat(campaign("--server-log", home.resolve("none")).err()).contains("is not a file that can be read");
    }

    @Test
    void interruptingCheckEndsItsStatementAndDropsItsDatabase() throws Exception {
        Path slow = Files.writeString(
                folder.resolve("slow.sql"),
                Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 1 AS a | SELECT SLEEP(9) FROM x")
                        .text());
        Interruption stop = new Interruption();
        try (Server server = Server.connect(Servers.provider("mariadb"), new Endpoint("", port, "", "", ""), "eriq");
                Session admin = Servers.admin(server)) {
            String before = admin.text("SHOW DATABASES").toString();
            CompletableFuture<Cli> run =
                    CompletableFuture.supplyAsync(() -> Cli.run(stop, "check", "mariadb", "--port", port, slow));
            Cli.await(
                    "the statement",
                    () -> admin.text("SHOW PROCESSLIST").toString().contains("User sleep"));
            stop.request();
            assertThat(run.join().err()).contains("interrupted");
            assertThat(run.join().out()).isEmpty();
            assertThat(admin.text("SHOW DATABASES").toString()).isEqualTo(before);
        }
    }
}
