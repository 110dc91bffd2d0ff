package eriq.triage.group;

import eriq.gen.Features;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out what a campaign should avoid after a crash. A crashing case is only roughly reduced, so avoiding all of its
 * features at once would avoid little. Its rarest features are taken instead, as few as make a rare combination.
 */
final class CrashTraits {
    /** The share of all cases that a crash may rule out each time that it comes back, since each time costs restarts. */
    private static final double AFFORDABLE = 0.004;

    private static final double MOST_AFFORDABLE = 0.04;
    private static final double RARE_ROUTINE = 0.015;
    private static final int DATABASES = 150;
    private static final int CASES_PER_DATABASE = 16;

    private final Dialect dialect;
    private final List<Set<String>> sample = new ArrayList<>();
    private final Map<String, Set<String>> commonByFinding = new HashMap<>();
    private final Map<String, Integer> casesByFinding = new HashMap<>();

    CrashTraits(Dialect dialect) {
        this.dialect = dialect;
    }

    /** The features to avoid, in I or in Q, given those of one more case of the finding; none if they are all common. */
    synchronized Set<String> toAvoid(String id, Set<String> features) {
        Set<String> own = sideless(features);
        // What all of a crash's cases have in common is more likely to be its cause.
        Set<String> common = new TreeSet<>(commonByFinding.getOrDefault(id, own));
        common.retainAll(own);
        double share = Math.min(MOST_AFFORDABLE, AFFORDABLE * casesByFinding.merge(id, 1, Integer::sum));
        Set<String> rarest = choose(common, share);
        commonByFinding.put(id, rarest.isEmpty() ? own : common);
        return rarest.isEmpty() ? choose(own, share) : rarest;
    }

    /** The same for a case on its own. */
    synchronized Set<String> rarest(Set<String> features) {
        return choose(sideless(features), AFFORDABLE);
    }

    private Set<String> choose(Set<String> features, double share) {
        Set<String> chosen = new TreeSet<>();
        List<Set<String>> matching = sample();
        Set<String> left = new TreeSet<>(features);
        ToLongFunction<String> overall = feature ->
                sample.stream().filter(other -> other.contains(feature)).count();
        List<String> routines = features.stream()
                .filter(feature ->
                        Features.isRoutine(feature) && overall.applyAsLong(feature) <= RARE_ROUTINE * sample.size())
                .toList();
        // A crash that needs only one rare routine is avoided whatever that routine's arguments are.
        if (routines.size() == 1
                && features.stream().filter(Features::isRoutine).count() <= 2) {
            return Set.copyOf(routines);
        }
        while (matching.size() > share * sample.size()) {
            if (left.isEmpty()) {
                return Set.of();
            }
            List<Set<String>> current = matching;
            ToLongFunction<String> frequency = feature ->
                    current.stream().filter(other -> other.contains(feature)).count();

            String next = left.stream()
                    .filter(routines::contains)
                    .min(Comparator.comparingLong(frequency))
                    .orElseGet(() -> Collections.min(left, Comparator.comparingLong(frequency)));
            left.remove(next);
            chosen.add(next);
            matching = current.stream().filter(other -> other.contains(next)).toList();
        }
        return chosen;
    }

    private List<Set<String>> sample() {
        for (int database = sample.size() / CASES_PER_DATABASE; database < DATABASES; database++) {
            Generator generator = new Generator(dialect, new Generator.Limits(2, 3), 0, database);
            IntStream.range(0, CASES_PER_DATABASE)
                    .forEach(n -> sample.add(
                            sideless(Features.of(generator.intermediate(n).referencing(0)))));
        }
        return sample;
    }

    private static Set<String> sideless(Set<String> features) {
        return features.stream().map(Features::withoutSide).collect(Collectors.toCollection(TreeSet::new));
    }
}
