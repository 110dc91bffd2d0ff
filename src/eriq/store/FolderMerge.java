package eriq.store;

import eriq.Internal;
import eriq.report.OutputFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Makes an output folder the union of itself and others. A merge that was interrupted has lost nothing, and can be repeated. */
@Internal
public final class FolderMerge {
    private FolderMerge() {}

    /** What is damaged in a source is passed on and skipped. The caller publishes the store. */
    public static void into(Store store, List<Path> sources, GroupingRule rule, Consumer<String> damage) {
        FindingLog all = new FindingLog();
        Map<String, Path> originals = new HashMap<>();
        List<StoredFinding> before = store.stored();
        // Everything is read first, so that a folder of a newer release stops the merge before it has changed anything.
        take(store.folder().root(), before, all, originals);
        for (Path source : sources) {
            take(source, StoredFinding.readAll(source, damage), all, originals);
            store.counts().join(RunCounts.read(source, damage));
        }
        replace(store, before, Partition.of(all, rule), originals);
        for (Path source : sources) {
            for (String subfolder : List.of(OutputFolder.PENDING, ToolFaults.FOLDER)) {
                for (Path file : OutputFolder.list(source.resolve(subfolder))) {
                    if (Files.isRegularFile(file)
                            && !Files.exists(store.folder()
                                    .root()
                                    .resolve(subfolder)
                                    .resolve(String.valueOf(file.getFileName())))) {
                        store.folder().write(subfolder + "/" + file.getFileName(), out -> Files.copy(file, out));
                    }
                }
            }
        }
    }

    private static void take(Path root, List<StoredFinding> findings, FindingLog all, Map<String, Path> originals) {
        for (StoredFinding stored : findings) {
            all.join(stored.log());
            originals.putIfAbsent(
                    CaseRecords.key(stored.finding()),
                    root.resolve(OutputFolder.FINDINGS)
                            .resolve(stored.finding().id())
                            .resolve(OutputFolder.ORIGINAL_SQL));
        }
    }

    /** Every case is in its new finding before it leaves its old one. */
    private static void replace(
            Store store, List<StoredFinding> before, List<StoredFinding> after, Map<String, Path> originals) {
        Map<String, StoredFinding> gone = new TreeMap<>();
        before.forEach(stored -> gone.put(stored.finding().id(), stored));
        Map<String, String> texts = new HashMap<>();
        for (StoredFinding stored : after) {
            Path original = originals.get(CaseRecords.key(stored.finding()));
            if (original != null && Files.exists(original)) {
                texts.put(stored.finding().id(), OutputFolder.read(original));
            }
        }
        List<StoredFinding> shrinking = new ArrayList<>();
        for (StoredFinding stored : after) {
            String id = stored.finding().id();
            StoredFinding old = gone.remove(id);
            if (old == null
                    || stored.log()
                            .cases()
                            .keySet()
                            .containsAll(old.log().cases().keySet())) {
                store.put(stored, Optional.ofNullable(texts.get(id)));
            } else {
                store.put(
                        new StoredFinding(
                                id,
                                stored.finding().cause(),
                                new FindingLog().join(old.log()).join(stored.log())),
                        Optional.empty());
                shrinking.add(stored);
            }
        }
        shrinking.forEach(stored ->
                store.put(stored, Optional.ofNullable(texts.get(stored.finding().id()))));
        gone.keySet().forEach(store::retire);
    }
}
