package eriq.gen;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Field;
import eriq.gen.sound.Scope;
import eriq.gen.sound.Trait;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Picking;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import eriq.sql.Type;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Builds the shapes that optimizers look for, and that clauses drawn one by one seldom add up to. */
record PatternGenerator(Draft draft, ExpressionGenerator expressions, ConditionGenerator conditions) {
    /** The first rows of a base table by a column without repeats, which need not be returned. */
    Optional<Query> topRows(Scope scope, List<String> names) {
        Dice dice = draft.dice();
        From table = new From.Named(dice.pick(List.copyOf(scope.relations().keySet())), draft.freshName("a"));
        List<Field> fields = new Analysis().fields(table, scope, List.of());
        List<Field> unique = fields.stream()
                .filter(field -> field.facts().has(Trait.DISTINCT))
                .toList();
        if (unique.isEmpty()) {
            return Optional.empty();
        }
        Place rows = new Place(scope.nested(fields), draft.terms(fields), Integer.MAX_VALUE / 2);
        List<SortKey> order = List.of(new SortKey(dice.pick(unique).column(), dice.chance(0.5)));
        Query.Select select = new Query.Select(
                        names.stream()
                                .map(name ->
                                        new Output(expressions.value(rows, 0.4).expression(), name))
                                .toList(),
                        table)
                .withWhere(dice.chance(0.3) ? Optional.of(conditions.condition(rows)) : Optional.empty());
        Optional<Routine> numbering = draft.dialect().find("ROW_NUMBER()").filter(draft.dialect()::offers);
        if (numbering.isEmpty() || dice.chance(0.3)) {
            return Optional.of(
                    select.withOrdering(new Ordering(order, OptionalInt.of(dice.between(1, 3)), dice.between(0, 1))));
        }
        Expr number = new Expr.Window(
                new Expr.Call(numbering.get()),
                dice.some(fields, dice.between(0, 1)).stream()
                        .<Expr>map(Field::column)
                        .toList(),
                order,
                "");
        if (draft.dialect().supports("QUALIFY") && dice.chance(0.5)) {
            Expr first = new Expr.Call(
                    draft.dialect().core(dice.chance(0.5) ? "{0} = {1}" : "{0} <= {1}"),
                    number,
                    whole(dice.between(1, 2)));
            return Optional.of(select.withPicking(new Picking(Optional.of(first), 0)));
        }
        return Optional.of(select.withOutputs(Lists.replace(select.outputs(), 0, new Output(number, names.get(0)))));
    }

    /** Which rows LIMIT and OFFSET keep is open without an order, but how many is not. */
    Query counted(Query.Select select) {
        Dice dice = draft.dice();
        Query.Select limited = select.withOutputs(List.of(new Output(Expr.ONE, draft.freshName("e"))))
                .withPicking(Picking.NONE)
                .withDistinct(false)
                .withOrdering(new Ordering(List.of(), OptionalInt.of(dice.between(1, 5)), dice.between(0, 3)));
        return new Query.Select(
                List.of(new Output(new Expr.Call(draft.dialect().core("COUNT(*)")), "r0")),
                new From.Derived(limited, draft.freshName("a"), false));
    }

    private static Expr whole(int number) {
        return new Expr.Literal(String.valueOf(number), Type.INTEGER);
    }
}
