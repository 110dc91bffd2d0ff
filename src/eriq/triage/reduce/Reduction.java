package eriq.triage.reduce;

import eriq.Internal;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Reduces one case. A step counts only if it is sound and the case still fails. */
public final class Reduction {
    private final Predicate<Case> stillFails;
    private final Reducer<Case> reducer;
    private final Dialect dialect;

    public Reduction(Dialect dialect, Predicate<Case> stillFails) {
        this.dialect = dialect;
        this.stillFails = stillFails;
        this.reducer =
                new Reducer<>(Plainness::size, test -> Soundness.analyze(test).isSound() && stillFails.test(test));
    }

    /** Reduces I and Q in the database as it is. */
    public Case queries(Case test, Predicate<Case> enough) {
        return reduce(test, Passes.onQueries(), enough);
    }

    public Case everything(Case test, Predicate<Case> enough) {
        return reduce(test, Passes.all(dialect), enough);
    }

    /** Reduces a case whose Q reads no x. */
    @Internal
    public Case statement(Case test, Predicate<Case> enough) {
        return reduce(test, Passes.onStatement(dialect), enough);
    }

    /** What people write may break rules in any form that still fails. Its steps may then break those rules, but no other. */
    private Case reduce(Case test, List<Reducer.Pass<Case>> passes, Predicate<Case> enough) {
        Case reduced = reducer.reduce(test, passes, enough);
        Set<Hazard> tolerated = Soundness.hazards(reduced);
        return tolerated.isEmpty()
                ? reduced
                : new Reducer<Case>(
                                Plainness::size,
                                step -> tolerated.containsAll(Soundness.hazards(step)) && stillFails.test(step))
                        .reduce(reduced, passes, enough);
    }
}
