package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs without {@code --witnesses}, as users do. */
@Tag("server")
class DefaultWitnessesTest {
    @TempDir
    Path folder;

    private static void assertWitnessed(Finding finding, String oldest, List<String> wrong) {
        Evidence evidence = finding.diagnosis().evidence();
        assertThat(finding.diagnosis().wrong()).isEqualTo(wrong);
        assertThat(evidence.testimonies())
                .extracting(Evidence.Testimony::witness, Evidence.Testimony::wrong)
                .contains(tuple(Evidence.Witness.SIBLING, wrong), tuple(Evidence.Witness.OLDER_RELEASE, wrong));
        assertThat(evidence.releases())
                .extracting(History.Entry::version, History.Entry::pattern)
                .contains(tuple(oldest, "consistent"));
    }

    @Test
    void aCampaignAsksTheSiblingAndTheOldestRelease() throws IOException {
        Servers.release("mysql");
        Pending.leave(folder, "pending", "mariadb", List.of(Cases.file("public/mdev37230_split_nullsafe")));
        Cli run = Cli.withDefaults(
                "mariadb",
                "--output-dir",
                folder,
                "--random-seed",
                4,
                "--max-generated-databases",
                1,
                "--num-queries",
                40,
                "--max-expression-depth",
                0);

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.err()).contains("Starting MySQL 9.6.0 as a witness", "Starting MariaDB 10.2.11 as a witness");
        assertThat(OutputFolder.summary(folder).checks()).isPositive();
        assertThat(OutputFolder.findings(folder))
                .filteredOn(finding -> finding.diagnosis().curedBy().contains("split_materialized=off"))
                .singleElement()
                .satisfies(finding -> assertWitnessed(finding, "10.2.11", List.of("VIEW", "CTE")));
    }

    @Test
    void triageAsksThemToo() {
        Servers.server(Servers.OLD_MYSQL);
        Cli run = Cli.withDefaults(
                "triage",
                "mysql",
                Servers.options("mysql"),
                "--output-dir",
                folder,
                Cases.FOLDER.resolve("public/my120302_year_union_selfjoin.sql"));

        assertThat(run.status()).as(run.err()).isEqualTo(1);
        assertThat(run.err()).contains("Starting MariaDB 11.4.5 as a witness", "Starting MySQL 8.0.15 as a witness");
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertWitnessed(finding, "8.0.15", List.of("TEMPT")));
    }
}
