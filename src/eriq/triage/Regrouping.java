package eriq.triage;

import eriq.report.Finding;
import eriq.triage.group.Subjects;

/** Tells which stored findings are one, even if the releases that made them worded their cause differently. */
public final class Regrouping {
    private final Subjects subjects = new Subjects();

    /** The id that the finding's case would get today. It needs no server. */
    public String currentId(Finding finding) {
        return Finding.id(finding.source().dbms(), subjects.signature(finding));
    }

    public boolean areOne(Finding one, Finding other) {
        return subjects.areOne(one, other);
    }
}
