package eriq.oracles.eriq;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.campaign.Way;
import eriq.db.Outcome;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Scripts;
import eriq.report.Summary;
import eriq.result.Comparison;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("server")
class WaysTest {
    private static final String CASE =
            "CREATE TABLE t0 (c0 INT, c1 VARCHAR(5), KEY (c0)); INSERT INTO t0 VALUES (1, 'a'), (2, NULL), (2, 'it''s'), (3, 'b')"
                    + " | SELECT c0 AS vc_0 FROM t0 WHERE c0 < 3 | ";
    private static final String PICK =
            "SELECT DISTINCT a0.c0, a0.c1 FROM t0 AS a0 WHERE a0.c0 > 1 AND a0.c1 = 'it''s' AND a0.c0 IN (SELECT a1.vc_0 FROM x AS a1 JOIN t0 AS a2 ON a1.vc_0 = a2.c0)";
    private static final String WINDOW =
            "SELECT vc_0, COUNT(*) OVER (PARTITION BY vc_0) AS r FROM x WHERE vc_0 = 2 ORDER BY r";
    private static final String EVERYWHERE =
            "INSERT_SELECT UPDATE DELETE VIEW_ON_VIEW CTE_IN_VIEW COLUMN_LIST NAMED_WINDOW INDEXED NAIVE HIDDEN_CONDITIONS";
    private static final String MYSQL_FAMILY =
            "PREPARED PARAMETERS PROCEDURE JOIN_ORDER JOIN_HINTS NO_INDEX SEMIJOIN_HINTS BIG_RESULT SUBQUERY_HINTS DERIVED_HINTS";

    private static final String FAULTY = "mysql:8.0.25";

    @TempDir
    Path folder;

    private static CaseFile file(String dbms, String oracle, String referencing) {
        CaseFile file =
                Cases.line((dbms.startsWith("m") ? CASE : CASE.replace(", KEY (c0))", "); CREATE INDEX i ON t0 (c0)"))
                        + referencing);
        return new CaseFile(oracle, file.setup(), file.intermediate(), file.referencing());
    }

    @ParameterizedTest
    @CsvSource({
        "mysql," + MYSQL_FAMILY,
        "mariadb," + MYSQL_FAMILY,
        "postgres,PREPARED PARAMETERS MATERIALIZED_CTE",
        "duckdb,PREPARED PARAMETERS MATERIALIZED_CTE",
        "sqlite3,NO_INDEX JOIN_ORDER MATERIALIZED_CTE"
    })
    void eachWayThatAServerHasReturnsTheRowsOfQ(String dbms, String own) {
        List<String> ran = new ArrayList<>();
        try (Runner runner = new Runner(Servers.target(dbms))) {
            for (Way way : WayOracle.ALL) {
                boolean window = way.variantName().equals("NAMED_WINDOW");
                Outcome outcome = runner.replay(file(dbms, way.name(), window ? WINDOW : PICK));
                if (outcome instanceof Outcome.Failed failed) {
                    assertThat(failed.code()).as(way.name() + ": " + failed).isEqualTo("shape");
                } else {
                    assertThat(((Outcome.Compared) outcome)
                                    .comparison()
                                    .rows(way.variantName())
                                    .lines())
                            .as(way.name())
                            .isEqualTo(window ? List.of("(2, 2)", "(2, 2)") : List.of("(2, 'it''s')"));
                    ran.add(way.variantName());
                }
            }
        }
        assertThat(ran).containsExactlyInAnyOrder((EVERYWHERE + " " + own).split(" "));
    }

    @Test
    void onlyAnIntegerThatIsComparedWithAnIntegerColumnBecomesAParameter() {
        CaseFile file = file(
                "mysql",
                "ERIQ_PARAMETERS",
                "SELECT vc_0 = 5 FROM x JOIN t0 WHERE vc_0 BETWEEN 1 AND 2 AND c1 = 3 AND c0 < 2.5");
        assertThat(Oracle.named(file.oracle())
                        .variants(file, Servers.target("mysql"))
                        .get(3)
                        .statements())
                .endsWith(
                        "PREPARE stmt FROM 'SELECT vc_0 = 5 FROM v JOIN t0 WHERE ((vc_0 BETWEEN ? AND ?) AND (c1 = 3)) AND (c0 < 2.5)'",
                        "SET @p0 = 2, @p1 = 3",
                        "EXECUTE stmt USING @p0, @p1",
                        "SET @p0 = 1, @p1 = 2",
                        "EXECUTE stmt USING @p0, @p1");
    }

