package eriq.report;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Answer;
import eriq.db.ReplayResult;
import eriq.rank.Ranking;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.store.Store;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryTest {
    private static final Map<Character, String> PATTERNS =
            Map.of('X', "VIEW=CTE!=TEMPT", '.', "consistent", 'e', "error", 'C', "crash");

    /** The releases are 1.8, 1.9, 1.10 and so on, handed in newest first. */
    private static History history(String row) {
        return History.of(
                "case.sql",
                IntStream.range(0, row.length())
                        .map(i -> row.length() - 1 - i)
                        .mapToObj(i -> new History.Entry("1." + (8 + i), PATTERNS.get(row.charAt(i)), null))
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            XXX   | 1.8  |      | false | affects 1.8 to 1.10
            ...   |      |      | false | does not affect 1.8 to 1.10
            ..XX  | 1.10 |      | true  | affects 1.10 to 1.11; not 1.9
            XC..  | 1.8  | 1.10 | false | affects 1.8; crashes 1.9; not 1.10
            X.X   | 1.8  |      | true  | affects 1.8, 1.10; not 1.9
            .X.X. | 1.9  | 1.12 | true  | affects 1.9, 1.11; not 1.8, 1.10, 1.12
            eeXX  | 1.10 |      | false | affects 1.10 to 1.11; not applicable to 1.8 to 1.9
            Xe    | 1.8  |      | false | affects 1.8; not applicable to 1.9
            XeXe. | 1.8  | 1.12 | false | affects 1.8, 1.10; not 1.12; not applicable to 1.9, 1.11
            ee    |      |      | false | not applicable to 1.8 to 1.9
            """)
    void aBugMayComeAndGo(String row, String firstBad, String fixedIn, boolean regression, String summary) {
        History history = history(row);
        assertThat(history.firstBad()).isEqualTo(firstBad);
        assertThat(history.fixedIn()).isEqualTo(fixedIn);
        assertThat(history.isRegression()).isEqualTo(regression);
        assertThat(history.summary()).isEqualTo(summary);
    }

    @Test
    void theBoundariesAreInTheJsonEvenIfThereAreNone() {
        assertThat(Json.line(history(".")))
                .isEqualTo(
                        "{\"file\":\"case.sql\",\"releases\":[{\"version\":\"1.8\",\"pattern\":\"consistent\",\"affected\":false}],"
                                + "\"firstBad\":null,\"fixedIn\":null}");
    }

    @Test
    void aSmallerCaseDoesNotInheritOrPushOutAHistory(@TempDir Path folder) {
        List<Finding> bySize = OutputFolder.findings(Path.of("test", "formats", "1")).stream()
                .sorted(Comparator.comparingInt(finding -> finding.script().characters()))
                .map(finding -> finding.under("one", ""))
                .toList();
        Finding small = bySize.get(0);
        Finding measured =
                bySize.get(bySize.size() - 1).withHistory(history(".X").releases());
        for (List<Finding> order : List.of(List.of(small, measured), List.of(measured, small))) {
            try (OutputFolder output =
                    OutputFolder.open(folder.resolve(String.valueOf(order.get(0).equals(small))))) {
                Store store = new Store(output, new Ranking(), "run", List.of());
                order.forEach(finding -> store.add(finding, ""));
                assertThat(store.get("one").script()).isEqualTo(measured.script());
                assertThat(store.get("one").history()).isEqualTo(measured.history());
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            consistent | (1)     | PASSES
            consistent | (2)     | FAILS
            consistent | (3)     | OTHER_ROWS
            A!=B       | (1) (3) | FAILS
            A!=B       | (3) (4) | OTHER_ROWS
            """)
    void aReplayIsJudgedByItsRows(String pattern, String results, ReplayResult expected) {
        Answer answer =
                new Answer(Optional.of(RowText.rows(List.of("(1)"))), List.of(RowText.rows(List.of("(2)"))), false);
        List<Rows> rows = Stream.of(results.split(" "))
                .map(row -> RowText.rows(List.of(row)))
                .toList();
        assertThat(answer.judge(pattern, rows)).isEqualTo(expected);
        assertThat(Answer.UNDECIDED.judge(pattern, rows))
                .isEqualTo(rows.size() == 1 ? ReplayResult.AGREES : ReplayResult.FAILS);
    }

    @Test
    void aReleaseOnWhichTheVariantsOnlyAgreeIsNeitherAFixNorTheStartOfARegression() {
        Function<String, History.Entry> agreeing =
                version -> new History.Entry(version, "consistent", null).judged(ReplayResult.AGREES);
        History history = History.of(
                "", List.of(agreeing.apply("1.0"), new History.Entry("2.0", "A!=B", null), agreeing.apply("3.0")));
        assertThat(history.fixedIn()).isNull();
        assertThat(history.isRegression()).isFalse();
        assertThat(history.summary()).isEqualTo("affects 2.0; the variants agree on 1.0, 3.0");
    }
}
