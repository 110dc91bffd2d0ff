package eriq.campaign;

import eriq.db.ConnectionLostException;
import eriq.db.ErrorKind;
import eriq.db.Server;
import eriq.gen.Generator;
import eriq.gen.Loan;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** A campaign whose workers are the threads of another tester, the host. Once it has ended, a thread that calls it is held for good. */
public final class HostedCampaign {
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Campaign campaign;
    private final Target target;
    private final Map<Thread, Runner> runners = new ConcurrentHashMap<>();
    private final AtomicInteger busy = new AtomicInteger();
    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    HostedCampaign(Campaign campaign, Target target) {
        this.campaign = campaign;
        this.target = target;
    }

    public Server server() {
        return target.server();
    }

    /**
     * Does some of the host's own work on the server, which the campaign's cases may crash at any time. Returns nothing if
     * such a crash broke the work off. A crash that no case explains is the host's, and its failure is thrown.
     *
     * @param connected whether the host's connection still stands
     */
    public <T> Optional<T> shielded(Callable<T> work, BooleanSupplier connected) throws Exception {
        long unexplained = campaign.counters().get(Counters.Count.UNEXPLAINED_DEATHS);
        FutureTask<T> task = new FutureTask<>(work);
        AtomicBoolean lost = new AtomicBoolean();
        try (Runner idle = new Runner(target)) {
            while (!task.isDone()) {
                step(() -> campaign.outages().guard(idle, () -> {
                    task.run();
                    lost.set(failureOf(task)
                            .filter(cause -> !connected.getAsBoolean() || isLoss(cause))
                            .isPresent());
                    if (lost.get()) {
                        throw ConnectionLostException.ofAnotherClient();
                    }
                }));
            }
        }
        if (lost.get() && campaign.counters().get(Counters.Count.UNEXPLAINED_DEATHS) == unexplained) {
            return Optional.empty();
        }
        Optional<Throwable> thrown = failureOf(task);
        if (thrown.isPresent()) {
            if (thrown.get() instanceof Exception exception) {
                throw exception;
            }
            throw (Error) thrown.get();
        }
        return Optional.of(task.get());
    }

    private static Optional<Throwable> failureOf(Future<?> done) {
        try {
            done.get();
            return Optional.empty();
        } catch (ExecutionException | InterruptedException failed) {
            return Optional.of(Objects.requireNonNullElse(failed.getCause(), failed));
        }
    }

    private boolean isLoss(Throwable thrown) {
        return !target.provider().isLibrary()
                && Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                        .anyMatch(cause -> cause instanceof SQLException error
                                && target.provider().classify(error) == ErrorKind.CONNECTION_LOST);
    }

    /**
     * Starts to test copies of the tables that the connection sees, beside generated ones. Each call of the result tests
     * one intermediate query and returns the number of checks. It ends this thread's last visit.
     *
     * @param origin the host's name for its database
     * @param log gets each statement before it runs
     */
    public IntSupplier visit(Connection host, Loan.Expressions expressions, String origin, Consumer<String> log) {
        return new Visit(host, expressions, origin, log);
    }

    private final class Visit implements IntSupplier {
        private final Runner runner;
        private final Worker worker;
        private final String origin;
        private Loan loan;
        private Optional<Worker.Round> round = Optional.empty();
        private int checks;

        Visit(Connection host, Loan.Expressions expressions, String origin, Consumer<String> log) {
            this.runner = new Runner(target, log);
            this.worker = new Worker(campaign, runner);
            this.origin = origin;
            this.loan = new Loan(List.of(), expressions);
            step(() -> {
                Optional.ofNullable(runners.put(Thread.currentThread(), runner)).ifPresent(Runner::close);
                campaign.outages()
                        .guard(
                                runner,
                                () -> loan = new Loan(
                                        HostTables.copies(
                                                host,
                                                target,
                                                campaign.plan().limits().maxRows()),
                                        expressions));
            });
        }

        @Override
        public int getAsInt() {
            step(() -> {
                if (round.filter(current -> !current.isOver()).isEmpty()) {
                    campaign.outages().guard(runner, () -> campaign.inspector().catchUp(runner, false));
                    round = campaign.nextDatabase().stream()
                            .mapToObj(this::round)
                            .findFirst();
                }
                checks = round.map(Worker.Round::testNext).orElse(0);
            });
            return checks;
        }

        private Worker.Round round(long number) {
            campaign.counters().add(Counters.Count.DATABASES);
            Plan plan = campaign.plan();
            return worker.round(
                    new Generator(target.dialect(), plan.limits(), plan.seed(), number, loan), number, origin);
        }
    }

    private void step(Runnable work) {
        busy.incrementAndGet();
        try {
            if (!campaign.budget().isSpent()) {
                work.run();
            }
        } catch (RuntimeException | OutOfMemoryError fatal) {
            fail(fatal);
        } finally {
            busy.decrementAndGet();
        }
        // A host that went on would take the end of the server for a bug.
        while (campaign.budget().isSpent()) {
            LockSupport.park();
        }
    }

    private void fail(Throwable cause) {
        failure.completeExceptionally(cause);
        campaign.budget().stop();
    }

    void runUntilEnd(Consumer<HostedCampaign> host) {
        try {
            host.accept(this);
        } catch (RuntimeException | Error fatal) {
            fail(fatal);
        }
        campaign.budget().stop();
    }

    /** Waits for the end, and then triages what is left. */
    void finish() {
        while (!campaign.budget().isSpent() || busy.get() > 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
        runners.values().forEach(Runner::close);
        failure.getNow(null);
        try (Runner runner = new Runner(target)) {
            campaign.outages().guard(runner, () -> campaign.inspector().catchUp(runner, true));
        }
    }
}
