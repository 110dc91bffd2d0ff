package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Outcome;
import eriq.gen.dialect.Dialect;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.sql.Case;
import eriq.sql.Routine;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Planted;
import eriq.support.Servers;
import eriq.variant.Representation;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What must hold on every DBMS. It runs on the embedded ones or, with {@code -Deriq.dbms} and {@code -Deriq.url}, on a
 * server of the user's.
 */
@Tag("server")
class ProviderContractTest {
    private static final String TABLE =
            "CREATE TABLE t0 (c0 INT, c1 VARCHAR(5)); INSERT INTO t0 VALUES (1, 'a'), (2, NULL), (2, 'b')";
    private static final String RECURSIVE =
            "WITH RECURSIVE r AS (SELECT 1 AS n UNION ALL SELECT n + 1 FROM r WHERE n < 3) SELECT n AS vc_0 FROM r";

    @TempDir
    Path folder;

    static List<String> dbmss() {
        return System.getProperty("eriq.dbms") == null
                ? List.of("mariadb", "mysql", "postgres", "sqlite3", "duckdb")
                : List.of(System.getProperty("eriq.dbms"));
    }

    private static Target everything(String dbms) {
        return Target.probe(Servers.server(dbms), List.of("all"), false, false);
    }

    @ParameterizedTest
    @MethodSource("dbmss")
    void everyRepresentationHoldsPlainRepeatedAndRecursiveQueries(String dbms) {
        Target target = everything(dbms);
        try (Runner runner = new Runner(target)) {
            Map.of(
                            " | SELECT c0 AS vc_0, c1 AS vc_1 FROM t0 | SELECT vc_1, x.vc_0 FROM x WHERE vc_0 > 1",
                            List.of("(NULL, 2)", "('b', 2)"),
                            " | SELECT c0 AS vc_0 FROM t0 | SELECT COUNT(*) FROM x AS a JOIN x AS b ON a.vc_0 = b.vc_0",
                            List.of("(5)"),
                            " | " + RECURSIVE + " | SELECT SUM(vc_0) FROM x",
                            List.of("(6)"))
                    .forEach((queries, rows) -> assertThat(runner.replay(Cases.line(TABLE + queries)))
                            .isInstanceOfSatisfying(
                                    Outcome.Compared.class,
                                    compared -> assertThat(compared.comparison()
                                                    .results()
                                                    .values())
                                            .hasSameSizeAs(target.representations())
                                            .allSatisfy(result -> assertThat(result.lines())
                                                    .containsExactlyInAnyOrderElementsOf(rows))));
        }
    }

    /** Only the one representation's statements see the fault, so the pattern must single it out. */
    @ParameterizedTest
    @MethodSource("dbmss")
    void eachRepresentationExposesAFaultPlantedInItAlone(String dbms) {
        Target honest = everything(dbms);
        for (Representation victim : honest.representations()) {
            List<Representation> planted = honest.representations().stream()
                    .map(other -> other.equals(victim) ? Planted.in(victim, "%s WHERE c1 IS NOT NULL") : other)
                    .toList();
            try (Runner runner = new Runner(new Target(honest.server(), honest.dialect(), planted, planted, false))) {
                assertThat(runner.replay(Cases.line(TABLE + " | SELECT c0 AS vc_0 FROM t0 | SELECT vc_0 FROM x"))
                                .pattern())
                        .endsWith("!=" + victim.name())
                        .containsOnlyOnce("!=");
            }
        }
    }

    @ParameterizedTest
    @MethodSource("dbmss")
    void aCampaignRunsWithoutSyntaxErrors(String dbms) {
        assertThat(Servers.target(dbms).dialect().routines().stream()
                        .map(Routine::name)
                        .distinct())
                .hasSizeGreaterThanOrEqualTo(80);
        Cli run = Cli.run(
                dbms,
                System.getProperty("eriq.url") == null ? List.of() : Servers.options(dbms),
                "--output-dir",
                folder,
                "--representations",
                "all",
                "--oracle",
                "ALL",
                "--ways",
                "all",
                "--random-seed",
                2,
                "--max-generated-databases",
                12,
                "--num-queries",
                36,
                "--queries-per-intermediate",
                6,
                "--no-feedback");
        Summary summary = OutputFolder.summary(folder);
        assertThat(summary.checks()).as(run.err()).isGreaterThan(250);
        assertThat(summary.count("syntaxErrors"))
                .as(summary.discardExamples().toString())
                .isZero();
        assertThat(summary.discardedShare()).isLessThan(0.1);
        assertThat(summary.count("toolFaults")).isZero();
    }

    @ParameterizedTest
    @MethodSource("dbmss")
    void generatedCasesReadBack(String dbms) {
        Dialect dialect = Servers.provider(dbms).dialect();
        for (Case test : Cases.generated(dialect, 1, 25)) {
            assertThat(Cases.line(dialect.parser().parse(test.file("ERIQ")))).isEqualTo(Cases.line(test));
        }
    }
}
