package eriq.triage.experiment;

import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Tabular;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The {@link Interpreter}'s FROM clauses. */
record Joins(Calculator calculator, Interpreter interpreter) {
    Interpreter.Relation rows(From from, Optional<Interpreter.Row> outer) {
        if (from instanceof From.Named named) {
            return interpreter.named(named.name()).as(named.alias());
        }
        if (from instanceof From.Derived derived) {
            Optional<Expr.Call> function = Tabular.call(derived);
            if (function.isEmpty()) {
                return interpreter.query(derived.query(), outer).as(derived.alias());
            }
            return new Interpreter.Relation(
                    List.of(new Expr.Column(derived.alias(), Tabular.COLUMN)),
                    new Evaluator(calculator, interpreter)
                            .tabulated(derived, function.get(), new Interpreter.Row(List.of(), List.of(), outer)));
        }
        From.Join join = (From.Join) from;
        if (join.kind().matches("(NATURAL|ASOF).*")) {
            throw new Calculator.Unanswerable();
        }
        boolean swapped = join.kind().startsWith("RIGHT");
        return join(
                rows(swapped ? join.right() : join.left(), outer), swapped ? join.left() : join.right(), join, outer);
    }

    /** The other side is worked out again for each row if it is lateral. */
    private Interpreter.Relation join(
            Interpreter.Relation kept, From other, From.Join join, Optional<Interpreter.Row> outer) {
        boolean lateral = other.all(From.Derived.class).stream().anyMatch(From.Derived::lateral);
        Function<List<String>, Interpreter.Relation> side = values ->
                rows(other, lateral ? Optional.of(new Interpreter.Row(kept.columns(), values, outer)) : outer);
        Interpreter.Relation any =
                side.apply(kept.rows().isEmpty() ? nulls(kept) : kept.rows().get(0));
        List<Expr.Column> columns = Lists.concat(kept.columns(), any.columns());
        Evaluator evaluator = new Evaluator(calculator, interpreter);
        List<List<String>> rows = new ArrayList<>();
        List<List<String>> unmatched = new ArrayList<>(join.kind().startsWith("FULL") ? any.rows() : List.of());
        for (List<String> left : kept.rows()) {
            List<List<String>> partners = (lateral ? side.apply(left) : any)
                    .rows().stream()
                            .filter(right -> evaluator.holds(
                                    join.on(), new Interpreter.Row(columns, Lists.concat(left, right), outer)))
                            .toList();
            unmatched.removeAll(partners);
            if (join.onlyFilters()) {
                rows.addAll(partners.isEmpty() == join.kind().contains("ANTI") ? List.of(left) : List.of());
            } else {
                (partners.isEmpty() && join.isOuter() ? List.of(nulls(any)) : partners)
                        .forEach(right -> rows.add(Lists.concat(left, right)));
            }
        }
        unmatched.forEach(right -> rows.add(Lists.concat(nulls(kept), right)));
        return new Interpreter.Relation(join.onlyFilters() ? kept.columns() : columns, rows);
    }

    private static List<String> nulls(Interpreter.Relation relation) {
        return Collections.nCopies(relation.columns().size(), Calculator.NULL);
    }
}
