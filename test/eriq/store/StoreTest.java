package eriq.store;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.support.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

class StoreTest {
    private static final Finding BUG = Runs.finding(0, 1, 0, 1);

    @TempDir
    Path scratch;

    private Path sees(String folder, String run, Finding finding) {
        Runs.run(scratch.resolve(folder), run, store -> store.add(finding, ""));
        return scratch.resolve(folder);
    }

    private static Cli mark(Path root, Object... words) {
        return Cli.run("mark", "--output-dir", root, List.of(words));
    }

    private static Cli report(Path root, Path... sources) {
        return Cli.run("report", "--output-dir", root, List.of(sources));
    }

    @Test
    void aPartOfAMergedFolderAddsNothingToIt() {
        Path mon = sees("mon", "a", BUG);
        Path tue = sees("tue", "b", BUG);
        Path week = Runs.merge(scratch.resolve("week"), mon, tue);
        for (Path part : List.of(mon, tue)) {
            Path both = Runs.merge(scratch.resolve("with-" + part.getFileName()), week, part);
            assertThat(OutputFolder.summary(both).checks()).isEqualTo(200);
            assertThat(Runs.occurrences(both)).isEqualTo(2);
        }
    }

    @Test
    void aBugThatIsFiledInOneFolderAndFixedInTheMergedOneComesBack() {
        Path mon = sees("mon", "a", BUG);
        mark(mon, BUG.id(), "filed");
        Path week = Runs.merge(scratch.resolve("week"), mon);
        mark(week, BUG.id(), "fixed");
        assertThat(report(week, mon).status()).isZero();
        sees("mon", "b", BUG);
        assertThat(report(scratch.resolve("one"), mon, week).status()).isEqualTo(1);
        assertThat(report(scratch.resolve("other"), week, mon).status()).isEqualTo(1);
        assertThat(report(week, mon).status()).isEqualTo(1);
        assertThat(Runs.json(week, BUG.id()).get("cameBack").getAsBoolean()).isTrue();
        mark(week, BUG.id(), "fixed");
        assertThat(report(week, mon).status()).isZero();
    }

    @Test
    void anIdThatAMergeReplacesStillNamesItsFindingAndItsFolderIsKept() throws IOException {
        Path older = sees("older", "a", BUG);
        Finding reworded = Runs.finding(0, 2, 1, 1);
        mark(older, BUG.id(), "new");
        Path newer = sees("newer", "b", reworded);
        Files.writeString(newer.resolve("findings").resolve(reworded.id()).resolve("notes.txt"), "mine");
        Runs.merge(newer, older);
        assertThat(mark(newer, reworded.id(), "filed").out()).contains(BUG.id() + " is marked filed");
        assertThat(newer.resolve("joined").resolve(reworded.id()).resolve("notes.txt"))
                .hasContent("mine");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1",
                "1-with-cases",
                "1-with-marks",
                "1-merged/mon",
                "1-merged/week",
                "1-with-runs",
                "1-with-statements"
            })
    void everySampleOpensWholeMergesAndCanBeMarked(String name) {
        Path sample = Runs.FORMATS.resolve(name);
        Path inPlace = Runs.copy(sample, scratch.resolve("in-place"));
        Path merged = scratch.resolve("merged");
        List<Finding> findings = OutputFolder.findings(sample);
        report(merged, sample, sample);
        assertThat(OutputFolder.findings(merged)).isEqualTo(findings);
        assertThat(OutputFolder.summary(merged).runs())
                .containsExactlyInAnyOrderElementsOf(
                        OutputFolder.summary(sample).runs());
        for (Finding finding : findings) {
            for (String key : List.of("link", "note", "markedAt", "cameBack")) {
                assertThat(Runs.json(merged, finding.id()).get(key))
                        .isEqualTo(Runs.json(sample, finding.id()).get(key));
            }
        }
        assertThat(mark(inPlace, findings.stream().map(Finding::id).toList(), "fixed")
                        .out()
                        .lines())
                .hasSameSizeAs(findings);
        assertThat(report(merged, inPlace, sample).status())
                .as("nothing has come back")
                .isZero();
        assertThat(OutputFolder.findings(merged)).isEqualTo(findings);
    }

    @Test
    void whatAnEarlierReleaseMergedIsNotCountedAgainButItsGrowthIs() {
        Path week = Runs.copy(Runs.FORMATS.resolve("1-merged/week"), scratch.resolve("week"));
        Path mon = Runs.copy(Runs.FORMATS.resolve("1-merged/mon"), scratch.resolve("mon"));
        report(week, mon);
        assertThat(Runs.occurrences(week)).isEqualTo(5);
        assertThat(OutputFolder.summary(week).runs()).hasSize(3);
        Runs.run(mon, "later", store -> store.seenAgain("mariadb-150abf84dd", List.of(), List.of()));
        report(week, mon);
        assertThat(Runs.occurrences(week)).isEqualTo(6);
        assertThat(Runs.json(week, "mariadb-150abf84dd").get("cameBack").getAsBoolean())
                .isTrue();
    }

    private Path large() {
        Path root = scratch.resolve("large");
        Runs.run(root, "a", store -> IntStream.range(0, 60).forEach(i -> store.add(Runs.finding(i, i, i, i), "")));
        return root;
    }

    private static Map<Path, Object> fileKeys(Path root) throws IOException {
        Map<Path, Object> keys = new TreeMap<>();
        try (Stream<Path> all = Files.walk(root)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                keys.put(root.relativize(file), Files.getLastModifiedTime(file));
            }
        }
        return keys;
    }

    @Test
    void inALargeFolderAMarkWritesOnlyItsFindingsAndTheTwoLists() throws Exception {
        Path root = large();
        List<String> ids =
                OutputFolder.findings(root).stream().map(Finding::id).limit(2).toList();
        Map<Path, Object> before = fileKeys(root);
        Cli run = mark(
                root,
                ids.get(0).substring(0, 15),
                ids.get(1).replace("mariadb-", ""),
                "duplicate",
                "--note",
                "für <b>");
        assertThat(run.err()).isEmpty();
        assertThat(fileKeys(root).entrySet())
                .filteredOn(file -> !file.getValue().equals(before.get(file.getKey())))
                .extracting(file -> file.getKey().toString())
                .containsExactly(
                        "findings/" + ids.get(0) + "/finding.json",
                        "findings/" + ids.get(1) + "/finding.json",
                        "junit.xml",
                        "report.html");
        mark(root, ids.get(1), "fixed");
        Document xml = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(root.resolve("junit.xml").toFile());
        assertThat(Stream.of("failures", "skipped").map(xml.getDocumentElement()::getAttribute))
                .containsExactly("58", "1");
        assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(58);
        assertThat(root.resolve("report.html"))
                .content()
                .containsOnlyOnce("data-status=\"duplicate\"")
                .containsOnlyOnce("data-status=\"fixed\"")
                .contains("für &lt;b&gt;")
                .endsWith("</html>\n");
        report(root);
        assertThat(Runs.json(root, ids.get(0)).get("rank").getAsInt()).isGreaterThan(58);
    }

    @Test
    void aBeginningOfSeveralIdsMarksNothing() {
        Path root = sees("out", "a", BUG);
        sees("out", "b", Runs.finding(1, 1, 0, 1));
        Cli run = mark(root, BUG.id(), "mariadb", "filed");
        assertThat(run.err()).contains("'mariadb' begins 2 ids");
        assertThat(run.status()).isEqualTo(2);
        assertThat(Runs.json(root, BUG.id()).get("status").getAsString()).isEqualTo("new");
    }
}
