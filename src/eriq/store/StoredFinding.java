package eriq.store;

import com.google.gson.JsonObject;
import eriq.render.FindingFiles;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.Mark;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import eriq.report.Ranked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One folder under {@code findings}: a log, and what the folder shows of it. */
final class StoredFinding {
    private static final String FORMER_IDS = "formerIds";

    private final FindingLog log;
    private Finding finding;

    /** What the folder shows; empty until it has been written. */
    private Optional<Ranked> shown = Optional.empty();

    private boolean changed = true;

    /** The keys of {@code finding.json} that are no facts about the case. A folder of the first release has none of them. */
    record QueueKeys(
            @Nullable Integer rank,
            @Nullable String rankReason,
            @Nullable String status,
            @Nullable String link,
            @Nullable String note,
            @Nullable String markedAt,
            @Nullable Boolean cameBack,
            @Nullable List<PublicReport> possiblyReportedAs) {
        Mark mark() {
            return new Mark(
                    Objects.requireNonNullElse(status, Mark.NONE.status()),
                    Objects.requireNonNullElse(link, ""),
                    Objects.requireNonNullElse(note, ""),
                    Objects.requireNonNullElse(markedAt, ""),
                    Boolean.TRUE.equals(cameBack));
        }
    }

    StoredFinding(String id, String cause, FindingLog log) {
        this.log = log;
        this.finding = log.finding(id, cause);
    }

    static List<StoredFinding> readAll(Path root, Consumer<String> damage) {
        EarlierRelease earlier = new EarlierRelease(root);
        return OutputFolder.list(root.resolve(OutputFolder.FINDINGS)).stream()
                .filter(Files::isDirectory)
                .flatMap(own -> OutputFolder.unlessDamaged(() -> read(own, earlier), damage).stream())
                .toList();
    }

    /** Where the log does not account for the finding, an earlier release or an editor wrote the file, and the finding counts. */
    static StoredFinding read(Path folder, EarlierRelease earlier) {
        Path file = folder.resolve(OutputFolder.FINDING_JSON);
        JsonObject content = Json.tree(file);
        Finding finding = OutputFolder.finding(content, file);
        QueueKeys keys = Json.as(content, file.toString(), QueueKeys.class);
        FindingLog log = new FindingLog(finding, Json.as(content, file.toString(), FindingLog.Stored.class));
        boolean current = log.sightings().stream()
                        .allMatch(sighting ->
                                !sighting.cases().isEmpty() && sighting.id().matches("[\\w-]+"))
                && log.decisions().stream().allMatch(decision -> decision.id().matches("[\\w-]+"))
                && log.byCase().values().stream()
                        .noneMatch(own -> own.sightings().isEmpty())
                && log.finding("", "").occurrences() == finding.occurrences()
                && log.mark().equals(keys.mark());
        StoredFinding stored =
                new StoredFinding(finding.id(), finding.cause(), current ? log : earlier.log(finding, keys.mark()));
        stored.finding = finding;
        stored.changed = !current;
        stored.shown = Optional.of(new Ranked(
                finding,
                Objects.requireNonNullElse(keys.rank(), 0),
                Objects.requireNonNullElse(keys.rankReason(), ""),
                keys.mark(),
                Objects.requireNonNullElse(keys.possiblyReportedAs(), List.of())));
        return stored;
    }

    Finding finding() {
        return finding;
    }

    FindingLog log() {
        return log;
    }

    Optional<Ranked> shown() {
        return shown;
    }

    List<PublicReport> reports() {
        return shown.map(Ranked::reports).orElse(List.of());
    }

    void change(Consumer<FindingLog> change) {
        change.accept(log);
        finding = log.finding(finding.id(), finding.cause());
        changed = true;
    }

    /** Takes over the other's folder. */
    void replace(StoredFinding other) {
        shown = other.shown;
        changed = other.changed || !log.stored().equals(other.log.stored());
    }

    List<String> formerIds() {
        return log.names().stream()
                .map(FindingLog.Name::id)
                .filter(id -> !id.equals(finding.id()))
                .sorted()
                .toList();
    }

    /** The finding with the rank that its folder shows, or else the given one. */
    Ranked asRanked(int otherwise) {
        return new Ranked(
                finding,
                shown.map(Ranked::rank).orElse(otherwise),
                shown.map(Ranked::reason).orElse(""),
                log.mark(),
                reports());
    }

    /**
     * Writes what has changed. {@code finding.json} comes last, so that writing again finishes what was interrupted.
     *
     * @param original the text before reduction, where that is known of the case in front
     */
    void write(OutputFolder folder, Ranked ranked, Optional<String> original) {
        if (!changed && shown.equals(Optional.of(ranked))) {
            return;
        }
        String own = OutputFolder.FINDINGS + "/" + finding.id();
        Map<String, String> files = new LinkedHashMap<>();
        if (shown.filter(before -> before.rank() > 0
                        && before.finding().equals(finding)
                        && before.reports().equals(ranked.reports()))
                .isEmpty()) {
            files.putAll(FindingFiles.cases(finding));
            files.putAll(FindingFiles.reports(finding, ranked.reports()));
            removeStale(folder, own, files.keySet());
            shown.map(Ranked::finding).ifPresent(before -> keepEdits(before, files));
            if (files.containsKey(OutputFolder.CASE_SQL)) {
                files.put(
                        OutputFolder.ORIGINAL_SQL,
                        original.orElse(finding.caseFile().text()));
            }
        }
        files.put(OutputFolder.FINDING_JSON, json(ranked));
        if (Files.exists(folder.root().resolve(own))) {
            files.forEach((name, content) -> {
                Path file = folder.root().resolve(own).resolve(name);
                if (!Files.exists(file) || !OutputFolder.read(file).equals(content)) {
                    folder.write(own + "/" + name, content);
                }
            });
        } else {
            folder.create(own, files);
        }
        shown = Optional.of(ranked);
        changed = false;
    }

    /** The file of a case that stays where it is may have been edited. */
    private void keepEdits(Finding before, Map<String, String> files) {
        before.otherCases().forEach(held -> files.remove(OutputFolder.caseName(held)));
        if (CaseRecords.key(before).equals(CaseRecords.key(finding))) {
            files.remove(OutputFolder.CASE_SQL);
        }
    }

    private void removeStale(OutputFolder folder, String own, Set<String> wanted) {
        Stream.concat(
                        Stream.of(FindingFiles.MTR_RESULT),
                        shown.stream()
                                .flatMap(before -> before.finding().otherCases().stream())
                                .map(OutputFolder::caseName))
                .filter(name -> !wanted.contains(name)
                        && Files.exists(folder.root().resolve(own).resolve(name)))
                .forEach(name -> folder.delete(own + "/" + name));
    }

    private String json(Ranked ranked) {
        Mark mark = ranked.mark();
        return Json.prettyTree(Json.joined(
                finding,
                new QueueKeys(
                        ranked.rank(),
                        ranked.reason(),
                        mark.status(),
                        orNull(mark.link()),
                        orNull(mark.note()),
                        orNull(mark.markedAt()),
                        mark.cameBack() ? true : null,
                        ranked.reports().isEmpty() ? null : ranked.reports()),
                formerIds().isEmpty() ? Map.of() : Map.of(FORMER_IDS, formerIds()),
                log.stored()));
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
