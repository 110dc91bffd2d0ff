package eriq.campaign;

import eriq.db.ConnectionLostException;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Collectors;

/** Stops all workers when one loses its connection, so that the cause can be looked for on a quiet server. */
final class Outages {
    private final ReadWriteLock lock = new ReentrantReadWriteLock();
    private final Queue<Optional<CaseFile>> suspects = new ConcurrentLinkedQueue<>();
    private final AtomicInteger count = new AtomicInteger();
    private final Map<CaseFile, String> origins = new ConcurrentHashMap<>();
    private final Inspector inspector;

    private final Counters counters;

    Outages(Inspector inspector, Counters counters) {
        this.counters = counters;
        this.inspector = inspector;
    }

    /** How many there have been. Any connection from before one may be dead. */
    int count() {
        return count.get();
    }

    /** Does the work, or as much as the connection allows. */
    void guard(Runner runner, Runnable work) {
        lock.readLock().lock();
        try {
            if (suspects.isEmpty()) {
                OneCase.run(work, fault -> {
                    String text = OneCase.attempt(
                                    () -> runner.running().map(CaseFile::text), unprintable -> Optional.<String>empty())
                            .orElse("");
                    runner.close();
                    fault(
                            CaseFile.comment("This case was the last to start"
                                            + (runner.origin().isEmpty() ? "" : ", from " + runner.origin()))
                                    + text,
                            fault);
                });
                return;
            }
        } catch (ConnectionLostException lost) {
            Optional<CaseFile> running = runner.running();
            running.filter(any -> !runner.origin().isEmpty()).ifPresent(file -> origins.put(file, runner.origin()));
            suspects.add(running);
        } finally {
            if (!suspects.isEmpty()) {
                // The server may be about to restart, and the next case must not take the blame for that.
                runner.close();
            }
            lock.readLock().unlock();
        }
        recover();
    }

    void fault(String text, Throwable fault) {
        counters.add(Counters.Count.TOOL_FAULTS);
        inspector.keepFault(text, fault);
    }

    private void recover() {
        lock.writeLock().lock();
        try {
            if (!suspects.isEmpty()) {
                List<CaseFile> running =
                        suspects.stream().flatMap(Optional::stream).toList();
                // The cases stay in suspects/. If the server is still down, the next case finds that out.
                OneCase.run(
                        () -> inspector.recover(running, Map.copyOf(origins)),
                        fault -> fault(
                                CaseFile.comment("While looking into a lost connection")
                                        + running.stream()
                                                .limit(1)
                                                .map(CaseFile::text)
                                                .collect(Collectors.joining()),
                                fault));
                origins.clear();
                suspects.clear();
                count.incrementAndGet();
            }
        } finally {
            lock.writeLock().unlock();
        }
    }
}
