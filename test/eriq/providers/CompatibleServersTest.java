package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Cache;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.db.Version;
import eriq.providers.percona.PerconaProvider;
import eriq.providers.standard.Product;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Servers that speak another's protocol. */
class CompatibleServersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        8.0.11-TiDB-v7.5.1                   | TiDB 7.5.1
        5.7.25-OceanBase_CE-v4.2.1.0         | OceanBase_CE 4.2.1.0
        PostgreSQL 11.2-YB-2.20.1.0-b0       | YB 2.20.1.0-b0
        10.11.5-MariaDB-1:10.11.5+maria~ubu  | ''
        8.0.36-0ubuntu0.22.04.1              | ''
        8.0.36-28                            | ''
        """)
    void theRealProductIsReadFromTheVersion(String version, String product) {
        assertThat(Product.appendedTo(version)
                        .map(own -> own.name() + " " + own.version())
                        .orElse(""))
                .isEqualTo(product);
    }

    @ParameterizedTest
    @CsvSource({"H2 2.5.252 (2026-09-23),2.5.252", "DuckDB v1.1.0,1.1.0", "MariaDB 11.4.5-log,11.4.5"})
    void aDigitInAProductsNameIsNotItsVersion(String server, String version) {
        assertThat(Version.in(server)).hasToString(version);
    }

    @Test
    @Tag("server")
    void aRefusedSettingIsDoneWithoutAndNamed() {
        List<String> notices = new ArrayList<>();
        Provider odd = new PerconaProvider() {
            @Override
            protected String engine() {
                return "mysql";
            }

            @Override
            protected String timeLimit(Duration limit) {
                return "SET no_such_limit = " + limit.toMillis();
            }

            @Override
            public long uptime(Session session) throws SQLException {
                return Long.parseLong(session.value("SELECT no_such_uptime()"));
            }
        };

        try (Server server = Server.connect(odd, Servers.server("mysql").endpoint(), "eriq")
                        .reportingTo(notices::add);
                Runner runner = new Runner(Target.probe(server, List.of(), false, false))) {
            assertThat(runner.replay(Cases.line(
                                    "SET @a = 1; CREATE TABLE t0 (c0 INT) | SELECT c0 FROM t0 | SELECT * FROM x"))
                            .pattern())
                    .isEqualTo("consistent");
        }
        assertThat(String.join("\n", notices)).contains("does without: SET no_such_limit", "does not tell its uptime");
    }

    @Test
    @Tag("server")
    void cockroachIsTestedUnderPostgresAndItsOwnName() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        ProcessBuilder start = new ProcessBuilder(
                        cockroach().toString(),
                        "start-single-node",
                        "--insecure",
                        "--listen-addr=127.0.0.1:" + port,
                        "--http-addr=127.0.0.1:0",
                        "--store=type=mem,size=1GiB",
                        "--pid-file=ready")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("server.log").toFile());
        start.environment()
                .putAll(Map.of(
                        "COCKROACH_SKIP_ENABLING_DIAGNOSTIC_REPORTING", "true", "COCKROACH_SKIP_UPDATE_CHECK", "true"));
        Process server = start.start();
        try {
            Cli.await("the server", () -> Files.exists(folder.resolve("ready")) || !server.isAlive());
            Path file = Files.writeString(
                    folder.resolve("case.sql"),
                    Cases.line(
                                    "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT c0 AS vc_0 FROM t0 | SELECT (SELECT 1 FROM x AS a1 WHERE a0.vc_0 = 1) FROM x AS a0")
                            .text());

            Cli run = Cli.withDefaults(
                    "triage",
                    "postgres",
                    "--url",
                    "jdbc:postgresql://127.0.0.1:" + port + "/defaultdb",
                    "--username",
                    "root",
                    "--output-dir",
                    folder.resolve("out"),
                    file);

            assertThat(run.err())
                    .contains("CREATE DATABASE", "Comparing VIEW, CTE, TABLE")
                    .doesNotContain("as a witness");
            Finding finding = OutputFolder.findings(folder.resolve("out")).get(0);
            assertThat(finding.source().server()).isEqualTo("CockroachDB 19.2.7");
            assertThat(folder.resolve("out/findings/" + finding.id() + "/tracker.txt"))
                    .content()
                    .contains("CockroachDB 19.2.7")
                    .doesNotContain("PostgreSQL");
        } finally {
            server.destroyForcibly().waitFor();
        }
    }

    /** Skips the test without a conda client, as for MySQL. */
    private static Path cockroach() {
        Servers.release("mysql");
        String client = Stream.of("MAMBA_EXE", "CONDA_EXE")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("$(command -v micromamba mamba conda | head -1)");
        return Cache.obtain(Cache.root().resolve("go-cockroach-19.2.7"), line -> {}, home -> {
                    Process fetch = new ProcessBuilder(
                                    "sh",
                                    "-c",
                                    "\"" + client
                                            + "\" create -y -q --override-channels -c conda-forge -p \"$0\" go-cockroach=19.2.7",
                                    home.toString())
                            .redirectErrorStream(true)
                            .start();
                    String output = new String(fetch.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
                    assertThat(fetch.onExit().join().exitValue()).as(output).isZero();
                })
                .resolve("bin/cockroach");
    }
}
