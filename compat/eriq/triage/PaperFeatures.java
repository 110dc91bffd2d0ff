package eriq.triage;

import eriq.triage.reduce.Needs;
import java.util.List;

/**
 * The seven categories of SQL features by which the paper classes its bugs.
 *
 * @deprecated see {@link Needs#PAPER_CATEGORIES}
 */
@Deprecated
public final class PaperFeatures {
    private PaperFeatures() {}

    public static List<String> names() {
        return Needs.PAPER_CATEGORIES;
    }
}
