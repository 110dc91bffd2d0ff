package eriq.report;

import eriq.Internal;
import eriq.sql.Lists;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The counts of one run, or of all runs in a folder. This is {@code summary.json}.
 *
 * @param checks comparisons completed
 * @param findings all findings, of which {@code bugs} have that label
 * @param counts the lesser counts, by name
 * @param patterns inconsistencies by pattern
 * @param features checks by feature of I and of Q
 * @param discards discarded cases by error code, with an example of each in {@code discardExamples}
 */
public record Summary(
        int format,
        double seconds,
        long checks,
        long discarded,
        long inconsistencies,
        long findings,
        long bugs,
        Map<String, Long> counts,
        Map<String, Long> patterns,
        Map<String, Long> features,
        Map<String, Long> discards,
        Map<String, String> discardExamples,
        List<Run> runs) {
    public static final Summary EMPTY =
            new Summary(Finding.FORMAT, 0, 0, 0, 0, 0, 0, Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), List.of());

    /**
     * One run.
     *
     * @param id what the names of its databases start with, followed by its oracles
     * @param nextDatabase the first database of its seed that it did not reach
     * @param toolCpuSeconds the processor time of the tool, without the server's
     * @param notGenerated what the server refused when it was probed
     */
    public record Run(
            String id,
            String dbms,
            String server,
            long seed,
            String shard,
            int threads,
            boolean finished,
            double seconds,
            long checks,
            long nextDatabase,
            double triageShare,
            double toolCpuSeconds,
            long peakHeapMegabytes,
            List<Sample> timeline,
            @Internal @Nullable List<String> notGenerated) {
        public Run(
                String id,
                String dbms,
                String server,
                long seed,
                String shard,
                int threads,
                boolean finished,
                double seconds,
                long checks,
                long nextDatabase,
                double triageShare,
                double toolCpuSeconds,
                long peakHeapMegabytes,
                List<Sample> timeline) {
            this(
                    id,
                    dbms,
                    server,
                    seed,
                    shard,
                    threads,
                    finished,
                    seconds,
                    checks,
                    nextDatabase,
                    triageShare,
                    toolCpuSeconds,
                    peakHeapMegabytes,
                    timeline,
                    null);
        }
    }

    /** The state of a run at one moment. */
    public record Sample(double seconds, long checks, long findings) {}

    public long count(String name) {
        return counts.getOrDefault(name, 0L);
    }

    public double discardedShare() {
        return discarded / (double) Math.max(1, checks + discarded);
    }

    public double emptyShare() {
        return count("empty") / (double) Math.max(1, checks);
    }

    public double checksPerSecond() {
        return checks / Math.max(0.001, seconds);
    }

    /** A run that is in both is listed as the other has it. */
    public Summary plus(Summary other) {
        Set<String> newer = other.runs.stream().map(Run::id).collect(Collectors.toSet());
        return combined(
                other,
                1,
                Lists.concat(
                        runs.stream().filter(run -> !newer.contains(run.id())).toList(), other.runs));
    }

    @Internal
    public Summary minus(Summary other) {
        return combined(other, -1, runs);
    }

    private Summary combined(Summary other, int sign, List<Run> allRuns) {
        Map<String, String> examples = new TreeMap<>(other.discardExamples);
        examples.putAll(discardExamples);
        return new Summary(
                format,
                seconds + sign * other.seconds,
                checks + sign * other.checks,
                discarded + sign * other.discarded,
                inconsistencies + sign * other.inconsistencies,
                findings,
                bugs,
                sum(counts, other.counts, sign),
                sum(patterns, other.patterns, sign),
                sum(features, other.features, sign),
                sum(discards, other.discards, sign),
                examples,
                allRuns);
    }

    /** What waited for triage when an earlier run ended is counted by the run that takes it up. */
    public Summary withoutPending() {
        Map<String, Long> rest = new TreeMap<>(counts);
        rest.remove("pending");
        return new Summary(
                format,
                seconds,
                checks,
                discarded,
                inconsistencies,
                findings,
                bugs,
                rest,
                patterns,
                features,
                discards,
                discardExamples,
                runs);
    }

    public Summary counting(List<Finding> found) {
        return new Summary(
                format,
                seconds,
                checks,
                discarded,
                inconsistencies,
                found.size(),
                found.stream().filter(Finding::isBug).count(),
                counts,
                patterns,
                features,
                discards,
                discardExamples,
                runs);
    }

    private static Map<String, Long> sum(Map<String, Long> left, Map<String, Long> right, int sign) {
        Map<String, Long> sum = new TreeMap<>(left);
        right.forEach((name, count) -> sum.merge(name, sign * count, Long::sum));
        return sum;
    }
}
