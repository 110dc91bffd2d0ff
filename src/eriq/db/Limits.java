package eriq.db;

import java.time.Duration;

/** What keeps a query from stalling its worker. */
public record Limits(Duration statementTime, int rows) {
    public static final Limits CAMPAIGN = new Limits(Duration.ofSeconds(2), 2_000);
    /** For cases that people wrote, and for the last run of a reduced one. */
    public static final Limits REPLAY = new Limits(Duration.ofSeconds(10), 100_000);

    /** When to give up on a server that ignores the statement limit. A dying MariaDB takes ten seconds over its stack trace. */
    public Duration socketTime() {
        return statementTime.plus(Waits.of(Duration.ofSeconds(13)));
    }
}
