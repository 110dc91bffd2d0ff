package eriq.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.support.Cli;
import eriq.support.Jvm;
import eriq.support.Servers;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the built {@code target/sqlancer.jar}, which holds the real SQLancer. */
@EnabledIfSystemProperty(
        named = "sqlancer.jar",
        matches = ".+",
        disabledReason = "no SQLancer jar is named with -Dsqlancer.jar")
@Tag("server")
class PluginTest {
    private static final Path JAR = Path.of("target", "sqlancer.jar").toAbsolutePath();
    private static final int FOUND = 42;

    @TempDir
    Path folder;

    private Cli sqlancer(List<String> connection, String arguments) throws Exception {
        String usual = "--exit-code-error " + FOUND + " --num-threads 2 --timeout-seconds 150 --random-seed 1 ";
        return Jvm.run(
                folder,
                Stream.of(List.of("-jar", JAR.toString()), connection, List.of((usual + arguments).split(" ")))
                        .flatMap(List::stream)
                        .toList());
    }

    @Test
    void withoutAServerItStartsOneAndEachBugReachesTheLogsTheStatusAndTheOutputFolder() throws Exception {
        Cli run;
        // Bound but not listening, so that no server of the machine's can be reached there.
        try (Socket held = new Socket()) {
            try {
                held.bind(new InetSocketAddress("localhost", 3306));
            } catch (IOException taken) {
                abort("something uses the default port");
            }
            run = sqlancer(List.of(), "--num-tries 2 --witnesses none --oracle ERIQ mariadb");
        }
        assertThat(run.out()).contains("Nothing listens on localhost:3306", "(started for this run)");
        assertThat(run.status()).isEqualTo(FOUND);
        List<String> bugs = OutputFolder.findings(folder.resolve("eriq-out")).stream()
                .filter(Finding::isBug)
                .map(Finding::id)
                .toList();
        List<Path> reported = OutputFolder.list(folder.resolve("logs/mariadb/eriq"));
        assertThat(reported)
                .hasSize(2)
                .allSatisfy(file ->
                        assertThat(bugs).contains(file.getFileName().toString().replace(".sql", "")));
        assertThat(Jvm.sqlancerLogs(folder, "mariadb")).contains("AssertionError: ERIQ: ", "WITH cte AS");
        assertThat(Cli.run("check", "mariadb", "--json", reported).json())
                .allMatch(line -> line.get("label").getAsString().equals("bug"));
    }

    @ParameterizedTest
    @CsvSource({"--oracle NOREC mariadb,false,true", "--witnesses=none mariadb --oracle NOREC --oracle=eriq,true,true"})
    void stockOraclesRunAloneOrBesideEriq(String arguments, boolean eriq, boolean stock) throws Exception {
        sqlancer(Servers.options("mariadb"), "--num-tries 1 --num-queries 4 --max-generated-databases 2 " + arguments);
        assertThat(Jvm.sqlancerLogs(folder, "mariadb").contains("CREATE VIEW v AS"))
                .isEqualTo(eriq);
        assertThat(Jvm.sqlancerLogs(folder, "mariadb").contains("as asdf")).isEqualTo(stock);
    }

    @ParameterizedTest
    // SQLancer gives up on many of its own databases for SQLite.
    @CsvSource({"postgres --test-tablespaces false,18,1", "sqlite3,3.55.0,8", "duckdb,1.5.6,1"})
    void otherDbmssAreTestedOnTheReleaseThatIsNamed(String dbms, String release, int databases) throws Exception {
        Cli run = sqlancer(
                List.of(),
                "--num-tries 1 --num-queries 3 --max-generated-databases " + databases
                        + " --max-num-inserts 10 --witnesses none --server-version " + release + " --oracle ERIQ "
                        + dbms);
        Summary summary = OutputFolder.summary(folder.resolve("eriq-out"));
        assertThat(summary.runs().get(0).server()).contains(release);
        assertThat(summary.checks()).as(run.out()).isPositive();
        assertThat(summary.count("syntaxErrors")).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "--oracle ERIQ h2,ERIQ runs on duckdb",
        "--oracle ERIQ mysql --oracle NOPE,'Allowed values:[ERIQ, '",
        "mariadb --oracle ERIK,'Allowed values:[ERIQ, '",
        "--server-version 9.6.0 mysql,--server-version needs --oracle ERIQ"
    })
    void aCommandThatCannotWorkIsExplained(String arguments, String advice) throws Exception {
        Cli run = sqlancer(List.of(), arguments);
        assertThat(run.out()).contains(advice).doesNotContain("\tat ", "starts a server");
        assertThat(run.status()).isEqualTo(2);
    }
}
