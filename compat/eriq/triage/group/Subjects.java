package eriq.triage.group;

import eriq.report.Finding;
import eriq.triage.reduce.Needs;

/**
 * Kept for programs that use it.
 *
 * @deprecated the command {@code report} groups stored findings
 */
@Deprecated
public final class Subjects {
    private final Grouper grouper = new Grouper();

    public Needs needs(Finding finding) {
        return ParsedCase.of(finding).needs();
    }

    public String signature(Finding finding) {
        return grouper.signature(finding);
    }

    public boolean areAlike(Finding one, Finding other) {
        return grouper.areAlike(one, other);
    }

    public boolean areOne(Finding one, Finding other) {
        return grouper.areOne(one, other);
    }
}
