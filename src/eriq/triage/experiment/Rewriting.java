package eriq.triage.experiment;

import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Output;
import eriq.sql.Query;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The changes to a case that experiments are made of. */
final class Rewriting {
    private Rewriting() {}

    /** Replaces the outermost expressions for which there is a replacement, since only unchanged nodes have types. */
    static Case expressions(Case test, Function<Expr, Optional<Expr>> replacement) {
        return new Case(test.database(), (Query) expressions(test.intermediate(), replacement), (Query)
                expressions(test.referencing(), replacement));
    }

    static Node expressions(Node node, Function<Expr, Optional<Expr>> replacement) {
        Optional<Expr> replaced = node instanceof Expr expression ? replacement.apply(expression) : Optional.empty();
        return replaced.isPresent() ? replaced.get() : node.map(child -> expressions(child, replacement));
    }

    /** Changes what every branch of the query returns, given the position. */
    static Query outputs(Query query, BiFunction<Integer, Expr, Expr> change) {
        if (query instanceof Query.With with) {
            return new Query.With(with.name(), with.definition(), outputs(with.body(), change));
        }
        if (query instanceof Query.SetOperation set) {
            return new Query.SetOperation(
                    set.operator(), outputs(set.left(), change), outputs(set.right(), change), set.ordering());
        }
        return ((Query.Select) query)
                .withOutputs(IntStream.range(0, query.outputs().size())
                        .mapToObj(i -> new Output(
                                change.apply(i, query.outputs().get(i).expression()),
                                query.outputs().get(i).name()))
                        .toList());
    }

    /** The plain product of a query's tables, where no outer join or pushed condition can be at fault. */
    static Optional<From> product(Query query) {
        Map<String, From> tables = new LinkedHashMap<>();
        query.all(From.Named.class).forEach(table -> tables.putIfAbsent(table.alias(), table));
        return tables.values().stream()
                .reduce((left, right) -> new From.Join("CROSS JOIN", left, right, Optional.empty()));
    }
}
