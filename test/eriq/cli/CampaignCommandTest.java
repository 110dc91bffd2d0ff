package eriq.cli;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Session;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.sql.Lists;
import eriq.sql.Type;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.support.ShortWaits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("server")
class CampaignCommandTest {
    private static final List<String> STRUCTURES = List.of(
            "WHERE",
            "ORDER BY",
            "LIMIT",
            "DISTINCT",
            "GROUP BY",
            "HAVING",
            "ROLLUP",
            "aggregate",
            "DISTINCT aggregate",
            "UNION",
            "UNION ALL",
            "inner join",
            "outer join",
            "IN subquery",
            "NOT IN subquery",
            "EXISTS subquery",
            "NOT EXISTS subquery",
            "scalar subquery",
            "quantified subquery",
            "derived table",
            "join of a derived table",
            "window",
            "WITH");

    /** Types that MySQL lacks. */
    private static final Set<Type> ELSEWHERE =
            Set.of(Type.LIST, Type.STRUCT, Type.MAP, Type.INTERVAL, Type.RANGE, Type.UUID, Type.INET);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"mariadb, paper/mdev40245_distinct_order", "mysql, paper/ps11410_year_division"})
    void everyStructureAndTypeRunsAndFindingsReproduce(String dbms, String knownBug) throws IOException {
        Servers.server(dbms);
        Pending.leave(folder, "pending", dbms, List.of(Cases.file(knownBug)));
        Cli run = Cli.run(
                dbms,
                "--output-dir",
                folder,
                "--random-seed",
                1,
                "--max-generated-databases",
                130,
                "--num-queries",
                48,
                "--queries-per-intermediate",
                3,
                "--no-feedback");
        Summary summary = OutputFolder.summary(folder);
        assertThat(run.out().lines().findFirst().orElseThrow())
                .matches("Testing (MariaDB 11\\.4|MySQL 9\\.6).* with seed 1");
        assertThat(summary.count("syntaxErrors"))
                .as(summary.discardExamples().toString())
                .isZero();
        assertThat(summary.discardedShare()).isLessThan(0.15);
        assertThat(summary.features().keySet())
                .containsAll(STRUCTURES.stream()
                        .flatMap(structure -> Stream.of("I " + structure, "Q " + structure))
                        .toList())
                .containsAll(Stream.of(Type.values())
                        .filter(type -> type.family() != Type.Family.NONE && type != Type.BOOLEAN)
                        .filter(type -> !ELSEWHERE.contains(type))
                        .map(type -> "I type " + type)
                        .toList())
                .contains("I constant output", "Q several references");
        assertThat(summary.bugs()).as("the known bug, and what was generated").isGreaterThan(1);
        assertThat(run.status()).isEqualTo(1);
        assertThat(OutputFolder.findings(folder))
                .allSatisfy(finding -> assertThat(folder.resolve("findings")
                                .resolve(finding.id())
                                .toFile()
                                .list((parent, name) -> !name.equals("cases") && !name.equals("mtr.result")))
                        .containsExactlyInAnyOrder(
                                "finding.json",
                                "case.sql",
                                "original.sql",
                                "repro.sql",
                                "report.md",
                                "tracker.txt",
                                "mtr.test"));
        // A crash from corrupted memory need not recur on another server.
        List<Path> wrongResults = OutputFolder.findings(folder).stream()
                .filter(finding -> finding.kind().equals("wrong-result"))
                .map(finding -> folder.resolve("findings").resolve(finding.id()))
                .toList();
        assertThat(Cli.run("check", dbms, "--json", wrongResults).json())
                .isNotEmpty()
                .hasSize(OutputFolder.findings(folder).stream()
                        .filter(finding -> finding.kind().equals("wrong-result"))
                        .mapToInt(finding -> finding.allCases().size())
                        .sum())
                .allMatch(line -> line.get("status").getAsString().equals("remains"));
    }

    /** On a server without mismatches, since triage prints statements too. */
    private List<String> queries(String name, Object... options) {
        Cli run = Cli.run(
                "postgres",
                Servers.options("postgres"),
                "--output-dir",
                folder.resolve(name),
                "--print-statements",
                // Steering skips cases by what other threads have tried so far.
                "--no-feedback",
                "--random-seed",
                3,
                "--max-generated-databases",
                4,
                "--num-queries",
                40,
                "--queries-per-intermediate",
                5,
                List.of(options));
        return run.out()
                .lines()
                .filter(line -> line.startsWith("WITH cte"))
                .sorted()
                .toList();
    }

    @Test
    void aSeedGivesTheSameCasesWhateverTheThreadsAndShardsSplitThem() {
        List<String> whole = queries("one", "--num-threads", 1);
        assertThat(whole).hasSizeGreaterThan(80).isEqualTo(queries("three", "--num-threads", 3));
        List<String> first = queries("first", "--shard", "0/2");
        assertThat(first).isNotEmpty().hasSizeLessThan(whole.size());
        assertThat(Lists.concat(first, queries("second", "--shard", "1/2"))).containsExactlyInAnyOrderElementsOf(whole);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void needsOnlyRightsOnItsPrefixAndLeavesTheServerAsItWas(String dbms) throws Exception {
        try (Session admin = Servers.admin(Servers.server(dbms))) {
            for (String statement : List.of(
                    "CREATE USER guest@localhost IDENTIFIED BY 'pass-word-1'",
                    "GRANT ALL ON `mine\\_%`.* TO guest@localhost",
                    "CREATE DATABASE mine_0",
                    "CREATE TABLE mine_0.t0 (c INT)")) {
                admin.execute(statement);
            }
            List<List<String>> databases = admin.text("SHOW DATABASES");
            List<List<String>> variables = admin.text("SHOW GLOBAL VARIABLES");
            Cli run = Cli.run(
                    dbms,
                    Servers.options(dbms),
                    "--username",
                    "guest",
                    "--password",
                    "pass-word-1",
                    "--database-prefix",
                    "mine",
                    "--output-dir",
                    folder,
                    "--random-seed",
                    3,
                    "--max-generated-databases",
                    3,
                    "--num-queries",
                    60,
                    "--json");
            assertThat(run.json().get(0).get("checks").getAsInt()).as(run.err()).isGreaterThan(30);
            assertThat(admin.text("SHOW DATABASES")).isEqualTo(databases);
            assertThat(admin.text("SHOW GLOBAL VARIABLES")).isEqualTo(variables);
            assertThat(admin.text("SHOW TABLES FROM mine_0")).containsExactly(List.of("t0"));
            assertThat(run.out() + run.err() + Files.readString(folder.resolve("summary.json")))
                    .doesNotContain("pass-word-1");
            assertThat(Cli.run(
                                    dbms,
                                    Servers.options(dbms),
                                    "--username",
                                    "guest",
                                    "--password",
                                    "pass-word-1",
                                    "--output-dir",
                                    folder)
                            .err())
                    .contains("--database-prefix");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"INT", "TERM"})
    @ShortWaits
    void aSignalWritesTheSummaryAndLeavesNothingBehind(String signal) throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("tmp"));
        Path log = folder.resolve("log");
        Pending.leaveKnownBug(folder.resolve("out"));
        Process tool = Cli.start(temporary, log, "mariadb", "--output-dir", folder.resolve("out"), "--random-seed", 4);
        try {
            Cli.await("the first checks", () -> Files.readString(log).contains(" checks ("));
            Cli.await(
                    "the known bug",
                    () -> !Pending.knownBug(folder.resolve("out")).isEmpty());
            List<ProcessHandle> children = tool.descendants().toList();
            new ProcessBuilder("sh", "-c", "kill -" + signal + " " + tool.pid())
                    .start()
                    .waitFor();
            assertThat(tool.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(tool.exitValue()).isEqualTo(1);
            assertThat(Files.readString(log)).contains("New findings");
            assertThat(OutputFolder.summary(folder.resolve("out")).runs())
                    .singleElement()
                    .matches(Summary.Run::finished);
            assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(temporary).isEmptyDirectory();
        } finally {
            tool.destroyForcibly();
        }
    }
}
