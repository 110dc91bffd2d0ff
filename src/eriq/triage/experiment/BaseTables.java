package eriq.triage.experiment;

import eriq.report.Evidence;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Grouping;
import eriq.sql.Ordering;
import eriq.sql.Picking;
import eriq.sql.Query;
import eriq.sql.SortKey;
import eriq.text.Referencing;
import eriq.variant.Cte;
import eriq.variant.DerivedTable;
import eriq.variant.StoredRelation;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tries to get the variants' results from statements that need no view and no temporary table. */
final class BaseTables {
    private BaseTables() {}

    static List<Evidence.Restatement> restate(Bench bench) {
        if (!bench.comparesRepresentations()) {
            return List.of();
        }
        Subject subject = bench.subject();
        Stream<Variant> inlined = bench.tree().flatMap(BaseTables::inlined).stream()
                .map(query -> new Variant("inlined", List.of(), query.sql()));
        Stream<Variant> others = Stream.of(
                        new DerivedTable(),
                        new Cte(),
                        StoredRelation.table(bench.target().provider().storage()))
                .map(representation -> representation.variant(subject));
        List<Evidence.Restatement> found = new ArrayList<>();
        Stream.concat(inlined, others)
                .forEach(candidate -> bench.rows(candidate)
                        .flatMap(rows -> bench.comparison().groups().stream()
                                .filter(group ->
                                        bench.comparison().rows(group.get(0)).matches(rows))
                                .findFirst())
                        .filter(group -> found.stream()
                                .noneMatch(earlier -> earlier.variants().equals(group)))
                        .ifPresent(group -> found.add(new Evidence.Restatement(candidate.statements(), group))));
        return found;
    }

    /** Q with I's expressions in the place of x's columns, where that is sure to mean the same. */
    static Optional<Query> inlined(Case test) {
        if (!(test.intermediate() instanceof Query.Select inner) || inner.from().isEmpty() || !isProjection(inner)) {
            return Optional.empty();
        }
        Map<String, Expr> outputs = new HashMap<>();
        inner.outputs().forEach(output -> outputs.put(output.name(), output.expression()));
        if (test.referencing().all(Query.class).stream()
                .flatMap(query -> query.outputs().stream())
                .anyMatch(output -> outputs.containsKey(output.alias()))) {
            return Optional.empty();
        }
        return readsOnlyX(test.referencing())
                ? merged(inner, (Query.Select) test.referencing(), outputs)
                : renamed(inner, test.referencing(), outputs);
    }

    static boolean isProjection(Query.Select select) {
        return !select.distinct()
                && select.grouping().equals(Grouping.NONE)
                && select.picking().equals(Picking.NONE)
                && select.ordering().equals(Ordering.NONE)
                && select.outputs().stream()
                        .flatMap(output -> Evaluator.ownParts(output.expression()))
                        .noneMatch(part -> Evaluator.isAggregate(part) || part instanceof Expr.Window);
    }

    static boolean readsOnlyX(Query query) {
        return query instanceof Query.Select select
                && !select.grouping().hasSets()
                && select.all(From.class).size() == 1
                && select.all(Query.class).size() == 1;
    }

    private static Optional<Query> merged(Query.Select inner, Query.Select outer, Map<String, Expr> outputs) {
        Query.Select merged = (Query.Select) outer.rewrite(
                node -> node instanceof Expr.Column column ? outputs.getOrDefault(column.name(), column) : node);
        // A literal key would be taken for a position.
        boolean positional = Stream.concat(
                        merged.grouping().keys().stream(),
                        merged.ordering().keys().stream().map(SortKey::expression))
                .anyMatch(Expr.Literal.class::isInstance);
        return positional || (inner.where().isPresent() && outer.where().isPresent())
                ? Optional.empty()
                : Optional.of(
                        merged.withFrom(inner.from()).withWhere(merged.where().or(inner::where)));
    }

    /** If I only renames a table's columns, that table can stand wherever x does. */
    private static Optional<Query> renamed(Query.Select inner, Query outer, Map<String, Expr> outputs) {
        boolean onlyRenames =
                inner.where().isEmpty() && outputs.values().stream().allMatch(Expr.Column.class::isInstance);
        boolean readsOthers = outer.all(From.Named.class).stream()
                .anyMatch(table -> !table.name().equals(Referencing.RELATION));
        boolean unqualified = outer.all(Expr.Column.class).stream()
                .anyMatch(column -> column.table().isEmpty());
        if (!(inner.from().orElseThrow() instanceof From.Named table) || !onlyRenames || (readsOthers && unqualified)) {
            return Optional.empty();
        }
        return Optional.of((Query) outer.rewrite(node -> {
            if (node instanceof Expr.Column column && outputs.get(column.name()) instanceof Expr.Column source) {
                return new Expr.Column(column.table(), source.name());
            }
            return node instanceof From.Named named && named.name().equals(Referencing.RELATION)
                    ? new From.Named(table.name(), named.alias())
                    : node;
        }));
    }
}
