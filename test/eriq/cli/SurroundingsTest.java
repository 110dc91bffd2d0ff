package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Oracle;
import eriq.db.Session;
import eriq.report.OutputFolder;
import eriq.sql.Lists;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.support.ShortWaits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's own paths, locale, terminal, URLs and server settings. */
@Tag("server")
class SurroundingsTest {
    private static final Path INPUTS = Cases.FOLDER.resolve("inputs");

    @TempDir
    Path folder;

    private Path file(String line) throws IOException {
        return Files.writeString(folder.resolve("case.sql"), Cases.line(line).text());
    }

    private Path plain() throws IOException {
        return file("CREATE TABLE t0 (c0 INT) | SELECT 1 AS a | SELECT a FROM x");
    }

    private static String output(ProcessBuilder tool) throws IOException {
        return new String(
                tool.redirectErrorStream(true).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        mysql   | sslMode=VERIFY_IDENTITY                   | cannot connect
        mysql   | useSSL=true&verifyServerCertificate=true  | cannot connect
        mariadb | sslMode=verify-full                       | cannot connect
        mysql   | allowMultiQueries=false                   | cannot work with the URL's option allowMultiQueries
        mysql   | sslMode=REQUIRED&allowMultiQueries=true   | consistent
        """)
    void theOptionsOfAUrlWin(String dbms, String options, String shown) throws IOException {
        Cli run = Cli.run("check", dbms, "--connection-url", Servers.url(dbms) + "&" + options, plain());
        assertThat(run.out() + run.err()).contains(shown);
    }

    @Test
    void pathsMayHoldSpaces() throws IOException {
        Servers.server("mariadb");
        Path home = Files.createSymbolicLink(
                folder.resolve("my server"), Servers.release("mariadb").folder());
        Path temporary = Files.createDirectory(folder.resolve("my files"));
        assertThat(output(
                        new ProcessBuilder(Cli.command(temporary, "check", "mariadb", "--server-home", home, plain()))))
                .contains("consistent: 1");
    }

    @Test
    void aPathThatTheLocaleCannotSpellIsNamed() throws IOException {
        ProcessBuilder tool = new ProcessBuilder(Lists.concat(
                List.of(
                        "sh",
                        "-c",
                        "LC_ALL=C XDG_CACHE_HOME=\"$0/$(printf '\\303\\251')\" exec \"$@\"",
                        folder.toString()),
                Cli.command(folder, "check", "mariadb", plain())));
        assertThat(output(tool)).contains("set LC_ALL=C.UTF-8").doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"postgresql", "sqlite"})
    void ctrlCInATerminalIsNoCrash(String dbms) throws Exception {
        Path out = folder.resolve("out");
        Process tool = new ProcessBuilder(Lists.concat(
                        List.of("setsid", "env", "--default-signal=INT"),
                        Cli.command(
                                Path.of(System.getProperty("java.io.tmpdir")),
                                dbms,
                                "--output-dir",
                                out,
                                "--max-expression-depth",
                                0)))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try {
            Cli.await("the campaign", () -> !OutputFolder.summary(out).runs().isEmpty());
            new ProcessBuilder("sh", "-c", "kill -INT -" + tool.pid()).start().waitFor();
            assertThat(tool.waitFor()).isZero();
        } finally {
            tool.destroyForcibly();
        }
        assertThat(OutputFolder.summary(out).count("restarts")).isZero();
        assertThat(out.resolve("suspects")).doesNotExist();
    }

    @Test
    void serverOptionsReachTheSetUpAndARequiredKeyIsNoObstacle() throws IOException {
        Path file = file("CREATE TABLE Mixed (c0 INT) | SELECT c0 FROM MIXED | SELECT c0 FROM x");
        assertThat(Cli.run(
                                "check",
                                "mysql",
                                "--server-option=--lower-case-table-names=1",
                                "--server-option=--sql-require-primary-key=ON",
                                file)
                        .out())
                .contains("consistent: 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        sql_mode                 | 'EMPTY_STRING_IS_NULL' | consistent: 1
        innodb_force_primary_key | ON                     | the server's configuration does not allow CREATE TABLE
        """)
    void globalSettingsAreCopedWithOrNamed(String name, String value, String shown) throws Exception {
        try (Session admin = Servers.admin(Servers.server("mariadb"))) {
            List<String> options = Servers.options("mariadb");
            admin.execute("SET GLOBAL " + name + " = " + value);
            try {
                Cli run = Cli.run("check", "mariadb", options, plain());
                assertThat(run.out() + run.err()).contains(shown);
            } finally {
                admin.execute("SET GLOBAL " + name + " = DEFAULT");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        never_reads_x.sql   | 2 | never_reads_x.sql:9: the referencing query does not read x
        unknown_column.sql  | 2 | unknown_column.sql:8: no variant can run; VIEW, CTE, TEMPT failed with error 1054
        no_break_spaces.sql | 0 | consistent: 1
        ../legitimate/strict_division_by_zero.sql | 0 | TEMPT failed with error 1365
        """)
    void checkSaysWhereACaseCannotRun(String name, int status, String shown) {
        Cli run = Cli.run("check", "mariadb", Servers.options("mariadb"), INPUTS.resolve(name));
        assertThat(run.out() + run.err()).contains(shown);
        assertThat(run.status()).isEqualTo(status);
    }

    @Test
    void postgresCasesDoNotShareThePublicSchema() {
        Path file = INPUTS.resolve("public_schema.postgres.sql");
        assertThat(Cli.run("check", "postgres", Servers.options("postgres"), file, file)
                        .out())
                .contains("(1)", "consistent: 2")
                .doesNotContain("(2)");
    }

    @ParameterizedTest
    @CsvSource({"' UNION ALL SELECT 1', '', 2000", "' + 1', '', 5000", "' + (1', ), 5000"})
    void aQueryBeyondTheNestingLimitIsRefused(String piece, String closing, int count) throws IOException {
        Path file = file("CREATE TABLE t0 (c0 INT) | SELECT 1" + piece.repeat(count) + closing.repeat(count)
                + " | SELECT 1 FROM x");
        Cli run = Cli.run("check", "mariadb", Servers.options("mariadb"), file);
        assertThat(run.err()).contains("more than 300 levels deep");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    @ShortWaits
    void aSlowCaseSaysThatItIsStillRunning() throws IOException {
        Path file = file("DO SLEEP(1.5) | SELECT 1 AS a | SELECT a FROM x");
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), file).err())
                .contains("case.sql: still running");
    }

    @Test
    void aLegacyCodePageInACommentIsHarmless() throws IOException {
        Path file = Files.write(
                folder.resolve("old.sql"),
                ("-- für Zoë\n" + Files.readString(plain())).getBytes(StandardCharsets.ISO_8859_1));
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), file).out())
                .contains("consistent: 1");
    }

    @Test
    void reportSkipsWhatIsDamagedAndWritesWhatIsMissing() throws IOException {
        Pending.triage(
                "mariadb",
                folder,
                List.of(Cases.file("paper/mdev40245_distinct_order"), Cases.file("paper/mdev40252_json_boolean")));
        List<Path> findings = OutputFolder.list(folder.resolve("findings"));
        String script = Files.readString(findings.get(1).resolve("repro.sql"));
        Files.delete(findings.get(1).resolve("repro.sql"));
        Files.writeString(findings.get(0).resolve("finding.json"), "{");

        assertThat(Cli.run("report", "--output-dir", folder.resolve("merged"), folder)
                        .err())
                .contains("is damaged", "skipped");
        assertThat(OutputFolder.findings(folder.resolve("merged"))).hasSize(1);

        Cli run = Cli.run("report", "--output-dir", folder);
        assertThat(run.err()).contains("is damaged", "repro.sql was missing");
        assertThat(run.out()).contains("Findings").doesNotContain("New findings");
        assertThat(findings.get(1).resolve("repro.sql")).hasContent(script);
        assertThat(folder.resolve("damaged")
                        .resolve(findings.get(0).getFileName())
                        .resolve("case.sql"))
                .exists();
        assertThat(OutputFolder.findings(folder)).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"mysqll, mysql?", "chek, check?", "mysql --num-thread=1, --num-threads?", "mysql --oracle=norek, NOREC?"
    })
    void aTypoGetsASuggestion(String line, String meant) {
        assertThat(Cli.run(List.of(line.split(" "))).err()).contains("did you mean " + meant);
    }

    @Test
    void sqlancersNameForTlpIsAccepted() {
        assertThat(Oracle.named("QUERY_PARTITIONING").name()).isEqualTo("TLP");
    }

    @Test
    void textThatTheLocaleCannotSpellIsRefused() throws IOException {
        ProcessBuilder tool = new ProcessBuilder(Lists.concat(
                List.of("sh", "-c", "LC_ALL=C exec \"$@\" \"$(printf 'M\\303\\274ller')\"", "sh"),
                Cli.command(folder, "mark", "any", "filed", "--note")));
        assertThat(output(tool)).contains("has characters that the locale cannot spell; set LC_ALL=C.UTF-8");
    }
}
