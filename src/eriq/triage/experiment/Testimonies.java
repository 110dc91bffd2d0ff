package eriq.triage.experiment;

import eriq.Internal;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.result.RowText;
import eriq.result.Rows;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Puts what a witness returned into words. */
@Internal
public final class Testimonies {
    private static final int ROWS_IN_A_SENTENCE = 4;

    private Testimonies() {}

    /** The sentence lacks only the rows. The results are those of the variants, by name. */
    public static Evidence.Testimony of(
            Evidence.Witness witness, String sentence, Rows rows, Map<String, Rows> results) {
        List<String> wrong = results.keySet().stream()
                .filter(name -> !Objects.requireNonNull(results.get(name)).matches(rows))
                .toList();
        boolean own = wrong.size() == results.size() && rows.size() <= Diagnosis.MOST_EXPECTED_ROWS;
        return new Evidence.Testimony(
                witness, sentence + " " + excerpt(rows) + ".", wrong, own ? RowText.lines(rows) : null);
    }

    static String excerpt(Rows rows) {
        return rows.size() == 0
                ? "no rows"
                : RowText.lines(rows).stream().limit(ROWS_IN_A_SENTENCE).collect(Collectors.joining(", "))
                        + (rows.size() > ROWS_IN_A_SENTENCE
                                ? " and " + (rows.size() - ROWS_IN_A_SENTENCE) + " more"
                                : "");
    }
}
