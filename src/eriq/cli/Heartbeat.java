package eriq.cli;

import eriq.db.Waits;
import eriq.run.Console;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Says now and then that slow work goes on, so that it does not look like a hang. */
final class Heartbeat {
    private static final int SECONDS = 3;

    private Heartbeat() {}

    static <T> T during(Console console, String task, Supplier<T> work) {
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        long seconds = (long) Math.ceil(Waits.seconds(SECONDS));
        AtomicInteger beats = new AtomicInteger();
        Future<?> beating = timer.scheduleAtFixedRate(
                () -> console.status(task + ": still running after " + beats.incrementAndGet() * seconds + " s"),
                seconds,
                seconds,
                TimeUnit.SECONDS);
        try {
            return work.get();
        } finally {
            beating.cancel(false);
            timer.shutdown();
        }
    }
}
