package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class HistoryCommandTest {
    @TempDir
    Path folder;

    private static List<String> patterns(JsonObject history) {
        return history.getAsJsonArray("releases").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(release -> release.get("version").getAsString() + " "
                        + release.get("pattern").getAsString())
                .toList();
    }

    @Test
    void aFindingLearnsSinceWhichReleaseItExists() throws IOException {
        Pending.triage("mysql", folder, List.of(Cases.file("paper/my120844_dayname")));
        Finding before = OutputFolder.findings(folder).get(0);
        Path own = folder.resolve("findings").resolve(before.id());
        // The paper's case, since its reduced form may be older than it.
        Cli run = Cli.run(
                "history",
                "mysql",
                "--json",
                "--versions",
                "9.6.0,8.0.21,8.0.22",
                folder,
                Cases.FOLDER.resolve("paper/my120844_dayname.sql"),
                Cases.FOLDER.resolve("public/duck24321_except_collation.sql"));

        assertThat(run.status()).isEqualTo(1);
        assertThat(patterns(run.json().get(1)))
                .containsExactly("8.0.21 consistent", "8.0.22 VIEW=CTE!=TEMPT", "9.6.0 CTE=TEMPT!=VIEW");
        assertThat(run.json().get(1).get("firstBad").getAsString()).isEqualTo("8.0.22");
        assertThat(run.json().get(1).get("fixedIn").isJsonNull()).isTrue();
        assertThat(patterns(run.json().get(2))).startsWith("8.0.21 error", "8.0.22 error");

        Finding after = OutputFolder.findings(folder).get(0);
        assertThat(JsonParser.parseString(Json.line(after.history().releases())))
                .isEqualTo(run.json().get(0).get("releases"));
        assertThat(after).usingRecursiveComparison().ignoringFields("history").isEqualTo(before);
        assertThat(own.resolve("report.md")).content().contains(after.history().summary(), "Regression");
        assertThat(folder.resolve("report.html"))
                .content()
                .contains(after.history().summary(), ">regression<");
    }

    @Test
    void aCrashDoesNotEndTheRunAndAnAllowedDifferenceIsNoBug() {
        Cli run = Cli.run(
                "history",
                "mariadb",
                "--versions",
                "10.11,11.4",
                Cases.FOLDER.resolve("crash"),
                Cases.FOLDER.resolve("public/mdev37230_split_nullsafe.sql"),
                Cases.FOLDER.resolve("paper/mdev40143_st_isvalid.sql"),
                Cases.FOLDER.resolve("legitimate/div_hidden_digits.sql"));
        assertThat(run.out().replaceAll(" +", " "))
                .contains(
                        "Case 10.11.5 11.4.5 First bad Fixed in",
                        "json_nullsafe_equal.sql C C 10.11.5 - crashes 10.11.5 to 11.4.5",
                        "split_nullsafe.sql . X 11.4.5 - affects 11.4.5; not 10.11.5 (regression)",
                        "mdev40143_st_isvalid.sql e e - - not applicable to 10.11.5 to 11.4.5",
                        "div_hidden_digits.sql X X 10.11.5 - affects 10.11.5 to 11.4.5 (explained, not a bug)");
    }

    @Test
    void anInternalErrorIsAFailureAndItsFixIsFound() {
        Cli run = Cli.run("history", "duckdb", "--json", "--versions", "1.5.6,2.0", Cases.FOLDER.resolve("duckdb"));
        assertThat(patterns(run.json().get(0))).containsExactly("1.5.6 internal-error", "2.0.0 consistent");
        assertThat(run.json().get(0).get("fixedIn").getAsString()).isEqualTo("2.0.0");
        assertThat(run.status()).isZero();
    }

    @Test
    void aReleaseThatLacksTheSyntaxIsNotApplicableAndABadFileStopsNoOther() throws IOException {
        Path file = Files.writeString(
                folder.resolve("case.sql"),
                Cases.line("CREATE TABLE t0 (c0 INT)"
                                + " | SELECT l.c0 AS vc_0 FROM t0 AS l RIGHT JOIN t0 AS r ON 1 | SELECT vc_0 FROM x")
                        .text());
        Cli run = Cli.run(
                "history", "sqlite3", "--json", "--versions", "3.36.0,3.55", folder.resolve("missing.sql"), file);
        assertThat(patterns(run.json().get(0))).containsExactly("3.36.0 error", "3.55.0 consistent");
        assertThat(run.json().get(0).get("firstBad").isJsonNull()).isTrue();
        assertThat(run.err()).contains("missing.sql: no such file");
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void laterRunsAddToAStoredHistoryAndAnEditedCaseIsLeftAlone() throws IOException {
        Pending.triage(
                "mariadb",
                folder,
                List.of(Cases.file("public/mdev37230_split_nullsafe"), Cases.file("paper/mdev40252_json_boolean")));
        List<Finding> findings = OutputFolder.findings(folder);
        Path edited = folder.resolve("findings").resolve(findings.get(1).id()).resolve("case.sql");
        Files.writeString(edited, Cases.file("paper/ps11410_year_division").text());

        Cli.run("history", "mariadb", "--versions", "11.4.5", folder);
        assertThat(Cli.run("history", "mariadb", "--versions", "10.11.5", folder)
                        .err())
                .contains("has been edited");

        findings = OutputFolder.findings(folder);
        assertThat(findings.get(0).history().releases())
                .extracting(History.Entry::version)
                .containsExactly("10.11.5", "11.4.5");
        assertThat(findings.get(1).history()).isNull();
    }
}
