package eriq.gen;

import eriq.Internal;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Ordering;
import eriq.sql.Query;
import java.util.HashSet;
import java.util.Set;

/** Names the pieces of grammar that a generated query uses, more finely than {@link Features}: an engine may lack any. */
@Internal
public final class Constructs {
    private final Set<String> found = new HashSet<>();

    private Constructs() {}

    public static Set<String> of(Query query) {
        Constructs constructs = new Constructs();
        constructs.visit(query, "", Set.of());
        return constructs.found;
    }

    /** {@code place} says what the node is directly part of, and {@code own} which tables the nearest SELECT reads. */
    private void visit(Node node, String place, Set<String> own) {
        String name = name(node, own);
        if (!name.isEmpty()) {
            found.add(name);
            found.add(name + " in " + (place.isEmpty() ? "the query" : place));
        }
        if (node instanceof Query.Select select) {
            select(select, place);
            return;
        }
        if (node instanceof Query.SetOperation set) {
            ordering(set.ordering(), name, place);
        }
        node.children().forEach(child -> visit(child, name.isEmpty() ? place : name, own));
    }

    private void select(Query.Select select, String place) {
        Set<String> own = new HashSet<>();
        select.from().ifPresent(from -> aliases(from, own));
        ordering(select.ordering(), select.distinct() ? "DISTINCT" : "SELECT", place);
        if (select.from().isEmpty()) {
            found.add("SELECT without FROM in " + place);
        }
        if (select.all(Expr.Column.class).stream()
                .anyMatch(column -> !column.table().isEmpty()
                        && select.all(From.class).stream()
                                .noneMatch(from -> alias(from).equals(column.table())))) {
            found.add("a correlated query in " + place);
        }
        select.from().ifPresent(from -> visit(from, "FROM", own));
        select.outputs()
                .forEach(output -> visit(
                        output.expression(),
                        select.grouping().keys().isEmpty() ? "the select list" : "a grouped select list",
                        own));
        select.where().ifPresent(where -> visit(where, "WHERE", own));
        select.grouping().keys().forEach(key -> visit(key, "GROUP BY", own));
        select.grouping()
                .having()
                .ifPresent(having ->
                        visit(having, select.grouping().keys().isEmpty() ? "HAVING without GROUP BY" : "HAVING", own));
        if (select.grouping().keys().stream().anyMatch(key -> !(key instanceof Expr.Column))) {
            found.add("an expression in GROUP BY");
        }
    }

    private static void aliases(From from, Set<String> found) {
        if (from instanceof From.Join join) {
            aliases(join.left(), found);
            aliases(join.right(), found);
        }
        found.add(alias(from));
    }

    private static String alias(From from) {
        return from instanceof From.Named table
                ? table.alias()
                : from instanceof From.Derived derived ? derived.alias() : "";
    }

    private void ordering(Ordering ordering, String of, String place) {
        String where = " of " + of + " in " + (place.isEmpty() ? "the query" : place);
        if (!ordering.keys().isEmpty()) {
            found.add("ORDER BY" + where);
        }
        if (ordering.limit().isPresent()) {
            found.add((ordering.offset() > 0 ? "OFFSET" : "LIMIT") + where);
        }
    }

    private static String name(Node node, Set<String> own) {
        if (node instanceof Expr.Literal literal) {
            return literal.equals(Expr.NULL) ? "a bare NULL" : "a constant of type " + literal.type();
        }
        if (node instanceof Expr.Column column) {
            return column.table().isEmpty() || own.contains(column.table()) ? "" : "an outer column";
        }
        if (node instanceof Expr.Call call) {
            return call.routine().template().toString();
        }
        if (node instanceof Expr.Window window) {
            return (window.call().routine().name() + " OVER " + window.frame().replaceFirst(" .*", "")).strip();
        }
        if (node instanceof Expr.Subquery subquery) {
            return (subquery.isScalar() ? "a scalar" : subquery.operator().replaceFirst("^[<>=]+ ", "")) + " subquery";
        }
        if (node instanceof Query.SetOperation set) {
            return set.operator();
        }
        if (node instanceof From.Join join) {
            return join.kind() + (join.right() instanceof From.Join ? " of a join" : "");
        }
        if (node instanceof From.Derived derived) {
            return derived.lateral() ? "a lateral table" : "a derived table";
        }
        return node instanceof Query.With ? "WITH" : "";
    }
}
