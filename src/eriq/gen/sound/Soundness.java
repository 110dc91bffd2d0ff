package eriq.gen.sound;

import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Opaque;
import eriq.sql.Ordering;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.text.Referencing;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one gate for generated cases and reduction steps: in a sound case, the variants may not differ. */
public final class Soundness {
    private Soundness() {}

    public static Analysis analyze(Case test) {
        Analysis analysis = new Analysis();
        Scope base = Scope.of(test.database());
        analysis.result(
                test.referencing(),
                base.withRelation(Referencing.RELATION, analysis.relation(test.intermediate(), base)));
        return analysis;
    }

    /** The kinds of rule that the case breaks. */
    public static Set<Hazard> hazards(Case test) {
        return analyze(test).violations().stream().map(Violation::hazard).collect(Collectors.toSet());
    }

    /** The pieces of the queries that no rule covers: opaque ones, functions that no catalogue lists, and unknown names. */
    public static List<String> unread(Case test) {
        List<String> pieces = Stream.of(
                        Opaque.pieces(test.intermediate()).stream(),
                        Opaque.pieces(test.referencing()).stream(),
                        Stream.concat(
                                        test.all(Expr.Call.class).stream(),
                                        test.all(Expr.Window.class).stream().map(Expr.Window::call))
                                .map(Expr.Call::routine)
                                .filter(routine -> routine.result() == Routine.Result.FIXED
                                        && routine.type() == Type.UNKNOWN
                                        && !routine.template().isVerbatim()
                                        && !routine.has(Routine.Flag.GROUPS))
                                .map(Routine::name))
                .flatMap(some -> some)
                .filter(piece -> !piece.equals("*"))
                .distinct()
                .toList();
        // An opaque piece accounts for any name that cannot be resolved.
        return !pieces.isEmpty()
                ? pieces
                : analyze(test).violations().stream()
                        .filter(violation -> violation.hazard() == Hazard.MALFORMED
                                && (violation.where() instanceof Expr.Column
                                        || violation.where() instanceof From.Named))
                        .map(violation -> violation.where().sql())
                        .distinct()
                        .toList();
    }

    /** Whether Q's ORDER BY decides the whole order of its rows, which is when a LIMIT on it would be sound. */
    public static boolean isTotallyOrdered(Case test) {
        Query limited = limited(test.referencing());
        return !limited.equals(test.referencing())
                && Opaque.pieces(test.referencing()).isEmpty()
                && Opaque.pieces(test.intermediate()).isEmpty()
                && analyze(test.withReferencing(limited)).isSound();
    }

    private static Query limited(Query query) {
        if (query instanceof Query.With with) {
            return new Query.With(with.name(), with.definition(), limited(with.body()));
        }
        UnaryOperator<Ordering> limit = ordering -> ordering.keys().isEmpty()
                ? ordering
                : new Ordering(ordering.keys(), OptionalInt.of(Integer.MAX_VALUE), 0);
        return query instanceof Query.SetOperation set
                ? new Query.SetOperation(set.operator(), set.left(), set.right(), limit.apply(set.ordering()))
                : ((Query.Select) query).withOrdering(limit.apply(((Query.Select) query).ordering()));
    }
}
