package eriq.triage;

import eriq.report.Finding;
import eriq.triage.group.Grouper;

/**
 * Kept for programs that use it.
 *
 * @deprecated the command {@code report} groups stored findings
 */
@Deprecated
public final class Regrouping {
    private final Grouper grouper = new Grouper();

    public String currentId(Finding finding) {
        return Finding.id(finding.source().dbms(), grouper.signature(finding));
    }

    public boolean areOne(Finding one, Finding other) {
        return grouper.areOne(one, other);
    }
}
