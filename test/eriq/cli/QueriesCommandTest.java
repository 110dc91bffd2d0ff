package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.OutputFolder;
import eriq.report.QueryVerdict;
import eriq.report.Workload;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("server")
class QueriesCommandTest {
    private static final Path WORKLOAD = Cases.FOLDER.resolve("workload");
    private static final Path DUMPS = Cases.FOLDER.resolve("dumps");

    @TempDir
    Path folder;

    private Cli queries(String dbms, Path dump, Object... rest) {
        return Cli.run(
                "queries",
                dbms,
                "--json",
                "--output-dir",
                folder.resolve("out"),
                Servers.provider(dbms).isLibrary() ? List.of() : Servers.options(dbms),
                "--data",
                dump,
                List.of(rest));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<String> values(Cli run, String key) {
        return run.json().stream().map(line -> line.get(key).getAsString()).toList();
    }

    @Test
    void onlyTheShopsTwoWrongQueriesAreCalledWrong() throws IOException {
        Cli run = queries("mariadb", WORKLOAD.resolve("dump.mariadb.sql"), WORKLOAD.resolve("queries.mariadb.sql"));

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.json())
                .hasSize(25)
                .filteredOn(line -> !line.get("verdict").getAsString().equals("agrees"))
                .extracting(line -> line.get("line") + " " + line.get("verdict").getAsString())
                .containsExactly("12 untested", "14 wrong", "20 wrong");
        assertThat(values(run, "reason")).noneMatch(reason -> reason.contains("no rows"));
        assertThat(OutputFolder.findings(folder.resolve("out"))).hasSize(2).allSatisfy(finding -> {
            assertThat(finding.script().rows()).isBetween(1, 5);
            assertThat(Files.size(folder.resolve("out/findings/" + finding.id() + "/tracker.txt")))
                    .isLessThan(2_000);
        });
        assertThat(folder.resolve("out/report.html"))
                .content()
                .contains("queries.mariadb.sql:25", "AS all_refunded", "derived_merge=off");
    }

    @Test
    void theShopOnPostgresIsTestedWhole() {
        Cli run = queries("postgres", WORKLOAD.resolve("dump.postgres.sql"), WORKLOAD.resolve("queries.postgres.sql"));

        assertThat(values(run, "verdict")).as(run.err()).hasSize(10).containsOnly("agrees");
        assertThat(run.status()).isZero();
    }

    @Test
    void aQueryIsNotBlamedForWhatIsNotItsFault() throws IOException {
        Path dump = write("dump.sql", """
        CREATE TABLE t (qty INT, name VARCHAR(9), KEY (name));
        INSERT INTO t VALUES (1, 'b'), (2, 'a'), (4, 'c');
        CREATE TABLE lost (a INT);
        INSERT INTO lost VALUES (1, 2);
        """);
        Path file = write("queries.sql", """
        SELECT s * 3 FROM (SELECT qty / 3 AS s FROM t) AS d;
        SELECT name FROM t LIMIT 1;
        SELECT MIN(k) FROM t LEFT JOIN (SELECT DISTINCT 5 AS k FROM t) AS d ON 0;
        SELECT * FROM lost;
        SELECT nothing FROM t;
        DELETE FROM t;
        SELECT COUNT(*) FROM t WHERE name IN (:one, :two) AND :low <= qty AND LOWER(name) LIKE CONCAT(?, '%');
        """);

        Cli run = queries("mariadb", dump, file);

        assertThat(values(run, "verdict"))
                .as(run.out())
                .containsExactly("agrees", "untested", "agrees", "untested", "untested", "untested", "agrees");
        assertThat(values(run, "reason"))
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("allowed", "digits"),
                        reason -> assertThat(reason).contains("not deterministic"),
                        reason -> assertThat(reason).contains("the same row"),
                        reason -> assertThat(reason).contains("rows of lost", "line 4"),
                        reason -> assertThat(reason).contains("nothing"),
                        reason -> assertThat(reason).contains("changes rows"),
                        reason -> assertThat(reason).contains("the same row"));
        assertThat(run.json().get(6).get("ran").getAsString())
                .endsWith("name IN ('a', 'b') AND 1 <= qty AND LOWER(name) LIKE CONCAT('a', '%')");
        assertThat(run.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "mariadb,general.mariadb.log",
        "mariadb,slow.mariadb.log",
        "mariadb,general.mysql.log",
        "mariadb,slow.mysql.log",
        "postgres,statements.postgres.log"
    })
    void eachShapeInAServersLogIsTestedOnce(String dbms, String log) {
        Cli run = queries(dbms, DUMPS.resolve(dbms + ".sql"), WORKLOAD.resolve(log));

        assertThat(run.json())
                .as(run.err())
                .filteredOn(line -> line.get("sql").getAsString().contains("parts"))
                .extracting(line -> line.get("verdict").getAsString() + " "
                        + line.get("sql").getAsString().replaceAll("\\s+", " ").replace("archive.", ""))
                .containsExactly(
                        "agrees SELECT n FROM parts WHERE n = 1",
                        "agrees SELECT COUNT(*) FROM parts WHERE f > 0",
                        "untested UPDATE parts SET n = 3 WHERE n = 77");
    }

    @Test
    void theOtherReleaseIsOneOfTheForms() throws IOException {
        Cli run = queries(
                "sqlite3",
                DUMPS.resolve("sqlite3.sql"),
                "--against",
                "3.41.0",
                write("queries.sql", "SELECT sqlite_version() FROM parts;"));

        assertThat(values(run, "reason"))
                .as(run.err())
                .singleElement()
                .asString()
                .contains("other rows on SQLite 3.41.0");
        assertThat(values(run, "verdict")).containsExactly("suspect");
    }

    @Test
    void theStoredVerdictsOpenAndMerge() {
        Cli.run("report", "--output-dir", folder, Path.of("test", "formats", "1-with-queries"));

        assertThat(Workload.in(folder).orElseThrow().queries())
                .extracting(QueryVerdict::verdict)
                .containsExactly("untested", "agrees", "wrong");
        assertThat(folder.resolve("report.html")).content().contains("Your queries", "derived_merge=off");
    }
}
