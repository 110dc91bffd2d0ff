package eriq.db;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;

/** Tells a server that has restarted from one that has only dropped a connection. */
final class Uptime {
    private final Provider provider;
    private long last;
    private long readAt;
    private boolean known = true;

    Uptime(Provider provider) {
        this.provider = provider;
    }

    /** The uptime counts whole seconds, so in the first one only its absence tells a new server from the same. */
    synchronized boolean restartedSinceLastAsked(Session session, boolean wasDown) {
        try {
            long uptime = provider.uptime(session);
            long now = System.nanoTime();
            long expected = last + Duration.ofNanos(now - readAt).toSeconds();
            last = uptime;
            readAt = now;
            return uptime < expected || (uptime == 0 && wasDown);
        } catch (SQLException | NumberFormatException untold) {
            known = false;
            return wasDown;
        }
    }

    synchronized Optional<String> notice() {
        return known
                ? Optional.empty()
                : Optional.of(
                        "The server does not tell its uptime, so a crash counts as one only if it refuses connections for a while.");
    }
}
