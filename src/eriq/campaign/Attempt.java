package eriq.campaign;

import eriq.db.ErrorKind;
import eriq.db.Outcome;
import eriq.result.Comparison;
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
    private static final String INTERNAL_ERROR = "internal-error";

    Attempt(String pattern, Optional<String> error) {
        this(pattern, error, Optional.empty());
    }

    static Attempt of(Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            boolean internal = failed.kind() == ErrorKind.INTERNAL && failed.stage() != Outcome.Stage.SETUP;
            return new Attempt(
                    internal ? INTERNAL_ERROR : Outcome.ERROR,
                    Optional.of("error " + failed.code() + ": " + failed.message()));
        }
        return new Attempt(outcome.pattern(), Optional.empty(), outcome.agreed());
    }

    public boolean passes() {
        return pattern.equals(Comparison.CONSISTENT);
    }

    /** A case that the server cannot run neither passes nor fails. */
    public boolean fails() {
        return !passes() && !pattern.equals(Outcome.ERROR);
    }

    public boolean isCrash() {
        return pattern.equals(Outcome.CRASH);
    }
}
