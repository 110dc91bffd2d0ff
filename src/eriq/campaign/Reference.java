package eriq.campaign;

import eriq.Internal;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;

/** A server that is only asked how cases fare on it. It comes back after a crash, and any thread may ask. */
public final class Reference implements AutoCloseable {
    private final Target target;
    private final ReadWriteLock lock = new ReentrantReadWriteLock();

    /** A worker's next case tends to have the same tables as its last, so each keeps a database. */
    private final Map<Thread, Runner> runners = new ConcurrentHashMap<>();

    public Reference(Target target) {
        this.target = target;
    }

    public Target target() {
        return target;
    }

    /** Runs the case once, in this thread's database, at little more than the cost of its queries. */
    public Attempt run(Oracle oracle, Case test) {
        Runner runner = runners.computeIfAbsent(Thread.currentThread(), absent -> new Runner(target));
        boolean timedOut;
        lock.readLock().lock();
        try {
            return Attempt.of(runner.run(oracle, test));
        } catch (ConnectionLostException lost) {
            runner.close();
            timedOut = lost.isTimeout();
        } finally {
            lock.readLock().unlock();
        }
        // Another thread's case may be to blame, so this one gets a second try on a quiet server.
        lock.writeLock().lock();
        try {
            target.server().recover(() -> false);
            return timedOut ? unanswered() : alone(runner, () -> runner.run(oracle, test));
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** Runs the case alone, each time in a new database, until it fails or has run so many times. */
    public Attempt replay(CaseFile file, int times) {
        lock.writeLock().lock();
        try (Runner runner = new Runner(target)) {
            // A death that an earlier case caused is not this one's.
            target.server().recover(() -> false);
            Attempt attempt = alone(runner, () -> runner.replay(file));
            for (int i = 1; i < times && attempt.passes(); i++) {
                Attempt again = alone(runner, () -> runner.replay(file));
                attempt = again.fails() ? again : attempt;
            }
            return attempt.passes() ? withoutSwitch(file, runner).orElse(attempt) : attempt;
        } finally {
            lock.writeLock().unlock();
        }
    }

    /** A server only warns of a hint that it does not know, and then runs the usual plan. */
    private Optional<Attempt> withoutSwitch(CaseFile file, Runner runner) {
        List<String> settings = Way.named(file.oracle()).stream()
                .flatMap(way -> target.provider().hintedSettings(way.variantName()).stream())
                .map(Database.Setting::statement)
                .toList();
        if (settings.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(alone(
                        runner,
                        () -> runner.replayScript(new CaseFile(file.oracle(), settings, "SELECT 1", "SELECT 1"))))
                .filter(trial -> !trial.passes());
    }

    /** The rows of a script's last statement, in a new database; see {@link Runner#replayScript}. */
    @Internal
    public Optional<Rows> rowsOfScript(CaseFile script) {
        lock.writeLock().lock();
        try (Runner runner = new Runner(target)) {
            return alone(runner, () -> runner.replayScript(script)).agreed();
        } finally {
            lock.writeLock().unlock();
        }
    }

    private Attempt alone(Runner runner, Supplier<Outcome> work) {
        try {
            return Attempt.of(work.get());
        } catch (ConnectionLostException lost) {
            runner.close();
            return target.server().recover(() -> false).died()
                    ? new Attempt(Outcome.CRASH, Optional.empty())
                    : unanswered();
        }
    }

    private static Attempt unanswered() {
        return new Attempt(Outcome.ERROR, Optional.of("the connection was lost or timed out"));
    }

    /** Drops the threads' databases, unless a worker that was left behind is still in one. */
    @Override
    public void close() {
        if (lock.writeLock().tryLock()) {
            try {
                runners.values().forEach(Runner::close);
                runners.clear();
            } finally {
                lock.writeLock().unlock();
            }
        }
    }
}
