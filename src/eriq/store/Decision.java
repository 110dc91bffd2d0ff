package eriq.store;

import eriq.report.Mark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some cases were given a mark or, by a split, an id of their own. Either way, that id now goes before their others.
 *
 * @param mark absent from a split
 */
record Decision(
        String id,
        String cause,
        List<String> cases,
        @Nullable Mark mark) {}
