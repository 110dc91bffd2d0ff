package eriq.campaign;

import eriq.gen.Constructs;
import eriq.gen.Features;
import eriq.sql.Query;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Learns from an unfamiliar engine's errors which constructs it refuses, as SQLancer++ does, so that they are no longer
 * sent. Each error is blamed on one construct, so those that only kept it company stay.
 */
final class Refusals {
    /** One database's queries may all fail for a reason of its own. */
    private static final int LEAST_DATABASES = 3;

    private static final double REFUSED_SHARE = 0.7;
    private static final int MOST_FAILURES = 2_000;

    private final boolean enabled;
    private final Counters counters;
    private final Set<String> refused = ConcurrentHashMap.newKeySet();
    private final Map<String, Integer> successes = new HashMap<>();
    private final Deque<Failure> unexplained = new ArrayDeque<>();

    private record Failure(Set<String> traits, long database) {}

    Refusals(boolean enabled, Counters counters) {
        this.enabled = enabled;
        this.counters = counters;
    }

    /** What counts of a query, beside its features. An engine may take in Q what it does not take in a view. */
    Set<String> traits(Query query, Set<String> features, boolean intermediate) {
        if (!enabled) {
            return Set.of();
        }
        Set<String> traits = new HashSet<>(features);
        Constructs.of(query).forEach(construct -> traits.add(Features.onSide(intermediate, construct)));
        return traits;
    }

    boolean avoids(Set<String> traits) {
        return !Collections.disjoint(refused, traits);
    }

    void succeeded(Set<String> traits) {
        if (!traits.isEmpty()) {
            synchronized (this) {
                traits.forEach(trait -> successes.merge(trait, 1, Integer::sum));
            }
        }
    }

    synchronized void failed(Set<String> traits, long database) {
        if (traits.isEmpty() || avoids(traits)) {
            return;
        }
        if (unexplained.size() == MOST_FAILURES) {
            unexplained.removeFirst();
        }
        unexplained.add(new Failure(traits, database));
        // Of two that explain as much, the shorter name is the more general.
        traits.stream()
                .map(trait -> Map.entry(trait, share(trait)))
                .filter(suspect -> suspect.getValue() > REFUSED_SHARE)
                .max(Map.Entry.<String, Double>comparingByValue()
                        .thenComparing(suspect -> -suspect.getKey().length()))
                .map(Map.Entry::getKey)
                .ifPresent(culprit -> {
                    refused.add(culprit);
                    counters.noteRefused(culprit);
                    unexplained.removeIf(failure -> failure.traits().contains(culprit));
                });
    }

    /** How often the trait has failed, counted as if it had also succeeded once. */
    private double share(String trait) {
        List<Long> databases = unexplained.stream()
                .filter(failure -> failure.traits().contains(trait))
                .map(Failure::database)
                .toList();
        return Set.copyOf(databases).size() < LEAST_DATABASES
                ? 0
                : databases.size() / (databases.size() + successes.getOrDefault(trait, 0) + 1.0);
    }
}
