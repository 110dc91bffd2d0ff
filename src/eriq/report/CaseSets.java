package eriq.report;

import eriq.db.Version;
import eriq.sql.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Joins and splits the sets of cases that findings are. */
final class CaseSets {
    /** A case with an expected result makes the better report, then one that more releases have run, and then a short one. */
    private static final Comparator<Finding> BEST_FIRST = Comparator.comparing(
                    (Finding held) -> !held.diagnosis().isDecided())
            .thenComparing(held -> held.history() == null)
            .thenComparingLong(
                    held -> -Optional.ofNullable(held.diagnosis().evidence()).orElse(Evidence.NONE).releases().stream()
                            .filter(History.Entry::isApplicable)
                            .count())
            .thenComparingInt(held -> held.script().characters());

    private CaseSets() {}

    static String text(Finding held) {
        return held.caseFile().text();
    }

    /** Both as one finding, under the id of the first. */
    static Finding join(Finding first, Finding second) {
        Map<String, Finding> byText = new LinkedHashMap<>();
        Lists.concat(first.allCases(), second.allCases())
                .forEach(held -> byText.merge(text(held), held, CaseSets::better));
        return assemble(List.copyOf(byText.values()))
                .under(first.id(), first.cause())
                .counted(
                        first.occurrences() + second.occurrences(),
                        Math.min(first.firstSeenSeconds(), second.firstSeenSeconds()),
                        Lists.concat(first.examples(), second.examples()),
                        Lists.concat(first.triggers(), second.triggers()));
    }

    /** Of two records of one case, the one with weighed evidence, and with the histories of both. */
    private static Finding better(Finding one, Finding other) {
        boolean newer = (one.diagnosis().evidence() == null && other.diagnosis().evidence() != null)
                || (!one.diagnosis().isDecided() && other.diagnosis().isDecided());
        Finding kept = newer ? other : one;
        History rest = (newer ? one : other).history();
        return rest == null ? kept : kept.withHistory(rest.releases());
    }

    private static Finding assemble(List<Finding> cases) {
        List<Finding> sorted = cases.stream().sorted(BEST_FIRST).toList();
        // A case that has been kept stays, so that nothing which was measured or filed goes missing.
        List<Finding> others = cases.stream()
                .filter(held -> !text(held).equals(text(sorted.get(0))))
                .limit(Finding.MAX_CASES - 1)
                .sorted(BEST_FIRST)
                .map(held -> held.counted(1, held.firstSeenSeconds(), List.of(), List.of()))
                .toList();
        return sorted.get(0).withCases(others);
    }

    /** The finding with results added to the history of one of its cases. */
    static Finding withHistory(Finding finding, String text, List<History.Entry> releases) {
        List<Finding> cases = finding.allCases().stream()
                .map(held -> text(held).equals(text) ? held.withHistory(releases) : held)
                .toList();
        return cases.get(0).withCases(cases.subList(1, cases.size()));
    }

    /** The finding cut into parts that hold no contradiction. The first has the case in front; each case that leaves counts once. */
    static List<Finding> split(Finding finding) {
        List<List<Finding>> parts = new ArrayList<>();
        for (Finding held : finding.allCases()) {
            Optional<List<Finding>> home = parts.stream()
                    .filter(part -> part.stream().noneMatch(other -> contradict(held, other)))
                    .findFirst();
            home.ifPresentOrElse(part -> part.add(held), () -> parts.add(new ArrayList<>(List.of(held))));
        }
        if (parts.size() == 1) {
            return List.of(finding);
        }
        List<Finding> kept = parts.get(0);
        int leaving = finding.allCases().size() - kept.size();
        // The features were noted for all the cases together, so they say nothing of any one part.
        Finding first = finding.withCases(kept.subList(1, kept.size()))
                .counted(
                        Math.max(kept.size(), finding.occurrences() - leaving),
                        finding.firstSeenSeconds(),
                        List.of(),
                        List.of());
        return Stream.concat(
                        Stream.of(first),
                        parts.stream()
                                .skip(1)
                                .map(part -> assemble(part)
                                        .counted(part.size(), part.get(0).firstSeenSeconds(), List.of(), List.of())))
                .toList();
    }

    static boolean contradict(Finding one, Finding other) {
        Diagnosis first = one.diagnosis();
        Diagnosis second = other.diagnosis();
        Map<Version, Boolean> theirs = laterResults(other);
        return !one.label().equals(other.label())
                || (first.isDecided() && second.isDecided() && !first.wrong().equals(second.wrong()))
                || (one.isBug()
                        && laterResults(one).entrySet().stream()
                                .anyMatch(result -> !theirs.getOrDefault(result.getKey(), result.getValue())
                                        .equals(result.getValue())));
    }

    /** For each release after the one that the case was found on, whether the case passes there. */
    static Map<Version, Boolean> laterResults(Finding held) {
        Version foundOn = Version.in(held.source().server());
        Map<Version, Boolean> results = new TreeMap<>();
        Stream.concat(
                        Optional.ofNullable(held.diagnosis().evidence()).stream()
                                .flatMap(evidence -> evidence.releases().stream()),
                        Optional.ofNullable(held.history()).stream().flatMap(history -> history.releases().stream()))
                .filter(release ->
                        release.isApplicable() && Version.in(release.version()).compareTo(foundOn) > 0)
                .forEach(release -> results.put(Version.in(release.version()), release.passes()));
        return results;
    }
}
