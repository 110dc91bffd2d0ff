package eriq.triage.group;

import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Optional;

/**
 * A case with all that has been found out about it.
 *
 * @param cause of a crash; that of a wrong result is worked out when it is filed
 * @param session those of the provider's session settings that its script needs
 * @param triggers see {@link Repeats#trigger}
 */
public record Judged(
        CaseFile file,
        String pattern,
        String title,
        String cause,
        Diagnosis diagnosis,
        Optional<Explanation> explanation,
        List<String> stackTrace,
        Optional<Against> against,
        List<String> session,
        List<List<String>> triggers) {}
