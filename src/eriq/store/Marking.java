package eriq.store;

import eriq.Internal;
import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.report.Mark;
import eriq.report.OutputFolder;
import eriq.report.Ranked;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Marks findings without reading the others. */
@Internal
public final class Marking {
    /** A new place in the ranks moves most other findings too, and each has its rank in its file. */
    private static final int MOST_RANKED_AGAIN = 50;

    private Marking() {}

    /** The link and the note stay as they are where they are absent. Nothing is written unless each beginning stands for one id. */
    public static Map<String, Mark> mark(
            OutputFolder folder,
            Ranker ranker,
            List<String> beginnings,
            String status,
            Optional<String> link,
            Optional<String> note,
            Consumer<String> notice) {
        Path findings = folder.root().resolve(OutputFolder.FINDINGS);
        List<String> ids = OutputFolder.list(findings).stream()
                .map(own -> String.valueOf(own.getFileName()))
                .toList();
        EarlierRelease earlier = new EarlierRelease(folder.root());
        List<StoredFinding> chosen = beginnings.stream()
                .map(beginning -> idOf(beginning, ids, folder.root()))
                .distinct()
                .map(id -> StoredFinding.read(findings.resolve(id), earlier))
                .toList();
        Map<String, Mark> marks = new LinkedHashMap<>();
        for (StoredFinding stored : chosen) {
            Mark before = stored.log().mark();
            marks.put(
                    stored.finding().id(),
                    new Mark(
                            status,
                            link.orElse(before.link()),
                            note.orElse(before.note()),
                            after(before.markedAt()),
                            false));
        }
        if (ids.size() <= MOST_RANKED_AGAIN) {
            Store store = new Store(folder, ranker);
            marks.forEach(store::mark);
            store.publish();
        } else if (!FolderPages.update(
                folder,
                chosen.stream()
                        .map(stored -> write(
                                folder,
                                ranker,
                                stored,
                                Objects.requireNonNull(
                                        marks.get(stored.finding().id()))))
                        .toList())) {
            notice.accept(
                    "report.html or junit.xml does not list every one of these findings; the command report writes both again");
        }
        return marks;
    }

    private static Ranked write(OutputFolder folder, Ranker ranker, StoredFinding stored, Mark mark) {
        stored.change(log -> log.mark(stored.finding().id(), stored.finding().cause(), mark));
        String reason = ranker.of(List.of(stored.finding()), any -> mark, any -> stored.reports())
                .get(0)
                .reason();
        Ranked ranked = new Ranked(stored.finding(), stored.asRanked(0).rank(), reason, mark, stored.reports());
        stored.write(folder, ranked, Optional.empty());
        return ranked;
    }

    /** The later mark wins, so a new one must be later even if the last was made by a clock that is ahead. */
    private static String after(String markedAt) {
        String now = Store.time(Instant.now());
        try {
            return now.compareTo(markedAt) > 0
                    ? now
                    : Store.time(Instant.parse(markedAt).plusMillis(1));
        } catch (DateTimeParseException noTime) {
            throw new ToolException("the finding's markedAt is no time: " + markedAt);
        }
    }

    /** An id may be given without its DBMS, and may be one that the finding had before a merge. */
    private static String idOf(String beginning, List<String> ids, Path root) {
        Predicate<String> begins = id ->
                !beginning.isEmpty() && (id.startsWith(beginning) || id.startsWith(beginning, id.indexOf('-') + 1));
        List<String> fitting = ids.contains(beginning)
                ? List.of(beginning)
                : ids.stream().filter(begins).toList();
        if (fitting.isEmpty()) {
            fitting = StoredFinding.readAll(root, damage -> {}).stream()
                    .filter(stored -> stored.formerIds().stream().anyMatch(begins))
                    .map(stored -> stored.finding().id())
                    .toList();
        }
        if (fitting.size() == 1) {
            return fitting.get(0);
        }
        throw new ToolException(
                fitting.isEmpty()
                        ? "there is no finding '" + beginning + "' in " + root + Typos.hint(beginning, ids)
                        : "'" + beginning + "' begins " + fitting.size() + " ids, such as " + fitting.get(0) + " and "
                                + fitting.get(1) + "; give more of it");
    }
}
