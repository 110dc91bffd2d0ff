package eriq.run;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Target;
import eriq.gen.dialect.Dialect;
import eriq.report.Finding;
import eriq.report.Summary;
import eriq.sql.Lists;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps a run's counts as a {@link Summary}, with a timeline of bounded length. */
final class Recorder {
    private static final int MAX_SAMPLES = 240;

    private static final Map<String, Integer> RUNS_BY_ID = new ConcurrentHashMap<>();

    private final String id;
    private final Target target;
    private final Plan plan;
    private final Budget budget;
    private final Counters counters;
    private final List<String> notGenerated;
    private final Duration cpuBefore = processorTime();
    private List<Summary.Sample> timeline = new ArrayList<>();
    private double interval = 1;
    private double nextSample;
    private long peakHeap;

    Recorder(String id, Target target, Plan plan, Budget budget, Counters counters) {
        this.id = id;
        this.target = target;
        this.plan = plan;
        this.budget = budget;
        this.counters = counters;
        Dialect whole = target.provider().dialect();
        this.notGenerated = target.dialect().lacking(target.paper() ? whole.withinThePaper() : whole);
    }

    /** A program may run several campaigns on one server. */
    static String newId(Target target, Plan plan) {
        String id = target.server().namespace()
                + plan.oracles().stream().map(Oracle::name).collect(Collectors.joining("+"));
        int number = RUNS_BY_ID.merge(id, 1, Integer::sum);
        return number == 1 ? id : id + "#" + number;
    }

    void sample(long findings) {
        // What survived the last collections, since garbage says nothing about what the tool needs.
        peakHeap = Math.max(
                peakHeap,
                ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP
                                && !pool.getName().contains("Eden"))
                        .mapToLong(pool -> pool.getUsage().getUsed())
                        .sum());
        if (budget.seconds() < nextSample) {
            return;
        }
        timeline.add(new Summary.Sample(rounded(budget.seconds()), counters.get(Counters.Count.CHECKS), findings));
        if (timeline.size() > MAX_SAMPLES) {
            timeline = IntStream.range(0, timeline.size())
                    .filter(i -> i % 2 == 0)
                    .mapToObj(timeline::get)
                    .collect(Collectors.toCollection(ArrayList::new));
            interval *= 2;
        }
        nextSample = budget.seconds() + interval;
    }

    Summary summary(long pending, boolean finished) {
        Map<String, Long> counts = new TreeMap<>(Map.of("pending", pending));
        counts.put("empty", counters.get(Counters.Count.EMPTY));
        counts.put("syntaxErrors", counters.get(Counters.Count.SYNTAX_ERRORS));
        counts.put("steeredAway", counters.get(Counters.Count.STEERED_AWAY));
        counts.put("databases", counters.get(Counters.Count.DATABASES));
        counts.put("flaky", counters.get(Counters.Count.FLAKY));
        counts.put("known", counters.get(Counters.Count.KNOWN));
        counts.put("old", counters.get(Counters.Count.OLD));
        counts.put("untriaged", counters.get(Counters.Count.UNTRIAGED));
        counts.put("restarts", counters.get(Counters.Count.RESTARTS));
        counts.put("twinRestarts", counters.get(Counters.Count.TWIN_RESTARTS));
        counts.put("internalErrors", counters.get(Counters.Count.INTERNAL_ERRORS));
        if (counters.get(Counters.Count.CORPUS_QUERIES) + counters.get(Counters.Count.CORPUS_FAILING) > 0) {
            counts.put("corpusFailing", counters.get(Counters.Count.CORPUS_FAILING));
            counts.put("corpusQueries", counters.get(Counters.Count.CORPUS_QUERIES));
            counts.put("corpusUsed", counters.get(Counters.Count.CORPUS_USED));
            counts.put("corpusOrderBound", counters.get(Counters.Count.CORPUS_ORDER_BOUND));
            counts.put("corpusVolatile", counters.get(Counters.Count.CORPUS_VOLATILE));
        }
        counts.put("toolFaults", counters.get(Counters.Count.TOOL_FAULTS));
        if (counters.get(Counters.Count.CORPUS_SKIPPED) > 0) {
            counts.put("corpusSkipped", counters.get(Counters.Count.CORPUS_SKIPPED));
        }
        List<String> leftOut = Lists.concat(
                notGenerated,
                counters.refused().stream()
                        .map(construct -> "refused in " + construct.replaceFirst(" ", ": "))
                        .toList());
        if (!counters.refused().isEmpty()) {
            counts.put("refusedConstructs", (long) counters.refused().size());
        }
        double seconds = rounded(budget.seconds());
        long checks = counters.get(Counters.Count.CHECKS);
        Summary.Run run = new Summary.Run(
                id,
                target.provider().name(),
                target.title(),
                plan.seed(),
                plan.shard().toString(),
                plan.threads(),
                finished,
                seconds,
                checks,
                plan.firstDatabase()
                        + counters.get(Counters.Count.DATABASES) * plan.shard().count(),
                rounded(counters.get(Counters.Count.TRIAGE_NANOS)
                        / (double) Math.max(1, budget.nanos() * plan.threads())),
                rounded(processorTime().minus(cpuBefore).toMillis() / 1e3),
                peakHeap >> 20,
                List.copyOf(timeline),
                leftOut.isEmpty() ? null : leftOut);
        return new Summary(
                Finding.FORMAT,
                seconds,
                checks,
                counters.get(Counters.Count.DISCARDED),
                counters.get(Counters.Count.INCONSISTENCIES),
                0,
                0,
                counts,
                counters.get(Counters.Tally.PATTERNS),
                counters.get(Counters.Tally.FEATURES),
                counters.get(Counters.Tally.DISCARDS),
                counters.discardExamples(),
                List.of(run));
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }

    private static double rounded(double value) {
        return Math.round(value * 1000) / 1000.0;
    }
}
