package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.db.Session;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class AgainstTest {
    private static final CaseFile SINCE_8_0_22 = Cases.file("paper/my120844_dayname");
    private static final CaseFile IN_EVERY_RELEASE = Cases.file("paper/ps11410_year_division");
    private static final CaseFile WITH_NEW_SYNTAX = Cases.line(
            "CREATE TABLE t0 (c0 INT)"
                    + " | SELECT COUNT(*) AS vc_0 FROM t0 EXCEPT SELECT 1 AS vc_0 FROM t0 | SELECT 1 FROM x WHERE EXISTS (SELECT 1 FROM x)");

    @TempDir
    Path folder;

    private static List<String> oldMySql() {
        return List.of("--against", Servers.url(Servers.OLD_MYSQL));
    }

    @Test
    void onlyWhatTheBaselineLacksIsReported() throws Exception {
        Cli run = Pending.triage("mysql", folder, List.of(IN_EVERY_RELEASE, SINCE_8_0_22, WITH_NEW_SYNTAX), oldMySql());

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).contains("[passes on MySQL 8.0.15]", "[MySQL 8.0.15 cannot run it]");
        assertThat(OutputFolder.summary(folder).count("old")).isEqualTo(1);
        assertThat(OutputFolder.findings(folder))
                .extracting(finding -> finding.against().pattern(), Finding::isRegression)
                .containsExactlyInAnyOrder(tuple("consistent", true), tuple("error", false));
        assertThat(folder.resolve("report.html")).content().contains("cannot run this case, so it is undecided");
        assertThat(Cli.run("check", "mysql", "--json", Servers.options(Servers.OLD_MYSQL), folder)
                        .json())
                .extracting(line -> line.get("pattern").getAsString())
                .containsExactlyInAnyOrder("consistent", "error");

        String password = Servers.server(Servers.OLD_MYSQL).endpoint().password();
        assertThat(run.out() + run.err()).doesNotContain(password);
        try (Stream<Path> files = Files.walk(folder);
                Session admin = Servers.admin(Servers.server(Servers.OLD_MYSQL))) {
            assertThat(files.filter(Files::isRegularFile))
                    .allSatisfy(file -> assertThat(file).content().doesNotContain(password));
            assertThat(admin.text("SHOW DATABASES LIKE 'eriq%'")).isEmpty();
        }
    }

    @Test
    void aNewCaseIsNotHiddenUnderTheIdOfAnOldOne(@TempDir Path known, @TempDir Path second) throws IOException {
        Pending.triage("mysql", known, List.of(SINCE_8_0_22));
        Cli whileItIsNew = Pending.triage("mysql", second, List.of(SINCE_8_0_22), oldMySql(), "--known", known);
        assertThat(whileItIsNew.status()).isZero();

        // The same id and features, but a case that the baseline fails.
        Finding stored = OutputFolder.findings(known).get(0);
        Path file = known.resolve("findings").resolve(stored.id()).resolve("finding.json");
        JsonObject json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        JsonObject script = json.getAsJsonObject("script");
        script.add("setup", JsonParser.parseString(Json.line(IN_EVERY_RELEASE.setup())));
        script.addProperty("intermediate", IN_EVERY_RELEASE.intermediate());
        script.addProperty("referencing", IN_EVERY_RELEASE.referencing());
        Files.writeString(file, json.toString());

        assertThat(Pending.triage("mysql", folder, List.of(SINCE_8_0_22), oldMySql(), "--known", known)
                        .status())
                .isEqualTo(1);
        Cli.run("report", "--output-dir", known, folder);
        assertThat(OutputFolder.findings(known)).hasSize(2);
    }

    @Test
    void aServerAgainstItsOwnReleaseFindsNothing() throws IOException {
        Pending.leave(folder, "suspects", "mariadb", List.of(Cases.file("crash/json_nullsafe_equal")));
        Pending.leave(
                folder,
                "pending",
                "mariadb",
                List.of(Cases.file("paper/mdev40245_distinct_order"), Cases.file("paper/mdev40252_json_boolean")));
        Cli run = Cli.run(
                "mariadb",
                "--against",
                "11.4.5",
                "--output-dir",
                folder,
                "--random-seed",
                1,
                "--max-generated-databases",
                6);

        assertThat(run.status()).as(run.out()).isZero();
        assertThat(run.err()).contains("names the release under test, so nothing can be new");
        assertThat(OutputFolder.findings(folder)).isEmpty();
        Summary summary = OutputFolder.summary(folder);
        assertThat(summary.checks()).isPositive();
        assertThat(summary.count("old")).as("the crash and the two known bugs").isGreaterThanOrEqualTo(3);
        assertThat(folder.resolve("pending")).isEmptyDirectory();
        assertThat(folder.resolve("suspects")).isEmptyDirectory();
    }

    @Test
    void aCrashThatTheBaselineSurvivesIsReported() throws IOException {
        Pending.leave(
                folder,
                "suspects",
                "mariadb",
                List.of(Cases.line("CREATE TABLE t0 (c0 INT NOT NULL) | SELECT DISTINCT c0 AS vc_0 FROM t0"
                        + " | SELECT 1 FROM x WHERE JSON_OBJECT_FILTER_KEYS(JSON_ARRAY(), JSON_ARRAY(vc_0))")));
        Path installation = Servers.release("mariadb:10.11.5").folder();
        Servers.release("mariadb:10.11.5").install(line -> {}, List.of());
        Cli run = Cli.run("mariadb", "--against", installation, "--output-dir", folder, "--max-generated-databases", 0);

        assertThat(run.status()).isEqualTo(1);
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::kind, finding -> finding.against().server())
                .containsExactly(tuple("crash", "MariaDB 10.11.5-MariaDB"));
    }

    @Test
    void checkFailsOnlyForWhatIsNew() {
        Path old = Cases.FOLDER.resolve("paper/ps11410_year_division.sql");
        Cli run = Cli.run("check", "mysql", Servers.options("mysql"), oldMySql(), old);
        assertThat(run.out()).contains("old; also fails on MySQL 8.0.15");
        assertThat(run.status()).isZero();
        assertThat(Cli.run(
                                "check",
                                "mysql",
                                Servers.options("mysql"),
                                oldMySql(),
                                old,
                                Cases.FOLDER.resolve("paper/my120844_dayname.sql"))
                        .status())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "postgres"})
    void theServerUnderTestIsNoBaselineByAnyAddress(String dbms) {
        String url = "jdbc:" + (dbms.equals("postgres") ? "postgresql" : dbms) + "://localhost:"
                + Servers.server(dbms).endpoint().port() + "/";
        Cli run = Cli.run(
                "check",
                dbms,
                Servers.options(dbms),
                "--against",
                url,
                Cases.FOLDER.resolve("paper/my120844_dayname.sql"));
        assertThat(run.err()).contains("--against names the server under test itself");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void theInstallationUnderTestIsNoBaseline() {
        Path home = Servers.release("mariadb").folder();
        Servers.server("mariadb");
        assertThat(Cli.run("mariadb", "--server-home", home, "--against", home.resolve("."), "--output-dir", folder)
                        .err())
                .contains("names the installation under test itself");
        assertThat(Cli.run("--help").out()).contains("report only what is new");
    }
}
