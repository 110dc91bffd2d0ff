package eriq.campaign;

import eriq.db.ConnectionLostException;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Workbench;
import eriq.gen.Dice;
import eriq.gen.Features;
import eriq.gen.Generator;
import eriq.gen.Mutations;
import eriq.script.Command;
import eriq.script.Extraction;
import eriq.script.Playback;
import eriq.sql.Database;
import eriq.text.CaseFile;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tests queries in the database that a script has built so far. */
final class CorpusTester {
    private static final long SLOW_NANOS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final int LARGEST_JOINED = 200;
    private static final int FIRST_GENERATED = 2;
    private static final int SETBACKS = 4;
    private static final String ALL = "SELECT * FROM x";

    private static final Map<Use, String> LEFT_OUT = Map.of(
            Use.TOO_SLOW,
            "the query takes over a quarter of a second",
            Use.VOLATILE,
            "the query is not deterministic",
            Use.UNUSABLE,
            "the query cannot be stored, so only its parts are tested");

    private final Campaign campaign;
    private final Runner runner;
    private final Target target;
    private final Playback playback;
    private final CorpusTables tables;
    private final Dice dice;
    private final boolean firstReading;
    private final Set<String> troublesome;
    private int stalls;

    /** What became of a query. */
    enum Use {
        FAILS,
        TOO_SLOW,
        VOLATILE,
        UNUSABLE,
        ORDER_BOUND,
        TESTED
    }

    private enum Result {
        AGREED,
        FAILED,
        REPORTED
    }

    CorpusTester(
            Campaign campaign,
            Runner runner,
            Playback playback,
            Dice dice,
            boolean firstReading,
            Set<String> troublesome) {
        this.campaign = campaign;
        this.runner = runner;
        this.target = runner.target();
        this.playback = playback;
        this.dice = dice;
        this.firstReading = firstReading;
        this.troublesome = troublesome;
        this.tables = new CorpusTables(playback, target);
    }

    /** The query serves as I, and as Q around each relation and subquery in it. */
    Use testWritten(Command query, String place) {
        Use use = test(query.sql(), place, true);
        if (use == Use.TESTED || use == Use.ORDER_BOUND || use == Use.UNUSABLE) {
            for (Extraction.Pair pair : new Extraction(query, playback).all()) {
                if (tables.canCreateView(pair.intermediate())) {
                    run(
                            pair.intermediate(),
                            pair.referencing(),
                            !tables.dependsOnRowOrder(pair.intermediate(), pair.referencing()),
                            place);
                }
            }
        }
        if (firstReading && LEFT_OUT.containsKey(use)) {
            campaign.counters().skip(place, LEFT_OUT.get(use));
        }
        campaign.counters().add(Counters.Count.CORPUS_FAILING, firstReading && use == Use.FAILS ? 1 : 0);
        if (firstReading && use != Use.FAILS) {
            campaign.counters().add(Counters.Count.CORPUS_QUERIES);
            campaign.counters().add(Counters.Count.CORPUS_USED, use == Use.TESTED || use == Use.ORDER_BOUND ? 1 : 0);
            campaign.counters().add(Counters.Count.CORPUS_ORDER_BOUND, use == Use.ORDER_BOUND ? 1 : 0);
            campaign.counters().add(Counters.Count.CORPUS_VOLATILE, use == Use.VOLATILE ? 1 : 0);
        }
        tables.dropFixtures();
        return use;
    }

    void testMutated(String query, String place) {
        target.dialect()
                .parser()
                .tryQuery(query)
                .flatMap(tree -> Mutations.of(tree, target.dialect(), dice))
                .ifPresent(mutant -> test(mutant.sql(), place + ", mutated", false));
        tables.dropFixtures();
    }

    void testGenerated(String place) {
        Database small = tables.small(LARGEST_JOINED);
        if (!small.tables().isEmpty()) {
            test(generator(small).intermediate(0).query().sql(), "a generated query on the tables at " + place, false);
            tables.dropFixtures();
        }
    }

    private Generator generator(Database database) {
        return new Generator(
                target.dialect(),
                campaign.plan().limits(),
                dice.part(dice.between(0, Integer.MAX_VALUE - 1)),
                database);
    }

