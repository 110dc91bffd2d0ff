package eriq.campaign;

import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Samples;
import eriq.db.ToolException;
import eriq.db.Workbench;
import eriq.gen.Features;
import eriq.gen.Generator;
import eriq.gen.Schema;
import eriq.result.Comparison;
import eriq.sql.Case;
import eriq.text.Referencing;
import eriq.variant.Fixture;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Tests one generated database after another on one connection. */
final class Worker {
    /** An empty x is worth a few queries, and a large one makes each slow. */
    private static final int FEW_QUERIES = 3;

    private static final int LARGE_RELATION = 25;
    /** Errors and mismatches come from I more often than from Q, so more queries would only repeat them. */
    private static final int SETBACKS_PER_INTERMEDIATE = 3;

    /** Queries are generated this many at a time: between two runs, the server pushes the generator out of the caches. */
    private static final int BATCH = 20;

    /** So many failures in a row are no chance: the session is broken, or the server is. */
    private static final int FAILURES_BEFORE_RECONNECTING = 100;

    private static final int MOST_FAILURES_IN_A_ROW = 5 * FAILURES_BEFORE_RECONNECTING;

    private record Prepared(Case test, FeatureSet features, Set<String> traits, List<Variant> variants) {}

    private final Campaign campaign;
    private final Plan plan;
    private final Runner runner;
    private final Counters counters;
    private final WaySampler ways;
    private int failuresInARow;
    private boolean refusedDatabase;
    private long database;

    /** Of the current intermediate query. */
    private int checks;

    /** What {@link Refusals} counts of it. */
    private Set<String> traitsOfIntermediate = Set.of();

    Worker(Campaign campaign, Runner runner) {
        this.campaign = campaign;
        this.plan = campaign.plan();
        this.runner = runner;
        this.counters = campaign.counters();
        this.ways = new WaySampler(campaign, runner);
    }

    void test(long databaseNumber) {
        Round round = round(
                new Generator(runner.target().dialect(), plan.limits(), plan.seed(), databaseNumber),
                databaseNumber,
                "seed " + plan.seed());
        while (!round.isOver()) {
            round.testNext();
        }
    }

    Round round(Generator generator, long databaseNumber, String source) {
        refusedDatabase = false;
        database = databaseNumber;
        return new Round(generator, databaseNumber, source + ", database " + databaseNumber);
    }

    /** The intermediate queries of one database. */
    final class Round {
        private final Generator generator;
        private final long databaseNumber;
        private final String origin;
        private int left = plan.queriesPerDatabase();
        private int number;

        private Round(Generator generator, long databaseNumber, String origin) {
            this.generator = generator;
            this.databaseNumber = databaseNumber;
            this.origin = origin;
        }

        boolean isOver() {
            return left <= 0 || refusedDatabase || campaign.budget().isSpent();
        }

        /** Returns the number of checks. */
        int testNext() {
            Oracle oracle = plan.oracles()
                    .get((int) ((databaseNumber + number) % plan.oracles().size()));
            int own = number++;
            String place = origin + ", intermediate query " + own;
            int queries = Math.min(left, plan.queriesPerIntermediate());
            left -= queries;
            checks = 0;
            campaign.outages().guard(runner, () -> test(oracle, generator.intermediate(own), queries, place));
            return checks;
        }
    }

    private void test(Oracle oracle, Generator.Intermediate intermediate, int queries, String origin) {
        Optional<Steering.Course> course = Optional.of(intermediate.features())
                .filter(features -> !campaign.steering().isWellTrodden(features))
                .map(campaign.steering()::course)
                .filter(found -> !found.avoidsIntermediate());
        traitsOfIntermediate = campaign.refusals().traits(intermediate.query(), intermediate.features(), true);
        if (course.isEmpty() || campaign.refusals().avoids(traitsOfIntermediate)) {
            counters.add(Counters.Count.STEERED_AWAY);
            return;
        }
        describe(oracle, intermediate, origin).ifPresent(rows -> {
            int wanted = rows == 0 || rows > LARGE_RELATION ? Math.min(queries, FEW_QUERIES) : queries;
            query(oracle, intermediate, course.get(), wanted, origin);
        });
    }

