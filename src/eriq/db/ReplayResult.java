package eriq.db;

import eriq.Internal;
import eriq.result.Comparison;

/** What the pattern of a replay says about the server that it ran on. */
@Internal
public enum ReplayResult {
    PASSES,
    FAILS,
    /** The server cannot run the case. */
    NOT_KNOWN;

    public static ReplayResult of(String pattern) {
        return switch (pattern) {
            case Comparison.CONSISTENT -> PASSES;
            case Outcome.ERROR -> NOT_KNOWN;
            default -> FAILS;
        };
    }
}
