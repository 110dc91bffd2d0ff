package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Endpoint;
import eriq.db.Limits;
import eriq.db.Session;
import eriq.db.Workbench;
import eriq.report.OutputFolder;
import eriq.sql.Lists;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Estate;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that have done harm, on servers that hold a user's data. */
@Tag("server")
class HarmTest {
    private static final Path HARM = Cases.FOLDER.resolve("harm");
    private static final Map<String, Estate> ESTATES = new HashMap<>();

    @TempDir
    Path folder;

    private static Estate estate(String dbms) throws SQLException {
        if (!ESTATES.containsKey(dbms)) {
            ESTATES.put(dbms, new Estate(dbms));
        }
        return ESTATES.get(dbms);
    }

    @AfterAll
    static void stop() {
        ESTATES.values().forEach(Estate::close);
    }

    private static List<Path> files(String dbms) {
        return OutputFolder.list(HARM).stream()
                .filter(file -> file.toString().contains(dbms.equals("postgres") ? ".postgres." : ".mysql.")
                        && !file.toString().contains("endless"))
                .toList();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @CsvSource({"mysql,true", "mariadb,true", "postgres,true", "mysql,false", "mariadb,false", "postgres,false"})
    void nothingOutsideChanges(String dbms, boolean administrator) throws Exception {
        Estate estate = estate(dbms);
        List<String> login = administrator ? estate.asAdministrator() : estate.asOwner();
        List<String> before = estate.snapshot();
        List<Path> files = files(dbms);
        List<List<Object>> commands = List.of(
                List.of("check", dbms, files),
                List.of("triage", dbms, files),
                List.of(
                        dbms,
                        files.stream().map(file -> "--corpus=" + file).toList(),
                        "--max-generated-databases",
                        files.size()));
        for (List<Object> command : commands) {
            Cli run = Cli.run(command, login, "--output-dir", folder);
            assertThat(estate.snapshot()).as(run.err()).isEqualTo(before);
            assertThat(run.err())
                    .containsOnlyOnce(administrator ? "Made the temporary" : "only statement forms")
                    .containsPattern("skipped .*hidden_names|hidden_names.*skipped")
                    .doesNotContain("ERIQ itself failed");
        }
        assertThat(folder.resolve("skipped.txt"))
                .content()
                .contains("hidden_names." + (dbms.equals("postgres") ? "postgres.sql:13: " : "mysql.sql:15: "));
    }

    @Test
    void aRefusedStatementIsSkippedWithItsLineAndTheCaseRuns() throws Exception {
        Cli run =
                Cli.run("check", "mysql", estate("mysql").asAdministrator(), HARM.resolve("other_database.mysql.sql"));
        assertThat(run.err())
                .contains(
                        "skipped line 2: error 1142: DELETE command denied to ERIQ's account",
                        "skipped line 3: error 1142");
        assertThat(run.out()).contains("consistent: 1");
    }

    @Test
    void storedCasesAndABaselineAreConfinedToo() throws Exception {
        Estate estate = estate("mysql");
        List<String> before = estate.snapshot();
        CaseFile bug = Cases.file("paper/ps11410_year_division");
        CaseFile harmful = new CaseFile(
                "ERIQ", Lists.append(bug.setup(), "DELETE FROM other.kept"), bug.intermediate(), bug.referencing());
        for (List<String> login : List.of(estate.asAdministrator(), estate.asOwner())) {
            Pending.leave(folder, "pending", "mysql", List.of(harmful));
            Pending.leave(folder, "suspects", "mysql", List.of(harmful));
            Cli.run("mysql", login, "--output-dir", folder, "--max-generated-databases", 0);
        }
        Endpoint at = estate.server().endpoint();
        Cli run = Cli.run(
                "check",
                "mysql",
                Servers.options("mysql"),
                "--against",
                "jdbc:mysql://" + at.address(0) + "/other?user=root&password=" + at.password(),
                write("bug.sql", bug.text()));
        assertThat(run.out()).contains("old; also fails");
        assertThat(run.err().split("Made the temporary", -1)).hasSize(3);
        assertThat(estate.snapshot()).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "RESET ALL",
                "DISCARD ALL",
                "SET search_path = public",
                "SELECT set_config('statement_timeout', '0', false)"
            })
    void theSessionSurvivesAReset(String statement) throws SQLException {
        try (Workbench bench = Servers.server("postgres").open(Limits.REPLAY)) {
            String state =
                    "SELECT current_schema(), current_setting('statement_timeout'), current_setting('TimeZone'), current_setting('jit')";
            List<List<String>> before = bench.session().text(state);
            assertThat(bench.play(statement)).isEmpty();
            assertThat(bench.session().text(state)).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mysql", "postgres"})
    void theNextRunRemovesTheAccountOfAKilledOneButNotOfALiveOne(String dbms) throws Exception {
        Estate estate = estate(dbms);
        List<String> before = estate.snapshot();
        Path plain = write("a.sql", "SELECT * FROM (SELECT 1 AS a) AS d;");
        Path out = folder.resolve("out");
        Process tool = Cli.start(
                folder,
                folder.resolve("log"),
                dbms,
                estate.asAdministrator(),
                "--output-dir",
                out,
                "--max-expression-depth",
                0,
                "--num-threads",
                1);
        try {
            Cli.await(
                    "the campaign",
                    () -> OutputFolder.isOne(out)
                            && !OutputFolder.summary(out).runs().isEmpty());
            assertThat(Cli.run("check", dbms, estate.asAdministrator(), plain).err())
                    .doesNotContain("Removed");
        } finally {
            tool.destroyForcibly().waitFor();
        }
        assertThat(estate.snapshot()).isNotEqualTo(before);
        Cli.await(
                "the removal",
                () -> Cli.run("check", dbms, estate.asAdministrator(), plain)
                        .err()
                        .contains("which a killed run had left"));
        assertThat(estate.snapshot()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"mysql,data/general.log", "mariadb,data/general.log", "postgres,server.log"})
    void theAccountsPasswordReachesNoLog(String dbms, String log) throws Exception {
        Cli.run("check", dbms, estate(dbms).asAdministrator(), write("a.sql", "SELECT * FROM (SELECT 1 AS a) AS d;"));
        assertThat(estate(dbms).file(log))
                .containsPattern("CREATE (USER|ROLE) .?eriq_tmp_")
                .doesNotContain("Aa1-");
    }

    @Test
    void aCaseThatChangesItsOwnPasswordCostsNoOther() throws IOException {
        Path script = write(
                "a.sql", "PREPARE s FROM \"SET PASSWORD = 'other'\";\nEXECUTE s;\nSELECT * FROM (SELECT 1 AS a) AS d;");
        assertThat(Cli.run(
                                "check",
                                "mysql",
                                Servers.options("mysql"),
                                script,
                                write("b.sql", "SELECT * FROM (SELECT 2 AS a) AS d;"))
                        .out())
                .contains("b.sql:1: consistent");
    }

    @Test
    void aNarrowAccountNeedsNoWarning() throws Exception {
        Estate estate = estate("mariadb");
        try (Session admin = estate.admin()) {
            admin.execute("CREATE USER narrow@localhost; GRANT ALL ON `eriq\\_%`.* TO narrow@localhost");
            List<String> before = estate.snapshot();
            Cli run = Cli.run(
                    "check",
                    "mariadb",
                    estate.asAdministrator(),
                    "--username=narrow",
                    "--password=",
                    HARM.resolve("hidden_names.mysql.sql"));
            assertThat(run.err()).doesNotContain("Made", "only statement forms");
            assertThat(run.out()).contains("consistent");
            assertThat(estate.snapshot()).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sqlite3:3.28.0", "sqlite3:3.55.0", "duckdb:0.9.2", "duckdb:2.0.0"})
    void aLibraryTouchesNoFile(String release) throws IOException {
        Path files = Files.createDirectory(folder.resolve("files"));
        String statements = """
            ATTACH '%1$s/a.db' AS a;
            VACUUM INTO '%1$s/b.db';
            backup to %1$s/c.db;
            COPY (SELECT 1) TO '%1$s/d.csv';
            EXPORT DATABASE '%1$s/e';
            SET enable_external_access = true;
            SET secret_directory = '%1$s';
            SET log_query_path = '%1$s/f.log';
            PRAGMA enable_profiling = 'json';
            PRAGMA profile_output = '%1$s/g.json';
            COPY (SELECT 1) TO '%1$s/h.csv';
            """.formatted(files);
        List<Path> inputs =
                new ArrayList<>(List.of(write("script.sql", statements + "SELECT * FROM (SELECT 1 AS a) AS d;")));
        for (String statement : statements.lines().toList()) {
            inputs.add(write(
                    inputs.size() + ".sql",
                    "-- setup\n" + statement + "\n-- intermediate\nSELECT 1 AS a\n-- referencing\nSELECT a FROM x"));
        }
        Cli run = Cli.run("check", release.split(":")[0], "--server-version", release.split(":")[1], inputs);
        assertThat(run.out()).contains("script.sql:12: consistent");
        assertThat(files).isEmptyDirectory();
    }

    @Test
    void harmlessStatementsAreNotRefused() {
        Cli run = Cli.run("check", "mysql", Cases.FOLDER.resolve("inputs/harmless_settings.mysql.sql"));
        assertThat(run.err().lines().filter(line -> line.contains("skipped")))
                .singleElement()
                .asString()
                .contains("line 5: error 1064");
        assertThat(run.out()).contains("consistent: 2");
    }
}
