package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Endpoint;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.sql.Lists;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.support.ShortWaits;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults are done to real servers and real processes, all started here. */
@Tag("server")
class FaultsTest {
    /** The first databases of this seed do not crash MariaDB. */
    private static final List<Object> GENTLE = List.of(
            "--random-seed", 4, "--num-threads", 2, "--max-expression-depth", 0, "--print-progress-information", false);

    /** Where a test needs a server that does not crash by itself. */
    private static final String STURDY = "postgres";

    @TempDir
    Path folder;

    private Summary summary() {
        return OutputFolder.summary(folder);
    }

    private static List<List<String>> databases(Session admin, Summary.Run run) throws SQLException {
        return admin.text("SELECT datname FROM pg_database WHERE datname = 'eriq_tmp_"
                + run.id().split("_")[1] + "'");
    }

    private static void signal(String name, long pid) throws Exception {
        new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid).start().waitFor();
    }

    private static Optional<ProcessHandle> serverOf(ProcessHandle tool) {
        return tool.children()
                .filter(child -> child.info().commandLine().orElse("").contains("--port="))
                .findFirst();
    }

    @Test
    void aCrashIsConfirmedReducedAndGroupedByItsStackTrace() throws IOException {
        CaseFile crash = Cases.file("crash/json_nullsafe_equal");
        CaseFile sameCause =
                Cases.line("SET collation_connection = utf8mb4_bin; CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (0)"
                        + " | SELECT '$.b' AS vc_0 FROM t0 | SELECT vc_0 <=> JSON_EXTRACT('true', '$') FROM x");
        Pending.leave(
                folder, "suspects", "mariadb", List.of(Cases.file("paper/ps11410_year_division"), crash, sameCause));
        assertThat(Cli.run(
                                "mariadb",
                                "--output-dir",
                                folder,
                                "--max-generated-databases",
                                1,
                                "--num-queries",
                                40,
                                GENTLE)
                        .status())
                .isEqualTo(1);
        assertThat(OutputFolder.findings(folder))
                // The generated cases may crash the server elsewhere.
                .filteredOn(finding -> finding.stackTrace().toString().contains("json"))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.title()).isEqualTo("Server crash in Item_func_json_extract::read_json");
                    assertThat(finding.occurrences()).isEqualTo(2);
                    assertThat(finding.script().characters()).isLessThan(crash.length());
                    assertThat(String.join("\n", finding.stackTrace())).contains("compare_e_json_str");
                });
        assertThat(summary().checks()).isPositive();
        assertThat(folder.resolve("suspects")).isEmptyDirectory();
    }

    @Test
    void aServerThatHangsInItsCrashHandlerHasCrashed() throws IOException {
        Pending.leave(
                folder,
                "suspects",
                "mariadb",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT NOT NULL) | SELECT DISTINCT c0 AS vc_0 FROM t0"
                        + " | SELECT 1 FROM x WHERE JSON_OBJECT_FILTER_KEYS(JSON_ARRAY(), JSON_ARRAY(vc_0))")));
        Cli.run("mariadb", "--output-dir", folder, "--max-generated-databases", 0, GENTLE);
        assertThat(OutputFolder.findings(folder)).extracting(Finding::kind).containsExactly("crash");
    }

    @Test
    @ShortWaits
    void aStatementThatNeverEndsIsKeptAndTheServerRestarted() throws IOException {
        String grouped =
                "SELECT MIN(c2) AS vc_0, c4 AS vc_1, c1 AS vc_2, SUM(DISTINCT c3) AS vc_3 FROM t0 GROUP BY c1, c4";
        CaseFile endless =
                Cases.line("CREATE TABLE t0 (c1 ENUM('b','a','c'), c2 MEDIUMINT NOT NULL, c3 MEDIUMINT, c4 INT);"
                        + " INSERT INTO t0 VALUES ('c', 1, NULL, 2), ('c', 2, 1, 1), ('b', 1, 0, 3), ('b', 1, 0, 4) | "
                        + grouped
                        + " INTERSECT ALL SELECT c3, 10, c1, CAST(c2 AS DOUBLE) FROM t0 EXCEPT ALL " + grouped
                        + " | SELECT vc_0 FROM x");
        Pending.leave(folder, "pending", "mariadb", List.of(endless));
        Cli.run("mariadb", "--output-dir", folder, "--max-generated-databases", 1, "--num-queries", 100, GENTLE);
        assertThat(OutputFolder.list(folder.resolve("hangs")))
                .singleElement()
                .satisfies(kept -> assertThat(kept).content().contains("INTERSECT ALL"));
        assertThat(summary().checks()).isPositive();
    }

    @Test
    @ShortWaits
    void aServerKilledTwentyTimesOrFrozenCostsOnlyCases(@TempDir Path scratch) throws Exception {
        Pending.leaveKnownBug(folder);
        Process tool = Cli.start(
                scratch, scratch.resolve("log"), "mariadb", "--output-dir", folder, "--print-statements", GENTLE);
        try {
            Cli.await("the known bug", () -> !Pending.knownBug(folder).isEmpty());
            for (int round = 0; round <= 20; round++) {
                long printed = Files.size(scratch.resolve("log"));
                Cli.await(
                        "the campaign to go on",
                        () -> Files.size(scratch.resolve("log")) > printed + 20_000
                                && serverOf(tool.toHandle()).isPresent());
                ProcessHandle server = serverOf(tool.toHandle()).orElseThrow();
                signal(round < 20 ? "KILL" : "STOP", server.pid());
                Cli.await("the server to be replaced", () -> !server.isAlive());
            }
            tool.destroy();
            assertThat(tool.waitFor()).isEqualTo(1);
        } finally {
            tool.destroyForcibly();
        }
        assertThat(summary().count("restarts")).isGreaterThanOrEqualTo(20);
        assertThat(Pending.knownBug(folder)).hasSize(1);
        assertThat(Cli.run("check", "mariadb", "--json", folder).json())
                .isNotEmpty()
                .allMatch(line -> line.get("status").getAsString().equals("remains"));
    }

    @Test
    @ShortWaits
    void killedConnectionsCostOnlyCasesAndTwoRunsShareAServer(@TempDir Path other) throws Exception {
        Interruption stop = new Interruption();
        Endpoint at = Servers.server(STURDY).endpoint();
        List<Object> named = List.of(
                "--url",
                "jdbc:postgresql://" + at.host() + ":" + at.port() + "/postgres?ApplicationName=victim",
                "--username",
                at.username(),
                "--password",
                at.password());
        List<CompletableFuture<Cli>> runs = Stream.of(
                        List.of(named, "--output-dir", folder), List.of(Servers.options(STURDY), "--output-dir", other))
                .map(options -> CompletableFuture.supplyAsync(
                        () -> Cli.run(stop, STURDY, options, GENTLE), task -> new Thread(task).start()))
                .toList();
        try (Session admin = Servers.admin(Servers.server(STURDY))) {
            try {
                Cli.await(
                        "both runs",
                        () -> summary().checks() > 0
                                && OutputFolder.summary(other).checks() > 0);
                assertThat(Cli.run(STURDY, Servers.options(STURDY), "--output-dir", folder)
                                .err())
                        .contains("another run is using");
                admin.text("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'victim'");
                long before = summary().checks();
                Cli.await(
                        "the campaign to go on",
                        () -> summary().discards().containsKey("lost")
                                && summary().checks() > before);
            } finally {
                stop.request();
            }
            assertThat(runs).allSatisfy(run -> assertThat(run.join().status()).isZero());
            assertThat(databases(admin, summary().runs().get(0))).isEmpty();
            assertThat(databases(admin, OutputFolder.summary(other).runs().get(0)))
                    .isEmpty();
        }
        assertThat(OutputFolder.summary(other).discards()).doesNotContainKey("lost");
    }

    @Test
    @ShortWaits
    void aUsersServerThatIsAwayAtTheEndLeavesTheSuspectsSavedAndIsNoFailure() throws Exception {
        Provider provider = Servers.provider("mariadb");
        Interruption stop = new Interruption();
        CompletableFuture<Cli> run;
        Pending.leaveKnownBug(folder);
        try (Server server = Server.start(provider, provider.embedded(line -> {}, List.of()), "eriq")) {
            run = CompletableFuture.supplyAsync(
                    () -> Cli.run(stop, "mariadb", Servers.options(server), "--output-dir", folder, GENTLE));
            Cli.await("the first checks", () -> summary().checks() > 0);
            Cli.await("the known bug", () -> !Pending.knownBug(folder).isEmpty());
        }
        Cli.await(
                "the suspects",
                () -> !OutputFolder.list(folder.resolve("suspects")).isEmpty());
        stop.request();
        assertThat(run.join().err()).contains("went away and did not come back", "suspects/mariadb-");
        assertThat(run.join().status()).as("a bug, and no failure of the run").isEqualTo(1);
    }

    @Test
    @ShortWaits
    void afterKillNineTheNextRunGoesOnAndClearsUp(@TempDir Path scratch) throws Exception {
        Pending.triage("mariadb", folder, List.of(Cases.file("paper/mdev40245_distinct_order")));
        List<Finding> earlier = OutputFolder.findings(folder);
        Process tool = Cli.start(
                scratch,
                scratch.resolve("log"),
                STURDY,
                Servers.options(STURDY),
                "--output-dir",
                folder,
                "--num-queries",
                100,
                GENTLE);
        try {
            Cli.await("a saved state", () -> summary().checks() > 0);
        } finally {
            tool.destroyForcibly().waitFor();
        }
        Summary.Run dead = summary().runs().get(1);
        try (Session admin = Servers.admin(Servers.server(STURDY))) {
            assertThat(databases(admin, dead)).isNotEmpty();
            Cli next = Cli.run(
                    STURDY,
                    Servers.options(STURDY),
                    "--output-dir",
                    folder,
                    "--max-generated-databases",
                    dead.nextDatabase() + 1,
                    "--num-queries",
                    40,
                    "--max-expression-depth",
                    0);
            assertThat(next.out()).contains("with seed 4, going on from database " + dead.nextDatabase());
            assertThat(databases(admin, dead)).isEmpty();
        }
        assertThat(OutputFolder.findings(folder)).hasSize(1).isEqualTo(earlier);
        assertThat(summary().checks()).isGreaterThan(dead.checks());
    }

    @Test
    void afterKillNineTheEmbeddedServerGoesToo(@TempDir Path scratch) throws Exception {
        Path temporary = Files.createDirectory(scratch.resolve("tmp"));
        Process tool = Cli.start(temporary, scratch.resolve("log"), "mariadb", "--output-dir", folder, GENTLE);
        ProcessHandle server;
        try {
            Cli.await("the campaign", () -> !summary().runs().isEmpty());
            server = serverOf(tool.toHandle()).orElseThrow();
        } finally {
            tool.destroyForcibly().waitFor();
        }
        Cli.await("the folder to go", () -> OutputFolder.list(temporary).isEmpty());
        assertThat(server.info().commandLine()).isEmpty();
    }

    /** A limit on the size of files stands in for a full disk: writes fail half-way in the same manner. */
    @Test
    void aFailingWriteLosesNoFinding() throws Exception {
        Pending.triage("mariadb", folder, List.of(Cases.file("paper/mdev40245_distinct_order")));
        Pending.leave(folder, "pending", "mariadb", List.of(Cases.file("paper/mdev40252_json_boolean")));
        List<String> command = Lists.concat(
                List.of("sh", "-c", "ulimit -f 8; exec \"$@\"", "sh"),
                Cli.command(
                        folder,
                        "mariadb",
                        Servers.options("mariadb"),
                        "--output-dir",
                        folder,
                        "--max-generated-databases",
                        0));
        Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(tool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(tool.waitFor()).as(output).isEqualTo(2);
        assertThat(output).contains("eriq: cannot write").doesNotContain("\tat ");
        assertThat(OutputFolder.findings(folder)).hasSize(1);
        Pending.triage("mariadb", folder, List.of());
        assertThat(OutputFolder.findings(folder)).hasSize(2);
    }

    @Test
    @ShortWaits
    void aNativeCrashOfALibraryDoesNotEndTheCampaign(@TempDir Path scratch) throws Exception {
        Process tool = Cli.start(scratch, scratch.resolve("log"), "sqlite3", "--output-dir", folder, GENTLE);
        try {
            Cli.await("the first checks", () -> summary().checks() > 0);
            signal(
                    "ABRT",
                    tool.children()
                            .filter(child ->
                                    child.info().commandLine().orElse("").contains("EngineHost"))
                            .findFirst()
                            .orElseThrow()
                            .pid());
            long before = summary().checks();
            Cli.await(
                    "the campaign to go on",
                    () -> summary().count("restarts") == 1 && summary().checks() > before);
            tool.destroy();
            assertThat(tool.waitFor()).isZero();
        } finally {
            tool.destroyForcibly();
        }
    }

    @Test
    void aServerIsSetUpInATemporaryFolderOfItsOwn() throws IOException {
        assertThat(Servers.provider("mariadb")
                        .embedded(line -> {}, List.of())
                        .initialize(folder)
                        .get(1))
                .contains("--tmpdir=" + folder);
    }

    @Test
    void theUsersOwnInstallationIsStartedWithTheUsersOptions() throws IOException {
        Path home = Path.of(Servers.provider("mariadb")
                        .embedded(line -> {}, List.of())
                        .initialize(folder)
                        .get(0)
                        .get(0))
                .getParent()
                .getParent();
        Path file = Files.writeString(
                folder.resolve("case.sql"),
                Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 1 AS vc_0 | SELECT vc_0 / 3 FROM x")
                        .text());
        assertThat(Cli.run(
                                "check",
                                "mariadb",
                                "--server-home",
                                home,
                                "--server-option=--div-precision-increment=7",
                                file)
                        .out())
                .contains("(0.3333333)");
        assertThat(Cli.run("check", "mysql", "--server-home", folder, file).err())
                .contains("has no bin/mysqld");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aResultThatFillsTheHeapCostsOnlyItsCase(boolean byUrl) throws Exception {
        Path wide = Files.writeString(
                folder.resolve("wide.sql"),
                Cases.line(
                                "CREATE TABLE t0 (c0 INT) | SELECT seq AS vc_0 FROM seq_1_to_999 | SELECT REPEAT(vc_0, 30000) FROM x")
                        .text());
        Endpoint server = Servers.server("mariadb").endpoint();
        List<String> place = byUrl
                ? List.of(
                        "--url",
                        "jdbc:mariadb://" + server.address(0) + "/",
                        "--username",
                        server.username(),
                        "--password",
                        server.password())
                : Servers.options("mariadb");
        assertThat(inSmallHeap(
                        "check", "mariadb", place, wide, Cases.FOLDER.resolve("paper/mdev40252_json_boolean.sql")))
                .contains("the result is too large for the Java heap", "(bug)")
                .doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void aWorkerGoesOnAfterItsConnectionBreaksInTheMiddleOfAResult(String dbms, @TempDir Path output) throws Exception {
        CaseFile wide = Cases.line("CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2), (3), (4), (5), (6), (7)"
                + " | SELECT c0 AS vc_0 FROM t0 | SELECT REPEAT(a.vc_0, 30000) FROM x AS a JOIN x AS b JOIN x AS c");
        Pending.leave(output, "pending", dbms, List.of(wide));
        inSmallHeap(
                dbms,
                Servers.options(dbms),
                "--output-dir",
                output,
                "--max-generated-databases",
                2,
                "--num-queries",
                40,
                "--num-threads",
                1,
                "--random-seed",
                4,
                "--max-expression-depth",
                0);
        Summary summary = OutputFolder.summary(output);
        assertThat(summary.discards()).containsKey("lost");
        assertThat(summary.checks()).isPositive();
        assertThat(summary.count("flaky")).isZero();
        assertThat(summary.count("restarts")).isZero();
    }

    private String inSmallHeap(Object... arguments) throws IOException {
        ProcessBuilder tool = new ProcessBuilder(Cli.command(folder, arguments));
        tool.environment().put("JAVA_TOOL_OPTIONS", "-Xmx64m");
        return new String(
                tool.redirectErrorStream(true).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }
}
