package eriq.campaign;

import eriq.Internal;
import eriq.db.Answer;
import eriq.db.Outcome;
import eriq.db.ReplayResult;
import eriq.result.Rows;
import java.util.List;
import java.util.Optional;

/**
 * How a case fared on a server.
 *
 * @param pattern as the comparison spells it, or {@code crash}, {@code internal-error} or {@code error}
 * @param error why the case did not run to its end
 * @param agreed the rows of all variants, if they agree
 * @param results the rows of each variant, if they ran
 */
public record Attempt(
        String pattern,
        Optional<String> error,
        Optional<Rows> agreed,
        @Internal List<Rows> results) {
    public Attempt(String pattern, Optional<String> error, Optional<Rows> agreed) {
        this(pattern, error, agreed, agreed.stream().toList());
    }

    @Internal
    public ReplayResult judgedBy(Answer answer) {
        return answer.judge(pattern, results);
    }

    Attempt(String pattern, Optional<String> error) {
        this(pattern, error, Optional.empty());
    }

    static Attempt of(Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            return new Attempt(
                    failed.internalError().isPresent() ? Outcome.INTERNAL_ERROR : Outcome.ERROR,
                    Optional.of(failed.describe()));
        }
        return new Attempt(
                outcome.pattern(),
                Optional.empty(),
                outcome.agreed(),
                List.copyOf(((Outcome.Compared) outcome).comparison().results().values()));
    }

    /** Whether the variants agree, which does not make them right. */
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
