package eriq.triage.experiment;

import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Explanation;
import java.util.List;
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
        Evidence evidence) {
    public boolean isInconsistent() {
        return groups.size() > 1;
    }
}
