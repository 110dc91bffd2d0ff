package eriq.campaign;

import eriq.Internal;
import eriq.db.ConnectionLostException;
import eriq.db.ToolException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Keeps a fault of the tool's own from costing more than the case that it struck. */
@Internal
public final class OneCase {
    private OneCase() {}

    /** A lost connection, and what ends the whole run, are thrown as they are. */
    public static <T> T attempt(Supplier<T> work, Function<Throwable, T> afterFault) {
        try {
            return work.get();
        } catch (ConnectionLostException | ToolException notAFault) {
            throw notAFault;
        } catch (RuntimeException | StackOverflowError | AssertionError fault) {
            return afterFault.apply(fault);
        }
    }

    public static void run(Runnable work, Consumer<Throwable> afterFault) {
        attempt(
                () -> {
                    work.run();
                    return true;
                },
                fault -> {
                    afterFault.accept(fault);
                    return false;
                });
    }
}
