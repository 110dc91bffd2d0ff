package eriq.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.run.CaseChecker;
import eriq.support.Cases;
import eriq.support.Cli;
import eriq.support.Pending;
import eriq.text.CaseFile;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class ReportsTest {
    private static final String MARKUP = "</pre></template><img src=x onerror=\"document.title=1\"> ]]> ``` &amp;";
    private static final Path STORED = Path.of("test", "formats", "1");

    @TempDir
    Path folder;

    /** The stored sample, with markup in one finding's SQL, values and title. */
    private List<Finding> withMarkup() throws IOException {
        Cli.run("report", "--output-dir", folder, STORED);
        Path file = folder.resolve("findings")
                .resolve(OutputFolder.findings(folder).get(0).id())
                .resolve("finding.json");
        JsonObject finding = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
        finding.addProperty("title", MARKUP + "\u0001");
        finding.getAsJsonObject("script").addProperty("referencing", "SELECT '" + MARKUP + "' FROM x");
        finding.getAsJsonObject("diagnosis")
                .getAsJsonArray("variants")
                .get(0)
                .getAsJsonObject()
                .getAsJsonArray("rows")
                .add(MARKUP);
        Files.writeString(file, finding.toString());
        Cli.run("report", "--output-dir", folder);
        return OutputFolder.findings(folder);
    }

    @Test
    void aFolderOfFormatOneOpensWhole() {
        assertThat(Cli.run("report", "--output-dir", folder, STORED).status()).isEqualTo(1);
        assertThat(OutputFolder.findings(folder)).hasSize(4).isEqualTo(OutputFolder.findings(STORED));
        assertThat(OutputFolder.summary(folder)).isEqualTo(OutputFolder.summary(STORED));
        assertThat(Cli.run("report", "--output-dir", folder, "--known", STORED).status())
                .isZero();
    }

    @Test
    void otherCasesEvidenceAndHistoriesOpenWhole() {
        Path stored = Path.of("test", "formats", "1-with-cases");
        Cli.run("report", "--output-dir", folder, stored);
        assertThat(OutputFolder.findings(folder))
                .isEqualTo(OutputFolder.findings(stored))
                .anyMatch(Finding::isRegression)
                .flatExtracting(Finding::allCases)
                .hasSize(3)
                .allMatch(held -> held.history() != null && held.diagnosis().evidence() != null);
        assertThat(CaseChecker.files(folder)).hasSize(3);
    }

    @Test
    @Tag("server")
    void mergingGroupsFindingsAddsCountsAndCanBeRepeated(@TempDir Path shards) throws IOException {
        CaseFile shared = Cases.file("paper/mdev40245_distinct_order");
        Pending.triage("mariadb", shards.resolve("a"), List.of(shared, Cases.file("paper/mdev40252_json_boolean")));
        Pending.triage("mariadb", shards.resolve("b"), List.of(shared));
        for (int round = 0; round < 2; round++) {
            Cli.run("report", "--output-dir", folder, shards.resolve("a"), shards.resolve("b"));
            assertThat(OutputFolder.findings(folder))
                    .extracting(Finding::occurrences)
                    .containsExactlyInAnyOrder(2L, 1L);
            assertThat(OutputFolder.summary(folder).runs()).hasSize(2);
        }
        Pending.triage("mariadb", shards.resolve("b"), List.of(shared));
        Cli.run("report", "--output-dir", folder, shards.resolve("b"));
        assertThat(OutputFolder.findings(folder))
                .extracting(Finding::occurrences)
                .containsExactlyInAnyOrder(3L, 1L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"format": 1, "id"  | is damaged
            {"format": 1}       | the key 'id' is missing
            {"format": 2}       | newer release
            """)
    void aDamagedFindingIsNamed(String content, String cause, @TempDir Path source) throws IOException {
        Files.writeString(Files.createDirectories(source.resolve("findings/a")).resolve("finding.json"), content);
        Cli run = Cli.run("report", "--output-dir", folder, source);
        assertThat(run.err().lines()).singleElement().asString().contains("finding.json", cause);
        assertThat(run.status()).isEqualTo(cause.equals("newer release") ? 2 : 0);
    }

    @Test
    void markupStaysTextInXmlAndMarkdown() throws Exception {
        List<Finding> findings = withMarkup();
        Document xml = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(folder.resolve("junit.xml").toFile());
        assertThat(xml.getElementsByTagName("failure").getLength())
                .isEqualTo(findings.stream().filter(Finding::isBug).count());
        assertThat(xml.getElementsByTagName("skipped").getLength()).isEqualTo(1);
        assertThat(xml.getDocumentElement().getTextContent()).contains(MARKUP);
        assertThat(BugReport.markdown(findings.get(0)))
                .startsWith("# \\</pre\\>\\</template\\>\\<img")
                .contains("````\nVIEW: ");
    }

    @Test
    void thePageWorksInABrowser(@TempDir Path profile) throws Exception {
        Optional<Path> chromium = Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(directory -> Path.of(directory, "chromium"))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(chromium.isPresent() || System.getenv("CI") != null, "chromium is not on the PATH");
        Cli.run(
                "mark",
                "--output-dir",
                folder,
                withMarkup().get(0).id(),
                "filed",
                "--note",
                MARKUP + "</script>",
                "--link",
                "https://example.org/\"><img/src=x>");
        String script = Files.readString(Path.of("test", "eriq", "report", "use-report.js"));
        Path page = Files.writeString(
                folder.resolve("used.html"),
                Files.readString(folder.resolve("report.html"))
                        .replace("</body>", "<script>" + script + "</script></body>"));
        List<String> command = new ArrayList<>(List.of(
                chromium.orElseThrow().toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + profile,
                "--virtual-time-budget=1000",
                "--dump-dom",
                page.toUri().toString()));
        if (System.getProperty("user.name").equals("root")) {
            command.add(1, "--no-sandbox");
        }
        Process browser = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String dom = new String(browser.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        browser.waitFor();
        assertThat(dom)
                .contains(
                        "<output>ranked=1234 images=0 markup=true marked=true narrow=true copied=true explained=1 filed=1 found=1 sorted=true linked=true</output>");
    }

    @Test
    void rightRowsStatementsAndJudgedHistoriesOpenWhole() {
        List<Finding> findings = OutputFolder.findings(Path.of("test", "formats", "1-with-statements"));
        assertThat(findings).hasSize(2).allSatisfy(finding -> {
            assertThat(finding.diagnosis().statement().right().rows())
                    .isEqualTo(finding.diagnosis().expected());
            assertThat(finding.history().releases())
                    .singleElement()
                    .extracting(History.Entry::affected, History.Entry::script)
                    .containsExactly(false, "right");
            assertThat(finding.isFixedOnNewest()).isTrue();
        });
    }
}
