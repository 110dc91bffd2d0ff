package eriq.script;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Session;
import eriq.sql.Lists;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Servers;
import eriq.text.Lexer;
import eriq.text.Splitter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Dumps that the vendors' own tools wrote, against the scripts that made their databases. */
@Tag("server")
class DumpTest {
    private static final Path DUMPS = Cases.FOLDER.resolve("dumps");

    @TempDir
    Path folder;

    /** A server of its own, since the source scripts need an administrator and change what others would see. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        mysql    | mysql    | bytes, `Order Lines`, parts, totals
        mariadb  | mysql    | bytes, `Order Lines`, parts, totals
        postgres | postgres | public.events, archive.events, archive.parts, archive.low, totals
        sqlite3  | sqlite3  | "Order Lines", parts, totals, sqlite_stat1, (SELECT typeof(any_value) FROM parts)
        """)
    void eachTableHasTheRowsOfItsSource(String dbms, String source, String tables) throws Exception {
        Provider provider = Servers.provider(dbms);
        try (Server server = Server.start(provider, Servers.release(dbms).install(line -> {}, List.of()), "eriq");
                Session original = Servers.admin(server)) {
            Dump dump = new Dump(DUMPS.resolve(dbms + ".sql"), server, provider.dialect());
            assertThat(dump.load())
                    .allMatch(problem -> problem.matches(".*(beyond its database|Access denied|generated column).*"));

            original.execute(provider.createDatabase("shop").replace("CREATE SCHEMA shop", ""));
            original.execute(provider.useDatabase("shop").replace("SET search_path = shop", ""));
            for (String statement : Lists.concat(
                    provider.sessionSettings(), statements(DUMPS.resolve("source." + source + ".sql"), provider))) {
                original.execute(statement);
            }

            for (String table : tables.split(", ")) {
                String query = "SELECT * FROM " + table;
                assertThat(dump.playback()
                                .bench()
                                .session()
                                .rows(dump.playback()
                                        .mapped(dump.renamed(query), 0)
                                        .sql())
                                .lines())
                        .as(table)
                        .isNotEmpty()
                        .containsExactlyInAnyOrderElementsOf(
                                original.rows(query).lines());
            }
            dump.playback().close();
        }
    }

    private static List<String> statements(Path file, Provider provider) throws IOException {
        List<String> statements = new ArrayList<>();
        Splitter splitter = new Splitter(provider.lexer(), new Splitter.Listener() {
            @Override
            public void statement(String sql, int line) {
                statements.add(sql);
            }

            @Override
            public void fault(String cause, int line) {
                throw new AssertionError(cause);
            }
        });
        Files.readAllLines(file).forEach(line -> splitter.feed(line, 1));
        return statements;
    }

    @Test
    void anyBytesSurviveWhereverTheFileIsCutIntoChunks() throws IOException {
        Random random = new Random(7);
        byte[] value = new byte[100_000];
        random.nextBytes(value);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes("INSERT INTO t VALUES ('".getBytes(StandardCharsets.US_ASCII));
        for (byte part : value) {
            int escaped = "\0\n\r\\'\032".indexOf(part);
            file.writeBytes(escaped < 0 ? new byte[] {part} : new byte[] {'\\', (byte) "0nr\\'Z".charAt(escaped)});
        }
        file.writeBytes("');".getBytes(StandardCharsets.US_ASCII));
        List<String> read = new ArrayList<>();

        Script.read(
                Files.write(folder.resolve("a.sql"), file.toByteArray()), Lexer.MYSQL, 0, (sql, line) -> read.add(sql));

        assertThat(read)
                .containsExactly("INSERT INTO t VALUES ( X'" + HexFormat.of().formatHex(value) + "')");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        a.test | do_execsql_test 1.1 {~SELECT 1;~} {1} | Tcl tests
        a.sql  | PGDMP1                                | pg_restore
        a.sql  | BZh91AY                               | compressed
        """)
    void aFormatThatIsNotReadIsNamed(String name, String text, String said) throws IOException {
        Path file = Files.writeString(folder.resolve(name), text.replace('~', '\n'));

        assertThat(List.of(
                        Cli.run("check", "sqlite3", file),
                        Cli.run("sqlite3", "--corpus", file),
                        Cli.run("queries", "sqlite3", "--data", file, file)))
                .allSatisfy(run -> {
                    assertThat(run.status()).isEqualTo(2);
                    assertThat(run.err()).contains("ERIQ does not read", said);
                });
    }
}
