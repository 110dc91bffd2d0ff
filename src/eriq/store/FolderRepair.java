package eriq.store;

import eriq.Internal;
import eriq.db.ToolException;
import eriq.render.FindingFiles;
import eriq.report.Json;
import eriq.report.OracleComparison;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Brings an output folder back into a state that every command can read. It deletes nothing. */
@Internal
public final class FolderRepair {
    private static final String DAMAGED = "damaged";

    /** A folder of an earlier release never had these. */
    private static final Set<String> LATER_FILES = Set.of("tracker.txt");

    private FolderRepair() {}

    /** Sets damaged files aside, and writes again what is missing from a finding's folder. */
    public static void of(OutputFolder folder, Consumer<String> warning) {
        Path root = folder.root();
        EarlierRelease earlier = new EarlierRelease(root);
        for (Path own : OutputFolder.list(root.resolve(OutputFolder.FINDINGS))) {
            if (Files.isDirectory(own)) {
                OutputFolder.unlessDamaged(
                                () -> StoredFinding.read(own, earlier),
                                damage -> setAside(folder, own, damage, warning))
                        .ifPresent(finding -> rebuild(folder, own, finding, warning));
            }
        }
        Map.<String, Class<?>>of(
                        OutputFolder.SUMMARY_JSON,
                        Summary.class,
                        OracleComparison.FILE,
                        OracleComparison.class,
                        EarlierRelease.MERGED,
                        EarlierRelease.Merged.class)
                .forEach((name, type) -> {
                    Path file = root.resolve(name);
                    if (Files.exists(file)) {
                        OutputFolder.unlessDamaged(
                                () -> type == Summary.class
                                        ? RunCounts.read(root, FolderRepair::damaged)
                                        : Json.read(file, type),
                                damage -> setAside(folder, file, damage, warning));
                    }
                });
    }

    private static void setAside(OutputFolder folder, Path damaged, String damage, Consumer<String> warning) {
        warning.accept(damage + "; it is skipped, and kept as " + folder.setAside(damaged, DAMAGED));
    }

    private static void rebuild(OutputFolder folder, Path own, StoredFinding stored, Consumer<String> warning) {
        Map<String, String> files = FindingFiles.reports(stored.finding(), stored.reports());
        files.putAll(FindingFiles.cases(stored.finding()));
        files.forEach((name, content) -> {
            if (!Files.exists(own.resolve(name))) {
                folder.write(OutputFolder.FINDINGS + "/" + own.getFileName() + "/" + name, content);
                if (!LATER_FILES.contains(name)) {
                    warning.accept(own.resolve(name) + " was missing, and has been written again");
                }
            }
        });
    }

    private static void damaged(String damage) {
        throw new ToolException(damage);
    }
}
