package eriq.gen;

import eriq.sql.Expr;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import eriq.sql.Type;
import java.util.List;
import java.util.OptionalInt;

/** Builds aggregates, window functions and orderings. */
final class SummaryGenerator {
    private static final List<String> ROW_FRAMES = List.of(
            "ROWS UNBOUNDED PRECEDING",
            "ROWS CURRENT ROW",
            "ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING",
            "ROWS BETWEEN 1 FOLLOWING AND 2 FOLLOWING",
            "ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING",
            "ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING");
    private static final List<String> RANGE_FRAMES = List.of(
            "RANGE CURRENT ROW",
            "RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING",
            "RANGE BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING");

    private static final List<String> DISTANCE_FRAMES = List.of(
            "RANGE 1 PRECEDING",
            "RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING",
            "RANGE BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING",
            "RANGE BETWEEN 2 PRECEDING AND 1 PRECEDING");

    private final Draft draft;
    private final Dice dice;
    private final ExpressionGenerator expressions;

    SummaryGenerator(Draft draft, ExpressionGenerator expressions) {
        this.draft = draft;
        this.dice = draft.dice();
        this.expressions = expressions;
    }

    Term aggregate(Place rows) {
        if (dice.chance(0.12)) {
            return count();
        }
        return draft.sound(
                rows,
                () -> expressions
                        .apply(Mix.Role.AGGREGATE, expressions.value(rows, 0.7), rows)
                        .orElseGet(this::count),
                this::count);
    }

    private Term count() {
        return new Term(new Expr.Call(draft.dialect().core("COUNT(*)")), Type.INTEGER, List.of(Expr.ONE));
    }

    /** A window function over the place's terms. If it is positional, all of them are among its sort keys. */
    Term window(Place place) {
        return draft.sound(
                place,
                () -> proposeWindow(place),
                () -> new Term(
                        new Expr.Window((Expr.Call) count().expression(), List.of(), List.of(), ""), Type.INTEGER));
    }

    private Term proposeWindow(Place place) {
        List<Expr> keys =
                place.terms().stream().map(Term::expression).distinct().toList();
        Term term = dice.chance(0.25) && !draft.mix().rankings().isEmpty()
                ? ranking()
                : expressions
                        .apply(Mix.Role.WINDOW, expressions.value(place, 0.8), place)
                        .orElseGet(this::count);
        Expr.Call call = (Expr.Call) term.expression();
        boolean framed = call.routine().has(Routine.Flag.AGGREGATE) && !keys.isEmpty() && dice.chance(0.35);
        String frame = framed ? dice.pick(dice.chance(0.6) ? ROW_FRAMES : RANGE_FRAMES) : "";
        if (framed && draft.dialect().supports("EXCLUDE") && dice.chance(0.35)) {
            frame += dice.pick(List.of(" EXCLUDE GROUP", " EXCLUDE TIES", " EXCLUDE CURRENT ROW"));
        }
        List<Expr> partition = dice.some(keys, dice.between(0, 1));
        List<Term> integers =
                place.terms().stream().filter(key -> key.type() == Type.INTEGER).toList();
        if (framed && !integers.isEmpty() && dice.chance(0.3)) {
            return new Term(
                    new Expr.Window(
                            call,
                            partition,
                            sortKeys(List.of(dice.pick(integers).expression())),
                            dice.pick(DISTANCE_FRAMES)),
                    term.type(),
                    term.samples());
        }
        boolean positional = new Expr.Window(call, List.of(), List.of(), frame).isPositional();
        int sorted =
                positional ? keys.size() : framed || call.routine().has(Routine.Flag.WINDOW) ? 1 : dice.between(0, 1);
        return new Term(
                new Expr.Window(call, partition, sortKeys(dice.some(keys, sorted)), frame),
                term.type(),
                term.samples());
    }

    private Term ranking() {
        Routine routine = draft.mix().rankings().pick(dice);
        return new Term(new Expr.Call(routine), routine.type(), List.of(Expr.ONE));
    }

    /** ORDER BY on some outputs, or on all of them with a LIMIT. */
    Ordering ordering(List<Output> outputs, boolean mayLimit) {
        boolean limited = mayLimit && dice.chance(0.4);
        List<SortKey> keys = sortKeys(dice.some(references(outputs), limited || dice.chance(0.6) ? outputs.size() : 1));
        return new Ordering(
                keys,
                limited ? OptionalInt.of(dice.pick(List.of(1, 1, 2, 3, 5, 50))) : OptionalInt.empty(),
                limited && dice.chance(0.15) ? 1 : 0);
    }

    Ordering totalOrder(List<Output> outputs) {
        return new Ordering(sortKeys(dice.some(references(outputs), outputs.size())), OptionalInt.empty(), 0);
    }

    Ordering firstRow(List<Output> outputs) {
        return new Ordering(sortKeys(references(outputs)), OptionalInt.of(1), 0);
    }

    private static List<Expr> references(List<Output> outputs) {
        return outputs.stream()
                .<Expr>map(output -> new Expr.Column("", output.alias()))
                .toList();
    }

    private List<SortKey> sortKeys(List<Expr> keys) {
        return keys.stream().map(key -> new SortKey(key, dice.chance(0.3))).toList();
    }
}
