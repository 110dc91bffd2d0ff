package eriq.run;

import eriq.campaign.Attempt;
import eriq.db.Answer;
import eriq.db.ReplayResult;
import eriq.db.Version;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.experiment.Testimonies;
import eriq.triage.judge.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** What the releases have returned for one case, and the history that follows from that. Any thread may add to it. */
final class Replays {
    private final Exhibit exhibit;
    private final NavigableMap<Version, Replay> releases = new TreeMap<>();
    private final Map<String, Examined> byPattern = new HashMap<>();
    private final List<Replay> all = new ArrayList<>();

    /** The script is what the finding's plain script returned, if it has one. */
    record Replay(String version, Attempt attempt, Optional<String> script) {}

    private record Examined(Version release, CaseFacts facts) {}

    Replays(Exhibit exhibit) {
        this.exhibit = exhibit;
    }

    synchronized void add(Replay replay) {
        all.add(replay);
        releases.put(Version.in(replay.version()), replay);
    }

    /** Whether experiments on the release would add something: a finding has its verdict, and the newest release has the last word. */
    synchronized boolean wantsExamining(String version, Attempt attempt) {
        Examined earlier = byPattern.get(attempt.pattern());
        return attempt.fails()
                && !attempt.results().isEmpty()
                && exhibit.withAnswer().expected().isEmpty()
                && exhibit.finding().map(Finding::isBug).orElse(true)
                && (earlier == null || earlier.release().compareTo(Version.in(version)) < 0);
    }

    synchronized void examined(String version, CaseFacts facts) {
        byPattern.merge(
                facts.pattern(),
                new Examined(Version.in(version), facts),
                (one, other) -> one.release().compareTo(other.release()) < 0 ? other : one);
    }

    /** A difference that is allowed may come and go too, but it is no regression. */
    synchronized boolean isLegitimate() {
        return exhibit.finding()
                        .map(finding -> !finding.isBug())
                        .orElse(!byPattern.isEmpty()
                                && byPattern.values().stream()
                                        .allMatch(examined ->
                                                examined.facts().legitimate().isPresent()))
                && all.stream().noneMatch(Replays::breaksDown);
    }

    private static boolean breaksDown(Replay replay) {
        return replay.attempt().fails() && replay.attempt().results().isEmpty();
    }

    synchronized History history() {
        Answer answer = answer();
        // A crash that stays away where it was found may stay away anywhere.
        boolean unsteady = answer.isCrash()
                && exhibit.finding()
                        .map(finding -> releases.get(Version.in(finding.source().server())))
                        .filter(own -> !breaksDown(own))
                        .isPresent();
        List<History.Entry> entries = new ArrayList<>();
        for (Replay replay : all) {
            ReplayResult result = replay.attempt().judgedBy(answer);
            History.Entry entry = new History.Entry(
                            replay.version(),
                            replay.attempt().pattern(),
                            replay.attempt().error().orElse(null))
                    .judged(unsteady && result == ReplayResult.PASSES ? ReplayResult.NOT_REPRODUCED : result);
            entries.add(replay.script().map(entry::withScript).orElse(entry));
        }
        return History.of(exhibit.place(), entries);
    }

    private Answer answer() {
        Optional<Answer> known = exhibit.finding()
                .map(Finding::answer)
                .filter(own -> own.isCrash() || own.right().isPresent());
        if (known.isPresent()) {
            return known.get();
        }
        List<Rows> differing = all.stream()
                .filter(replay -> replay.attempt().fails())
                .flatMap(replay -> replay.attempt().results().stream())
                .toList();
        Optional<Rows> right = exhibit.file().expected().map(RowText::rows).or(this::decided);
        if (right.isPresent()) {
            return new Answer(
                    right,
                    differing.stream()
                            .filter(rows -> !right.get().matches(rows))
                            .toList(),
                    false);
        }
        return exhibit.finding().isEmpty()
                        && differing.isEmpty()
                        && all.stream().anyMatch(Replays::breaksDown)
                ? Answer.NO_CRASH
                : Answer.UNDECIDED;
    }

    /** By the newest release whose experiments decide it, with the later releases as witnesses. */
    private Optional<Rows> decided() {
        return byPattern.values().stream()
                .sorted(Comparator.comparing(Examined::release).reversed())
                .flatMap(examined -> {
                    List<Evidence.Testimony> later = releases.tailMap(examined.release(), false).values().stream()
                            .flatMap(replay -> replay.attempt().agreed().stream()
                                    .map(rows -> Testimonies.of(
                                            Evidence.Witness.NEWER_RELEASE,
                                            "On " + replay.version() + ", all variants return",
                                            rows,
                                            examined.facts().returned().byVariant())))
                            .toList();
                    return Verdict.of(examined.facts().withTestimonies(later)).answer().right().stream();
                })
                .findFirst();
    }
}
