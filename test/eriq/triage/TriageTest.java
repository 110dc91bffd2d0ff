package eriq.triage;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.db.Endpoint;
import eriq.gen.sound.Soundness;
import eriq.report.BugReport;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Node;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Table;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("server")
class TriageTest {
    @TempDir
    Path folder;

    private Cli triage(String dbms, Path output, List<Case> cases, Object... options) throws IOException {
        Cli run = Pending.triage(
                dbms, output, cases.stream().map(test -> test.file("ERIQ")).toList(), options);
        assertThat(output.resolve("pending")).isEmptyDirectory();
        return run;
    }

    private static Case known(String name) {
        return Cases.MYSQL.parser().parse(Cases.file(name));
    }

    /** Adds generated tables, settings, rows, and a generated subquery to each query, such that the case still fails. */
    private static Case buried(String dbms, Case bug) {
        try (Runner runner = new Runner(Servers.target(dbms))) {
            for (Case noise : Cases.generated(runner.target().dialect(), 21, 30)) {
                List<Table> tables = noise.database().tables().stream()
                        .map(TriageTest::renamed)
                        .toList();
                Query subquery = (Query) noise.intermediate().rewrite(TriageTest::renamed);
                Expr always = new Expr.Call(
                        Cases.MYSQL.core("{0} IS NOT NULL"), new Expr.Subquery("EXISTS", List.of(), subquery));
                Query.Select intermediate = (Query.Select) bug.intermediate();
                Query.Select referencing = (Query.Select) bug.referencing();
                List<Table> own = bug.database().tables().stream()
                        .map(table -> table.withRows(Lists.concat(table.rows(), table.rows())))
                        .toList();
                Case test = new Case(
                        new Database(noise.database().settings(), Lists.concat(tables, own)),
                        intermediate.withWhere(Optional.of(always)),
                        referencing.withOutputs(Lists.append(referencing.outputs(), new Output(always, "noise"))));
                if (test.file("ERIQ").length() > 1200
                        && Soundness.analyze(test).isSound()
                        && runner.run(Oracle.named("ERIQ"), test).isInconsistent()) {
                    return test;
                }
            }
        }
        throw new AssertionError("no noise leaves the bug in place");
    }

    private static Table renamed(Table table) {
        List<Table.Column> columns = table.columns().stream()
                .map(column -> new Table.Column(
                        "n" + column.name(),
                        column.declared(),
                        column.type(),
                        column.collation(),
                        column.notNull(),
                        Optional.empty()))
                .toList();
        return new Table("n" + table.name(), columns, List.of(), table.options(), table.rows(), false);
    }

    private static Node renamed(Node node) {
        if (node instanceof From.Named table && table.name().startsWith("t")) {
            return new From.Named("n" + table.name(), table.alias());
        }
        return node instanceof Expr.Column column && column.name().startsWith("c")
                ? new Expr.Column(column.table(), "n" + column.name())
                : node;
    }

