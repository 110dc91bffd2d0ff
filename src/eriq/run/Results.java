package eriq.run;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Passes on the results of a script's cases as they come. One that could not run waits, since it is no problem if another can. */
final class Results<T> {
    private final Predicate<T> isProblem;
    private final UnaryOperator<T> excused;
    private final Consumer<T> out;
    private final List<T> waiting = new ArrayList<>();
    private boolean anyRan;

    Results(Predicate<T> isProblem, UnaryOperator<T> excused, Consumer<T> out) {
        this.isProblem = isProblem;
        this.excused = excused;
        this.out = out;
    }

    void add(T result) {
        anyRan |= !isProblem.test(result);
        waiting.add(result);
        if (anyRan) {
            waiting.stream().map(excused).forEach(out);
            waiting.clear();
        }
    }

    /** Passes on those that still wait, as the problems that they are. */
    void finish() {
        waiting.forEach(out);
        waiting.clear();
    }
}
