package eriq.triage.experiment;

import eriq.Internal;
import eriq.campaign.Attempt;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Explanation;
import eriq.result.Rows;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * All that was measured about a case. Label, verdict, title and group follow from this without a server.
 *
 * @param groups the variants that agree with each other
 * @param legitimate present if an experiment showed that the difference is allowed
 * @param curedBy the single switches under which all variants agree
 */
public record CaseFacts(
        String pattern,
        List<Diagnosis.Observation> variants,
        List<List<String>> groups,
        Optional<Explanation> legitimate,
        List<String> curedBy,
        Evidence evidence,
        @Internal Returned returned) {
    /** Without the rows themselves, so that the verdict cannot state the right ones. */
    public CaseFacts(
            String pattern,
            List<Diagnosis.Observation> variants,
            List<List<String>> groups,
            Optional<Explanation> legitimate,
            List<String> curedBy,
            Evidence evidence) {
        this(pattern, variants, groups, legitimate, curedBy, evidence, new Returned(Map.of(), Map.of(), Map.of()));
    }

    /**
     * The whole results.
     *
     * @param bySwitch those of all variants, where a switch makes them agree
     * @param byRelease those on the witnesses of the same DBMS
     */
    @Internal
    public record Returned(Map<String, Rows> byVariant, Map<String, Rows> bySwitch, Map<String, Attempt> byRelease) {}

    /** With what other releases have returned. */
    @Internal
    public CaseFacts withTestimonies(List<Evidence.Testimony> more) {
        return new CaseFacts(pattern, variants, groups, legitimate, curedBy, evidence.withTestimonies(more), returned);
    }

    /** Whether the variants differ, or agree on other rows than the case expects. */
    @Internal
    public boolean fails() {
        return isInconsistent()
                || evidence.testimonies().stream()
                        .anyMatch(testimony -> !testimony.wrong().isEmpty());
    }

    public boolean isInconsistent() {
        return groups.size() > 1;
    }
}
