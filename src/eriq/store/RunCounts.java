package eriq.store;

import com.google.gson.JsonObject;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The counts of a folder's runs. Each is kept under its run's id, and they are summed only to be shown. */
final class RunCounts {
    /** Of two copies of a run, the one that was saved later. A following run has taken over what it left pending. */
    private static final Comparator<Part> PROGRESS = Comparator.comparingDouble(
                    (Part part) -> part.counts().seconds())
            .thenComparingLong(part ->
                    part.counts().runs().stream().filter(Summary.Run::finished).count())
            .thenComparingLong(part -> -part.counts().count("pending"))
            .thenComparing(Json::line);

    private final Map<List<String>, Part> parts = new HashMap<>();

    /** @param startedAt empty for what an earlier release has counted, which may be the sum of several runs */
    record Part(String startedAt, Summary counts) {}

    /** The key of {@code summary.json} that holds the parts. */
    record Stored(@Nullable List<Part> byRun) {}

    static RunCounts read(Path root, Consumer<String> damage) {
        Path file = root.resolve(OutputFolder.SUMMARY_JSON);
        return Files.exists(file)
                ? OutputFolder.unlessDamaged(() -> read(root, Json.tree(file), file.toString()), damage)
                        .orElseGet(RunCounts::new)
                : new RunCounts();
    }

    private static RunCounts read(Path root, JsonObject content, String file) {
        Summary total = Json.as(content, file, Summary.class);
        RunCounts counts = new RunCounts();
        Objects.requireNonNullElse(Json.as(content, file, Stored.class).byRun(), List.<Part>of())
                .forEach(counts::add);
        if (counts.total().checks() != total.checks() || !ids(counts.total()).equals(ids(total))) {
            counts.parts.clear();
            new EarlierRelease(root).parts(total).forEach(part -> counts.add(new Part("", part)));
        }
        return counts;
    }

    static List<String> ids(Summary summary) {
        return summary.runs().stream().map(Summary.Run::id).sorted().toList();
    }

    /** A sum takes the place of the runs that it holds. */
    private void add(Part part) {
        Part own = new Part(part.startedAt(), part.counts().counting(List.of()));
        List<String> key = part.counts().runs().isEmpty() ? List.of(Json.line(own)) : ids(part.counts());
        if (parts.keySet().stream().noneMatch(other -> other.size() > key.size() && other.containsAll(key))) {
            parts.keySet().removeIf(other -> key.size() > other.size() && key.containsAll(other));
            parts.merge(key, own, BinaryOperator.maxBy(PROGRESS));
        }
    }

    void join(RunCounts other) {
        other.parts.values().forEach(this::add);
    }

    /** Notes how far a run has got. */
    void update(String startedAt, Summary counts) {
        parts.replaceAll((key, part) -> new Part(part.startedAt(), part.counts().withoutPending()));
        parts.remove(ids(counts));
        add(new Part(startedAt, counts));
    }

    /** Those of an earlier release or, if there are none, all. */
    Set<String> undatedRuns() {
        boolean any = parts.values().stream().anyMatch(part -> part.startedAt().isEmpty());
        return parts.values().stream()
                .filter(part -> !any || part.startedAt().isEmpty())
                .flatMap(part -> ids(part.counts()).stream())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private List<Part> inOrder() {
        return parts.values().stream()
                .sorted(Comparator.comparing(Part::startedAt)
                        .thenComparing(part -> ids(part.counts()).toString()))
                .toList();
    }

    Summary total() {
        return inOrder().stream().map(Part::counts).reduce(Summary.EMPTY, Summary::plus);
    }

    Stored stored() {
        return new Stored(inOrder());
    }
}
