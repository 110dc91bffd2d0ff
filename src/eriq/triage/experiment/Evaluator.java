package eriq.triage.experiment;

import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Node;
import eriq.sql.Routine;
import eriq.sql.Tabular;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The {@link Interpreter}'s expressions: puts constants in the place of columns, aggregates and subqueries. */
record Evaluator(Calculator calculator, Interpreter interpreter) {
    /** The expression and its parts, without those of its subqueries. */
    static Stream<Expr> ownParts(Expr expression) {
        return Stream.concat(
                Stream.of(expression),
                expression.children().stream()
                        .filter(Expr.class::isInstance)
                        .map(Expr.class::cast)
                        .flatMap(Evaluator::ownParts));
    }

    static boolean isAggregate(Expr expression) {
        return expression instanceof Expr.Call call && call.routine().has(Routine.Flag.AGGREGATE);
    }

    String value(Expr expression, Interpreter.Row row) {
        Expr constant = substituted(expression, row);
        return constant instanceof Expr.Literal literal && !(expression instanceof Expr.Literal)
                ? literal.text()
                : calculator.value(constant.sql());
    }

    boolean holds(Optional<Expr> condition, Interpreter.Row row) {
        calculator.step();
        return condition.isEmpty()
                || calculator.holds(substituted(condition.get(), row).sql());
    }

    private Expr substituted(Expr expression, Interpreter.Row row) {
        String given = row.given().get(expression);
        if (given != null) {
            return constant(given);
        }
        if (expression instanceof Expr.Column column) {
            return constant(row.read(column));
        }
        if (expression instanceof Expr.Subquery subquery) {
            return constant(subquery(subquery, row));
        }
        if (isAggregate(expression)) {
            return constant(overRows(expression, row.group(), "").get(0));
        }
        return (Expr) expression.map(child -> substituted((Expr) child, row));
    }

    /** The rows of a table function, whose arguments the row gives. */
    List<List<String>> tabulated(From.Derived table, Expr.Call call, Interpreter.Row row) {
        String source = Tabular.of(
                        call.map(argument ->
                                argument instanceof Expr.Literal ? argument : substituted((Expr) argument, row)),
                        table.alias())
                .sql();
        String cells = Cells.from(List.of(source));
        return calculator.select(
                List.of(table.alias() + "." + Tabular.COLUMN), (cells.isEmpty() ? " FROM " : cells + ", ") + source);
    }

    private static Expr constant(String sql) {
        return new Expr.Literal(sql, Type.UNKNOWN);
    }

    List<Interpreter.Row> windowed(Expr.Window window, List<Interpreter.Row> rows) {
        List<String> values = overRows(window, rows, " ORDER BY n");
        return IntStream.range(0, rows.size())
                .mapToObj(i -> rows.get(i).giving(window, values.get(i)))
                .toList();
    }

    /** The server computes an aggregate or a window over a list of its arguments' values. */
    private List<String> overRows(Expr function, List<Interpreter.Row> rows, String order) {
        List<Expr> arguments = new ArrayList<>();
        Node overColumns = function.map(child -> {
            // An offset or a separator must stay a literal, but a literal in ORDER BY would be a position.
            if (child instanceof Expr.Literal && !function.sql().contains("ORDER BY " + child.sql())) {
                return child;
            }
            arguments.add((Expr) child);
            return new Expr.Column("", "k" + (arguments.size() - 1));
        });
        List<List<String>> values = rows.stream()
                .map(row ->
                        arguments.stream().map(argument -> value(argument, row)).toList())
                .toList();
        // A list of rows turns an ENUM into text, and what MIN returns of one may be read as either.
        boolean counts =
                function instanceof Expr.Call call && call.routine().name().equals("COUNT");
        boolean picks = function instanceof Expr.Call call && call.routine().picksOneValue();
        if ((picks || (values.size() > 1 && !counts))
                && values.stream().flatMap(List::stream).anyMatch(calculator::isEnumerated)) {
            throw new Calculator.Unanswerable();
        }
        // A server reads a table of one row while it plans, and windows over that have bugs of their own.
        boolean padded = function instanceof Expr.Window
                && values.size() == 1
                && values.get(0).stream().noneMatch(calculator::isEnumerated);
        String table = padded
                ? Calculator.table(Lists.concat(values, values), arguments.size()) + " WHERE n + 0 < 1"
                : Calculator.table(values, arguments.size());
        return calculator.select(List.of(overColumns.sql()), table + order).stream()
                .map(result -> result.get(0))
                .toList();
    }

    private String subquery(Expr.Subquery subquery, Interpreter.Row row) {
        List<List<String>> rows =
                interpreter.query(subquery.query(), Optional.of(row)).rows();
        String operator = subquery.operator();
        if (subquery.isScalar()) {
            if (rows.size() > 1) {
                throw new Calculator.Unanswerable();
            }
            String value = rows.isEmpty() ? Calculator.NULL : rows.get(0).get(0);
            return calculator.isEnumerated(value) ? calculator.value("CONCAT(" + value + ")") : value;
        }
        if (operator.endsWith("EXISTS")) {
            return rows.isEmpty() == operator.startsWith("NOT") ? "TRUE" : "FALSE";
        }
        boolean forAll = operator.endsWith("ALL");
        String comparator = operator.endsWith("IN") ? "=" : operator.substring(0, operator.indexOf(' '));
        List<String> operands = subquery.operands().stream()
                .map(operand -> substituted(operand, row).sql())
                .toList();
        String test = rows.stream()
                .map(other -> IntStream.range(0, operands.size())
                        .mapToObj(i -> "(" + operands.get(i) + ") " + comparator + " (" + other.get(i) + ")")
                        .collect(Collectors.joining(" AND ", forAll ? " AND (" : " OR (", ")")))
                .collect(Collectors.joining("", forAll ? "(TRUE" : "(FALSE", ")"));
        if (operands.size() > 1 && !operator.endsWith("IN")) {
            throw new Calculator.Unanswerable();
        }
        return calculator.truth((operator.startsWith("NOT") ? "NOT " : "") + test);
    }
}