    private void query(
            Oracle oracle, Generator.Intermediate intermediate, Steering.Course course, int wanted, String origin) {
        int setbacks = 0;

        Deque<Optional<Prepared>> ready = new ArrayDeque<>();
        try {
            for (int number = 0;
                    number < wanted
                            && setbacks < SETBACKS_PER_INTERMEDIATE
                            && !campaign.budget().isSpent();
                    number++) {
                // The first query is alone because a faulty I would waste the rest.
                if (ready.isEmpty()) {
                    ready.addAll(prepare(
                            oracle,
                            intermediate,
                            course,
                            number,
                            Math.min(wanted, number + (number == 0 ? 1 : BATCH))));
                }
                Optional<Prepared> next = ready.remove();
                if (next.isEmpty()) {
                    counters.add(Counters.Count.STEERED_AWAY);
                    continue;
                }
                Prepared prepared = next.get();
                campaign.inspector().preview(oracle, prepared.test());
                Outcome outcome = runner.run(oracle, prepared.test(), prepared.variants());
                String place = origin + ", query " + number;
                learn(prepared.traits(), outcome);
                if (outcome instanceof Outcome.Failed failed) {
                    fail(oracle, prepared.test(), failed, place);
                    setbacks += failed.stage() == Outcome.Stage.REFERENCING ? 1 : SETBACKS_PER_INTERMEDIATE;
                    continue;
                }
                checks++;
                failuresInARow = 0;
                count(prepared.features().features(), 1);
                Optional<Mismatch> mismatch =
                        judge(oracle, prepared, course, ((Outcome.Compared) outcome).comparison(), place);
                course.record(
                        prepared.features(),
                        mismatch.filter(seen -> seen.oracle().equals(oracle)).isPresent());
                if (mismatch.isPresent()) {
                    setbacks += 2;
                    campaign.inspector().inspect(mismatch.get(), runner);
                }
            }
        } finally {
            count(intermediate.features(), checks);
        }
    }

    /** Until a query on it has run, I may be to blame too. */
    private void learn(Set<String> traitsOfReferencing, Outcome outcome) {
        if (!(outcome instanceof Outcome.Failed failed)) {
            campaign.refusals().succeeded(traitsOfReferencing);
            campaign.refusals().succeeded(traitsOfIntermediate);
            traitsOfIntermediate = Set.of();
        } else if (failed.stage() != Outcome.Stage.SETUP
                && failed.internalError().isEmpty()) {
            Set<String> suspects = new HashSet<>(traitsOfIntermediate);
            suspects.addAll(failed.stage() == Outcome.Stage.REFERENCING ? traitsOfReferencing : Set.of());
            campaign.refusals().failed(suspects, database);
        }
    }

    /** Counts the check, with a further way of reading x if one is sampled. Returns the mismatch, if it is of interest. */
    private Optional<Mismatch> judge(
            Oracle oracle, Prepared prepared, Steering.Course course, Comparison usual, String origin) {
        Optional<WaySampler.Sample> sample = usual.isConsistent()
                ? ways.firstFailing(oracle, prepared.test(), course, prepared.features(), prepared.variants(), usual)
                : Optional.empty();
        Oracle judge = sample.<Oracle>map(WaySampler.Sample::way).orElse(oracle);
        Outcome outcome = sample.map(WaySampler.Sample::outcome).orElseGet(() -> new Outcome.Compared(usual));
        if (outcome instanceof Outcome.Failed failed) {
            fail(judge, prepared.test(), failed, origin);
            return Optional.empty();
        }
        counters.check(((Outcome.Compared) outcome).comparison());
        return outcome.isInconsistent()
                ? Optional.of(new Mismatch(
                                judge,
                                prepared.test(),
                                origin,
                                campaign.budget().seconds()))
                        .filter(seen -> !campaign.inspector().dismisses(seen))
                : Optional.empty();
    }

