package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    @TempDir
    Path folder;

    private static void assertOneLine(Cli run, String cause) {
        assertThat(run.err().lines().filter(line -> !line.startsWith("Made the temporary account")))
                .singleElement()
                .asString()
                .startsWith("eriq: ")
                .contains(cause);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void optionsMayStandAnywhereInEitherForm() {
        List<String> notices = new ArrayList<>();
        Options options = CommandLine.parse(
                List.of(
                        "--num-threads",
                        "4",
                        "--print-statements",
                        "MySQL",
                        "--oracle=eriq",
                        "--password",
                        "@a,b=c",
                        "--use-reducer",
                        "--log-each-select",
                        "false",
                        "--print-progress-information",
                        "false",
                        "--random-seed",
                        "-5",
                        "--known",
                        "a,b"),
                notices::add);
        assertThat(options.words).containsExactly("MySQL");
        assertThat(List.of(
                        options.threads,
                        options.printStatements,
                        options.oracles,
                        options.password,
                        options.printProgress,
                        options.seed,
                        options.known))
                .containsExactly(4, true, List.of("eriq"), "@a,b=c", false, -5L, List.of("a,b"));
        assertThat(notices).singleElement().asString().contains("no effect", "--use-reducer", "--log-each-select");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --nope mysql                 | unknown option --nope
            mysql --num-threads two      | --num-threads needs a whole number
            mysql --num-threads 0        | at least 1
            mysql --port                 | --port needs a value
            oracle                       | unknown DBMS 'oracle'
            --json                       | name a DBMS
            mysql mariadb                | unexpected argument
            mysql --oracle PQS           | unknown oracle 'PQS'
            mysql --shard 2/2            | --shard must be
            mysql --database-prefix a;b  | --database-prefix must be
            mysql --known nowhere        | not the output folder
            check mysql                  | check needs a case file
            """)
    void aWrongCommandLineGetsOneLine(String arguments, String cause) {
        assertOneLine(Cli.run(List.of(arguments.split(" "))), cause);
    }

    @Test
    @Tag("server")
    void aWrongServerGetsOneLineWithoutThePassword() throws IOException {
        List<String> good = Servers.options("mariadb");
        int closedPort;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            closedPort = socket.getLocalPort();
        }
        assertOneLine(
                Cli.run("mariadb", "--output-dir", folder, "--host", "127.0.0.1", "--port", closedPort),
                "Connection refused");
        assertOneLine(Cli.run("mysql", "--output-dir", folder, good), "name mariadb as the DBMS");
        assertOneLine(
                Cli.run("mariadb", "--output-dir", folder, good, "--representations", "VIEW,HEAP"),
                "no representation 'HEAP'");
        for (Cli run : List.of(
                Cli.run("mariadb", "--output-dir", folder, good, "--password", "s3cret"),
                Cli.run(
                        "mariadb",
                        "--output-dir",
                        folder,
                        "--url",
                        "jdbc:other://127.0.0.1:" + closedPort + "/?password=s3cret"))) {
            assertOneLine(run, "cannot connect");
            assertThat(run.err()).doesNotContain("s3cret");
        }
    }

    @Test
    void anUnwritableOutputFolderGetsOneLine() throws IOException {
        assertOneLine(
                Cli.run(
                        "mariadb",
                        "--output-dir",
                        Files.createFile(folder.resolve("file")).resolve("out")),
                "cannot write to the output folder");
    }

    @Test
    void theHelpNamesEveryOption() {
        String help = Cli.run("--help").out();
        assertThat(Stream.of(Options.class.getDeclaredFields())
                        .map(field -> field.getAnnotation(com.beust.jcommander.Parameter.class))
                        .filter(Objects::nonNull))
                .allSatisfy(option -> assertThat(help).contains(option.names()[0]));
    }
}
