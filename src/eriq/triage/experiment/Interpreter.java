package eriq.triage.experiment;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import eriq.sql.Type;
import eriq.text.Referencing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs queries as the SQL standard defines them, by nested loops. The {@link Calculator} evaluates the expressions. */
final class Interpreter {
    private final Calculator calculator;
    private final Analysis types;
    private final Map<String, Relation> relations;

    /** Rows of constants. */
    record Relation(List<Expr.Column> columns, List<List<String>> rows) {
        Relation as(String alias) {
            return new Relation(
                    columns.stream()
                            .map(column -> new Expr.Column(alias, column.name()))
                            .toList(),
                    rows);
        }
    }

    /**
     * What an expression can read.
     *
     * @param group the rows that an aggregate reads
     * @param given the expressions whose values are settled: windows, and the keys that ROLLUP has left out
     */
    record Row(
            List<Expr.Column> columns,
            List<String> values,
            Optional<Row> outer,
            List<Row> group,
            Map<Expr, String> given) {
        Row(List<Expr.Column> columns, List<String> values, Optional<Row> outer) {
            this(columns, values, outer, List.of(), Map.of());
        }

        Row giving(Expr expression, String value) {
            Map<Expr, String> more = new HashMap<>(given);
            more.put(expression, value);
            return new Row(columns, values, outer, group, more);
        }

        Optional<String> own(Expr.Column wanted) {
            return IntStream.range(0, columns.size())
                    .filter(i -> columns.get(i).name().equals(wanted.name())
                            && (wanted.table().isEmpty()
                                    || columns.get(i).table().equals(wanted.table())))
                    .mapToObj(values::get)
                    .findFirst();
        }

        String read(Expr.Column wanted) {
            return Optional.ofNullable(given.get(wanted))
                    .or(() -> own(wanted))
                    .or(() -> outer.map(row -> row.read(wanted)))
                    .orElseThrow(Calculator.Unanswerable::new);
        }
    }

    /** An output row with the values that it is sorted by. */
    private record Sortable(List<String> values, List<String> keys) {}

    private Interpreter(Calculator calculator, Analysis types, Map<String, Relation> relations) {
        this.calculator = calculator;
        this.types = types;
        this.relations = relations;
    }

    static List<List<String>> run(Case test, Calculator calculator) {
        Analysis types = Soundness.analyze(test);
        Map<String, Relation> tables = new HashMap<>();
        boolean withYears = test.all(Expr.Column.class).stream().anyMatch(column -> types.typeOf(column) == Type.YEAR);
        Set<String> names =
                test.all(Expr.Column.class).stream().map(Expr.Column::name).collect(Collectors.toSet());
        test.database().tables().stream()
                .filter(table -> test.all(From.Named.class).stream()
                        .anyMatch(read -> read.name().equals(table.name())))
                .map(table -> table.withOnly(column -> names.contains(column.name())
                        || column.equals(table.columns().get(0))))
                .forEach(table -> tables.put(
                        table.name(),
                        new Relation(
                                table.columns().stream()
                                        .map(column -> new Expr.Column("", column.name()))
                                        .toList(),
                                calculator.read(table, withYears))));
        return new Interpreter(calculator, types, tables)
                .query(new Query.With(Referencing.RELATION, test.intermediate(), test.referencing()), Optional.empty())
                .rows();
    }

    Relation query(Query query, Optional<Row> outer) {
        if (query instanceof Query.With with) {
            Map<String, Relation> more = new HashMap<>(relations);
            more.put(with.name(), with.isRecursive() ? recursion(with, outer) : query(with.definition(), outer));
            return new Interpreter(calculator, types, more).query(with.body(), outer);
        }
        List<Expr.Column> columns = query.outputs().stream()
                .map(output -> new Expr.Column("", output.name()))
                .toList();
        return new Relation(
                columns,
                query instanceof Query.Select select
                        ? select(select, outer)
                        : combine((Query.SetOperation) query, outer));
    }

