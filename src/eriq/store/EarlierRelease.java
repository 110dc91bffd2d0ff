package eriq.store;

import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.Mark;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Recovers what each run saw from a folder whose release kept only sums, and a note of what it had merged. */
final class EarlierRelease {
    static final String MERGED = "merged.json";

    private final Path root;
    private @Nullable List<Taken> taken;
    private @Nullable Set<String> runs;

    /** What had been taken from one folder. */
    record Taken(Summary summary, Map<String, Long> occurrences) {}

    record Merged(int format, Map<String, Taken> folders) {}

    EarlierRelease(Path root) {
        this.root = root;
    }

    private List<Taken> taken() {
        if (taken == null) {
            Path file = root.resolve(MERGED);
            Optional<Merged> merged = Files.exists(file)
                    ? OutputFolder.unlessDamaged(() -> Json.read(file, Merged.class), damage -> {})
                    : Optional.empty();
            taken = merged.stream()
                    .flatMap(all -> new TreeMap<>(all.folders()).values().stream())
                    .filter(one -> !one.summary().runs().isEmpty())
                    .toList();
        }
        return taken;
    }

    /** The folders that had been merged, and the folder's own runs. */
    List<Summary> parts(Summary total) {
        List<Summary> parts =
                new ArrayList<>(taken().stream().map(Taken::summary).toList());
        Summary rest = parts.stream().reduce(total, Summary::minus);
        Set<String> merged =
                parts.stream().flatMap(part -> RunCounts.ids(part).stream()).collect(Collectors.toSet());
        List<Summary.Run> own =
                total.runs().stream().filter(run -> !merged.contains(run.id())).toList();
        if (rest.checks() < 0 || (own.isEmpty() && rest.checks() > 0)) {
            // Such a release could count a folder twice, or forget one. Only its sum is left to go by.
            return own.isEmpty() && !parts.isEmpty() ? parts : List.of(total);
        }
        if (!own.isEmpty() || parts.isEmpty()) {
            parts.add(new Summary(
                    rest.format(),
                    rest.seconds(),
                    rest.checks(),
                    rest.discarded(),
                    rest.inconsistencies(),
                    0,
                    0,
                    rest.counts(),
                    rest.patterns(),
                    rest.features(),
                    rest.discards(),
                    rest.discardExamples(),
                    own));
        }
        return parts;
    }

    FindingLog log(Finding finding, Mark mark) {
        if (runs == null) {
            runs = RunCounts.read(root, damage -> {}).undatedRuns();
        }
        FindingLog log = new FindingLog(finding, new FindingLog.Stored(null, null, null, null));
        Set<String> others = new TreeSet<>(runs);
        long left = finding.occurrences();
        for (Taken folder : taken()) {
            long count = Math.min(left, folder.occurrences().getOrDefault(finding.id(), 0L));
            if (count > 0) {
                log.add(sighting(finding, mark, RunCounts.ids(folder.summary()), count, false));
                RunCounts.ids(folder.summary()).forEach(others::remove);
                left -= count;
            }
        }
        if (left > 0 || log.sightings().isEmpty()) {
            List<String> rest = others.isEmpty()
                    ? List.of(Finding.digest(
                            runs.isEmpty() ? root.toAbsolutePath().normalize().toString() : runs.toString()))
                    : List.copyOf(others);
            log.add(sighting(finding, mark, rest, left, !taken().isEmpty()));
        }
        if (!mark.equals(Mark.NONE)) {

            log.add(new Decision(
                    finding.id(),
                    finding.cause(),
                    List.copyOf(log.cases().keySet()),
                    new Mark(mark.status(), mark.link(), mark.note(), mark.markedAt(), false)));
        }
        return log;
    }

    private static Sighting sighting(Finding finding, Mark mark, List<String> runs, long count, boolean remainder) {
        Map<String, Double> cases = new TreeMap<>();
        finding.allCases().forEach(held -> cases.put(CaseRecords.key(held), held.firstSeenSeconds()));
        // Only a finding that was marked fixed says whether it has been seen since.
        return new Sighting(
                runs,
                finding.diagnosis().evidence() == null ? Sighting.BEFORE_EVIDENCE : Sighting.BEFORE_RUNS,
                finding.id(),
                finding.cause(),
                count,
                cases,
                mark.isFixed() ? count : 0,
                !mark.markedAt().isEmpty() && !mark.cameBack(),
                remainder);
    }
}
