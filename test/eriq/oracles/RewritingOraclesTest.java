package eriq.oracles;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Workbench;
import eriq.report.OutputFolder;
import eriq.run.PaperAnalyses;
import eriq.sql.Case;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import eriq.variant.Variant;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class RewritingOraclesTest {
    private static final String START =
            "CREATE TABLE t0 (c0 INT, c1 INT); INSERT INTO t0 VALUES (1, 1), (2, 1), (NULL, 3), (2, 4) | SELECT c0 AS vc_0, c1 AS vc_1 FROM t0 | ";

    @TempDir
    Path folder;

    /** The fault is planted in the last variant's view: it loses the row whose condition is NULL, or one where it is true. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            TLP   | SELECT vc_1 FROM x WHERE vc_0 > 1                              | (1) (1) (3) (4)  | c0 IS NOT NULL
            TLP   | SELECT DISTINCT vc_1 FROM x WHERE vc_0 > 1                     | (1) (3) (4)      | c0 IS NOT NULL
            TLP   | SELECT vc_1 FROM x WHERE vc_0 > 1 GROUP BY vc_1                | (1) (3) (4)      | c0 IS NOT NULL
            TLP   | SELECT COUNT(*) FROM x GROUP BY vc_1 HAVING MIN(vc_0) > 1      | (1) (1) (2)      | c0 IS NOT NULL
            TLP   | SELECT SUM(vc_1) FROM x WHERE vc_0 > 1                         | (9)              | c0 IS NOT NULL
            TLP   | SELECT COUNT(vc_1) FROM x WHERE vc_0 > 1                       | (4)              | c0 IS NOT NULL
            NOREC | SELECT 1 FROM x WHERE vc_0 > 1                                 | (2)              | c1 < 4
            """)
    void agreesOnARightServerAndCatchesAPlantedFault(String oracle, String query, String rows, String fault) {
        Target target = Servers.target("mariadb");
        Case test = Cases.tree(START + query);
        List<Variant> variants = Oracle.named(oracle).variants(test, target);
        try (Workbench bench = target.server().open(Limits.CAMPAIGN)) {
            bench.load(test.database());
            assertThat(((Outcome.Compared) bench.run(variants))
                            .comparison()
                            .results()
                            .values())
                    .hasSize(2)
                    .allSatisfy(result -> assertThat(result.lines()).containsExactlyInAnyOrder(rows.split(" ")));
            bench.setUp(List.of("CREATE VIEW faulty AS " + test.intermediate().sql() + " WHERE " + fault));
            Variant planted = new Variant(
                    variants.get(1).name(), List.of(), variants.get(1).query().replace("FROM v", "FROM faulty"));
            assertThat(bench.run(List.of(variants.get(0), planted)).pattern())
                    .isEqualTo(variants.get(0).name() + "!=" + planted.name());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SELECT vc_0 FROM x",
                "SELECT vc_0 FROM x WHERE vc_0 ORDER BY vc_0 LIMIT 1",
                "SELECT RANK() OVER (ORDER BY vc_0) FROM x WHERE vc_0",
                "SELECT COUNT(DISTINCT vc_1) FROM x WHERE vc_0",
                "SELECT vc_1, COUNT(*) FROM x WHERE vc_0 GROUP BY vc_1"
            })
    void tlpLeavesAloneWhatDoesNotPartition(String query) {
        assertThat(Oracle.named("tlp_where").variants(Cases.tree(START + query), Servers.target("mariadb")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"TLP,ORIGINAL!=PARTITIONED", "NOREC,OPTIMIZED!=UNOPTIMIZED"})
    void aRealBugBecomesAFindingThatCheckReplays(String oracle, String pattern) throws IOException {
        CaseFile bug = Cases.tree(
                        "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1), (2) | SELECT (1, 1) <> (1, NULLIF(c0, 1)) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0")
                .file(oracle);
        CaseFile pushed = Cases.tree(
                        "CREATE TABLE t0 (c0 ENUM('p','q')); INSERT INTO t0 VALUES ('p'), ('q') | SELECT c0 AS vc_0 FROM t0 UNION ALL SELECT c0 FROM t0 | SELECT vc_0 FROM x WHERE vc_0 = 0")
                .file(oracle);
        assertThat(Pending.triage("mariadb", folder, List.of(oracle.equals("TLP") ? bug : pushed))
                        .status())
                .isEqualTo(1);
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), "--json", folder)
                        .json())
                .singleElement()
                .satisfies(line -> assertThat(line.get("pattern").getAsString()).isEqualTo(pattern));
    }

    @Test
    void compareGivesEachOracleTheSameBudget() {
        Cli run = Cli.run(
                "compare",
                "sqlite3",
                "--output-dir",
                folder,
                "--random-seed",
                3,
                "--max-generated-databases",
                8,
                "--num-queries",
                200,
                "--queries-per-intermediate",
                10,
                "--json");
        JsonObject result = run.json().get(0);
        List<JsonObject> rows = result.getAsJsonArray("oracles").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
        assertThat(rows).extracting(row -> row.get("oracle").getAsString()).containsExactly("ERIQ", "NOREC", "TLP");
        assertThat(rows).allMatch(row -> row.get("checks").getAsInt() > 800);
        assertThat(OutputFolder.summary(folder).count("syntaxErrors")).isZero();
        assertThat(OutputFolder.summary(folder).checks())
                .isEqualTo(rows.stream()
                        .mapToLong(row -> row.get("checks").getAsLong())
                        .sum());
        assertThat(result.getAsJsonObject("features").keySet()).hasSize(7);
        assertThat(result.getAsJsonObject("overlap").getAsJsonObject("TLP").keySet())
                .containsExactly("ERIQ", "NOREC", "TLP");
    }

    @ParameterizedTest
    @CsvSource({
        "VIEW=CTE!=TEMPT,VIEW,CTE,false",
        "VIEW=CTE!=TEMPT,CTE,TEMPT,true",
        "all_diff,VIEW,CTE,true",
        "VIEW!=CTE(TEMPT_SKIP),VIEW,CTE,true",
        "VIEW!=CTE(TEMPT_SKIP),VIEW,TEMPT,false"
    })
    void aPairCatchesWhatThePatternSeparates(String pattern, String first, String second, boolean caught) {
        assertThat(PaperAnalyses.separates(pattern, first, second)).isEqualTo(caught);
    }
}
