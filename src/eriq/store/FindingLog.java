package eriq.store;

import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Json;
import eriq.report.Mark;
import eriq.sql.Lists;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that was recorded about some cases. Recording only ever adds, so that logs can be joined in any order and any number
 * of times. A finding, its count and its mark are worked out from its log.
 */
final class FindingLog {
    private final Map<String, Finding> cases = new TreeMap<>();
    private final Map<String, Sighting> sightings = new TreeMap<>();
    private final Map<String, Decision> decisions = new TreeMap<>();

    /** By a case's key and then by release. */
    private final Map<String, Map<String, String>> replayedAt = new TreeMap<>();

    /**
     * The keys of {@code finding.json} that hold the log.
     *
     * @param furtherCases those that a merge has brought beyond the ones that are shown
     */
    record Stored(
            @Nullable List<Sighting> sightings,
            @Nullable List<Decision> decisions,
            @Nullable Map<String, Map<String, String>> replayedAt,
            @Nullable List<Finding> furtherCases) {}

    FindingLog() {}

    FindingLog(Finding finding, Stored stored) {
        Lists.concat(finding.allCases(), Objects.requireNonNullElse(stored.furtherCases(), List.of()))
                .forEach(held -> cases.put(CaseRecords.key(held), held));
        Objects.requireNonNullElse(stored.sightings(), List.<Sighting>of()).forEach(this::add);
        Objects.requireNonNullElse(stored.decisions(), List.<Decision>of()).forEach(this::add);
        Objects.requireNonNullElse(stored.replayedAt(), Map.<String, Map<String, String>>of())
                .forEach((key, times) -> replayedAt.put(key, new TreeMap<>(times)));
    }

    Stored stored() {
        List<Finding> further = ordered().stream()
                .skip(Finding.MAX_CASES)
                .map(held -> held.under("further", ""))
                .toList();
        return new Stored(
                sightings(),
                decisions.isEmpty() ? null : decisions(),
                replayedAt.isEmpty() ? null : replayedAt,
                further.isEmpty() ? null : further);
    }

    Map<String, Finding> cases() {
        return Collections.unmodifiableMap(cases);
    }

    List<Sighting> sightings() {
        return List.copyOf(sightings.values());
    }

    List<Decision> decisions() {
        return List.copyOf(decisions.values());
    }

    void add(Sighting sighting) {
        sightings.merge(sighting.key(), sighting, Sighting::join);
    }

    void add(Decision decision) {
        decisions.put(Json.line(decision), decision);
    }

    /** Replaces the record of a case. */
    void put(Finding held) {
        cases.put(CaseRecords.key(held), held);
    }

    void addHistory(String key, List<History.Entry> releases, String now) {
        cases.computeIfPresent(key, (same, held) -> held.withHistory(releases));
        releases.forEach(release ->
                replayedAt.computeIfAbsent(key, absent -> new TreeMap<>()).put(release.version(), now));
    }

    /** Returns this log, with all of the other in it. */
    FindingLog join(FindingLog other) {
        other.cases.forEach((key, theirs) -> cases.merge(
                key,
                theirs,
                (own, same) -> CaseRecords.join(
                        own, same, release -> replayedAt(key, release).compareTo(other.replayedAt(key, release)))));
        other.replayedAt.forEach((key, times) -> times.forEach((release, time) -> replayedAt
                .computeIfAbsent(key, absent -> new TreeMap<>())
                .merge(release, time, BinaryOperator.maxBy(Comparator.naturalOrder()))));
        other.sightings.values().forEach(this::add);
        decisions.putAll(other.decisions);
        return this;
    }

    private String replayedAt(String key, String release) {
        return replayedAt.getOrDefault(key, Map.of()).getOrDefault(release, "");
    }

    /** A log for each case, with the sightings and decisions that name it. */
    Map<String, FindingLog> byCase() {
        Map<String, FindingLog> logs = new TreeMap<>();
        cases.forEach((key, held) ->
                logs.computeIfAbsent(key, absent -> new FindingLog()).cases.put(key, held));
        Function<Collection<String>, Stream<FindingLog>> named =
                keys -> keys.stream().map(logs::get).filter(Objects::nonNull);
        sightings
                .values()
                .forEach(sighting -> named.apply(sighting.cases().keySet()).forEach(log -> log.add(sighting)));
        decisions.forEach(
                (key, decision) -> named.apply(decision.cases()).forEach(log -> log.decisions.put(key, decision)));
        replayedAt.forEach((key, times) ->
                named.apply(List.of(key)).forEach(log -> log.replayedAt.put(key, new TreeMap<>(times))));
        return logs;
    }

