package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Downloads;
import eriq.db.DriverChoice;
import eriq.db.Endpoint;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.providers.hosted.DriverChannel;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.List;
import java.util.Optional;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Engines that have no provider. */
@Tag("server")
class JdbcTest {
    private static final List<String> H2 =
            List.of("jdbc", "--driver", "com.h2database:h2:2.5.252", "--url", "jdbc:h2:mem:test");
    private static final String SQLITE = "org.xerial:sqlite-jdbc:3.41.0.1";
    private static final String PLAIN =
            "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2) | SELECT c0 AS vc_0 FROM t0 ORDER BY c0 LIMIT 1 OFFSET 1 | SELECT vc_0 FROM x UNION ALL SELECT 7";

    @TempDir
    Path folder;

    private Path caseFile(String line) throws IOException {
        return Files.writeString(folder.resolve("case.sql"), Cases.line(line).text());
    }

    private static String checkedOnHsqldb(Path file) {
        return Cli.run("check", "jdbc", "--driver", "org.hsqldb:hsqldb:2.7.4", "--url", "jdbc:hsqldb:mem:test", file)
                .out();
    }

    private Cli campaign(Object... engine) {
        return Cli.run(
                List.of(engine),
                "--output-dir",
                folder.resolve("out"),
                "--random-seed",
                3,
                "--num-threads",
                1,
                "--max-generated-databases",
                6,
                "--num-queries",
                60,
                "--queries-per-intermediate",
                6,
                "--timeout-seconds",
                20);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        com.h2database:h2:2.5.252        | jdbc:h2:mem:test                   | H2 2.5.252                 | VIEW, CTE, TEMPT
        org.hsqldb:hsqldb:2.7.4          | jdbc:hsqldb:mem:test               | HSQL Database Engine 2.7.4 | VIEW, CTE, TABLE
        org.apache.derby:derby:10.16.1.1 | jdbc:derby:memory:test;create=true | Apache Derby 10.16         | VIEW, DERIVED, TABLE
        """)
    void anEngineIsLearntAndTested(String driver, String url, String product, String representations)
            throws IOException {
        List<String> engine = List.of("jdbc", "--driver", driver, "--url", url);

        Cli run = campaign(engine);

        Summary summary = OutputFolder.summary(folder.resolve("out"));
        assertThat(run.err()).contains("Private space: CREATE SCHEMA", "Comparing " + representations);
        assertThat(summary.runs().get(0).server()).startsWith(product);
        assertThat(summary.checks()).isGreaterThan(50);
        assertThat(summary.count("toolFaults")).isZero();
        assertThat(Cli.run("check", engine, caseFile(PLAIN)).out()).contains("consistent", "(2)", "(7)");
    }

    @Test
    void aFindingIsWrittenAsTheEngineTakesIt() throws IOException {
        Path file = caseFile(
                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT 1 AS vc_0 | SELECT 1 FROM x WHERE 1 IS NULL UNION ALL SELECT 1 FROM x");

        Cli.run(
                "triage",
                "jdbc",
                "--driver",
                "org.hsqldb:hsqldb:2.7.4",
                "--url",
                "jdbc:hsqldb:mem:test;password=;sql.nulls_first=true",
                "--output-dir",
                folder.resolve("out"),
                file);

        Finding finding = OutputFolder.findings(folder.resolve("out")).get(0);
        assertThat(finding.diagnosis().wrong()).containsExactly("CTE");
        assertThat(folder.resolve("out/findings/" + finding.id() + "/tracker.txt"))
                .content()
                .contains("HSQL Database Engine 2.7.4", "FROM (VALUES (0))");
    }

    @Test
    void paddingByStoringIsExplained() throws IOException {
        Path file = caseFile(
                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT TRANSLATE('b', 'a,b', 'a') AS vc_0 FROM t0 | SELECT CHAR_LENGTH(vc_0) FROM x");

        assertThat(checkedOnHsqldb(file)).contains("explained", "Padding");
    }

    @Test
    void workedOutTruthValuesAreNotPadded() throws IOException {
        Path file = caseFile(
                "CREATE TABLE t0 (c0 BOOLEAN); INSERT INTO t0 VALUES (TRUE), (FALSE) | SELECT c0 AS vc_0 FROM t0 | SELECT vc_0 FROM x");
        Files.writeString(file, "-- oracle: ERIQ_LITERAL\n" + Files.readString(file));

        assertThat(checkedOnHsqldb(file)).contains("consistent");
    }

    @Test
    void withoutAPrivateSpaceOnlyAnEmptyDatabaseIsUsedAndItStaysEmpty() throws Exception {
        String url = "jdbc:sqlite:" + folder.resolve("own.db");
        DriverChoice choice =
                new DriverChoice(SQLITE, new Endpoint("", 0, "", "", url), Optional.empty(), "eriq", line -> {});
        try (URLClassLoader driver = new URLClassLoader(new java.net.URL[] {
            Downloads.withDependencies(choice.driver(), line -> {})
                    .get(0)
                    .toUri()
                    .toURL()
        })) {
            Cli run = Cli.run("check", "jdbc", "--driver", SQLITE, "--url", url, caseFile(PLAIN));

            assertThat(run.err()).contains("no private space");
            assertThat(run.out()).contains("consistent");
            try (Connection own = DriverChannel.connect(driver, choice.login())) {
                assertThat(new DriverChannel(own, Limits.REPLAY, true)
                                .run("SELECT name FROM sqlite_master")
                                .rows())
                        .isEmpty();
                own.createStatement().execute("CREATE TABLE orders (id INT)");
            }
        }
        Cli refused = Cli.run("check", "jdbc", "--driver", SQLITE, "--url", url, caseFile(PLAIN));
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("not empty", "orders");
    }

    @Test
    void aServerIsTestedThroughItsDriversJarAndLeftAsItWas() throws Exception {
        Server server = Servers.server("postgres");
        Path jar = Path.of(org.postgresql.Driver.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());

        Cli run = Cli.run(
                "check",
                "jdbc",
                "--driver",
                jar,
                "--url",
                "jdbc:postgresql://" + server.endpoint().address(0) + "/postgres",
                "--username",
                server.endpoint().username(),
                "--password",
                server.endpoint().password(),
                caseFile(PLAIN));

        assertThat(run.out()).as(run.err()).contains("consistent");
        try (Session admin = Servers.admin(server)) {
            assertThat(admin.text("SELECT nspname FROM pg_namespace WHERE nspname LIKE 'eriq%'"))
                    .isEmpty();
        }
    }

    @Test
    void theManualsDialectFileChangesWhatIsSent() throws IOException {
        Path dialect = Files.writeString(folder.resolve("dialect.txt"), blockOfTheManual("text"));

        Cli run = campaign(H2, "--dialect", dialect, "--print-statements");

        assertThat(run.out()).contains("SOUNDEX(").doesNotContain("TRANSLATE(", " INTERSECT SELECT");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        [typs]                       | did you mean types
        [types]~BIT ; BITS ; 1       | unknown word BITS
        [functions a]~F ; TEXT       | too few fields
        [without]~NOTHING            | NOTHING is no function
        [engine]~use ; USE %s        | go together
        INT ; INTEGER                | must start with a heading
        """)
    void aWrongDialectFileIsRefusedWithItsFault(String text, String said) throws IOException {
        Cli run = Cli.run(
                H2,
                "--dialect",
                Files.writeString(folder.resolve("dialect.txt"), text.replace('~', '\n')),
                "--output-dir",
                folder.resolve("out"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("dialect.txt", said);
    }

    @Test
    void aWrongUrlIsRefusedWithoutItsPassword() {
        Cli run = Cli.run(
                "jdbc",
                "--driver",
                "com.h2database:h2:2.5.252",
                "--url",
                "jdbc:h3:mem:test;PASSWORD=hunter2",
                "--output-dir",
                folder);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("does not take this URL").doesNotContain("hunter2");
    }

    private static String blockOfTheManual(String language) throws IOException {
        return Files.readString(Path.of("docs", "adding-a-dbms.md"))
                .split("```" + language + "\n", -1)[1]
                .split("```", -1)[0];
    }

    @Test
    void theManualsProviderCompilesAndRuns() throws Exception {
        Path source = Files.writeString(folder.resolve("ExampleProvider.java"), blockOfTheManual("java"));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                "-d",
                                folder.toString(),
                                source.toString()))
                .isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new java.net.URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            Provider provider = (Provider) loader.loadClass("eriq.providers.example.ExampleProvider")
                    .getConstructor()
                    .newInstance();
            try (Server server = Server.start(provider, provider.embedded(line -> {}, List.of()), "eriq");
                    Runner runner = new Runner(Target.probe(server, List.of(), false, true))) {
                assertThat(runner.replay(Cases.line(PLAIN))
                                .agreed()
                                .orElseThrow()
                                .lines())
                        .containsExactlyInAnyOrder("(2)", "(7)");
            }
        }
    }
}
