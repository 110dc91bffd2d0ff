package eriq.campaign;

import eriq.Internal;
import eriq.db.ErrorKind;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Session;
import eriq.db.Workbench;
import eriq.sql.Case;
import eriq.text.CaseFile;
import eriq.variant.Variant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Runs cases for one thread, and remembers the last one in case the server dies on it. */
public final class Runner implements AutoCloseable {
    private final Target target;
    private final Consumer<String> log;
    private Optional<Workbench> bench = Optional.empty();
    private String origin = "";
    private Supplier<Optional<CaseFile>> running = Optional::empty;

    public Runner(Target target, Consumer<String> log) {
        this.target = target;
        this.log = log;
    }

    public Runner(Target target) {
        this(target, statement -> {});
    }

    public Target target() {
        return target;
    }

    /** The case that was started last. */
    public Optional<CaseFile> running() {
        return running.get();
    }

    /** Notes the case that is about to run on another workbench. */
    void note(Supplier<CaseFile> next) {
        running = () -> Optional.of(next.get());
    }

    /** Names the place in a corpus that the next cases come from. */
    void comesFrom(String place) {
        origin = place;
    }

    /** Empty for generated cases. */
    String origin() {
        return origin;
    }

    void log(String statement) {
        log.accept(statement);
    }

    /** The workbench that is kept between cases, opened on first use. */
    Workbench bench(Oracle oracle, Case next) {
        running = () -> Optional.of(next.file(oracle.name()));
        if (bench.filter(kept -> !kept.canLoad(next.database())).isPresent()) {
            close();
        }
        if (bench.isEmpty()) {
            bench = Optional.of(target.server().open(Limits.CAMPAIGN));
            bench.get().logTo(log);
        }
        return bench.get();
    }

    /** The session in which {@link #run} has left its case. */
    @Internal
    public Optional<Session> session() {
        return bench.map(Workbench::session);
    }

    /** Runs a case on the kept workbench, which is quick if little has changed since the last. */
    public Outcome run(Oracle oracle, Case test) {
        // It may have come from a file.
        Optional<Outcome.Failed> refusal = bench(oracle, test).refusal(test);
        return refusal.isPresent() ? refusal.get() : run(oracle, test, oracle.variants(test, target));
    }

    /** Runs the given ones of a case's variants. */
    public Outcome run(Oracle oracle, Case test, List<Variant> variants) {
        if (variants.isEmpty()) {
            return unsuitable(oracle);
        }
        Workbench kept = bench(oracle, test);
        Outcome outcome = run(kept, test, variants);
        if (kept.isLittered()) {
            // What failed was the clean-up after an earlier case.
            outcome = run(bench(oracle, test), test, variants);
        }
        // Some engines refuse all else in a database that has had one.
        if (outcome.internalError().isPresent()) {
            close();
        }
        return outcome;
    }

    private static Outcome run(Workbench bench, Case test, List<Variant> variants) {
        return bench.load(test.database()).map(Outcome.class::cast).orElseGet(() -> bench.run(variants));
    }

    /** Runs a case in a new database on a new connection. */
    public Outcome replay(CaseFile file) {
        return replay(file, (fresh, outcome) -> outcome);
    }

    /** Replays a case, and lets the caller look further while its database still exists. */
    public <T> T replay(CaseFile file, BiFunction<Workbench, Outcome, T> then) {
        Oracle oracle = Oracle.named(file.oracle());
        List<Variant> variants = oracle.variants(file, target);
        running = () -> Optional.of(file);
        try (Workbench fresh = target.server().open(Limits.REPLAY)) {
            Outcome outcome = fresh.setUp(file)
                    .map(Outcome.class::cast)
                    .orElseGet(() -> variants.isEmpty() ? unsuitable(oracle) : fresh.run(variants));
            return then.apply(fresh, outcome);
        }
    }

    /** Runs the set-up and then Q as it stands, in a new database and without the tool's own limit on rows. */
    @Internal
    public Outcome replayScript(CaseFile script) {
        return replayScript(script, (fresh, outcome) -> outcome);
    }

    @Internal
    public <T> T replayScript(CaseFile script, BiFunction<Workbench, Outcome, T> then) {
        try (Workbench fresh = target.server().open(Limits.REPLAY)) {
            Outcome outcome = fresh.setUp(target.provider().introspection().withoutRowLimit())
                    .or(() -> fresh.setUp(script))
                    .map(Outcome.class::cast)
                    .orElseGet(() -> fresh.run(List.of(new Variant("script", List.of(), script.referencing()))));
            return then.apply(fresh, outcome);
        }
    }

    /** The error of each variant that fails when it runs alone. */
    public Map<String, Outcome.Failed> failures(CaseFile file) {
        Map<String, Outcome.Failed> failures = new LinkedHashMap<>();
        for (Variant variant : Oracle.named(file.oracle()).variants(file, target)) {
            try (Workbench fresh = target.server().open(Limits.REPLAY)) {
                if (fresh.setUp(file).map(Outcome.class::cast).orElseGet(() -> fresh.run(List.of(variant)))
                        instanceof Outcome.Failed failed) {
                    failures.put(variant.name(), failed);
                }
            }
        }
        return failures;
    }

    private static Outcome unsuitable(Oracle oracle) {
        return new Outcome.Failed(
                Outcome.Stage.REFERENCING,
                "",
                ErrorKind.OTHER,
                "shape",
                "the query has a shape that " + oracle.name() + " cannot judge");
    }

    /** Gives up the kept workbench; the next case opens a new one. */
    @Override
    public void close() {
        bench.ifPresent(Workbench::close);
        bench = Optional.empty();
    }
}
