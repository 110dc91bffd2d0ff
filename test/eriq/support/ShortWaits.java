package eriq.support;

import eriq.db.Waits;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Cuts the tool's {@link Waits} to a fifth, here and in the processes that {@link Cli} starts. It is not the default,
 * since a busy machine could then pass for a frozen server.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(ShortWaits.Switch.class)
public @interface ShortWaits {
    /** Sets the factor for the length of one test. */
    final class Switch implements BeforeEachCallback, AfterEachCallback {
        @Override
        public void beforeEach(ExtensionContext test) {
            System.setProperty(Waits.FACTOR, "0.2");
        }

        @Override
        public void afterEach(ExtensionContext test) {
            System.clearProperty(Waits.FACTOR);
        }
    }
}