    private Relation recursion(Query.With with, Optional<Row> outer) {
        if (!(with.definition() instanceof Query.SetOperation union)
                || !union.operator().startsWith("UNION")
                || !union.ordering().equals(Ordering.NONE)) {
            throw new Calculator.Unanswerable();
        }
        Relation anchor = query(union.left(), outer);
        List<List<String>> all = new ArrayList<>();
        for (List<List<String>> last = anchor.rows(); !last.isEmpty(); calculator.step()) {
            if (!union.operator().endsWith("ALL")) {
                List<List<String>> united = distinct(Lists.concat(all, last), row -> row);
                last = united.subList(all.size(), united.size());
            }
            all.addAll(last);
            Map<String, Relation> more = new HashMap<>(relations);
            more.put(with.name(), new Relation(anchor.columns(), last));
            last = new Interpreter(calculator, types, more)
                    .query(union.right(), outer)
                    .rows();
        }
        return new Relation(anchor.columns(), all);
    }

    private List<List<String>> combine(Query.SetOperation operation, Optional<Row> outer) {
        List<List<String>> left = query(operation.left(), outer).rows();
        List<List<String>> right = query(operation.right(), outer).rows();
        int width = operation.outputs().size();
        if (losesType(operation.left(), left) || losesType(operation.right(), right)) {
            throw new Calculator.Unanswerable();
        }
        // The server gives both branches their common types.
        List<List<String>> both = calculator.select(
                IntStream.range(0, width).mapToObj(i -> "k" + i).toList(),
                Calculator.table(Lists.concat(left, right), width) + " ORDER BY n");
        boolean all = operation.operator().endsWith("ALL");
        List<List<String>> result = new ArrayList<>();
        if (operation.operator().startsWith("UNION")) {
            result.addAll(all ? both : distinct(both, row -> row));
        } else {
            List<List<String>> unpaired = new ArrayList<>(both.subList(left.size(), both.size()));
            for (List<String> row :
                    all ? both.subList(0, left.size()) : distinct(both.subList(0, left.size()), same -> same)) {
                Optional<List<String>> partner = unpaired.stream()
                        .filter(other -> calculator.same(row, other))
                        .findFirst();
                partner.ifPresent(unpaired::remove);
                if (partner.isPresent() == operation.operator().startsWith("INTERSECT")) {
                    result.add(row);
                }
            }
        }
        return ordered(
                result.stream()
                        .map(row -> sortable(
                                row, operation.outputs(), operation.ordering(), new Row(List.of(), List.of(), outer)))
                        .toList(),
                operation.ordering());
    }

    /** A column with no value but NULL has no constant to pass its type on. Only an integer's is sure not to matter. */
    private boolean losesType(Query branch, List<List<String>> rows) {
        return IntStream.range(0, branch.outputs().size())
                .anyMatch(i -> rows.stream().allMatch(row -> row.get(i).equals(Calculator.NULL))
                        && !Set.of(Type.INTEGER, Type.NULL)
                                .contains(types.typeOf(branch.outputs().get(i).expression())));
    }

    private List<List<String>> select(Query.Select select, Optional<Row> outer) {

        Evaluator evaluator = new Evaluator(calculator, this);
        Relation source = select.from()
                .map(from -> new Joins(calculator, this).rows(from, outer))
                .orElse(new Relation(List.of(), List.of(List.of())));
        List<Row> rows = source.rows().stream()
                .map(values -> new Row(source.columns(), values, outer))
                .filter(row -> evaluator.holds(select.where(), row))
                .toList();
        List<Expr> computed = Stream.of(
                        select.outputs().stream().map(Output::expression),
                        select.grouping().having().stream(),
                        select.picking().qualify().stream(),
                        select.ordering().keys().stream().map(SortKey::expression))
                .flatMap(expressions -> expressions)
                .flatMap(Evaluator::ownParts)
                .toList();
        if (!select.grouping().keys().isEmpty()
                || computed.stream().anyMatch(Evaluator::isAggregate)
                || (select.grouping().having().isPresent() && havingAloneGroups())) {
            Row nothing = new Row(
                    source.columns(), Collections.nCopies(source.columns().size(), Calculator.NULL), outer);
            rows = groups(select, rows, nothing);
        }
        rows = rows.stream()
                .filter(row -> evaluator.holds(select.grouping().having(), row))
                .toList();
        for (Expr expression : computed) {
            rows = expression instanceof Expr.Window window ? evaluator.windowed(window, rows) : rows;
        }
        List<Sortable> result = rows.stream()
                .filter(row -> evaluator.holds(select.picking().qualify(), row))
                .map(row -> sortable(
                        select.outputs().stream()
                                .map(output -> evaluator.value(output.expression(), row))
                                .toList(),
                        select.outputs(),
                        select.ordering(),
                        row))
                .toList();
        int distinctOn = select.picking().distinctOn();
        if (distinctOn > 0) {
            result = distinct(
                    sorted(result, select.ordering()), row -> row.keys().subList(0, distinctOn));
        }
        return ordered(select.distinct() ? distinct(result, Sortable::values) : result, select.ordering());
    }

