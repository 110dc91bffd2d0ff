package eriq.triage.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import eriq.db.Limits;
import eriq.db.Server;
import eriq.db.Workbench;
import eriq.result.Rows;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values that have no constants. The rows are worked out from each vendor's manual. */
@Tag("server")
class LiteralRowsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', quoteCharacter = '"', textBlock = """
            mariadb  # ENUM('b','a') # ('b'), ('a')    # SELECT v FROM x WHERE v IN (SELECT 1 FROM x)                # ('b')
            mysql    # ENUM('b','a') # ('a'), ('b')    # SELECT v FROM x ORDER BY v LIMIT 1                          # ('b')
            mysql    # SET('b','a')  # ('a'), (NULL)   # SELECT v + 0 FROM x                                         # (2) (NULL)
            mysql    # BIT(8)        # (1), (2)        # SELECT 0 IN (SELECT v FROM x) FROM x                        # (0) (0)
            mariadb  # YEAR          # (2020), (1999)  # SELECT COUNT(*) FROM x WHERE v < 20200102                   # (2)
            postgres # INT           # (NULL), (7)     # SELECT v / 2 FROM x ORDER BY v LIMIT 1                      # (3)
            postgres # INT           # (1), (2)        # SELECT a.v, b.v FROM x AS a FULL JOIN x AS b ON a.v = b.v + 1 # (1,NULL) (2,1) (NULL,2)
            duckdb   # INT           # (1), (2), (2)   # SELECT v FROM x QUALIFY COUNT(*) OVER (PARTITION BY v) = 1  # (1)
            duckdb   # INT           # (1), (2)        # SELECT a.v FROM x AS a ANTI JOIN x AS b ON a.v < b.v        # (2)
                        duckdb   # INT           # (1), (2)        # SELECT v, COUNT(*) FROM x GROUP BY ROLLUP(v)                # (1,1) (2,1) (NULL,2)
            sqlite3  # TEXT          # ('1'), ('2')    # SELECT v FROM x WHERE v = 1                                 # ('1')
            sqlite3  # TEXT COLLATE NOCASE # ('a'), ('A') # SELECT COUNT(*) FROM x WHERE v = 'a'                     # (2)
            """)
    void aValueKeepsItsTypeInARelationOfOneRow(
            String dbms, String type, String values, String referencing, String rows) {
        Server server = Servers.server(dbms);
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 " + type + "); INSERT INTO t0 VALUES " + values
                + " | SELECT c0 AS v FROM t0 | " + referencing);
        try (Workbench bench = server.open(Limits.REPLAY)) {
            assertThat(bench.setUp(file)).isEmpty();
            Optional<Rows> literal = LiteralRows.of(
                    server.provider().dialect().parser().parse(file),
                    bench.session(),
                    server.provider(),
                    Calculator::rows);
            assertThat(literal.orElseThrow().lines())
                    .map(line -> line.replace(" ", ""))
                    .containsExactlyInAnyOrder(rows.split(" "));
        }
    }

    /** The servers answer 2, the member's position, for a SET column. The manual's answer is 1. */
    @Test
    void aStoredSetIsNoWitnessForItself(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.sql"),
                Cases.line("CREATE TABLE t0 (c0 SET('2','1','0')); INSERT INTO t0 VALUES ('1')"
                                + " | SELECT c0 AS vc_0 FROM t0 | SELECT FIND_IN_SET(1, vc_0) FROM x")
                        .text());
        JsonObject line = Cli.run("check", "mariadb", "--json", Servers.options("mariadb"), file)
                .json()
                .get(0);

        assertThat(line.get("pattern").getAsString()).isEqualTo("VIEW=CTE!=TEMPT");
        assertThat(line.getAsJsonObject("diagnosis").get("wrong").toString()).doesNotContain("VIEW");
    }
}
