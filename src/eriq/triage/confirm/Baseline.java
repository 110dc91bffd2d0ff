package eriq.triage.confirm;

import eriq.Internal;
import eriq.campaign.Attempt;
import eriq.campaign.Oracle;
import eriq.campaign.Reference;
import eriq.db.Answer;
import eriq.db.ReplayResult;
import eriq.report.Against;
import eriq.sql.Case;
import eriq.text.CaseFile;

/** Tells a case that is new from one that fails on the server of {@code --against} too. It asks that server each time. */
public final class Baseline {
    /** Some faults show only now and then, and one that misses the baseline by chance would pass for new. */
    private static final int TRIES = 6;

    private final Reference reference;

    public Baseline(Reference reference) {
        this.reference = reference;
    }

    /** A first look, cheap enough for every mismatch and every step of a reduction. */
    public Attempt glance(Oracle oracle, Case test) {
        return reference.run(oracle, test);
    }

    /** A first look at a case that may kill the server. */
    public Attempt glance(CaseFile suspect) {
        return reference.replay(suspect, 1);
    }

    /** The last word on a crash or an internal error. */
    public Against verdictOn(CaseFile file) {
        return verdict(replay(file), Answer.NO_CRASH);
    }

    /** How the case fares in several runs in new databases. */
    @Internal
    public Attempt replay(CaseFile file) {
        return reference.replay(file, TRIES);
    }

    @Internal
    public Against verdict(Attempt attempt, Answer answer) {
        ReplayResult result = attempt.fails() ? ReplayResult.FAILS : attempt.judgedBy(answer);
        return new Against(
                reference.target().title(), attempt.pattern(), attempt.error().orElse(null), result.word());
    }
}
