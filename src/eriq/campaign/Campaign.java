package eriq.campaign;

import eriq.script.Corpus;
import eriq.text.CaseFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Runs workers on a target until the budget or the planned databases are used up. */
public final class Campaign {
    /** A worker that is stuck in a statement this long after the end is left behind. */
    private static final Duration LAST_CALL = Duration.ofSeconds(10);

    private static final long TICK_MILLIS = 250;

    private final Target target;
    private final Plan plan;
    private final Budget budget;
    private final Counters counters;
    private final Steering steering;
    private final Inspector inspector;
    private final Outages outages;
    private final Refusals refusals;
    private final AtomicLong taken = new AtomicLong();

    public Campaign(
            Target target, Plan plan, Budget budget, Counters counters, Steering steering, Inspector inspector) {
        this.target = target;
        this.plan = plan;
        this.budget = budget;
        this.counters = counters;
        this.steering = steering;
        this.inspector = inspector;
        this.outages = new Outages(inspector, counters);
        this.refusals =
                new Refusals(plan.feedback() && !target.provider().probed().isEmpty(), counters);
    }

    /** Returns when all workers are done. Meanwhile it calls {@code tick} a few times a second. */
    public void run(Consumer<String> statementLog, Runnable tick) {
        run(Optional.empty(), statementLog, tick);
    }

    /** The same, with the corpus's files in the place of generated databases. */
    public void run(Optional<Corpus> corpus, Consumer<String> statementLog, Runnable tick) {
        Set<String> troublesome = ConcurrentHashMap.newKeySet();
        List<CompletableFuture<Void>> workers = new ArrayList<>();
        for (int i = 0; i < plan.threads(); i++) {
            Runner runner = new Runner(target, statementLog);
            LongConsumer test = corpus.<LongConsumer>map(
                            files -> number -> new CorpusFile(this, runner, files, number, troublesome).test())
                    .orElseGet(() -> new Worker(this, runner)::test);
            workers.add(CompletableFuture.runAsync(() -> work(runner, test), Campaign::startDaemon)
                    .whenComplete((done, failure) -> {
                        if (failure != null) {
                            budget.stop();
                        }
                    }));
        }
        await(workers, tick);
    }

    /** The same on the threads of another tester, until that ends. */
    public void runHosted(Consumer<HostedCampaign> host, Runnable tick) {
        HostedCampaign hosted = new HostedCampaign(this, target);
        startDaemon(() -> hosted.runUntilEnd(host));
        await(List.of(CompletableFuture.runAsync(hosted::finish, Campaign::startDaemon)), tick);
    }

    private void await(List<CompletableFuture<Void>> workers, Runnable tick) {
        CompletableFuture<Void> all = CompletableFuture.allOf(workers.toArray(CompletableFuture[]::new));
        try {
            while (!finishes(all) && budget.overrun().compareTo(LAST_CALL) < 0) {
                tick.run();
            }
            // A worker that is left behind must not hide the failure of another.
            workers.stream().filter(CompletableFuture::isCompletedExceptionally).forEach(Campaign::finishes);
        } finally {
            budget.stop();
        }
    }

    private void work(Runner runner, LongConsumer test) {
        try (runner) {
            outages.guard(runner, () -> inspector.catchUp(runner, false));
            for (OptionalLong number = nextDatabase(); number.isPresent(); number = nextDatabase()) {
                counters.add(Counters.Count.DATABASES);
                long database = number.getAsLong();
                OneCase.run(
                        () -> test.accept(database),
                        fault -> outages.fault(
                                CaseFile.comment("In database " + database + " of seed " + plan.seed()), fault));
                outages.guard(runner, () -> inspector.catchUp(runner, false));
            }
            outages.guard(runner, () -> inspector.catchUp(runner, true));
        }
    }

    private static void startDaemon(Runnable work) {
        Thread thread = new Thread(work, "eriq-worker");
        thread.setDaemon(true);
        thread.start();
    }

    private static boolean finishes(CompletableFuture<Void> workers) {
        try {
            workers.get(TICK_MILLIS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException stillRunning) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        }
    }

    /** The number of the next database of this shard, while the budget lasts. */
    OptionalLong nextDatabase() {
        if (budget.isSpent()) {
            return OptionalLong.empty();
        }
        long slot = taken.getAndIncrement();
        long number = plan.firstDatabase()
                + slot * plan.shard().count()
                + plan.shard().index();
        return plan.maxDatabases() >= 0 && number >= plan.maxDatabases()
                ? OptionalLong.empty()
                : OptionalLong.of(number);
    }

    Plan plan() {
        return plan;
    }

    Budget budget() {
        return budget;
    }

    Counters counters() {
        return counters;
    }

    Steering steering() {
        return steering;
    }

    Inspector inspector() {
        return inspector;
    }

    Refusals refusals() {
        return refusals;
    }

    Outages outages() {
        return outages;
    }
}
