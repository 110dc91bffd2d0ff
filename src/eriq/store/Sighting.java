package eriq.store;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * What one run saw of one finding. Two copies of it are joined, never added, which is what makes merging repeatable.
 *
 * @param runs several where an earlier release kept only their sum
 * @param startedAt when the run began, or one of the constants for an earlier release
 * @param cases by key, when in the run each was first seen
 * @param marked how much of the count somebody had before them when they marked the finding
 * @param presumedMarked whether an earlier release noted a mark, but not the count at the time
 * @param remainder whether it is what an earlier release's merge had counted under other ids
 */
record Sighting(
        List<String> runs,
        String startedAt,
        String id,
        String cause,
        long count,
        Map<String, Double> cases,
        long marked,
        boolean presumedMarked,
        boolean remainder) {
    /** Both sort before any time, so that the oldest id stays. */
    static final String BEFORE_EVIDENCE = "0";

    static final String BEFORE_RUNS = "1";

    String key() {
        return runs + id;
    }

    Sighting join(Sighting copy) {
        Map<String, Double> both = new TreeMap<>(cases);
        copy.cases.forEach((key, seconds) -> both.merge(key, seconds, Math::min));
        return new Sighting(
                runs,
                startedAt.compareTo(copy.startedAt) < 0 ? startedAt : copy.startedAt,
                id,
                cause.compareTo(copy.cause) < 0 ? cause : copy.cause,
                Math.max(count, copy.count),
                both,
                Math.max(marked, copy.marked),
                presumedMarked || copy.presumedMarked,
                remainder && copy.remainder);
    }

    Sighting asMarked() {
        return new Sighting(runs, startedAt, id, cause, count, cases, count, presumedMarked, remainder);
    }

    /** Whether this count has the other in it. */
    boolean includes(Sighting other) {
        return runs.containsAll(other.runs)
                && ((id.equals(other.id) && runs.size() > other.runs.size()) || (remainder && !other.remainder));
    }

    /** After a split, each case counts once where it is, and the repeats stay with the case that was seen first. */
    long countAmong(Set<String> keys) {
        long own = cases.keySet().stream().filter(keys::contains).count();
        String first = Collections.min(new TreeMap<>(cases).entrySet(), Map.Entry.comparingByValue())
                .getKey();
        return keys.contains(first) ? Math.max(0, count - (cases.size() - own)) : own;
    }
}
