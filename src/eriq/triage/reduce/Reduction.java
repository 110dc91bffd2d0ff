package eriq.triage.reduce;

import eriq.Internal;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.ShapeRules;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Query;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Reduces one case. A step counts only if it is sound and the case still fails. */
public final class Reduction {
    private final Predicate<Case> stillFails;
    private final Dialect dialect;

    public Reduction(Dialect dialect, Predicate<Case> stillFails) {
        this.dialect = dialect;
        this.stillFails = stillFails;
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
        long open = openChoices(test);
        Predicate<Case> fails = step -> openChoices(step) <= open && stillFails.test(step);
        Case reduced = new Reducer<Case>(
                        Plainness::size, step -> Soundness.analyze(step).isSound() && fails.test(step))
                .reduce(test, passes, enough);
        Set<Hazard> tolerated = Soundness.hazards(reduced);
        return tolerated.isEmpty()
                ? reduced
                : new Reducer<Case>(
                                Plainness::size,
                                step -> tolerated.containsAll(Soundness.hazards(step)) && fails.test(step))
                        .reduce(reduced, passes, enough);
    }

    /** The scalar subqueries that leave the server a choice of rows. A server that refuses a second row has none. */
    private long openChoices(Case test) {
        return dialect.takesFirstRow()
                ? test.all(Expr.Subquery.class).stream()
                        .filter(subquery -> subquery.isScalar() && !hasOneValue(subquery.query()))
                        .count()
                : 0;
    }

    /** The rules see to it that a LIMIT picks no row by chance. */
    private static boolean hasOneValue(Query query) {
        return query instanceof Query.Select select
                && (select.ordering().limit().orElse(2) <= 1
                        || select.outputs().get(0).expression() instanceof Expr.Literal
                        || ShapeRules.aggregatesAllRows(select));
    }
}
