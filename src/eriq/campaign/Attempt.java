package eriq.campaign;

import eriq.db.Outcome;
import eriq.db.ReplayResult;
import eriq.result.Rows;
import java.util.Optional;

/**
 * How a case fared on a server.
 *
 * @param pattern as the comparison spells it, or {@code crash}, {@code internal-error} or {@code error}
 * @param error why the case did not run to its end
 * @param agreed the rows of all variants, if the case passes
 */
public record Attempt(String pattern, Optional<String> error, Optional<Rows> agreed) {

    Attempt(String pattern, Optional<String> error) {
        this(pattern, error, Optional.empty());
    }

    static Attempt of(Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            return new Attempt(
                    failed.internalError().isPresent() ? Outcome.INTERNAL_ERROR : Outcome.ERROR,
                    Optional.of(failed.describe()));
        }
        return new Attempt(outcome.pattern(), Optional.empty(), outcome.agreed());
    }

    public boolean passes() {
        return ReplayResult.of(pattern) == ReplayResult.PASSES;
    }

    /** A case that the server cannot run neither passes nor fails. */
    public boolean fails() {
        return ReplayResult.of(pattern) == ReplayResult.FAILS;
    }

    public boolean isCrash() {
        return pattern.equals(Outcome.CRASH);
    }
}
