package eriq.store;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.Mark;
import eriq.report.PublicReport;
import eriq.report.Ranked;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Puts findings in the order in which to read them. */
@Internal
public interface Ranker {
    List<Ranked> of(
            Collection<Finding> findings, Function<Finding, Mark> marks, Function<Finding, List<PublicReport>> reports);
}
