package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class CorpusTest {
    @TempDir
    Path folder;

    private Cli campaign(String dbms, Object... options) {
        return Cli.run(
                dbms,
                "--corpus",
                folder.resolve("sql"),
                "--output-dir",
                folder.resolve("out"),
                "--random-seed",
                1,
                "--num-threads",
                1,
                List.of(options));
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("sql")).resolve(name), text);
    }

    @Test
    void anApplicationsQueriesRunOnItsDumpAndAFindingNamesItsLine() throws IOException {
        write(
                "dump.sql",
                "CREATE TABLE stock (qty INT);\nINSERT INTO stock VALUES (1);\nCREATE VIEW fives AS SELECT 5 AS k FROM stock;\n");
        write("queries.sql", """
            SELECT qty + 1 FROM stock;
            SELECT RAND() FROM stock;
            SELECT nothing FROM stock;
            SELECT MIN(fives.k) FROM stock LEFT JOIN fives ON 0;
            SELECT qty, 1 AS one FROM stock ORDER BY one LIMIT 1;
            """);
        assertThat(campaign("mariadb", Servers.options("mariadb"), "--max-generated-databases", 2)
                        .status())
                .isEqualTo(1);
        assertThat(OutputFolder.findings(folder.resolve("out")))
                .extracting(finding -> finding.source().origin())
                .contains("queries.sql:4");
        assertThat(OutputFolder.summary(folder.resolve("out")).counts())
                .containsAllEntriesOf(
                        Map.of("corpusQueries", 4L, "corpusUsed", 3L, "corpusVolatile", 1L, "corpusOrderBound", 1L));
    }

    @Test
    void syntaxThatNoCatalogueListsLeadsToAFinding() throws IOException {
        CaseFile known = Cases.file("duckdb/asof_internal_error");
        write(
                "join.test",
                known.setup().stream()
                                .map(statement -> "statement ok\n" + statement + "\n\n")
                                .collect(Collectors.joining())
                        + "query IIII\n" + known.intermediate() + "\n----\n");
        campaign("duckdb", "--server-version", "1.5.6", "--max-generated-databases", 2);
        assertThat(OutputFolder.findings(folder.resolve("out"))).anySatisfy(finding -> {
            assertThat(finding.kind()).isEqualTo("internal-error");
            assertThat(finding.source().origin()).startsWith("join.test:14");
        });
    }

    @Test
    void whatDescribesXOrAddsUpFloatsIsNotCompared() throws IOException {
        write("a.sql", """
        CREATE TABLE t (a INT UNIQUE, b DOUBLE);
        INSERT INTO t VALUES (1, 0.1);
        CREATE VIEW v AS SELECT a, b FROM t;
        SELECT key FROM (DESCRIBE SELECT a FROM v);
        SELECT favg(b) FROM v;
        """);
        assertThat(campaign("duckdb", "--max-generated-databases", 1).status()).isZero();
        assertThat(OutputFolder.summary(folder.resolve("out")).counts())
                .containsAllEntriesOf(Map.of("corpusVolatile", 1L, "corpusOrderBound", 1L));
    }

    @Test
    void aLargeDumpIsSampled() throws IOException {
        String rows = IntStream.range(0, 1_000)
                .mapToObj(i -> "(" + i + ",'a),(b')")
                .collect(Collectors.joining(",", "INSERT INTO `t` VALUES ", ";\n"));
        write(
                "dump.sql",
                "CREATE TABLE t (a INT, b TEXT);\n" + rows.repeat(100)
                        + "SELECT COUNT(*) FROM (SELECT a FROM t WHERE b = 'a),(b') AS d;\n");
        Cli run = Cli.run("check", "mariadb", "--json", Servers.options("mariadb"), folder.resolve("sql"));
        assertThat(run.err()).contains("skipped lines 2-101: rows beyond a sample");
        assertThat(run.out()).containsPattern("\"rows\":\\[\"\\(1\\d\\d\\)\"]");
    }

    @Test
    void aCorpusThatIsNotThereIsNamed() {
        assertThat(campaign("mariadb").err()).contains("cannot read --corpus", "no such file");
    }
}
