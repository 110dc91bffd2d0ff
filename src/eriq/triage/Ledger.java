package eriq.triage;

import eriq.campaign.Counters;
import eriq.campaign.Mismatch;
import eriq.campaign.Oracle;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.gen.Features;
import eriq.gen.sound.BaseColumns;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.report.FindingStore;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.triage.reduce.Names;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns cases into findings, counts repeats, and remembers by which features a repeat is known. */
final class Ledger {
    private static final String TWINS = "equal strings";
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(20);
    private static final int MOST_DOUBLINGS = 4;

    private final Target target;
    private final long seed;
    private final FindingStore store;
    private final Counters counters;
    private final Steering steering;
    private final Consumer<Finding> announce;
    private final CrashTraits crashTraits;
    private final Map<Set<String>, String> idByTrigger = new ConcurrentHashMap<>();
    private final Identities identities;
    private final Map<String, Integer> returnsOfOldCrashes = new HashMap<>();

    /** A reduced case with all that was learnt about it. */
    record Result(
            Case reduced,
            String pattern,
            Cause cause,
            Diagnosis diagnosis,
            Optional<Explanation> explanation,
            List<String> stackTrace,
            double reductionSeconds,
            Optional<Against> against) {}

    Ledger(
            Target target,
            Optional<Baseline> baseline,
            long seed,
            FindingStore store,
            Counters counters,
            Steering steering,
            Consumer<Finding> announce) {
        this.target = target;
        this.seed = seed;
        this.store = store;
        this.counters = counters;
        this.steering = steering;
        this.announce = announce;
        this.crashTraits = new CrashTraits(target.dialect());
        this.identities = new Identities(target.provider().name(), store, baseline);
        // An earlier finding may be an old bug, and a case that looks like it may be new.
        if (baseline.isEmpty()) {
            store.recognisable().stream()
                    .filter(finding ->
                            finding.source().dbms().equals(target.provider().name()))
                    .forEach(this::learn);
        }
    }

    private void learn(Finding finding) {
        for (List<String> trigger : finding.triggers()) {
            if (finding.kind().equals(Finding.CRASH)) {
                steering.forbid(crashTraits.toAvoid(finding.id(), features(trigger)));
            } else {
                steering.learn(features(trigger));
            }
            // Where equal strings play a part, only experiments tell a bug from a legitimate difference.
            if (finding.isBug() && !trigger.contains(TWINS)) {
                idByTrigger.put(Set.copyOf(trigger), finding.id());
            }
        }
    }

    /** What a case is recognised by: its features, with the oracle and the pattern. */
    static Set<String> trigger(Case test, Oracle oracle, String pattern) {
        Set<String> trigger = new TreeSet<>(Features.of(test));
        trigger.add("oracle " + oracle.name() + " " + pattern);
        if (BaseColumns.hasTwinSpellings(test.database())) {
            trigger.add(TWINS);
        }
        return trigger;
    }

    Optional<String> recognise(Set<String> trigger) {
        return Optional.ofNullable(idByTrigger.get(trigger));
    }

    void avoidHang(Case test) {
        steering.forbid(crashTraits.toAvoid("hang", Features.of(test)));
    }

    /** The cause of a crash that left no stack trace. */
    Cause crashCause(Case test) {
        Set<String> features = Features.of(test);
        Set<String> rarest = crashTraits.rarest(features);
        return CrashCause.ofFeatures(rarest.isEmpty() ? features : rarest);
    }

    /** Each return of an old crash costs two restarts, so the pause doubles. It stays short of hiding its like for good. */
    void pauseOldCrash(Case test, List<String> trace) {
        String crash = "old " + CrashCause.ofTrace(trace).map(Cause::signature).orElse("crash");
        int returns = returnsOfOldCrashes.merge(crash, 1, Integer::sum) - 1;
        steering.suspend(
                crashTraits.toAvoid(crash, Features.of(test)),
                FIRST_PAUSE.multipliedBy(1L << Math.min(returns, MOST_DOUBLINGS)));
    }

    boolean isKnown(Cause cause) {
        return identities.isKnown(cause);
    }

    void countRepeat(String id) {
        count(store.seenAgain(id, List.of(), List.of()));
    }

    /** Counts a repeat that came by a new route, which is recognised sooner from now on. */
    void countRepeat(String id, Case example, Set<String> trigger) {
        count(store.seenAgain(id, List.of(describe(Names.canonical(example))), List.of(List.copyOf(trigger))));
        steering.learn(features(trigger));
        if (!trigger.contains(TWINS)) {
            idByTrigger.put(trigger, id);
        }
    }

    private static Set<String> features(Collection<String> trigger) {
        return trigger.stream().filter(Features::isFeature).collect(Collectors.toSet());
    }

    /** Files a result. The example is the case before its routines and types were made plain. */
    void file(Mismatch mismatch, String original, Routes.Route example, Result result) {
        String signature = identities.signature(result.cause());
        String id = identities.id(signature);
        CaseFile file = result.reduced().file(mismatch.oracle().name());
        Provider provider = target.provider();
        String database = "eriq_" + id.replace('-', '_');
        List<String> opening = Lists.concat(
                        List.of(
                                provider.dropDatabase(database),
                                provider.createDatabase(database),
                                provider.useDatabase(database)),
                        provider.sessionSettings())
                .stream()
                .filter(statement -> !statement.isEmpty())
                .toList();
        Case named = Names.canonical(example.test());
        Finding finding = new Finding(
                Finding.FORMAT,
                id,
                result.pattern().equals(Outcome.CRASH) ? Finding.CRASH : Finding.WRONG_RESULT,
                result.pattern(),
                result.explanation().isPresent() ? Finding.EXPLAINED : Finding.BUG,
                1,
                Math.round(mismatch.seconds() * 10) / 10.0,
                result.cause().title(),
                signature,
                new Finding.Source(
                        provider.name(), target.title(), mismatch.oracle().name(), seed, mismatch.origin()),
                new Finding.Script(
                        opening,
                        file.setup(),
                        file.intermediate(),
                        file.referencing(),
                        provider.dropDatabase(database),
                        provider.introspection().usesMysqlTest(),
                        result.reduced().rowCount(),
                        file.length(),
                        Math.round(result.reductionSeconds() * 100) / 100.0,
                        PaperFeatures.of(result.reduced())),
                result.diagnosis(),
                result.explanation().stream().toList(),
                result.stackTrace(),
                List.of(describe(named)),
                Stream.of(example, new Routes.Route(result.reduced(), result.pattern()))
                        .map(route -> List.copyOf(trigger(route.test(), mismatch.oracle(), route.pattern())))
                        .distinct()
                        .toList(),
                null,
                result.against().orElse(null));
        FindingStore.Arrival arrival = store.add(finding, original);
        learn(finding);
        count(arrival);
        if (arrival == FindingStore.Arrival.NEW) {
            announce.accept(finding);
        }
    }

    private static String describe(Case test) {
        Set<String> named =
                test.all(Expr.Column.class).stream().map(Expr.Column::name).collect(Collectors.toSet());
        String types = test.database().tables().stream()
                .flatMap(table -> table.columns().stream())
                .filter(column -> named.contains(column.name()))
                .map(column -> column.name() + " " + column.declared())
                .collect(Collectors.joining(", "));
        return "WITH x AS (" + test.intermediate().sql() + ") "
                + test.referencing().sql() + ";" + (types.isEmpty() ? "" : " -- " + types);
    }

    private void count(FindingStore.Arrival arrival) {
        if (arrival == FindingStore.Arrival.KNOWN) {
            counters.add(Counters.Count.KNOWN);
        }
    }
}
