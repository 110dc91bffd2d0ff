package eriq.script;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Session;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Soundness;
import eriq.report.OutputFolder;
import eriq.result.Rows;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people have them, on real servers. */
@Tag("server")
class InputsTest {
    private static final Path INPUTS = Cases.FOLDER.resolve("inputs");

    @TempDir
    Path folder;

    private static Cli check(String dbms, Object... files) {
        return Cli.run(
                "check",
                dbms,
                "--json",
                Servers.provider(dbms).isLibrary() ? List.of() : Servers.options(dbms),
                List.of(files));
    }

    private static List<String> results(Cli run) {
        return run.json().stream()
                .map(line -> line.get(line.has("label") ? "label" : "pattern").getAsString())
                .toList();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private List<Input> read(String dbms, String name, String text, List<String> notices) throws IOException {
        Target target = Servers.target(dbms);
        return Inputs.read(write(name, text), target.dialect(), target::server, notices::add);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        mariadb  | drop_if_exists.sql          | explained  | Hidden digits
        mariadb  | column_list.sql             | explained  | Hidden digits
        mariadb  | dump_as_setup.sql           | explained  | Hidden digits
        mariadb  | tracker_script.sql          | explained  | Hidden digits
        mariadb  | mysqltest.test              | explained  | Hidden digits
        mariadb  | sqllogictest.test           | explained  | Hidden digits
        mariadb  | client_transcript.txt       | bug        | "wrong":["VIEW","CTE"]
        postgres | equal_numerics.postgres.sql | explained  | Equal values
        postgres | dollar_quotes.postgres.sql  | consistent | (2)
        duckdb   | shared_sequence.duckdb.sql  | explained  | NEXTVAL
        """)
    void eachInputGivesItsResultHoweverItIsSaved(String dbms, String name, String result, String shown)
            throws IOException {
        String text = Files.readString(INPUTS.resolve(name));
        Cli run = check(
                dbms,
                INPUTS.resolve(name),
                Files.writeString(
                        folder.resolve("wide-" + name),
                        "\uFEFF" + text.replace("\n", "\r\n"),
                        StandardCharsets.UTF_16LE),
                write("spaced-" + name, text.replace("\n", " \t\r").replace(" FROM ", "\u00a0 FROM  ")));
        assertThat(results(run)).containsExactly(result, result, result);
        assertThat(run.out().lines()).allMatch(line -> line.contains(shown));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        SET NAMES latin1; CREATE TABLE Stock (id INT AUTO_INCREMENT PRIMARY KEY, qty INT); INSERT INTO Stock SET qty = 0; UPDATE Stock SET qty = 1 | SELECT qty / 3 AS share FROM Stock | SELECT share * 3 FROM x
        CREATE TABLE t (qty INT) SELECT 1 AS qty | SELECT qty / 3 AS share FROM t WHERE EXISTS (SELECT 1 FROM DUAL) | SELECT share * 3 FROM x
        CREATE TABLE t (qty INT); INSERT INTO t VALUES (1) | SELECT qty / 3 AS share FROM t USE INDEX () JOIN t AS u USING (qty) | SELECT share * 3 FROM x
        """)
    void aLegitimateDifferenceStaysOneOrSaysWhatWasNotChecked(String setup, String intermediate, String referencing)
            throws IOException {
        Cli run = check(
                "mariadb",
                write(
                        "case.sql",
                        Cases.line(setup + " | " + intermediate + " | " + referencing)
                                .text()));
        if (intermediate.contains("USING")) {
            assertThat(run.err()).contains("case.sql:5: \"t USE INDEX ()\" is not understood, so these were not run");
        } else {
            assertThat(run.out()).contains("Hidden digits");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    explained | CREATE VIEW a AS SELECT qty / 3 AS s FROM t; CREATE VIEW b AS SELECT * FROM a; SELECT s * 3 FROM b
    explained | WITH a AS (SELECT qty / 3 AS s FROM t), b AS (SELECT * FROM a) SELECT s * 3 FROM b
    explained | CREATE VIEW a AS SELECT qty / 3 AS `Share Of` FROM t; SELECT `share of` * 3 FROM a
    explained | CREATE VIEW a AS SELECT qty / 3 FROM t; SELECT `qty / 3` * 3 FROM a
    explained | CREATE VIEW a AS SELECT qty / 3 AS s FROM t; SELECT GROUP_CONCAT(s * 3 ORDER BY s) FROM a FOR UPDATE
    explained | CREATE VIEW a AS SELECT SYS_GUID() AS s FROM t; SELECT s FROM a
    explained | CREATE TABLE c AS SELECT qty / 3 AS s FROM t;~DROP TABLE t; SELECT s * 3 FROM c
    bug       | ~Create a view and query it~CREATE VIEW v AS SELECT 5 AS k FROM t; SELECT MIN(k) FROM t LEFT JOIN v ON 0
    bug       | CREATE VIEW v AS SELECT 1; ALTER VIEW v AS SELECT 5 AS k FROM t; RENAME TABLE v TO w; SELECT MIN(k) FROM t LEFT JOIN w ON 0
    """)
    void everydayScriptsGetTheRightLabel(String label, String script) throws IOException {
        Path file = write(
                "a.sql",
                "CREATE TABLE t (qty INT, global INT); INSERT INTO t VALUES (1, 1);\n" + script.replace('~', '\n')
                        + ";\n");
        assertThat(results(check("mariadb", file))).containsOnly(label);
    }

    @Test
    void aCaseWithAnyGrammarIsReducedAndWhatIsOpaqueIsDropped() throws IOException {
        Path file = write("case.sql", """
            CREATE TABLE `Orders` (`id` INT NOT NULL AUTO_INCREMENT, `key` VARCHAR(9) DEFAULT 'it''s', made DATE, PRIMARY KEY (`id`)) ENGINE=InnoDB;
            INSERT INTO `Orders` (made) VALUES ('2020-01-02'), (NULL);
            DELIMITER //
            CREATE FUNCTION twice(n INT) RETURNS INT DETERMINISTIC BEGIN RETURN 2 * n; END//
            DELIMITER ;
            CREATE VIEW report (k, doubled) AS SELECT 5, twice(id) FROM `Orders` WHERE `key` SOUNDS LIKE 'its';
            SELECT MIN(report.k) FROM `Orders` LEFT JOIN report ON 0\\G
            """);
        Cli.run("triage", "mariadb", Servers.options("mariadb"), "--output-dir", folder.resolve("out"), file);
        assertThat(OutputFolder.findings(folder.resolve("out"))).singleElement().satisfies(finding -> {
            assertThat(finding.diagnosis().wrong()).containsExactly("VIEW", "CTE");
            assertThat(finding.caseFile().text()).doesNotContain("SOUNDS", "twice", "AUTO_INCREMENT");
            assertThat(finding.source().origin()).isEqualTo("the file case.sql:7");
        });
    }

    @ParameterizedTest
    @CsvSource({
        "mariadb,paper/mdev40252_json_boolean",
        "mysql,public/my120302_year_union_selfjoin",
        "mysql,paper/my120844_dayname",
        "duckdb,duckdb/asof_internal_error"
    })
    void aFindingsOwnFilesReadBackToIt(String dbms, String name) {
        List<Object> options = List.of(
                dbms,
                dbms.equals("duckdb") ? List.of("--server-version", "1.5.6") : Servers.options(dbms),
                "--json",
                "--output-dir",
                folder);
        String id = Cli.run("triage", options, Cases.FOLDER.resolve(name + ".sql"))
                .json()
                .get(0)
                .get("finding")
                .getAsString();
        List<Path> files = Stream.of("repro.sql", "mtr.test", "report.md")
                .map(folder.resolve("findings").resolve(id)::resolve)
                .filter(Files::exists)
                .toList();
        List<JsonObject> lines = Cli.run("triage", options, files).json();
        assertThat(lines)
                .extracting(line -> line.get("file").getAsString())
                .containsAll(files.stream().map(Path::toString).toList());
        assertThat(lines).extracting(line -> line.get("finding").toString()).containsOnly('"' + id + '"');
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        mariadb  | a.md   | Create a table.~```sql~CREATE TABLE t (a INT);~```~Then:~```~SELECT * FROM (SELECT a FROM t) AS d;~```        | SELECT a FROM t | SELECT * FROM x AS d
        mariadb  | a.txt  | h3. Bug~{code:sql}CREATE TABLE t (a INT);~WITH w AS (SELECT a FROM t) SELECT w.a FROM w;{code}                 | SELECT a FROM t | SELECT w.a FROM x AS w
        mariadb  | a.log  | --java.lang.AssertionError: it's~-- seed value: 1~USE database0; -- 0ms~CREATE TABLE t(a INT); -- 9ms~CREATE TABLE t(b INT);~CREATE VIEW v AS SELECT a FROM database0.t;~-- SELECT a FROM v; | SELECT a FROM t | SELECT a FROM x
        mariadb  | a.sql  | /*M!999999\\- enable the sandbox mode */~CREATE TABLE t (a INT);~/*!50001 CREATE ALGORITHM=MERGE */~/*!50013 DEFINER=`u`@`h` SQL SECURITY DEFINER */~/*!50001 VIEW `v` AS select a from t */;~SELECT a FROM v; | select a from t | SELECT a FROM x
        postgres | a.sql  | \\restrict k~SELECT pg_catalog.set_config('search_path', '', false);~CREATE TABLE public.t (a text);~ALTER TABLE public.t OWNER TO u;~COPY public.t (a) FROM stdin;~it's~\\N~\\.~CREATE TABLE public.c AS SELECT a FROM public.t;~SELECT a FROM c; | SELECT a FROM t | SELECT a FROM x
        postgres | a.txt  | shop=# CREATE TABLE t (a int);~CREATE TABLE~shop=# SELECT a FROM~shop-# (SELECT a FROM t) d;~ a~---~(0 rows) | SELECT a FROM t | SELECT a FROM x d
        sqlite3  | a.sql  | PRAGMA foreign_keys=OFF;~BEGIN TRANSACTION;~CREATE TABLE t(a);~CREATE VIEW v AS SELECT a FROM t;~COMMIT;~.mode box~SELECT a FROM v; | SELECT a FROM t | SELECT a FROM x
        duckdb   | a.test | foreach type INT BIGINT~~statement ok~CREATE TABLE t (a ${type}); CREATE VIEW v AS FROM t~~statement error~DROP TABLE t~----~~query I~FROM v~----~~endloop | FROM t | FROM x
        """)
    void eachFormatGivesItsCase(String dbms, String name, String text, String intermediate, String referencing)
            throws IOException {
        assertThat(read(dbms, name, text.replace('~', '\n'), new ArrayList<>()))
                .singleElement()
                .satisfies(input -> {
                    assertThat(List.of(input.file().intermediate(), input.file().referencing()))
                            .containsExactly(intermediate, referencing);
                    try (Runner runner = new Runner(Servers.target(dbms))) {
                        assertThat(runner.replay(input.file()).agreed().map(Rows::size))
                                .contains(text.contains("COPY") ? 2 : 0);
                    }
                });
    }

    @Test
    void nothingInAScriptReachesOutsideItsDatabase() throws Exception {
        try (Session admin = Servers.admin(Servers.server("mariadb"))) {
            admin.execute(
                    "CREATE DATABASE shop; CREATE TABLE shop.kept (a INT); CREATE DATABASE other; CREATE TABLE other.kept (a INT)");
            try {
                List<String> notices = new ArrayList<>();
                List<Input> cases = read("mariadb", "a.test", """
                    DROP DATABASE shop;
                    USE shop;
                    DROP TABLE IF EXISTS shop.kept;
                    DROP TABLE other.kept;
                    SET GLOBAL div_precision_increment = 9;
                    /*!40000 SET @@global.div_precision_increment = 9 */;
                    CREATE USER stranger;
                    SELECT 1 INTO OUTFILE 'written';
                    CREATE PROCEDURE p() BEGIN DROP DATABASE other; END; CALL p();
                        EXECUTE IMMEDIATE 'DROP DATABASE other';
                    --exec touch %1$s
                    system touch %1$s;
                    SELECT * FROM (SELECT 1 AS a) AS d;
                    """.formatted(folder.resolve("touched")), notices);
                assertThat(cases)
                        .singleElement()
                        .satisfies(input -> assertThat(input.file().setup()).isEmpty());
                assertThat(String.join("\n", notices))
                        .contains(
                                "skipped line 4: error 1142",
                                "skipped lines 5-6: error 1227",
                                "skipped lines 9-10: error 1044");
                assertThat(
                                admin.text(
                                        "SELECT COUNT(*), @@global.div_precision_increment, (SELECT COUNT(*) FROM mysql.user WHERE user = 'stranger') FROM information_schema.tables WHERE table_name = 'kept'"))
                        .containsExactly(List.of("2", "4", "0"));
                assertThat(folder.resolve("touched")).doesNotExist();
            } finally {
                admin.execute("DROP DATABASE shop; DROP DATABASE other");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
    sqlite3  | strftime('%f')
    sqlite3  | random()
    postgres | clock_timestamp()
    duckdb   | uuid()
    """)
    void aVolatileFunctionIsNeverABug(String dbms, String call) throws IOException {
        assertThat(results(check(dbms, write("a.sql", "CREATE VIEW v AS SELECT " + call + " AS a; SELECT a FROM v;"))))
                .singleElement()
                .isIn("explained", "consistent");
    }

    @Test
    void aBareNullIsNoBugWhereTypesAreStrict() throws IOException {
        assertThat(check(
                                "duckdb",
                                write("a.sql", "SELECT * FROM (SELECT NULL AS a) AS d UNION ALL SELECT TRUE;"),
                                "--server-version",
                                "1.5.6")
                        .out())
                .contains("Untyped literals");
    }

    @Test
    void historyReadsAScriptToo() throws IOException {
        Path file = write("a.sql", "CREATE VIEW v AS SELECT 1 AS a;\nSELECT a FROM v;\n");
        JsonObject line = Cli.run("history", "sqlite3", "--json", "--versions", "3.55.0", file)
                .json()
                .get(0);
        assertThat(line.get("file").getAsString()).endsWith("a.sql:2");
        assertThat(line.get("releases").toString()).contains("consistent");
    }

    @Test
    void aScriptWithoutACaseIsNoPass() throws IOException {
        Cli run = check("mariadb", write("a.sql", "CREATE TABLE t (a INT);\nSELECT a FROM t;\n"));
        assertThat(run.err()).contains("skipped line 2: a query on no view", "there is no case");
        assertThat(run.status()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        mysql    | raw_binary.mysql.sql                | 2
        postgres | identity.postgres.sql               | 2
        mysql    | sqlancer_content.mysql.log          | 0 0
        mysql    | sqlancer_size.mysql.log             | 0
        mysql    | sqlancer_reduced.mysql.log          | 0
        mysql    | error_scope.mysql.test              | 1
        mysql    | terminator.mysql.test               | 0
        mysql    | let_and_eval.mysql.test             | 1
        mysql    | general.mysql.log                   | 0
        sqlite3  | skipif.sqlite3.test                 | 0
        sqlite3  | prompts.sqlite3.txt                 | 0
        sqlite3  | statistics_and_brackets.sqlite3.sql | 2
        duckdb   | foreach.duckdb.test                 | 1
        duckdb   | prompts.duckdb.txt                  | 0
        postgres | prompts.postgres.txt                | 0
        """)
    void eachFileGivesItsCasesWithAllTheirRows(String dbms, String name, String rowCounts) {
        Target target = Servers.target(dbms);
        try (Runner runner = new Runner(target)) {
            assertThat(Inputs.read(INPUTS.resolve(name), target.dialect(), target::server, notice -> {}))
                    .allMatch(input -> input.losses().isEmpty())
                    .map(input -> String.valueOf(
                            runner.replay(input.file()).agreed().orElseThrow().size()))
                    .containsExactly(rowCounts.split(" "));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mysql", "mariadb"})
    void aServerThatTheToolStartsMakesEveryTableOfAVersionedDump(String dbms) {
        assertThat(results(Cli.run("check", dbms, "--json", INPUTS.resolve("versioned_comments.sql"))))
                .hasSize(4)
                .containsOnly("consistent");
    }

    @Test
    void sqlitesStatisticsArePartOfTheCase() {
        Target target = Servers.target("sqlite3");

        assertThat(Inputs.read(
                                INPUTS.resolve("statistics_and_brackets.sqlite3.sql"),
                                target.dialect(),
                                target::server,
                                notice -> {})
                        .get(0)
                        .file()
                        .setup())
                .containsSubsequence("INSERT INTO sqlite_stat1 VALUES('t','i','2 2')", "ANALYZE sqlite_master");
    }

    @Test
    void aQueryAlsoRunsAsItWasWritten() {
        assertThat(results(Cli.run(
                        "check",
                        "duckdb",
                        "--json",
                        "--server-version",
                        "1.3.2",
                        INPUTS.resolve("as_materialized.duckdb.md"))))
                .containsExactly("bug");
    }

    @Test
    void aLostAffinityIsExplained() {
        assertThat(results(check("sqlite3", INPUTS.resolve("lost_affinity.sqlite3.sql"))))
                .containsExactly("explained");
    }

    @Test
    void aRollupIsUnderstoodInFull() {
        Dialect dialect = Servers.provider("postgres").dialect();

        assertThat(Soundness.unread(dialect.parser()
                        .parse(Inputs.marked(INPUTS.resolve("rollup.postgres.sql"), dialect)
                                .file())))
                .isEmpty();
    }

    @Test
    void aCaseThatLostRowsIsNotCalledConsistent() throws IOException {
        Cli run = check(
                "sqlite3",
                write(
                        "a.sql",
                        "CREATE TABLE t (a INT);\nINSERT INTO t VALUES (1, 2);\nSELECT * FROM (SELECT a FROM t) AS d;"));

        assertThat(results(run)).containsExactly("incomplete");
        assertThat(run.out()).contains("rows of t (line 2");
    }

    @Test
    void aCorpusNamesWhatItLosesAndKnowsADumpByItsStatements() throws IOException {
        write("lossy.sql", "CREATE TABLE t (a INT);\nINSERT INTO t VALUES (1, 2);\nSELECT random() FROM t;");

        Cli run = Cli.run(
                "postgres",
                Servers.options("postgres"),
                "--corpus",
                INPUTS.resolve("dump_with_options"),
                "--corpus",
                folder.resolve("lossy.sql"),
                "--max-generated-databases",
                3,
                "--output-dir",
                folder.resolve("out"));

        assertThat(run.err()).contains("lossy.sql:2: rows of t: error", "lossy.sql:3: the query is not deterministic");
        assertThat(OutputFolder.summary(folder.resolve("out")).count("corpusFailing"))
                .isZero();
    }

    @Test
    void aLargeTableIsReducedToo() throws IOException {
        String rows = IntStream.range(0, 2_000).mapToObj(i -> "(" + i + ")").collect(Collectors.joining(", "));
        Path file = write(
                "a.sql",
                Cases.line(
                                "CREATE TABLE t (a INT); INSERT INTO t VALUES " + rows
                                        + " | SELECT 5 AS k FROM t WHERE a = 1234 | SELECT MIN(k) FROM t LEFT JOIN x ON t.a < 0")
                        .text());

        Cli.run("triage", "mariadb", Servers.options("mariadb"), "--output-dir", folder.resolve("out"), file);

        assertThat(OutputFolder.findings(folder.resolve("out")))
                .singleElement()
                .satisfies(finding -> assertThat(finding.script().rows()).isBetween(1, 2));
    }
}
