package eriq.report;

import eriq.Internal;
import eriq.db.ReplayResult;
import org.jspecify.annotations.Nullable;

/**
 * How a case fared on the baseline that {@code --against} named.
 *
 * @param error why the baseline cannot run the case, where the pattern is {@code error}
 */
public record Against(
        String server,
        String pattern,
        @Nullable String error,
        @Internal @Nullable String result) {
    /** One that is judged by its pattern alone. */
    public Against(String server, String pattern, @Nullable String error) {
        this(server, pattern, error, null);
    }

    History.Entry asRelease() {
        return new History.Entry(server, pattern, error).judged(replayResult());
    }

    private ReplayResult replayResult() {
        return ReplayResult.of(result, pattern);
    }

    boolean passes() {
        return replayResult() == ReplayResult.PASSES;
    }

    public boolean fails() {
        return replayResult() == ReplayResult.FAILS;
    }

    /** A few words, for a list. */
    public String brief() {
        return switch (replayResult()) {
            case CANNOT_RUN -> server + " cannot run it";
            case FAILS -> "also fails on " + server;
            case PASSES -> "passes on " + server;
            case OTHER_ROWS -> "other rows on " + server;
            case AGREES, NOT_REPRODUCED -> "the variants agree on " + server;
        };
    }

    public String sentence() {
        String baseline = "the baseline, " + server;
        return switch (replayResult()) {
            case CANNOT_RUN ->
                "The baseline, " + server + ", cannot run this case, so it is undecided whether the fault is new: "
                        + error;
            case FAILS -> "The case also fails on " + baseline + ".";
            case PASSES -> "The case passes on " + baseline + ".";
            case OTHER_ROWS ->
                "The case gives other wrong rows on " + baseline + ", so it is undecided whether the fault is new.";
            case AGREES, NOT_REPRODUCED ->
                "The variants agree on " + baseline + ". Whether those rows are right is not known.";
        };
    }
}