    /**
     * A case that is steered away from is empty. Ends at one that the oracle cannot judge, since it may search long
     * before it gives one up.
     */
    private List<Optional<Prepared>> prepare(
            Oracle oracle, Generator.Intermediate intermediate, Steering.Course course, int from, int to) {
        List<Optional<Prepared>> batch = new ArrayList<>();
        for (int number = from; number < to; number++) {
            Case test = oracle.generate(intermediate, number, runner.target().dialect());
            FeatureSet features = new FeatureSet(intermediate.features(test.referencing()));
            Set<String> traits = campaign.refusals().traits(test.referencing(), features.features(), false);
            if (course.avoids(features) || campaign.refusals().avoids(traits)) {
                batch.add(Optional.empty());
                continue;
            }
            List<Variant> variants = oracle.variants(test, runner.target());
            batch.add(Optional.of(new Prepared(test, features, traits, variants)));
            if (variants.isEmpty()) {
                break;
            }
        }
        return batch;
    }

    /** Tells the generator what the server reports for x, and returns its size unless I is unusable. */
    private OptionalInt describe(Oracle oracle, Generator.Intermediate intermediate, String origin) {
        Target target = runner.target();
        Case whole = intermediate.selectingAll();
        campaign.inspector().preview(oracle, whole);
        Workbench bench = runner.bench(oracle, whole);
        Optional<Outcome.Failed> failure = bench.load(whole.database());
        if (failure.isEmpty()) {
            try {
                boolean large = Schema.of(whole.database()).contains(Schema.LARGE_TABLE);
                // A view, unless the engine has none.
                Variant sample = target.witnesses()
                        .get(0)
                        .variant(new Subject(
                                intermediate.query().sql(),
                                new Referencing(
                                        "SELECT * FROM x" + (large ? " LIMIT " + LARGE_RELATION : ""),
                                        target.lexer())));
                for (Fixture fixture : sample.fixtures()) {
                    bench.install(fixture);
                }
                int limit = Math.min(
                        Limits.CAMPAIGN.rows(), Math.max(200, 5 * plan.limits().maxRows()));
                Samples samples = Samples.read(
                        bench.session(), sample.query(), target.dialect().vocabulary(), limit);
                if (samples.rowCount() <= limit) {
                    intermediate.describe(samples.columns());
                    return OptionalInt.of(samples.rowCount());
                }
                failure = Optional.of(bench.tooManyRows(Outcome.Stage.INTERMEDIATE));
            } catch (SQLException error) {
                failure = Optional.of(bench.failure(Outcome.Stage.INTERMEDIATE, error));
            }
        }
        learn(Set.of(), failure.get());
        fail(oracle, whole, failure.get(), origin);
        return OptionalInt.empty();
    }

    private void fail(Oracle oracle, Case test, Outcome.Failed failure, String origin) {
        counters.discard(failure);
        refusedDatabase |= failure.stage() == Outcome.Stage.SETUP;
        if (failure.internalError().isPresent()) {
            counters.add(Counters.Count.INTERNAL_ERRORS);
            runner.close();
            campaign.inspector()
                    .inspectInternalError(
                            new Mismatch(oracle, test, origin, campaign.budget().seconds()), failure, runner);
        }
        if (++failuresInARow >= MOST_FAILURES_IN_A_ROW) {
            throw new ToolException(failuresInARow + " cases in a row failed, on new connections too; the last with "
                    + failure.describe());
        }
        if (failuresInARow % FAILURES_BEFORE_RECONNECTING == 0) {
            runner.close();
        }
    }

    private void count(Set<String> features, int checks) {
        for (String feature : features) {
            if (checks > 0 && !Features.isCall(feature)) {
                counters.add(Counters.Tally.FEATURES, feature, checks);
            }
        }
    }
}
