package eriq.triage.experiment;

import eriq.gen.sound.Hazard;
import eriq.report.Explanation;
import eriq.result.Comparison;
import eriq.sql.Case;
import eriq.sql.Query;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Evidence that a column of fixed-scale doubles rounds a value, or drops the sign of a zero. Which expressions get such
 * a column is up to each server, so this asks the server and not the soundness rules.
 */
final class ScaleEvidence {
    private static final Pattern FIXED_SCALE = Pattern.compile("(?i)\\S+ ((?:double|float)\\(\\d+,(\\d+)\\)).*");

    private final Bench bench;
    private final Case test;

    ScaleEvidence(Bench bench, Case test) {
        this.bench = bench;
        this.test = test;
    }

    Optional<Explanation> find() {
        List<String> columns = bench.storedColumns();
        Query unscaled = test.intermediate();
        Optional<Explanation> found = Optional.empty();
        for (int i = 0; i < Math.min(columns.size(), unscaled.outputs().size()); i++) {
            Optional<Explanation> change =
                    change(unscaled.outputs().get(i).name(), FIXED_SCALE.matcher(columns.get(i)));
            if (change.isPresent()) {
                unscaled = unscaled(unscaled, i);
                found = change;
            }
        }
        return found.isPresent() && bench.agreeOn(test.withIntermediate(unscaled)) ? found : Optional.empty();
    }

    /** How storing changes the column, if that is no more than its declared scale allows. */
    private Optional<Explanation> change(String column, Matcher declared) {
        if (!declared.matches()) {
            return Optional.empty();
        }
        String value = bench.target().lexer().quoteName(column);
        String evidence = "The variants agree once I adds 0e0 to " + column + ". Storing it as " + declared.group(1)
                + " changes only ";
        if (agree(value + " + 0e0")) {
            return agree("ATAN2(" + value + ", -1)")
                    ? Optional.empty()
                    : Optional.of(Legitimacy.explanation(Hazard.SIGNED_ZERO, evidence + "the sign of a zero."));
        }
        return agree("ROUND(" + value + " + 0e0, " + declared.group(2) + ")")
                ? Optional.of(Legitimacy.explanation(Hazard.HIDDEN_DIGITS, evidence + "the digits beyond that scale."))
                : Optional.empty();
    }

    private boolean agree(String expression) {
        return bench.runWith("SELECT " + expression + " FROM x").pattern().equals(Comparison.CONSISTENT);
    }

    /** Adding a double of no fixed scale gives the output none either. */
    private Query unscaled(Query query, int position) {
        return Rewriting.outputs(query, (i, output) -> i == position ? bench.asDouble(output) : output);
    }
}
