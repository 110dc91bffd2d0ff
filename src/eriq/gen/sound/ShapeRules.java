package eriq.gen.sound;

import eriq.Internal;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The rules on a SELECT's shape: which rows it keeps, and which row a value comes from, must not be the server's choice. */
public final class ShapeRules {
    private final Query.Select select;
    private final Scope scope;
    private final Consumer<Hazard> report;

    ShapeRules(Query.Select select, Scope scope, Consumer<Hazard> report) {
        this.select = select;
        this.scope = scope;
        this.report = report;
    }

    void check() {
        List<Expr> results = new ArrayList<>();
        select.outputs().forEach(output -> results.add(output.expression()));
        for (SortKey key : select.ordering().keys()) {
            results.add(sorted(key, select.outputs()));
            checkKey(key.expression());
        }
        select.grouping().members().forEach(this::checkKey);
        select.picking().qualify().ifPresent(results::add);
        if (isAggregated(select)) {
            select.grouping().having().ifPresent(results::add);
            if (!results.stream()
                    .allMatch(result -> isOneOf(result, select.grouping().members()) || isGrouped(result))) {
                report.accept(Hazard.ARBITRARY_MEMBER);
            }
        }

        if (choosesRows(select)) {
            limit();
        }
        windows(results);
    }

    /** Whether the order decides which rows are returned. */
    static boolean choosesRows(Query.Select select) {
        return select.ordering().limit().isPresent() || select.picking().distinctOn() > 0;
    }

    /** A constant would be read as a position. */
    private void checkKey(Expr key) {
        if (key instanceof Expr.Literal) {
            report.accept(Hazard.MALFORMED);
        }
    }

    /** Whether the SELECT returns groups instead of rows. */
    public static boolean isAggregated(Query.Select select) {
        for (Output output : select.outputs()) {
            if (containsAggregate(output.expression())) {
                return true;
            }
        }
        return !select.grouping().keys().isEmpty() || select.grouping().having().isPresent();
    }

    /** Such a SELECT returns at most one row. */
    @Internal
    public static boolean aggregatesAllRows(Query.Select select) {
        return select.grouping().keys().isEmpty() && isAggregated(select);
    }

    private static boolean containsAggregate(Node node) {
        if (node instanceof Query) {
            return false;
        }
        for (Node child : node.children()) {
            if (containsAggregate(child)) {
                return true;
            }
        }
        return isAggregate(node);
    }

    private static boolean isAggregate(Node node) {
        return node instanceof Expr.Call call && call.routine().has(Routine.Flag.AGGREGATE);
    }

    /** The expression that a sort key stands for. */
    static Expr sorted(SortKey key, List<Output> outputs) {
        if (key.expression() instanceof Expr.Column column && column.table().isEmpty()) {
            for (Output output : outputs) {
                if (output.alias().equals(column.name())) {
                    return output.expression();
                }
            }
        }
        return key.expression();
    }

    private boolean isGrouped(Node node) {
        if (node instanceof Expr.Column column) {
            return scope.local(column).isEmpty()
                    || isOneOf(column, select.grouping().members());
        }
        return isAggregate(node) || node.children().stream().allMatch(this::isGrouped);
    }

    private void limit() {
        List<Expr> keys = select.ordering().keys().stream()
                .map(key -> sorted(key, select.outputs()))
                .toList();
        List<Expr> outputs = select.outputs().stream().map(Output::expression).toList();
        boolean oneRow = select.from().isEmpty() || aggregatesAllRows(select);
        if (!oneRow
                && !holdsUniqueColumn(keys)
                && !outputs.stream().allMatch(output -> output instanceof Expr.Literal || isOneOf(output, keys))) {
            report.accept(Hazard.ROW_CHOICE);
        }
        if (select.distinct() && !keys.stream().allMatch(key -> isOneOf(key, outputs))) {
            report.accept(Hazard.ARBITRARY_MEMBER);
        }
    }

    /** Peers in a positional window are harmless if they agree in everything that the SELECT returns. */
    private void windows(List<Expr> results) {
        Set<Expr.Window> positional = new HashSet<>();
        results.forEach(result -> collectPositional(result, positional));
        for (Expr.Window window : positional) {
            List<Expr> keys = new ArrayList<>(window.partition());
            window.order().forEach(key -> keys.add(key.expression()));
            if (!holdsUniqueColumn(keys)
                    && (positional.size() > 1 || !results.stream().allMatch(result -> isDecidedBy(result, keys)))) {
                report.accept(Hazard.WINDOW_TIES);
            }
        }
    }

    /** Such keys leave no ties. A join, a group or a relation in between may repeat the column's values. */
    private boolean holdsUniqueColumn(List<Expr> keys) {
        return select.from().filter(From.Named.class::isInstance).isPresent()
                && !isAggregated(select)
                && keys.stream()
                        .anyMatch(key -> key instanceof Expr.Column column
                                && scope.local(column)
                                        .filter(field -> field.facts().has(Trait.DISTINCT)
                                                && !field.facts().crossedWith(Trait.RELAYED))
                                        .isPresent());
    }

    private static void collectPositional(Node node, Set<Expr.Window> found) {
        if (node instanceof Expr.Window window && window.isPositional()) {
            found.add(window);
        } else if (!(node instanceof Query)) {
            node.children().forEach(child -> collectPositional(child, found));
        }
    }

    private boolean isDecidedBy(Node node, List<Expr> keys) {
        if (node instanceof Expr expression && isOneOf(expression, keys)) {
            return true;
        }
        if (node instanceof Expr.Column column) {
            return scope.local(column).isEmpty();
        }
        return !isAggregate(node) && node.children().stream().allMatch(child -> isDecidedBy(child, keys));
    }

    private boolean isOneOf(Expr expression, List<Expr> candidates) {
        if (expression instanceof Expr.Column column && scope.local(column).isPresent()) {
            return candidates.stream()
                    .anyMatch(candidate -> candidate instanceof Expr.Column other
                            && scope.local(other).equals(scope.local(column)));
        }
        return candidates.contains(expression);
    }
}
