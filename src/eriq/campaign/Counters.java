package eriq.campaign;

import eriq.Internal;
import eriq.db.ErrorKind;
import eriq.db.Outcome;
import eriq.result.Comparison;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What a campaign has done so far. Any thread may add to it. */
public final class Counters {
    /** A plain count. */
    public enum Count {
        CHECKS,
        DISCARDED,
        EMPTY,
        INCONSISTENCIES,
        SYNTAX_ERRORS,
        STEERED_AWAY,
        DATABASES,
        FLAKY,
        KNOWN,
        UNTRIAGED,
        RESTARTS,
        TRIAGE_NANOS,
        /** Mismatches and crashes that the baseline has too. */
        OLD,
        INTERNAL_ERRORS,
        /** Of the private server on which crashes are reduced. */
        TWIN_RESTARTS,
        /** Of a corpus, on its first reading: the queries that run on their own. */
        CORPUS_QUERIES,
        /** Those that became an intermediate query. */
        CORPUS_USED,
        /** Of those, the ones that depend on row order, so that only their crashes and internal errors count. */
        CORPUS_ORDER_BOUND,
        CORPUS_VOLATILE,
        /** Queries that give an error on their own. */
        CORPUS_FAILING,
        /** Statements of a corpus that were left out, refused or failed. */
        @Internal
        CORPUS_SKIPPED,
        /** Cases on which the tool itself failed. */
        @Internal
        TOOL_FAULTS,
        /** Deaths of the server that none of the running cases brings about again. */
        @Internal
        UNEXPLAINED_DEATHS
    }

    /** A count by name. */
    public enum Tally {
        PATTERNS,
        FEATURES,
        DISCARDS
    }

    private static final int MOST_SKIPS = 20_000;

    private final Set<String> skips = new LinkedHashSet<>();
    private final Set<String> losses = new LinkedHashSet<>();
    private final Set<String> refused = new ConcurrentSkipListSet<>();
    private final Map<Count, LongAdder> counts = new ConcurrentHashMap<>();
    private final Map<Tally, Map<String, LongAdder>> tallies = new ConcurrentHashMap<>();
    private final Map<String, String> discardExamples = new ConcurrentHashMap<>();
    private final Deque<String> awaited = new ConcurrentLinkedDeque<>();

    /** Does work that all workers wait for. */
    public <T> T whileAwaiting(String what, Supplier<T> work) {
        awaited.push(what);
        try {
            return work.get();
        } finally {
            awaited.remove(what);
        }
    }

    /** What all workers are waiting for; empty if they are not. */
    public String awaited() {
        return Objects.requireNonNullElse(awaited.peek(), "");
    }

    public void add(Count count) {
        add(count, 1);
    }

    public void add(Count count, long amount) {
        adder(counts, count).add(amount);
    }

    public long get(Count count) {
        return adder(counts, count).sum();
    }

    void add(Tally tally, String name, long amount) {
        adder(of(tally), name).add(amount);
    }

    public Map<String, Long> get(Tally tally) {
        Map<String, Long> snapshot = new TreeMap<>();
        of(tally).forEach((name, count) -> snapshot.put(name, count.sum()));
        return snapshot;
    }

    private Map<String, LongAdder> of(Tally tally) {
        return tallies.computeIfAbsent(tally, absent -> new ConcurrentHashMap<>());
    }

    /** A plain lookup first, since computeIfAbsent locks whenever keys collide. */
    private static <K> LongAdder adder(Map<K, LongAdder> adders, K key) {
        LongAdder present = adders.get(key);
        return present == null ? adders.computeIfAbsent(key, absent -> new LongAdder()) : present;
    }

    @Internal
    public void check(Comparison comparison) {
        add(Count.CHECKS);
        add(Count.EMPTY, comparison.isEmpty() ? 1 : 0);
        if (!comparison.isConsistent()) {
            add(Count.INCONSISTENCIES);
            add(Tally.PATTERNS, comparison.pattern(), 1);
        }
    }

    public void discard(Outcome.Failed failure) {
        add(Count.DISCARDED);
        add(Tally.DISCARDS, failure.code(), 1);
        boolean syntax = failure.kind() == ErrorKind.SYNTAX;
        if (syntax) {
            add(Count.SYNTAX_ERRORS);
        }
        discardExamples.computeIfAbsent(
                failure.code(), absent -> failure.message() + (syntax ? " in: " + failure.statement() : ""));
    }

    /** Notes a statement of a corpus that was not run. Only the first few thousand are listed. */
    void skip(String place, String reason) {
        list(skips, place, reason);
    }

    /** The same where that costs a table, rows or a file. */
    void lose(String place, String reason) {
        list(losses, place, reason);
    }

    /** A dump is played once for each file of queries. */
    private synchronized void list(Set<String> lines, String place, String reason) {
        if (lines.size() >= MOST_SKIPS || lines.add(place + ": " + reason.replaceAll("\\v", " "))) {
            add(Count.CORPUS_SKIPPED);
        }
    }

    void noteRefused(String construct) {
        refused.add(construct);
    }

    /** The constructs that are no longer sent, since the engine has mostly refused them. */
    @Internal
    public List<String> refused() {
        return List.copyOf(refused);
    }

    /** Each with its file, line and reason. Those that cost data come first. */
    @Internal
    public synchronized List<String> skips() {
        return Stream.concat(losses.stream(), skips.stream()).toList();
    }

    /** The first message of each error code. */
    public Map<String, String> discardExamples() {
        return new TreeMap<>(discardExamples);
    }
}
