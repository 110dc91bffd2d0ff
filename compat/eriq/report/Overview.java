package eriq.report;

import eriq.rank.Ranking;
import eriq.store.FolderPages;
import eriq.store.Store;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Kept for programs that use it.
 *
 * @deprecated run the command {@code report}
 */
@Deprecated
public final class Overview {
    private Overview() {}

    public static void write(OutputFolder folder, Summary counts, List<Finding> findings) {
        Map<String, Ranked> stored = new HashMap<>();
        new Store(folder, new Ranking())
                .ranked()
                .forEach(ranked -> stored.put(ranked.finding().id(), ranked));
        Function<Finding, Ranked> own =
                finding -> stored.getOrDefault(finding.id(), new Ranked(finding, 0, "", Mark.NONE, List.of()));
        FolderPages.write(
                folder,
                counts,
                Map.of(),
                new Ranking().of(findings, own.andThen(Ranked::mark), own.andThen(Ranked::reports)));
    }

    public static void write(OutputFolder folder, Summary counts, FindingStore store) {
        FolderPages.write(folder, counts, Map.of(), store.ranked());
    }
}
