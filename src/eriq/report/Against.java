package eriq.report;

import eriq.db.Outcome;
import eriq.db.ReplayResult;
import org.jspecify.annotations.Nullable;

/**
 * How a case fared on the baseline that {@code --against} named.
 *
 * @param error why the baseline cannot run the case, where the pattern is {@code error}
 */
public record Against(
        String server, String pattern, @Nullable String error) {
    boolean passes() {
        return ReplayResult.of(pattern) == ReplayResult.PASSES;
    }

    public boolean fails() {
        return ReplayResult.of(pattern) == ReplayResult.FAILS;
    }

    /** A few words, for a list. */
    public String brief() {
        if (pattern.equals(Outcome.ERROR)) {
            return server + " cannot run it";
        }
        return (passes() ? "consistent on " : "also fails on ") + server;
    }

    public String sentence() {
        return pattern.equals(Outcome.ERROR)
                ? "The baseline, " + server + ", cannot run this case, so it is undecided whether the fault is new: "
                        + error
                : "The case " + (passes() ? "is consistent" : "also fails") + " on the baseline, " + server + ".";
    }
}
