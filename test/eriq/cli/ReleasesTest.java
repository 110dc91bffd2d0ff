package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import eriq.db.Release;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Downloads come from a registry on loopback, which serves SQLite's real driver. */
@Tag("server")
class ReleasesTest {
    private static final String ARTIFACT = "/org/xerial/sqlite-jdbc/3.55.0.0/sqlite-jdbc-3.55.0.0.jar";
    private static final Path CASE = Cases.FOLDER.resolve("legitimate/null_literal.sql");

    @TempDir
    Path home;

    private HttpServer registry;
    private final CountDownLatch unstall = new CountDownLatch(1);
    private final AtomicInteger downloads = new AtomicInteger();
    private volatile boolean stalling;
    private volatile boolean corrupting;

    @BeforeEach
    void startRegistry() throws IOException {
        Release sqlite = Servers.release("sqlite3:3.55.0");
        sqlite.install(line -> {}, List.of());
        byte[] jar = Files.readAllBytes(sqlite.folder().resolve("driver.jar"));
        registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        registry.setExecutor(task -> new Thread(task).start());
        registry.createContext(
                ARTIFACT + ".sha1",
                exchange -> send(exchange, DigestUtils.sha1Hex(jar).getBytes(StandardCharsets.UTF_8), false));
        registry.createContext(ARTIFACT, exchange -> {
            downloads.incrementAndGet();
            send(exchange, corrupting ? Arrays.copyOf(jar, jar.length + 1) : jar, stalling);
        });
        registry.start();
        Files.writeString(
                Files.createDirectory(home.resolve(".m2")).resolve("settings.xml"),
                "<settings><mirrors><mirror><id>own</id><mirrorOf>*</mirrorOf><url>http://127.0.0.1:"
                        + registry.getAddress().getPort() + "</url></mirror></mirrors></settings>");
    }

    private void send(HttpExchange exchange, byte[] content, boolean stall) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(200, content.length);
            exchange.getResponseBody().write(content, 0, content.length / 2);
            if (stall) {
                unstall.await();
            }
            exchange.getResponseBody().write(content, content.length / 2, content.length - content.length / 2);
        } catch (InterruptedException e) {
            throw new IOException(e);
        }
    }

    @AfterEach
    void stopRegistry() {
        unstall.countDown();
        registry.stop(0);
    }

    /** The tool with an empty cache, and with no program on its PATH but the shell's. */
    private Process start(String log, Object... arguments) throws IOException {
        Path programs = Files.createDirectories(home.resolve("bin"));
        for (String program : List.of("sh", "rm", "sleep")) {
            if (!Files.exists(programs.resolve(program))) {
                Files.createSymbolicLink(programs.resolve(program), Path.of("/bin", program));
            }
        }
        List<String> command = new ArrayList<>(Cli.command(home, arguments));
        command.add(1, "-Duser.home=" + home);
        ProcessBuilder tool = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(home.resolve(log).toFile());
        tool.environment().keySet().removeAll(List.of("XDG_CACHE_HOME", "MAMBA_EXE", "CONDA_EXE"));
        tool.environment().put("PATH", programs.toString());
        return tool.start();
    }

    private String run(int status, Object... arguments) throws Exception {
        int actual = start("log", arguments).waitFor();
        String output = Files.readString(home.resolve("log"));
        assertThat(actual).as(output).isEqualTo(status);
        assertThat(output).doesNotContain("\tat ");
        return output;
    }

    private List<String> cached() {
        return OutputFolder.list(home.resolve(".cache/eriq")).stream()
                .filter(Files::isDirectory)
                .map(entry -> entry.getFileName().toString())
                .toList();
    }

    @Test
    void aBadChecksumFailsAndLeavesNothing() throws Exception {
        corrupting = true;
        assertThat(run(2, "check", "sqlite3", CASE)).contains("bad checksum");
        assertThat(cached()).isEmpty();
        corrupting = false;
        assertThat(run(0, "check", "sqlite3", CASE)).contains("[####################]", "SQLite 3.55.0");
    }

    @Test
    void aRunTakesOverFromOneThatIsKilledWhileItDownloads() throws Exception {
        stalling = true;
        Process killed = start("first", "check", "sqlite3", CASE);
        try {
            Cli.await(
                    "half a download",
                    () -> Files.readString(home.resolve("first")).contains("[#####"));
            stalling = false;
            List<Process> others =
                    List.of(start("second", "check", "sqlite3", CASE), start("third", "check", "sqlite3", CASE));
            Cli.await(
                    "both to queue",
                    () -> Files.readString(home.resolve("second")).contains("waiting for another run")
                            && Files.readString(home.resolve("third")).contains("waiting for another run"));
            killed.destroyForcibly();
            assertThat(others).allSatisfy(other -> assertThat(other.waitFor()).isZero());
        } finally {
            killed.destroyForcibly();
        }
        assertThat(downloads).hasValue(2);
        assertThat(cached()).containsExactly("sqlite-jdbc-3.55.0.0");

        registry.stop(0);
        assertThat(run(0, "check", "sqlite3", "--server-version", "3.55.0", CASE))
                .contains("consistent");
        assertThat(run(0, "versions", "sqlite3"))
                .containsPattern("3.41.0 +-\n")
                .containsPattern("3.55.0 +cached, \\d+ MB +default");
    }

    @Test
    void withoutCondaMySqlIsTheOldOneAndSaysSo() throws Exception {
        Servers.server(Servers.OLD_MYSQL);
        Path old = Servers.release(Servers.OLD_MYSQL).folder();
        Files.createSymbolicLink(
                Files.createDirectories(home.resolve(".cache/eriq")).resolve(old.getFileName()), old);
        assertThat(run(0, "check", "mysql", Cases.FOLDER.resolve("paper/my120844_dayname.sql")))
                .contains("Checking on MySQL 8.0.15", "2019", "For MySQL 9.6.0, install micromamba");
        assertThat(run(2, "mysql", "--server-version", "8.4.2", "--output-dir", home.resolve("out")))
                .contains("install micromamba");
    }

    @Test
    void aReleaseThatIsNotListedIsLookedUpInTheRegistry() {
        assertThat(Cli.run("check", "sqlite3", "--server-version", "3.41.2", CASE)
                        .err())
                .contains("Checking on SQLite 3.41.2");
        assertThat(Cli.run("check", "sqlite3", "--server-version", "3.41.99", CASE)
                        .err())
                .contains("the registry has no release 3.41.99");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sqlite3 --server-version latest                  | needs a release's number
            mariadb --server-version 11.4 --server-home .    | give one of them
            mariadb --server-version 11.4 --port 1           | cannot be combined with connection options
            tidb --server-version 8.5.0                      | no registry has releases of TiDB
            mariadb --versions 11.4                          | --versions is for history
            mariadb --against nowhere                        | not 'nowhere'
            mariadb --against root:secret@host               | or a JDBC URL
            sqlite3 --against jdbc:sqlite::memory:           | give --against a release
            report --against 9.6.0                           | not for report
            history mariadb --versions 11.4,,10.11 a.sql     | --versions needs a release's number
            history mariadb --server-version 11.4 a.sql      | name them with --versions
            history mariadb                                  | history needs a case file
            """)
    void aWrongChoiceOfServerIsNamed(String line, String message) {
        Cli run = Cli.run(List.of(line.split(" ")), "--output-dir", home.resolve("out"));
        assertThat(run.err()).contains(message).doesNotContain("secret").hasLineCount(1);
        assertThat(run.status()).isEqualTo(2);
    }
}
