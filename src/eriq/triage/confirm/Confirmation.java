package eriq.triage.confirm;

import eriq.campaign.Attempt;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.db.Outcome;
import eriq.sql.Case;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A mismatch, run once more.
 *
 * @param staysNew what a smaller case must pass too, or reduction could slip from a new bug to an old one beside it
 */
public record Confirmation(Status status, Outcome seen, Predicate<Case> staysNew) {
    /** Only a confirmed mismatch goes on. */
    public enum Status {
        CONFIRMED,
        FLAKY,
        OLD
    }

    public static Confirmation of(Oracle oracle, Case test, Runner runner, Optional<Baseline> baseline) {
        Outcome seen = runner.run(oracle, test);
        if (!seen.isInconsistent()) {
            return new Confirmation(Status.FLAKY, seen, step -> true);
        }
        Optional<Attempt> before = baseline.map(present -> present.glance(oracle, test));
        return new Confirmation(
                before.filter(Attempt::fails).isPresent() ? Status.OLD : Status.CONFIRMED,
                seen,
                step -> before.filter(Attempt::passes).isEmpty()
                        || baseline.orElseThrow().glance(oracle, step).passes());
    }
}