    @ParameterizedTest
    @CsvSource({
        "mariadb,mdev40245_distinct_order,DISTINCT",
        "mariadb,mdev40252_json_boolean,JSON",
        "mysql,ps11410_year_division,YEAR"
    })
    void aBugBuriedInNoiseComesBackBare(String dbms, String name, String essential) throws IOException {
        Case bare = known("paper/" + name);
        triage(dbms, folder.resolve("noisy"), List.of(buried(dbms, bare)));
        triage(dbms, folder.resolve("bare"), List.of(bare));
        assertThat(OutputFolder.findings(folder.resolve("noisy")))
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.id())
                            .isEqualTo(OutputFolder.findings(folder.resolve("bare"))
                                    .get(0)
                                    .id());
                    assertThat(finding.label()).isEqualTo("bug");
                    assertThat(finding.caseFile().text()).contains(essential).doesNotContain("EXISTS");
                    assertThat(finding.script().characters())
                            .as(finding.caseFile().text())
                            .isLessThanOrEqualTo(Cases.file("paper/" + name).length() + 10);
                    assertThat(finding.script().rows()).isLessThanOrEqualTo(bare.rowCount());
                });
    }

    @Test
    void differentBugsStayApartAndRoutesToOneBugComeTogether() throws IOException {
        String json = "CREATE TABLE t0 (c0 JSON); INSERT INTO t0 VALUES ('[true]') | SELECT ";
        Cli run = triage(
                "mariadb",
                folder,
                List.of(
                        known("paper/mdev40245_distinct_order"),
                        known("public/mdev28649_view_bool_literal"),
                        known("public/tidb70457_enum_union_pushdown"),
                        known("suspected/pushdown_splits_group"),
                        known("suspected/pushdown_union_int"),
                        known("paper/mdev40252_json_boolean"),
                        Cases.tree(json
                                + "JSON_MERGE_PRESERVE(c0, c0) AS vc_0 FROM t0 | SELECT JSON_OBJECT('k', vc_0) FROM x"),
                        Cases.tree(json
                                + "c0 AS vc_0 FROM t0 UNION ALL SELECT c0 FROM t0 | SELECT JSON_ARRAY(vc_0) FROM x")));
        assertThat(OutputFolder.findings(folder))
                .allMatch(Finding::isBug)
                .extracting(Finding::occurrences)
                .containsExactlyInAnyOrder(1L, 1L, 1L, 1L, 1L, 3L);
        assertThat(run.status()).isEqualTo(1);
    }

    @Test
    void whatIsKnownIsCountedButNotReported() throws IOException {
        List<Case> bug = List.of(known("suspected/pushdown_union_int"));
        assertThat(triage("mariadb", folder.resolve("first"), bug).status()).isEqualTo(1);
        assertThat(triage("mariadb", folder.resolve("first"), bug).status()).isZero();
        assertThat(OutputFolder.findings(folder.resolve("first")))
                .extracting(Finding::occurrences)
                .containsExactly(2L);
        assertThat(triage("mariadb", folder.resolve("second"), bug, "--known", folder.resolve("first"))
                        .status())
                .isZero();
        assertThat(OutputFolder.findings(folder.resolve("second"))).isEmpty();
        assertThat(OutputFolder.summary(folder.resolve("second")).count("known"))
                .isEqualTo(1);
    }

    @Test
    void aLegitimateDifferenceIsKeptButDoesNotSetTheStatus() throws IOException {
        assertThat(triage("mariadb", folder, List.of(known("legitimate/ci_distinct")))
                        .status())
                .isZero();
        assertThat(OutputFolder.findings(folder)).singleElement().satisfies(finding -> {
            assertThat(finding.label()).isEqualTo("explained");
            assertThat(finding.explanations().get(0).name()).isEqualTo("Equal strings");
        });
    }

    @Test
    void aChoiceAmongEqualStringsIsExplainedEvenIfKeysFixTheRowOrder() throws IOException {
        String filler = IntStream.range(2, 12)
                .mapToObj(key -> ", ('b', " + key + ", 9)")
                .collect(Collectors.joining());
        CaseFile file = Cases.line("CREATE TABLE t0 (c0 VARCHAR(20), c1 INT, c2 INT, PRIMARY KEY (c1), KEY (c2));"
                + " INSERT INTO t0 VALUES ('a', 1, 0), ('A', 0, 1)" + filler
                + " | SELECT 1 AS vc_0 FROM t0 | SELECT DISTINCT t0.c0 FROM t0 JOIN x ON t0.c2 <= x.vc_0");
        assertThat(Cli.run(
                                "check",
                                "mariadb",
                                Servers.options("mariadb"),
                                Files.writeString(folder.resolve("case.sql"), file.text()))
                        .out())
                .contains("VIEW=CTE!=TEMPT (explained)", "Equal strings");
    }

    @Test
    void aBugThatNeedsEqualStringsDoesNotSlideIntoALegitimateChoiceAmongThem() throws IOException {
        triage(
                "mariadb",
                folder,
                List.of(
                        Cases.tree(
                                "CREATE TABLE t0 (c0 VARCHAR(5)); INSERT INTO t0 VALUES ('a'), ('A')"
                                        + " | SELECT c0 AS vc_0, COUNT(*) AS vc_1 FROM t0 GROUP BY c0 | SELECT vc_0, vc_1 FROM x WHERE ASCII(vc_0) = 65")));
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .matches(Finding::isBug)
                .satisfies(
                        finding -> assertThat(finding.script().intermediate()).contains("COUNT(*)"));
    }

    @Test
    void aValueThatDistinctCutsShortIsBlamedOnThatVariant() throws IOException {
        triage(
                "mariadb",
                folder,
                List.of(
                        Cases.tree(
                                "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT 1e10 AS vc_0 FROM t0 | SELECT DISTINCT CONCAT(vc_0) FROM x")));
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertThat(finding.diagnosis().wrong()).containsExactly("TEMPT"));
    }

    @Test
    void theVerdictIsUndecidedIfNoWitnessSettlesIt() throws IOException {
        triage(
                "mariadb",
                folder,
                List.of(
                        Cases.tree(
                                "CREATE TABLE t0 (c0 ENUM('b','a','c')); INSERT INTO t0 VALUES ('a') | SELECT MIN(c0) AS vc_0 FROM t0 | SELECT 1 FROM x WHERE vc_0")));
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertThat(finding.diagnosis().verdict()).startsWith("undecided"));
        assertThat(BugReport.markdown(OutputFolder.findings(folder).get(0)))
                .contains("cannot both be right", "No witness server was asked", "-- returns no rows", "-- returns (1)")
                .doesNotContain("-- expected");
    }

    @Test
    void aDifferenceOnTimesIsNotPutDownToRowOrder() throws IOException {
        triage(
                "mariadb",
                folder,
                List.of(
                        Cases.tree(
                                "CREATE TABLE t0 (c0 INT) ENGINE=MyISAM; INSERT INTO t0 VALUES (1), (1), (NULL) | SELECT c0 AS vc_0 FROM t0"
                                        + " | SELECT (SELECT CAST(vc_0 AS DATETIME(6)) AS e FROM x ORDER BY e LIMIT 1) FROM x")));
        assertThat(OutputFolder.findings(folder)).extracting(Finding::label).containsExactly("bug");
    }

    @Test
    void whatDoesNotComeBackIsKeptApart() throws IOException {
        triage("mariadb", folder, List.of(known("paper/ps11410_year_division")));
        assertThat(OutputFolder.findings(folder)).isEmpty();
        assertThat(OutputFolder.list(folder.resolve("flaky"))).hasSize(1);
        assertThat(OutputFolder.summary(folder).count("flaky")).isEqualTo(1);
    }

    @Test
    void findingsAreReplayedOnAnotherServerAndRunInTheStockClient() throws Exception {
        triage(
                "mariadb",
                folder,
                List.of(known("paper/mdev40245_distinct_order"), known("public/my105899_const_in_subquery")));
        assertThat(Cli.run("check", "mysql", Servers.options("mysql"), "--json", folder)
                        .json())
                .extracting(line -> line.get("status").getAsString())
                .containsExactlyInAnyOrder("gone", "remains");
        Finding finding = OutputFolder.findings(folder).stream()
                .filter(found -> found.pattern().equals("CTE=TEMPT!=VIEW"))
                .findFirst()
                .orElseThrow();
        Path own = folder.resolve("findings").resolve(finding.id());
        Endpoint server = Servers.server("mariadb").endpoint();
        Path client = Path.of(Servers.provider("mariadb")
                        .embedded(line -> {}, List.of())
                        .initialize(folder)
                        .get(0)
                        .get(0))
                .resolveSibling("mariadb");
        ProcessBuilder builder = new ProcessBuilder(
                client.toString(),
                "--no-defaults",
                "-N",
                "--skip-ssl",
                "-h" + server.host(),
                "-P" + server.port(),
                "-u" + server.username());
        builder.environment().put("MYSQL_PWD", server.password());
        Process process = builder.redirectInput(own.resolve("repro.sql").toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        List<String> results = List.of(output.split("(VIEW|CTE|TEMPT)\n"));
        assertThat(results.get(2)).isEqualTo(results.get(3)).isNotEqualTo(results.get(1));
        assertThat(Files.readString(own.resolve("report.md")))
                .contains(
                        "MariaDB 11.4.5",
                        "## How to repeat",
                        "## Expected result",
                        "probably wrong: VIEW",
                        "Plans:",
                        "Column types:");
    }
}
