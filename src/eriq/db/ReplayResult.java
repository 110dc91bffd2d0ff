package eriq.db;

import eriq.Internal;
import eriq.result.Comparison;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a replay says about the server that it ran on. */
@Internal
public enum ReplayResult {
    /** Every variant returns the right rows or, for a crash, none crashes. */
    PASSES,
    FAILS,
    /** The variants agree, and it is not known which rows are right. */
    AGREES,
    /** The rows are neither the right ones nor the wrong ones that the case is known for. */
    OTHER_ROWS,
    /** There is no crash, but neither was there one on the release where it was found. */
    NOT_REPRODUCED,
    /** The server lacks the case's syntax or its switch. */
    CANNOT_RUN;

    /** For a case that has no right rows because it needs none, and for results that were stored without a judgement. */
    public static ReplayResult of(String pattern) {
        return switch (pattern) {
            case Comparison.CONSISTENT -> PASSES;
            case Outcome.ERROR -> CANNOT_RUN;
            default -> FAILS;
        };
    }

    /** The result that a stored {@link #word} stands for, or else that of the pattern. */
    public static ReplayResult of(@Nullable String word, String pattern) {
        return Stream.of(values())
                .filter(result -> result.word().equals(word))
                .findFirst()
                .orElseGet(() -> of(pattern));
    }

    /** The spelling in JSON. */
    public String word() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Null where that is not known. */
    public @Nullable Boolean affected() {
        return (this == PASSES || this == FAILS) ? Boolean.valueOf(this == FAILS) : null;
    }

    /** Whether the server is known not to return the right rows. */
    public boolean isWrong() {
        return this == FAILS || this == OTHER_ROWS;
    }
}
