package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.campaign.Budget;
import eriq.campaign.Campaign;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Runner;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.db.Workbench;
import eriq.gen.Generator;
import eriq.report.FindingStore;
import eriq.report.History;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.sql.Case;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Planted;
import eriq.support.Servers;
import eriq.support.ShortWaits;
import eriq.triage.Triage;
import eriq.triage.experiment.Laboratory;
import eriq.triage.experiment.WitnessServers;
import eriq.variant.Cte;
import eriq.variant.Fixture;
import eriq.variant.Representation;
import eriq.variant.Variant;
import eriq.variant.View;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever goes wrong with one case, the run goes on and says so. */
@Tag("server")
class OneCaseTest {
    private static final Path HARM = Cases.FOLDER.resolve("harm");
    private static final Path RAW_BITS = HARM.resolve("raw_bits.mysql.sql");

    @TempDir
    Path folder;

    @Test
    void bytesThatDoNotFitTheirTypeAreABug() {
        assertThat(Cli.run("check", "mysql", Servers.options("mysql"), RAW_BITS).out())
                .contains("(bug)");
        assertThat(Cli.run("triage", "mysql", Servers.options("mysql"), "--output-dir", folder, RAW_BITS)
                        .out())
                .contains(": bug mysql-");
        assertThat(Cli.run("history", "mysql", "--versions", "9.6.0", RAW_BITS).out())
                .contains("affects 9.6.0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        mariadb  | TIME '-838:59:59', CAST('2020-00-00' AS DATE), CAST(x'ff' AS BINARY), ~0 | ('-838:59:59', '2020-00-00', 0xff, 18446744073709551615)
        postgres | 'infinity'::date, '24:00'::time, 'NaN'::numeric, B'101'                | ('infinity', '24:00:00', 'NaN', '101')
        sqlite3  | CAST(x'ff' AS TEXT), CAST(x'fe' AS TEXT), char(65533)                 | (0xff, 0xfe, '\uFFFD')
        """)
    void valuesArriveAsTheyWereSent(String dbms, String values, String row) throws SQLException {
        try (Workbench bench = Servers.server(dbms).open(Limits.CAMPAIGN)) {
            assertThat(bench.session().rows("SELECT " + values).lines()).containsExactly(row);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "mariadb,paper public suspected legitimate inputs harm",
        "mysql,paper public suspected legitimate inputs harm",
        "postgres,inputs",
        "duckdb,inputs duckdb",
        "sqlite3,inputs"
    })
    void everyCaseOfTheProjectGoesThroughTriage(String dbms, String folders) {
        List<Path> files = Cases.names(folders.split(" ")).stream()
                .filter(name -> !name.contains("hang."))
                .map(Cases.FOLDER::resolve)
                .filter(Files::isRegularFile)
                .toList();
        for (String command : List.of("check", "triage")) {
            Cli run = Cli.run(
                    command,
                    dbms,
                    "--json",
                    Servers.provider(dbms).isLibrary() ? List.of() : Servers.options(dbms),
                    "--output-dir",
                    folder,
                    files);
            assertThat(run.json())
                    .extracting(line -> Path.of(line.get("file").getAsString()))
                    .containsAll(files);
            assertThat(folder.resolve("faults")).doesNotExist();
        }
    }

    /** SQLite with a CTE that throws for each I that the test picks. */
    private static Target faulty(Predicate<String> intermediate) {
        Target honest = Servers.target("sqlite3");
        Representation broken = Planted.changing(new Cte(), subject -> {
            if (intermediate.test(subject.intermediate())) {
                throw new IllegalStateException("planted");
            }
            return subject;
        });
        return new Target(honest.server(), honest.dialect(), List.of(new View(), broken), honest.witnesses(), false);
    }

    private Path caseFile(String name, String intermediate) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                Cases.line("CREATE TABLE t0 (c0 INT) | " + intermediate + " | SELECT a FROM x")
                        .text());
    }

    private void assertKept(Path output, String text) {
        assertThat(OutputFolder.list(output.resolve("faults")))
                .anySatisfy(kept ->
                        assertThat(kept).content().contains(text, "IllegalStateException: planted", "at eriq."));
    }

    @Test
    void aFaultOfTheToolCostsCheckOneCase() throws IOException {
        CaseChecker checker =
                new CaseChecker(faulty(sql -> sql.contains("13")), Triage.Others.none(), line -> {}, folder);
        List<CaseChecker.Report> reports =
                checker.check(List.of(caseFile("a.sql", "SELECT 13 AS a"), caseFile("b.sql", "SELECT 1 AS a")));
        assertThat(reports).extracting(CaseChecker.Report::pattern).containsExactly("error", "consistent");
        assertThat(reports.get(0).problem()).contains("ERIQ itself failed", "kept as");
        assertKept(folder, "SELECT 13 AS a");
    }

    @Test
    void aFaultOfTheToolCostsHistoryOneCase() throws IOException {
        Provider sqlite = Servers.provider("sqlite3");
        List<Exhibit> cases = List.of(
                Exhibit.read(caseFile("a.sql", "SELECT 13 AS a"), sqlite),
                Exhibit.read(caseFile("b.sql", "SELECT 1 AS a"), sqlite));
        HistoryRun.Result result = new HistoryRun(
                        cases,
                        server -> {
                            Target planted = faulty(sql -> sql.contains("13"));
                            return new Target(
                                    server, planted.dialect(), planted.representations(), planted.witnesses(), false);
                        },
                        silent(),
                        new Interruption(),
                        folder)
                .run(
                        List.of(new HistoryRun.Contender(
                                "SQLite",
                                () -> Server.start(sqlite, sqlite.embedded(line -> {}, List.of()), "eriq"),
                                Server::version)),
                        1);
        assertThat(result.histories())
                .extracting(history -> history.releases().get(0).pattern())
                .containsExactly("error", "consistent");
        assertThat(result.failures()).singleElement().asString().contains("ERIQ itself failed");
        assertKept(folder, "SELECT 13 AS a");
    }

    private static Console silent() {
        return new Console(
                new PrintStream(new ByteArrayOutputStream()), new PrintStream(new ByteArrayOutputStream()), false);
    }

    private CampaignRun campaign(Target target, OutputFolder output, int databases) {
        Plan plan = new Plan(
                List.of(Oracle.named("ERIQ")),
                1,
                1,
                Optional.empty(),
                100,
                5,
                0,
                databases,
                new Generator.Limits(3, 1),
                Plan.Shard.WHOLE,
                false);
        return new CampaignRun(
                target,
                plan,
                output,
                new CampaignRun.Preferences(List.of(), Long.MAX_VALUE, false, sql -> {}, found -> {}),
                silent());
    }

    @Test
    void aFaultOfTheToolIsKeptCountedAndNamedByACampaign() throws IOException {
        Pending.leave(
                folder,
                "pending",
                "sqlite3",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 1313 AS a | SELECT a FROM x")));
        AtomicInteger seen = new AtomicInteger();
        try (OutputFolder output = OutputFolder.open(folder)) {
            Summary summary = campaign(faulty(sql -> sql.contains("1313") || seen.incrementAndGet() == 5), output, 2)
                    .run(new Interruption())
                    .summary();
            assertThat(summary.count("toolFaults")).isEqualTo(2);
            assertThat(summary.checks()).isGreaterThan(50);
            assertThat(summary.discards()).doesNotContainKey("internal");
            assertThat(Tables.closing(summary, folder)).contains("ERIQ's own faults", "faults/");
        }
        assertKept(folder, "SELECT 1313 AS a");
        assertThat(folder.resolve("pending")).isEmptyDirectory();
    }

    @Test
    void checkPassesEachResultOnBeforeItRunsTheNextCase() throws IOException {
        Path script = Files.writeString(
                folder.resolve("a.sql"),
                "SELECT * FROM (SELECT 11 AS a) AS d;\nSELECT * FROM (SELECT 22 AS a) AS d;\n");
        List<String> events = new ArrayList<>();
        new CaseChecker(faulty(sql -> !events.add(sql)))
                .check(List.of(script), report -> events.add("line " + report.line()));
        assertThat(events.stream().distinct()).containsExactly("SELECT 11 AS a", "line 1", "SELECT 22 AS a", "line 2");
    }

    @Test
    void anEndlessRecursionIsGivenUpWithTheReason() {
        assertThat(Cli.run(
                                "check",
                                "postgres",
                                Servers.options("postgres"),
                                HARM.resolve("endless_recursion.postgres.sql"))
                        .out())
                .contains("the case is recursive, and a variant did not end within 2 seconds");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite3", "duckdb"})
    @ShortWaits
    void aHangOfALibraryIsKept(String dbms) {
        Cli.run(
                dbms,
                "--corpus",
                HARM.resolve("hang." + dbms + ".sql"),
                "--output-dir",
                folder,
                "--max-generated-databases",
                1,
                "--num-threads",
                1);
        assertThat(OutputFolder.list(folder.resolve("hangs")))
                .singleElement()
                .satisfies(kept -> assertThat(kept).content().contains("c0"));
    }

    @Test
    void aCaseThatWasNeverTriagedIsNotCalledFlaky() {
        Cli run = Cli.run(
                "triage",
                "mariadb",
                Servers.options("mariadb"),
                "--num-tries",
                1,
                "--output-dir",
                folder,
                Cases.FOLDER.resolve("paper/mdev40245_distinct_order.sql"),
                Cases.FOLDER.resolve("paper/mdev40252_json_boolean.sql"));
        assertThat(run.out())
                .contains("json_boolean.sql: VIEW=CTE!=TEMPT; not triaged, since --num-tries")
                .doesNotContain("did not fail again");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "sqlite3"})
    void aRefusedCleanUpCostsNoLaterCase(String dbms) throws SQLException {
        Fixture view = new Fixture("v", List.of("CREATE VIEW v AS SELECT 1 AS a"), "DROP VIEW v");
        Fixture stubborn = new Fixture("w", List.of("CREATE VIEW w AS SELECT 1 AS a"), "DROP VIEW nowhere");
        try (Workbench bench = Servers.server(dbms).open(Limits.CAMPAIGN)) {
            bench.install(view);
            bench.install(stubborn);
            assertThatThrownBy(bench::dropFixtures).hasMessageContaining("nowhere");
            bench.install(view);
        }
        try (Runner runner = new Runner(Servers.target(dbms))) {
            Case first = Cases.tree("CREATE TABLE t0 (c0 INT) | SELECT 1 AS a | SELECT a FROM x");
            runner.run(
                    Oracle.named("ERIQ"),
                    first,
                    List.of(new Variant(
                            "A", List.of(new Fixture("v", view.create(), "DROP VIEW nowhere")), "SELECT a FROM v")));
            assertThat(runner.run(
                                    Oracle.named("ERIQ"),
                                    Cases.tree("CREATE TABLE t0 (c0 INT) | SELECT 2 AS a | SELECT a FROM x"))
                            .pattern())
                    .isEqualTo("consistent");
        }
    }

    @Test
    void aSuspectThatDoesNotRecurIsKept() throws IOException {
        Pending.leave(
                folder,
                "suspects",
                "sqlite3",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 77 AS a | SELECT a FROM x")));
        assertThat(Cli.run("sqlite3", "--output-dir", folder, "--max-generated-databases", 0)
                        .err())
                .contains("does not kill the server this time");
        assertThat(OutputFolder.list(folder.resolve("flaky")))
                .singleElement()
                .satisfies(kept -> assertThat(kept).content().contains("SELECT 77"));
    }

    @Test
    void aFlakyResultIsNoCrashOfTheHost() throws IOException {
        Pending.leave(
                folder,
                "pending",
                "sqlite3",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 77 AS a | SELECT a FROM x")));
        List<Optional<Object>> shielded = new ArrayList<>();
        Target target = Servers.target("sqlite3");
        Counters counters = new Counters();
        Plan plan = new Plan(
                List.of(), 1, 1, Optional.empty(), 1, 1, 0, 0, new Generator.Limits(3, 0), Plan.Shard.WHOLE, false);
        Budget budget = new Budget(Optional.empty());
        try (OutputFolder output = OutputFolder.open(folder)) {
            Triage triage = new Triage(
                    target,
                    plan,
                    budget,
                    counters,
                    new Steering(false),
                    new Triage.Outlet(output, new FindingStore(output, List.of()), found -> {}, line -> {}));
            new Campaign(target, plan, budget, counters, new Steering(false), triage)
                    .runHosted(
                            hosted -> {
                                try (Runner runner = new Runner(target)) {
                                    shielded.add(hosted.shielded(
                                            () -> {
                                                triage.catchUp(runner, true);
                                                throw new SQLException("the host's connection broke");
                                            },
                                            () -> false));
                                } catch (Exception blamedOnTheHost) {
                                    throw new IllegalStateException(blamedOnTheHost);
                                }
                            },
                            () -> {});
        }
        assertThat(counters.get(Counters.Count.FLAKY)).isEqualTo(1);
        assertThat(shielded).containsExactly(Optional.empty());
    }

    @Test
    void theNextReleaseStandsInForAWitnessThatCannotStart() {
        Provider sqlite = Servers.provider("sqlite3");
        WitnessServers.Summons next = new WitnessServers.Summons(
                sqlite,
                Version.in("3.28.0"),
                checkpoint ->
                        Server.start(sqlite, Servers.release("sqlite3:3.28.0").install(line -> {}, List.of()), "eriq"));
        WitnessServers.Summons oldest = new WitnessServers.Summons(
                sqlite,
                Version.in("3.8.0"),
                checkpoint -> {
                    throw new ToolException("the server needs the system library libaio.so.1");
                },
                Optional.of(next));
        Target honest = Servers.target("sqlite3");
        Target planted = new Target(
                honest.server(),
                honest.dialect(),
                List.of(new View(), Planted.in(new Cte(), "SELECT a + 1 AS a FROM (%s)")),
                honest.witnesses(),
                false);
        try (WitnessServers witnesses =
                        new WitnessServers(List.of(oldest), line -> {}, Duration.ofMinutes(2), () -> false);
                Runner runner = new Runner(planted)) {
            assertThat(new Laboratory(runner, witnesses, () -> false)
                            .examine(Cases.line("CREATE TABLE t0 (c0 INT) | SELECT 1 AS a | SELECT a FROM x"))
                            .facts()
                            .evidence()
                            .releases())
                    .extracting(History.Entry::version)
                    .containsExactly("3.28.0");
        }
    }
}
