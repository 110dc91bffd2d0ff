package eriq.triage.crash;

import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.result.Rows;
import eriq.text.CaseFile;
import eriq.triage.experiment.Observations;
import eriq.triage.group.CrashCause;
import eriq.triage.group.Judged;
import eriq.triage.judge.Title;
import java.util.List;
import java.util.Optional;

/** A crash or an internal error: a bug that needs no verdict.
 *
 * @param statement the one that the server says it failed on; empty if it does not say
 */
record Fault(String pattern, CrashCause cause, String description, List<String> stackTrace, String statement) {
    Judged judged(Target target, CaseFile file, Optional<Against> against, List<List<String>> triggers) {
        List<Diagnosis.Observation> variants = Oracle.named(file.oracle()).variants(file, target).stream()
                .map(variant -> Observations.observation(variant, new Rows(List.of())))
                .toList();
        // A server may log the whole batch, which then names no variant.
        List<String> named = variants.stream()
                .filter(variant -> statement.contains(
                        variant.statements().get(variant.statements().size() - 1)))
                .map(Diagnosis.Observation::name)
                .toList();
        return new Judged(
                file,
                pattern,
                Title.shortened(cause.title()),
                cause.signature(),
                new Diagnosis(variants, named.size() == 1 ? named : List.of(), description, List.of()),
                Optional.empty(),
                stackTrace,
                against,
                target.server().sessionSettings(),
                triggers);
    }
}
