package eriq.db;

import eriq.Internal;
import java.time.Duration;

/** Scales the times that only bound a wait, so that a test need not sit them out. */
@Internal
public final class Waits {
    /** The system property with the factor. */
    public static final String FACTOR = "eriq.waits";

    private Waits() {}

    public static double seconds(double usual) {
        return usual * Double.parseDouble(System.getProperty(FACTOR, "1"));
    }

    static Duration of(Duration usual) {
        return Duration.ofMillis(Math.round(1000 * seconds(usual.toMillis() / 1000.0)));
    }
}
