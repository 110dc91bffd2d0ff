package eriq.store;

import eriq.Internal;
import eriq.report.Finding;

/** Says which findings are one. */
@Internal
public interface GroupingRule {
    /** Findings with different subjects are never one. */
    String subject(Finding finding);

    boolean areOne(Finding one, Finding other);
}