    private Use test(String query, String place, boolean written) {
        if (troublesome.contains(query)) {
            return Use.FAILS;
        }
        playback.bench();
        long start = campaign.budget().nanos();
        Outcome alone = attempt(query, ALL, List.of(Playback.alone(query)));
        boolean slow = campaign.budget().nanos() - start > SLOW_NANOS;
        if (alone instanceof Outcome.Failed failed && !failed.code().equals("rows")) {
            if (firstReading && written) {
                campaign.counters().skip(place, target.server().inPlainWords(failed));
            }
            failed.internalError().ifPresent(error -> report(playback.setup().file(query, ALL), place, error));
            return Use.FAILS;
        }
        if (slow) {
            return Use.TOO_SLOW;
        }
        if (tables.isVolatile(query)
                || (alone.agreed().isPresent()
                        && !alone.hasRowsOf(attempt(query, ALL, List.of(Playback.alone(query)))))) {
            return Use.VOLATILE;
        }
        return tables.describe(query).map(relation -> test(relation, place)).orElse(Use.UNUSABLE);
    }

    private Use test(CorpusTables.Relation relation, String place) {
        boolean comparable = !tables.dependsOnRowOrder(relation.sql(), ALL);
        Result first = run(
                relation.sql(),
                relation.rowCount() > Limits.CAMPAIGN.rows() ? "SELECT COUNT(*) FROM x" : ALL,
                comparable,
                place);
        if (first == Result.FAILED) {
            return Use.UNUSABLE;
        }
        int setbacks = first == Result.REPORTED ? SETBACKS : 0;
        int before = stalls;
        for (Iterator<String> queries = referencing(relation).iterator();
                setbacks < SETBACKS && stalls == before && !campaign.budget().isSpent() && queries.hasNext(); ) {
            Result result = run(relation.sql(), queries.next(), comparable, place);
            setbacks += result == Result.AGREED ? 0 : result == Result.FAILED ? 1 : SETBACKS;
        }
        return comparable ? Use.TESTED : Use.ORDER_BOUND;
    }

    /** One column alone has the server prune the others. */
    private Stream<String> referencing(CorpusTables.Relation relation) {
        Stream<String> pruning = Stream.of("SELECT " + dice.pick(relation.names()) + " FROM x")
                .filter(any -> relation.names().size() > 1 && relation.rowCount() <= Limits.CAMPAIGN.rows());
        Generator.Intermediate intermediate = generator(tables.small(0))
                .given(tables.tree(relation.sql(), ALL), relation.names(), relation.hints(), relation.rows());
        int count = relation.rowCount() > LARGEST_JOINED
                ? 0
                : firstReading
                        ? Math.min(FIRST_GENERATED, campaign.plan().queriesPerIntermediate())
                        : campaign.plan().queriesPerIntermediate();
        return Stream.concat(
                pruning,
                IntStream.range(0, count)
                        .mapToObj(intermediate::referencing)
                        .filter(test -> !campaign.steering().forbids(Features.of(test)))
                        .map(test -> test.referencing().sql()));
    }

    /** Results that are not {@code comparable} may differ, so only an internal error counts. */
    private Result run(String intermediate, String referencing, boolean comparable, String place) {
        if (troublesome.contains(intermediate)) {
            return Result.FAILED;
        }
        Subject subject = tables.subject(intermediate, referencing);
        Outcome outcome = attempt(
                intermediate,
                referencing,
                target.representations().stream()
                        .map(representation -> representation.variant(subject))
                        .toList());
        if (outcome instanceof Outcome.Failed failed) {
            campaign.counters().discard(failed);
        } else if (comparable || !outcome.isInconsistent()) {
            campaign.counters().check(((Outcome.Compared) outcome).comparison());
        }
        if (outcome.internalError().isPresent() || (comparable && outcome.isInconsistent())) {
            troublesome.add(intermediate);
            report(playback.setup().file(intermediate, referencing), place, outcome);
            return Result.REPORTED;
        }
        return outcome instanceof Outcome.Failed ? Result.FAILED : Result.AGREED;
    }

    private Outcome attempt(String intermediate, String referencing, List<Variant> variants) {
        runner.note(() -> playback.setup().file(intermediate, referencing));
        Workbench bench = playback.bench();
        long start = campaign.budget().nanos();
        try {
            return bench.run(variants);
        } catch (ConnectionLostException lost) {
            troublesome.add(intermediate);
            throw lost;
        } finally {
            noteTimeSince(start);
        }
    }

    void noteTimeSince(long start) {
        stalls += campaign.budget().nanos() - start > STALL_NANOS ? 1 : 0;
    }

    /** How many statements have taken a second. */
    int stalls() {
        return stalls;
    }

    void report(CaseFile file, String place, Outcome seen) {
        if (seen.internalError().isPresent()) {
            campaign.counters().add(Counters.Count.INTERNAL_ERRORS);
            playback.close();
        }
        campaign.inspector().inspect(file, place, seen, runner);
    }
}