    /** An id and its cause. Of two names, the one with the lesser {@code order} goes first. */
    record Name(String id, String cause, String order) {}

    /** Each id that the cases have had. Those that were decided on come first, a split's before its parent's; then the oldest. */
    List<Name> names() {
        Map<String, Name> byId = new LinkedHashMap<>();
        Stream.concat(
                        decisions.values().stream()
                                .map(own -> new Name(
                                        own.id(),
                                        own.cause(),
                                        "!" + (Integer.MAX_VALUE - own.cause().length()) + own.id())),
                        sightings.values().stream()
                                .map(own -> new Name(own.id(), own.cause(), own.startedAt() + own.id())))
                .sorted(Comparator.comparing(Name::order).thenComparing(Name::cause))
                .forEach(name -> byId.putIfAbsent(name.id(), name));
        return List.copyOf(byId.values());
    }

    /** The cases, best first. */
    List<Finding> ordered() {
        Map<String, Double> seen = new HashMap<>();
        sightings
                .values()
                .forEach(sighting -> sighting.cases().forEach((key, seconds) -> seen.merge(key, seconds, Math::min)));
        return cases.entrySet().stream()
                .map(held -> held.getValue().counted(1, seen.getOrDefault(held.getKey(), 0.0), List.of(), List.of()))
                .sorted(CaseRecords.BEST_FIRST)
                .toList();
    }

    Finding finding(String id, String cause) {
        List<Finding> ordered = ordered();
        List<Finding> records = ordered.stream()
                .map(held -> cases.getOrDefault(CaseRecords.key(held), held))
                .toList();
        return ordered.get(0)
                .withCases(ordered.subList(1, Math.min(ordered.size(), Finding.MAX_CASES)))
                .under(id, cause)
                .counted(
                        counted()
                                .mapToLong(sighting -> sighting.countAmong(cases.keySet()))
                                .sum(),
                        ordered.stream()
                                .mapToDouble(Finding::firstSeenSeconds)
                                .min()
                                .orElse(0),
                        records.stream()
                                .flatMap(held -> held.examples().stream())
                                .toList(),
                        records.stream()
                                .flatMap(held -> held.triggers().stream())
                                .toList());
    }

    private Stream<Sighting> counted() {
        List<Sighting> sums = sightings.values().stream()
                .filter(sighting -> sighting.runs().size() > 1 || sighting.remainder())
                .toList();
        return sightings.values().stream().filter(sighting -> sums.stream().noneMatch(sum -> sum.includes(sighting)));
    }

    /** The latest mark. It has come back if it says fixed, and a run has seen more than whoever marked it knew of. */
    Mark mark() {
        Mark latest = decisions.values().stream()
                .map(Decision::mark)
                .filter(Objects::nonNull)
                .max(Comparator.comparing(Mark::markedAt).thenComparing(Mark::toString))
                .orElse(Mark.NONE);
        return new Mark(
                latest.status(),
                latest.link(),
                latest.note(),
                latest.markedAt(),
                latest.isFixed() && counted().anyMatch(this::isNews));
    }

    private boolean isNews(Sighting sighting) {
        long known = Math.max(
                sighting.marked(),
                sightings.values().stream()
                        .filter(sighting::includes)
                        .mapToLong(Sighting::marked)
                        .sum());
        return known > 0 ? sighting.count() > known : sighting.count() > 0 && !sighting.presumedMarked();
    }

    void mark(String id, String cause, Mark mark) {
        add(new Decision(
                id,
                cause,
                List.copyOf(cases.keySet()),
                new Mark(mark.status(), mark.link(), mark.note(), mark.markedAt(), false)));
        if (!mark.cameBack()) {
            sightings.replaceAll((key, sighting) -> sighting.asMarked());
        }
    }
}
