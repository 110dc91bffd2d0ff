package eriq.triage.explain;

import eriq.campaign.Runner;
import eriq.db.Outcome;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.result.Rows;
import eriq.text.CaseFile;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.experiment.Laboratory;
import eriq.triage.experiment.Observations;
import eriq.triage.judge.Verdict;
import eriq.variant.Variant;
import java.util.Optional;

/**
 * Replays a case and, if its variants differ, finds out what it can about why.
 *
 * @deprecated {@link Laboratory} measures the facts and {@link Verdict} weighs them
 */
@Deprecated
public final class Explainer {
    private final Laboratory laboratory;

    /**
     * The result of a replay.
     *
     * @param diagnosis of a case that is not inconsistent, just the variants and their rows
     * @param explanation present if the difference is a legitimate one
     */
    public record Examination(
            Outcome outcome, Diagnosis diagnosis, Optional<Explanation> explanation, boolean storingLosesJson) {
        public String label() {
            return explanation.isPresent() ? Finding.EXPLAINED : Finding.BUG;
        }
    }

    public Explainer(Runner runner) {
        this.laboratory = new Laboratory(runner);
    }

    public Examination examine(CaseFile file) {
        Laboratory.Examination examined = laboratory.examine(file);
        CaseFacts facts = examined.facts();
        return new Examination(
                examined.outcome(),
                Verdict.of(facts),
                facts.legitimate(),
                facts.evidence().testimonies().stream()
                        .anyMatch(testimony -> testimony.witness() == Evidence.Witness.STORED_AS_TEXT));
    }

    /** Whether the case is consistent, or differs for a legitimate reason. */
    public boolean isLegitimate(CaseFile file) {
        return !laboratory.isUnexplained(file);
    }

    /** A variant with its rows and nothing more. */
    public static Diagnosis.Observation observation(Variant variant, Rows rows) {
        return Observations.observation(variant, rows);
    }
}
