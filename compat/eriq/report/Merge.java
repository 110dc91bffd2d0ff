package eriq.report;

import eriq.rank.Ranking;
import eriq.store.FolderMerge;
import eriq.store.GroupingRule;
import eriq.store.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Kept for programs that use it.
 *
 * @deprecated run the command {@code report}
 */
@Deprecated
public final class Merge {
    private Merge() {}

    public static void into(OutputFolder folder, List<Path> sources) {
        into(folder, sources, Finding::id);
    }

    public static void into(OutputFolder folder, List<Path> sources, Function<Finding, String> cause) {
        joining(
                folder,
                sources,
                (one, other) -> (one.id().equals(other.id()) || cause.apply(one).equals(cause.apply(other)))
                        && !one.contradicts(other));
    }

    public static void joining(OutputFolder folder, List<Path> sources, BiPredicate<Finding, Finding> areOne) {
        joining(folder, sources, areOne, OutputFolder::refuse);
    }

    public static void joining(
            OutputFolder folder, List<Path> sources, BiPredicate<Finding, Finding> areOne, Consumer<String> damage) {
        Store store = new Store(folder, new Ranking());
        FolderMerge.into(
                store,
                sources,
                new GroupingRule() {
                    @Override
                    public String subject(Finding finding) {
                        return "";
                    }

                    @Override
                    public boolean areOne(Finding one, Finding other) {
                        return areOne.test(one, other);
                    }
                },
                damage);
        store.publish();
    }
}