    @Test
    void theMembersOfARowStayLiterals() {
        CaseFile file = file("postgres", "ERIQ_PARAMETERS", "SELECT 1 FROM x WHERE (vc_0, 10) >= (0, 2) AND vc_0 < 9");
        assertThat(Oracle.named(file.oracle())
                        .variants(file, Servers.target("postgres"))
                        .get(3)
                        .statements())
                .contains("PREPARE stmt AS SELECT 1 FROM v WHERE ((vc_0, 10) >= (0, 2)) AND (vc_0 < $1)");
    }

    @Test
    void aPreparedStatementIsSaidToHaveNoPlan() throws IOException {
        Path input = Files.writeString(folder.resolve("a.sql"), """
                -- oracle: ERIQ_PREPARED
                -- setup
                CREATE TABLE t0 (c0 INT);
                INSERT INTO t0 VALUES (1);
                -- intermediate
                SELECT JSON_ARRAY(c0) AS vc_0 FROM t0;
                -- referencing
                SELECT JSON_ARRAY(vc_0) FROM x;
                """);
        assertThat(Cli.run("check", "mariadb", Servers.options("mariadb"), input)
                        .out())
                .contains("no plan for EXECUTE")
                .doesNotContain("doesn't exist");
    }

    /** MySQL's CASE alone would convert the document to the number 0. */
    @ParameterizedTest
    @CsvSource({"ERIQ_HIDDEN_CONDITIONS", "NOREC"})
    void jsonIsAsTrueInsideACaseAsInWhere(String oracle) {
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 JSON); INSERT INTO t0 VALUES ('[1, 2]')"
                + " | SELECT c0 AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0");
        try (Runner runner = new Runner(Servers.target("mysql"))) {
            assertThat(runner.replay(new CaseFile(oracle, file.setup(), file.intermediate(), file.referencing()))
                            .pattern())
                    .isEqualTo("consistent");
        }
    }

    @Test
    void aWriteTakesOnlyTheConditionOfQ() {
        try (Runner runner = new Runner(Servers.target("duckdb"))) {
            assertThat(runner.replay(
                                    file(
                                            "duckdb",
                                            "ERIQ_UPDATE",
                                            "SELECT a0.c0 FROM t0 AS a0 WHERE a0.c0 IN (SELECT vc_0 FROM x) QUALIFY COUNT(*) OVER () > 1"))
                            .pattern())
                    .isEqualTo("consistent");
        }
    }

    /** MySQL finds no row through an index on an ENUM that it looks up with a number. */
    @Test
    void aBugThatNeedsAWayIsReducedNamedAndReadBackWithIt() throws IOException {
        Path input = Files.writeString(folder.resolve("a.sql"), """
                -- oracle: ERIQ_INDEXED
                -- setup
                CREATE TABLE t0 (c0 INT, c1 ENUM('2','1','','10'), c2 DATE);
                INSERT INTO t0 VALUES (1, '2', NULL), (7, '10', '2020-01-02');
                -- intermediate
                SELECT c1 AS vc_0, c2 AS vc_1 FROM t0;
                -- referencing
                SELECT t0.c2 FROM t0 JOIN x ON t0.c0 = x.vc_0;
                """);
        Path out = folder.resolve("out");
        Cli.run("triage", "mysql", Servers.options(FAULTY), "--output-dir", out, input);
        Finding finding = OutputFolder.findings(out).get(0);
        assertThat(finding.pattern()).isEqualTo("VIEW=CTE=TEMPT!=INDEXED");
        assertThat(finding.title()).isEqualTo("An index with ENUM and a join loses rows");
        assertThat(finding.caseFile().text())
                .startsWith("-- oracle: ERIQ_INDEXED")
                .doesNotContain("DATE");
        for (String script : List.of("case.sql", "repro.sql", "mtr.test")) {
            Path file = out.resolve("findings").resolve(finding.id()).resolve(script);
            assertThat(Cli.run("check", "mysql", "--json", Servers.options(FAULTY), file)
                            .json())
                    .as(script)
                    .extracting(line -> line.get("pattern").getAsString())
                    .containsExactly(finding.pattern());
        }
    }

    /** The usual variants and I on its own all read the index, and return 0. */
    @Test
    void aWayIsNotBlamedForAFaultThatTheUsualVariantsShare() throws IOException {
        Path input = Files.writeString(folder.resolve("a.sql"), """
            -- oracle: ERIQ_NO_INDEX
            -- setup
            CREATE TABLE t0 (c0 INT, c1 VARCHAR(20));
            CREATE INDEX t0_i0 ON t0 ((UNLIKELY(c1)), c0);
            CREATE TABLE t1 (c2 INT, c3 INT);
            INSERT INTO t1 VALUES (1, 0);
            -- intermediate
            SELECT MIN(t1.c2) AS vc_0 FROM t1 LEFT JOIN t0 ON 1 GROUP BY t1.c3;
            -- referencing
            SELECT vc_0 FROM x WHERE vc_0 <> 'a';
            """);
        JsonObject line = Cli.run("check", "sqlite3", "--server-version", "3.41.0", "--json", input)
                .json()
                .get(0);
        assertThat(line.get("pattern").getAsString()).isEqualTo("VIEW=CTE=TEMPT!=NO_INDEX");
        assertThat(line.get("label").getAsString()).isEqualTo("bug");
        assertThat(line.getAsJsonObject("diagnosis").get("wrong").toString()).doesNotContain("NO_INDEX");
    }

    @Test
    void aScriptCreatesTheViewOnceThoughTwoVariantsReadIt() throws IOException {
        Path input = Files.writeString(folder.resolve("a.sql"), """
                -- oracle: ERIQ_JOIN_HINTS
                -- setup
                CREATE TABLE t0 (c0 JSON);
                INSERT INTO t0 VALUES ('[1, 2]');
                -- intermediate
                SELECT c0 AS vc_0 FROM t0;
                -- referencing
                SELECT 1 FROM t0 JOIN x ON (t0.c0 + 0) = x.vc_0;
                """);
        Path out = folder.resolve("out");
        Cli.run("triage", "mysql", Servers.options(FAULTY), "--output-dir", out, input);
        assertThat(Scripts.repro(OutputFolder.findings(out).get(0)))
                .containsOnlyOnce("CREATE VIEW")
                .contains("SET_VAR");
    }

    @ParameterizedTest
    @CsvSource({
        "--no-feedback,true,true",
        "--ways=INDEXED,true,false",
        "--ways=none,false,false",
        "--paper,false,false",
        "--representations=all,false,false"
    })
    void aCampaignSamplesTheWaysThatItIsGiven(String option, boolean indexed, boolean prepared) {
        Cli.run(
                "postgres",
                Servers.options("postgres"),
                option,
                "--output-dir",
                folder,
                "--random-seed",
                1,
                "--max-generated-databases",
                1,
                "--num-queries",
                200);
        Summary summary = OutputFolder.summary(folder);
        assertThat(summary.features().containsKey("way INDEXED")).isEqualTo(indexed);
        assertThat(summary.features().containsKey("way PREPARED")).isEqualTo(prepared);
        assertThat(summary.inconsistencies()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"--ways=INDEXD,did you mean INDEXED", "--oracle=ERIQ_PREPARED,use --ways PREPARED"})
    void aWrongNameIsExplained(String option, String advice) {
        Cli run = Cli.run("sqlite3", option, "--output-dir", folder);
        assertThat(run.err()).contains(advice);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aWaysSettingHoldsForItsOwnQueryAlone() {
        CaseFile plain = Cases.line(
                "SET optimizer_switch = 'semijoin=off' | SELECT 1 AS c | SELECT @@optimizer_switch LIKE '%derived_merge=on%', @@optimizer_switch LIKE '%,semijoin=on%' FROM x");
        CaseFile file = new CaseFile("ERIQ_NAIVE", plain.setup(), plain.intermediate(), plain.referencing());
        Target target = Servers.target("mariadb");
        try (Runner runner = new Runner(target)) {
            Comparison again = runner.replay(
                    file,
                    (bench, first) -> ((Outcome.Compared)
                                    bench.run(Oracle.named(file.oracle()).variants(file, target)))
                            .comparison());
            assertThat(again.rows("VIEW").lines()).containsExactly("(1, 0)");
            assertThat(again.rows("NAIVE").lines()).containsExactly("(0, 0)");
        }
    }

    @Test
    void literalRowsShowAFaultThatAllVariantsShare() {
        CaseFile plain = Cases.file("alike/every_variant.mariadb");
        try (Runner runner = new Runner(Servers.target("mariadb"))) {
            Comparison results = ((Outcome.Compared) runner.replay(
                            new CaseFile("ERIQ_LITERAL", plain.setup(), plain.intermediate(), plain.referencing())))
                    .comparison();
            assertThat(results.pattern()).isEqualTo("VIEW=CTE=TEMPT!=LITERAL");
            assertThat(results.rows("LITERAL").lines()).containsExactlyInAnyOrder("(0)", "(1)");
        }
    }
}
