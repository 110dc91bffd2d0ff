package eriq.workload;

import eriq.parse.ColumnNames;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Opaque;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Picking;
import eriq.sql.Query;
import eriq.sql.SortKey;
import eriq.text.Referencing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a query's outermost SELECT between its clauses, so that one without a subquery has an I too. */
final class ClauseCuts {
    private static final From X = new From.Named(Referencing.RELATION, Referencing.RELATION);

    private ClauseCuts() {}

    static List<Cut> of(Query query, Database database) {
        return bodyCuts(query, database).stream()
                .map(cut -> new Cut(cut.title(), cut.inner().sql(), cut.outer().sql()))
                .toList();
    }

    private record Halves(String title, Query inner, Query outer) {}

    private static List<Halves> bodyCuts(Query query, Database database) {
        if (query instanceof Query.With with) {
            return bodyCuts(with.body(), database).stream()
                    .map(cut -> new Halves(
                            cut.title(), new Query.With(with.name(), with.definition(), cut.inner()), cut.outer()))
                    .toList();
        }
        if (!(query instanceof Query.Select select)
                || select.from().isEmpty()
                || Opaque.hasStar(select)
                || !select.picking().equals(Picking.NONE)) {
            return List.of();
        }
        return Stream.of(afterFrom(select, database, true), afterFrom(select, database, false), beforeOrder(select))
                .flatMap(Optional::stream)
                .toList();
    }

    /** I has the columns that the other clauses read. */
    private static Optional<Halves> afterFrom(Query.Select select, Database database, boolean withWhere) {
        Query.Select rest = select.withFrom(Optional.of(X)).withWhere(withWhere ? Optional.empty() : select.where());
        if ((!withWhere && select.where().isEmpty())
                || !rest.all(Expr.Subquery.class).isEmpty()
                || !Opaque.pieces(rest).isEmpty()) {
            return Optional.empty();
        }
        Set<Expr.Column> read = select.outputs().stream()
                .map(Output::expression)
                .flatMap(output -> output.all(Expr.Column.class).stream())
                .collect(Collectors.toSet());
        Map<Expr.Column, String> names = new LinkedHashMap<>();
        for (Expr.Column column : rest.all(Expr.Column.class)) {
            boolean alias = column.table().isEmpty()
                    && select.outputs().stream()
                            .anyMatch(output -> output.alias().equals(column.name())
                                    && !output.expression().equals(column));
            // Whether such a name means the output or the column differs from clause to clause.
            if (alias && (read.contains(column) || isColumn(column.name(), select, database))) {
                return Optional.empty();
            }
            if (!alias) {
                names.putIfAbsent(column, "vc_" + names.size());
            }
        }
        List<Output> outputs = new ArrayList<>();
        names.forEach((column, name) -> outputs.add(new Output(column, name)));
        Query inner = new Query.Select(
                        outputs.isEmpty() ? List.of(new Output(Expr.ONE, "vc_0")) : outputs,
                        select.from().orElseThrow())
                .withWhere(withWhere ? select.where() : Optional.empty());
        Query outer = (Query) rest.rewrite(node -> node instanceof Expr.Column column && names.containsKey(column)
                ? new Expr.Column("", names.get(column))
                : node);
        return Optional.of(new Halves(
                withWhere && select.where().isPresent() ? "the rows after WHERE" : "the rows of FROM", inner, outer));
    }

    private static boolean isColumn(String name, Query.Select select, Database database) {
        return database.relations().stream()
                        .anyMatch(table -> table.columns().stream()
                                .anyMatch(column -> column.name().equals(name)))
                || select.from().orElseThrow().all(Query.class).stream()
                        .anyMatch(inner -> inner.outputs().stream()
                                .anyMatch(output -> output.name().equals(name)));
    }

    /** Only where each key is an output. */
    private static Optional<Halves> beforeOrder(Query.Select select) {
        List<String> names = IntStream.range(0, select.outputs().size())
                .mapToObj(i -> "vc_" + i)
                .toList();
        List<SortKey> keys = new ArrayList<>();
        for (SortKey key : select.ordering().keys()) {
            OptionalInt position = IntStream.range(0, names.size())
                    .filter(i -> key.expression()
                            .equals(new Expr.Column("", select.outputs().get(i).name())))
                    .findFirst();
            position = position.isPresent()
                    ? position
                    : IntStream.range(0, names.size())
                            .filter(i -> key.expression()
                                    .equals(select.outputs().get(i).expression()))
                            .findFirst();
            if (position.isEmpty()) {
                return Optional.empty();
            }
            keys.add(new SortKey(new Expr.Column("", names.get(position.getAsInt())), key.descending()));
        }
        Query outer = new Query.Select(
                        names.stream()
                                .map(name -> new Output(new Expr.Column("", name), ""))
                                .toList(),
                        X)
                .withOrdering(select.ordering().withKeys(keys));
        return select.ordering().equals(Ordering.NONE)
                ? Optional.empty()
                : ColumnNames.given(select.withOrdering(Ordering.NONE), names)
                        .map(inner -> new Halves("the rows before ORDER BY and LIMIT", inner, outer));
    }
}
