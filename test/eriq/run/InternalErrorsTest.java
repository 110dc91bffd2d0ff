package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Target;
import eriq.gen.Generator;
import eriq.report.BugReport;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Planted;
import eriq.support.Servers;
import eriq.text.CaseFile;
import eriq.variant.Cte;
import eriq.variant.View;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class InternalErrorsTest {
    private static final List<String> OLD_DUCKDB = List.of("duckdb", "--server-version", "1.1.0");

    @TempDir
    Path folder;

    @Test
    void anInternalErrorIsReducedGroupedAndReplayed() throws IOException {
        String tables = "CREATE TABLE t0 (c0 INT, c1 TEXT); INSERT INTO t0 VALUES (1, 'a'), (2, 'b') | ";
        Path one = Files.writeString(
                folder.resolve("one.sql"),
                Cases.line(
                                tables
                                        + "SELECT DISTINCT c0 + 1 AS vc_0, c1 AS vc_1 FROM t0 | SELECT 1 FROM x UNION ALL SELECT 2 FROM x")
                        .text());
        Path two = Files.writeString(
                folder.resolve("two.sql"),
                Cases.line(tables + "SELECT DISTINCT 1 AS vc_0 FROM t0 | SELECT 1 FROM x UNION ALL SELECT 1 FROM x")
                        .text());
        Path out = folder.resolve("out");
        assertThat(Cli.run("triage", OLD_DUCKDB, "--output-dir", out, one, two).status())
                .isEqualTo(1);
        assertThat(OutputFolder.findings(out)).singleElement().satisfies(finding -> {
            assertThat(finding.kind()).isEqualTo("internal-error");
            assertThat(finding.title()).startsWith("Internal error: Attempted to access index");
            assertThat(finding.script().rows()).isZero();
            assertThat(BugReport.markdown(finding))
                    .contains("With CTE, the server answers with")
                    .doesNotContain("dies");
        });
        assertThat(Cli.run("check", OLD_DUCKDB, out).out()).contains("internal-error (bug, remains)");
        assertThat(Cli.run("check", "duckdb", out).out()).contains("consistent (gone)");
    }

    @Test
    void aCampaignGoesOnAfterOneHasInvalidatedItsDatabase() throws IOException {
        Pending.leave(
                folder,
                "pending",
                "duckdb",
                List.of(
                        Cases.line(
                                "CREATE TABLE t0 (c0 INT) | SELECT DISTINCT 1 AS vc_0 FROM t0 | SELECT 1 FROM x UNION ALL SELECT 1 FROM x")));
        Cli run = Cli.run(
                OLD_DUCKDB,
                "--output-dir",
                folder,
                "--random-seed",
                5,
                "--max-generated-databases",
                3,
                "--num-threads",
                2);
        Summary summary = OutputFolder.summary(folder);
        assertThat(summary.count("internalErrors")).isPositive();
        assertThat(summary.discardedShare()).isLessThan(0.1);
        assertThat(summary.count("databases")).isEqualTo(3);
        assertThat(run.status()).isEqualTo(1);
        assertThat(OutputFolder.findings(folder))
                .filteredOn(finding -> finding.kind().equals("internal-error"))
                .extracting(Finding::title)
                .anyMatch(title -> title.startsWith("Internal error: Attempted to access index"));
    }

    @Test
    void postgresClassXxIsOne() throws IOException {
        Path file = Files.writeString(
                folder.resolve("case.sql"),
                new CaseFile(
                                "ERIQ",
                                List.of(
                                        "CREATE FUNCTION f() RETURNS int LANGUAGE plpgsql AS 'BEGIN RAISE internal_error; END'"),
                                "SELECT 1 AS a",
                                "SELECT f() FROM x")
                        .text());
        assertThat(Cli.run("check", "postgres", Servers.options("postgres"), file)
                        .out())
                .contains("internal-error (bug)", "XX000");
    }

    @Test
    void aWorkerWhoseCasesAllFailStopsLoudly() {
        Target sound = Servers.target("mariadb");
        Target broken = new Target(
                sound.server(),
                sound.dialect(),
                List.of(new View(), Planted.in(new Cte(), "SELECT missing FROM (%s) AS i")),
                sound.witnesses(),
                false);
        Plan plan = new Plan(
                List.of(Oracle.named("ERIQ")),
                1,
                1,
                Optional.empty(),
                600,
                20,
                0,
                50,
                new Generator.Limits(3, 0),
                Plan.Shard.WHOLE,
                false);
        try (OutputFolder output = OutputFolder.open(folder)) {
            CampaignRun run = new CampaignRun(
                    broken,
                    plan,
                    output,
                    new CampaignRun.Preferences(List.of(), Long.MAX_VALUE, false, line -> {}, finding -> {}),
                    new Console(System.out, System.err, false));
            assertThatThrownBy(() -> run.run(new Interruption()))
                    .hasMessageContainingAll("cases in a row failed", "missing");
        }
    }
}