    /** The standard makes one group of all rows, but the MySQL family only filters them. */
    private boolean havingAloneGroups() {
        return calculator
                        .select(
                                List.of("1"),
                                Calculator.table(Collections.nCopies(2, List.of("1")), 1) + " HAVING 1 = 1")
                        .size()
                == 1;
    }

    private List<Row> groups(Query.Select select, List<Row> rows, Row nothing) {
        List<Expr> keys = select.grouping().members();
        if (keys.isEmpty()) {
            Row any = rows.isEmpty() ? nothing : rows.get(0);
            return List.of(new Row(any.columns(), any.values(), any.outer(), rows, Map.of()));
        }
        // A number is a position in the select list. On the total of no rows, the standard and the servers disagree.
        if (keys.stream().anyMatch(Expr.Literal.class::isInstance)
                || (select.grouping().rollup() && rows.isEmpty())) {
            throw new Calculator.Unanswerable();
        }
        Evaluator evaluator = new Evaluator(calculator, this);
        List<Row> groups = new ArrayList<>();
        for (List<Expr> grouping : GroupingSets.of(select.grouping())) {
            Function<Row, List<String>> keyOf = row ->
                    grouping.stream().map(key -> evaluator.value(key, row)).toList();
            Map<Expr, String> leftOut = new HashMap<>();
            keys.stream().filter(key -> !grouping.contains(key)).forEach(key -> leftOut.put(key, Calculator.NULL));
            for (Expr.Call call : select.all(Expr.Call.class)) {
                if (Evaluator.isAggregate(call)
                        && call.routine().has(Routine.Flag.GROUPS)
                        && keys.containsAll(call.arguments())) {
                    leftOut.put(
                            call,
                            String.valueOf(call.arguments().stream()
                                    .mapToInt(key -> grouping.contains(key) ? 0 : 1)
                                    .reduce(0, (bits, bit) -> 2 * bits + bit)));
                }
            }
            for (Row first : grouping.isEmpty() && rows.isEmpty() ? List.of(nothing) : distinct(rows, keyOf)) {
                List<Row> members = rows.stream()
                        .filter(row -> calculator.same(keyOf.apply(row), keyOf.apply(first)))
                        .toList();
                groups.add(new Row(first.columns(), first.values(), first.outer(), members, leftOut));
            }
        }
        return groups;
    }

    private <T> List<T> distinct(List<T> items, Function<T, List<String>> values) {
        List<T> kept = new ArrayList<>();
        for (T item : items) {
            if (kept.stream().noneMatch(other -> calculator.same(values.apply(other), values.apply(item)))) {
                kept.add(item);
            }
        }
        return kept;
    }

    private Sortable sortable(List<String> values, List<Output> outputs, Ordering ordering, Row row) {
        Function<Expr, String> valueOf = key -> IntStream.range(0, outputs.size())
                .filter(i -> key.equals(new Expr.Column("", outputs.get(i).name()))
                        || key.sql().equals(String.valueOf(i + 1)))
                .mapToObj(values::get)
                .findFirst()
                .orElseGet(() -> new Evaluator(calculator, this).value(key, row));
        return new Sortable(
                values,
                ordering.keys().stream().map(SortKey::expression).map(valueOf).toList());
    }

    private List<Sortable> sorted(List<Sortable> rows, Ordering ordering) {
        Comparator<Sortable> order =
                (left, right) -> IntStream.range(0, ordering.keys().size())
                        .map(i -> calculator.order(
                                left.keys().get(i),
                                right.keys().get(i),
                                ordering.keys().get(i).descending()))
                        .filter(sign -> sign != 0)
                        .findFirst()
                        .orElse(0);
        return rows.stream().sorted(order).toList();
    }

    private List<List<String>> ordered(List<Sortable> rows, Ordering ordering) {
        return sorted(rows, ordering).stream()
                .skip(ordering.offset())
                .limit(ordering.limit().orElse(Integer.MAX_VALUE))
                .map(Sortable::values)
                .toList();
    }

    Relation named(String name) {
        return Optional.ofNullable(relations.get(name)).orElseThrow(Calculator.Unanswerable::new);
    }
}
