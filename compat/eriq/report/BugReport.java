package eriq.report;

import eriq.render.MarkdownReport;
import java.util.List;

/**
 * Kept for programs that use it.
 *
 * @deprecated read the finding's {@code report.md}
 */
@Deprecated
public final class BugReport {
    private BugReport() {}

    public static String markdown(Finding finding) {
        return MarkdownReport.markdown(finding, List.of());
    }

    public static String rows(Diagnosis.Observation variant) {
        return MarkdownReport.rows(variant);
    }
}
