package eriq.report;

import eriq.store.FolderRepair;
import java.util.function.Consumer;

/**
 * Kept for programs that use it.
 *
 * @deprecated run the command {@code report}
 */
@Deprecated
public final class Repair {
    private Repair() {}

    public static void of(OutputFolder folder, Consumer<String> warning) {
        FolderRepair.of(folder, warning);
    }
}
