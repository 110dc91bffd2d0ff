package eriq.sql;

import java.util.Map;
import java.util.function.Function;

/** Remembers what a function of an immutable tree returned last on each thread, since many cases in a row share a part. */
public final class LastResult<T, R> {
    private final Function<T, R> function;

    @SuppressWarnings("ThreadLocalUsage") // Each instance is itself a constant.
    private final ThreadLocal<Map.Entry<T, R>> last = new ThreadLocal<>();

    public LastResult(Function<T, R> function) {
        this.function = function;
    }

    /** Identity is enough to catch the repeats, and comparing trees would cost what is saved. */
    @SuppressWarnings("ReferenceEquality")
    public R of(T tree) {
        Map.Entry<T, R> known = last.get();
        if (known == null || known.getKey() != tree) {
            known = Map.entry(tree, function.apply(tree));
            last.set(known);
        }
        return known.getValue();
    }
}
