package eriq.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Target;
import eriq.db.Version;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Noise;
import eriq.support.Pending;
import eriq.support.Servers;
import eriq.text.CaseFile;
import eriq.text.CaseReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CatalogueTest {
    private static final Path SHIPPED = Path.of("src", "eriq", "catalogue");

    @TempDir
    Path folder;

    private static List<Catalogue.Entry> entries(String dbms) {
        return Json.read(SHIPPED.resolve(dbms).resolve(Catalogue.FILE), Catalogue.Index.class)
                .entries();
    }

    @Test
    void everyShippedCaseHasReproducedAndRecognisesItself() {
        Catalogue catalogue = Catalogue.with(List.of());
        Set<PublicReport> reports = new HashSet<>();
        for (String dbms : List.of("mysql", "mariadb", "duckdb", "sqlite3")) {
            assertThat(entries(dbms).stream().map(Catalogue.Entry::report).distinct())
                    .hasSameSizeAs(new ReportFolder(SHIPPED.resolve(dbms)).files());
            for (Catalogue.Entry entry : entries(dbms)) {
                assertThat(catalogue.reportsLike(entry.finding())).contains(entry.report());
                reports.add(entry.report());
            }
        }
        assertThat(reports)
                .hasSizeGreaterThanOrEqualTo(40)
                .anyMatch(report -> report.verdict().equals("not-a-bug"));
    }

    @Test
    void aFixedReportIsNotLinkedOnALaterRelease() {
        Catalogue.Entry fixed = entries("sqlite3").get(0);
        Finding later =
                Json.read(Json.line(fixed.finding()).replace("SQLite 3.41.0", "SQLite 3.55.0"), "", Finding.class);
        assertThat(fixed.report().verdict()).isEqualTo("fixed");
        assertThat(Catalogue.with(List.of()).reportsLike(later)).isEmpty();
    }

    /** None of these is the catalogue's own case. The last is a defect that it lacks. */
    @ParameterizedTest
    @Tag("server")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mariadb | MDEV-40252       | id INT, body JSON | (1, '{"ok": true}'), (2, '{"ok": false}') | SELECT id, JSON_EXTRACT(body, '$.ok') AS ok FROM items | SELECT id FROM x WHERE ok OR id > 5
            mariadb | MDEV-40245       | kind INT, price INT | (7, 30), (7, 80), (7, 90) | SELECT DISTINCT kind, price * NULLIF(3, 4) AS total FROM items ORDER BY kind, total | SELECT total FROM x
            mysql   | MySQL bug 120302 | id INT, due DATE | (1, '2500-01-01'), (2, '2020-01-01') | SELECT YEAR(due) AS y FROM items UNION SELECT YEAR(due) FROM items WHERE id > 1 | SELECT l.y FROM x AS l JOIN x AS r ON l.y = r.y WHERE l.y > 1999
            mariadb | MDEV-28649       | id INT | (1) | SELECT JSON_ARRAY(TRUE) AS flags FROM items | SELECT flags FROM x
            mariadb |                  | id INT | (1) | SELECT HEX(1) AS h FROM items | SELECT h / 7 FROM x
            """)
    void aFindingIsLinkedToTheReportOfItsDefectAndToNoOther(
            String dbms, String report, String columns, String rows, String intermediate, String referencing)
            throws IOException {
        Pending.triage(
                dbms,
                folder,
                List.of(Cases.line("CREATE TABLE items (" + columns + "); INSERT INTO items VALUES " + rows + " | "
                        + intermediate + " | " + referencing)));
        assertThat(OutputFolder.findings(folder))
                .singleElement()
                .satisfies(finding -> assertThat(Catalogue.with(List.of()).reportsLike(finding))
                        .extracting(PublicReport::name)
                        .isEqualTo(Stream.ofNullable(report).toList()));
    }

    /** A few, or all with {@code -Deriq.catalogue=all}; each on the release that its file names. */
    static Stream<Arguments> reports() {
        boolean all = "all".equals(System.getProperty("eriq.catalogue"));
        return Stream.of("mysql", "mariadb", "duckdb", "sqlite3")
                .flatMap(dbms -> new ReportFolder(SHIPPED.resolve(dbms))
                        .reports().entrySet().stream()
                                .filter(report ->
                                        all || report.getKey().toString().matches(".*(105899|120782|40245)\\.sql"))
                                .map(report -> Arguments.of(report.getKey(), dbms, report.getValue())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("reports")
    @Tag("server")
    void aReportIsRecognisedInNoise(Path file, String dbms, PublicReport report) throws Exception {
        Version release = Version.in(Files.readString(file).replaceFirst("(?s).*reproduces on: \\w+ (\\S+).*", "$1"));
        String server = release.equals(Servers.release(dbms).version()) ? dbms : dbms + ":" + release;
        Target target = Servers.target(server);
        boolean crashes = entries(dbms).stream()
                .anyMatch(entry ->
                        entry.report().equals(report) && entry.finding().kind().equals(Finding.CRASH));
        boolean own = crashes || target.provider().isLibrary();
        CaseFile buried = Noise.around(CaseReader.open(file, target.lexer()).file(), target, crashes);
        Cli.run(
                "triage",
                dbms,
                own ? List.of("--server-version", release) : Servers.options(server),
                "--output-dir",
                folder,
                Files.writeString(folder.resolve("a.sql"), buried.text()));
        assertThat(OutputFolder.findings(folder))
                .flatExtracting(Catalogue.with(List.of())::reportsLike)
                .as(file + " "
                        + OutputFolder.findings(folder).stream()
                                .map(finding ->
                                        finding.cause() + finding.caseFile().text())
                                .toList())
                .contains(report);
    }

    @Test
    @Tag("server")
    void aUsersOwnReportIsLinkedAndMutesNothing(@TempDir Path own) throws IOException {
        Path input = Cases.FOLDER.resolve("suspected/pushdown_union_int.sql");
        Files.writeString(
                own.resolve("a.sql"),
                "-- report: OURS-1\n-- link: https://example.org/1\n-- verdict: not-a-bug\n" + Files.readString(input));
        assertThat(Cli.run("report", "--output-dir", folder, "--catalogue", own).err())
                .contains("the command catalogue writes it");
        assertThat(Cli.run("catalogue", "mariadb", Servers.options("mariadb"), own)
                        .err())
                .contains("1 of 1 reports");
        assertThat(Cli.run(
                                "triage",
                                "mariadb",
                                Servers.options("mariadb"),
                                "--output-dir",
                                folder,
                                "--catalogue",
                                own,
                                input)
                        .status())
                .isEqualTo(1);
        assertThat(Files.readString(folder.resolve("junit.xml")))
                .contains("failures=\"1\"", "Possibly reported as OURS-1 (not-a-bug): https://example.org/1");
    }

    @ParameterizedTest
    @CsvSource({
        "-- report: A,must start with the lines",
        "-- report: A|-- link: https://example.org|-- verdict: maybe,the verdict must be one of"
    })
    void aFaultyHeaderIsNamed(String header, String cause) throws IOException {
        Files.writeString(folder.resolve("a.sql"), header.replace('|', '\n'));
        assertThat(Cli.run("catalogue", "mariadb", folder).err()).contains("a.sql", cause);
    }
}
