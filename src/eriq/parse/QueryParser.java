package eriq.parse;

import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Grouping;
import eriq.sql.Opaque;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Picking;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SortKey;
import eriq.text.Referencing;
import eriq.text.Token;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses one query. It expands {@code *} and turns positions in ORDER BY and GROUP BY into what they stand for. */
final class QueryParser {
    private static final Set<String> CLAUSES = Set.of(
            "FROM",
            "WHERE",
            "GROUP",
            "HAVING",
            "WINDOW",
            "QUALIFY",
            "ORDER",
            "LIMIT",
            "OFFSET",
            "FETCH",
            "UNION",
            "INTERSECT",
            "EXCEPT",
            "FOR",
            "LOCK",
            "INTO");
    private static final Set<String> FRAMES = Set.of("ROWS", "RANGE", "GROUPS");
    private static final Set<String> DIRECTIONS = Set.of("ASC", "DESC");
    private static final String STAR = "*";
    private static final String NO_ALIAS =
            "FROM|END|NULL|ISNULL|NOTNULL|TRUE|FALSE|UNKNOWN|PRECISION|ZONE|(YEAR|MONTH|WEEK|DAY|HOUR|MINUTE|\\w*SECOND)S?";
    private static final String NEEDS_MORE =
            "SELECT|DISTINCT|ALL|OVER|COLLATE|NOT|AND|OR|XOR|IS|IN|I?LIKE|R?LIKE|REGEXP|GLOB|DIV|MOD|TO|ZONE|BINARY|FROM";

    private final Cursor cursor;
    private final ExpressionParser expressions;
    private final Map<String, List<String>> relations;
    private final FromParser sources;
    private final Vocabulary vocabulary;

    /** The relations are the column names of everything that the query may read. */
    QueryParser(Cursor cursor, Vocabulary vocabulary, Map<String, List<String>> relations) {
        this.cursor = cursor;
        this.vocabulary = vocabulary;
        this.expressions = new ExpressionParser(cursor, vocabulary, this);
        this.relations = new HashMap<>(relations);
        this.sources = new FromParser(cursor, this, this.relations);
    }

    Expr expression() {
        return expressions.expression();
    }

    Expr item(BooleanSupplier ends) {
        return expressions.item(ends);
    }

    Routine routine(String template) {
        return vocabulary.routine(template).orElseThrow(cursor::unexpected);
    }

    boolean atClause() {
        return (cursor.isAny(CLAUSES)
                        && !cursor.previous().is("WITHIN")
                        && !(cursor.peek().is("FROM") && cursor.previous().is("DISTINCT")))
                || (cursor.peek().is("WITH") && cursor.peek(1).is("ROLLUP"));
    }

    boolean startsSubquery(int ahead) {
        int first = ahead;
        while (cursor.peek(first).is("(")) {
            first++;
        }
        return first > ahead
                && (cursor.peek(first).is("SELECT") || cursor.peek(first).is("WITH"));
    }

    Query query() {
        return cursor.orOpaque(
                () -> {
                    Query query = knownQuery();
                    // A lock changes no result.
                    if (cursor.accept("FOR", "UPDATE")
                            || cursor.accept("FOR", "SHARE")
                            || cursor.accept("LOCK", "IN")) {
                        cursor.textUntil();
                    }
                    return query;
                },
                () -> false,
                Opaque::query);
    }

    private Query knownQuery() {
        if (cursor.accept("WITH", "RECURSIVE") || cursor.accept("WITH")) {
            return with();
        }
        Query query = intersection();
        while (cursor.peek().is("UNION") || cursor.peek().is("EXCEPT")) {
            query = combined(operator(), query, intersection());
        }
        return ordered(query);
    }

    private Query intersection() {
        Query query = branch();
        while (cursor.peek().is("INTERSECT")) {
            query = combined(operator(), query, branch());
        }
        return query;
    }

    private Query combined(String operator, Query left, Query right) {
        if (left.outputs().size() != right.outputs().size()) {
            throw cursor.unexpected();
        }
        return new Query.SetOperation(operator, left, right, Ordering.NONE);
    }

    private String operator() {
        return cursor.next().upper() + (!cursor.accept("DISTINCT") && cursor.accept("ALL") ? " ALL" : "");
    }

    /** The query under the column names that follow, if any do. */
    Query withColumnList(Query query) {
        return named(query, columnList());
    }

    private List<String> columnList() {
        return cursor.peek().is("(") ? cursor.enclosed(() -> cursor.list(cursor::name)) : List.of();
    }

    private Query named(Query query, List<String> names) {
        return names.isEmpty() ? query : ColumnNames.given(query, names).orElseThrow(cursor::unexpected);
    }

    private Query with() {
        String name = cursor.relation();
        List<String> columns = columnList();
        cursor.expect("AS");
        Query definition = named(cursor.enclosed(this::query), columns);
        relations.put(name, names(definition));
        return new Query.With(name, definition, cursor.accept(",") ? with() : knownQuery());
    }

    private Query branch() {
        return cursor.peek().is("(") ? cursor.enclosed(this::query) : select();
    }

    private Query ordered(Query query) {
        List<SortKey> keys = sortKeys().stream()
                .map(key -> new SortKey(
                        position(key.expression(), query.outputs())
                                .map(QueryParser::reference)
                                .orElse(key.expression()),
                        key.descending()))
                .toList();
        Ordering ordering = limited(keys);
        if (ordering.equals(Ordering.NONE)) {
            return query;
        }
        if (query instanceof Query.Select select
                && select.ordering().equals(Ordering.NONE)
                && Opaque.pieces(select).stream().noneMatch(select.sql()::equals)) {
            return select.withOrdering(ordering);
        }
        if (query instanceof Query.SetOperation operation
                && operation.ordering().equals(Ordering.NONE)) {
            return new Query.SetOperation(operation.operator(), operation.left(), operation.right(), ordering);
        }
        throw cursor.unexpected();
    }

    private Ordering limited(List<SortKey> keys) {
        if (cursor.accept("LIMIT")) {
            int first = cursor.integer();
            return cursor.accept(",")
                    ? new Ordering(keys, OptionalInt.of(cursor.integer()), first)
                    : new Ordering(keys, OptionalInt.of(first), cursor.accept("OFFSET") ? cursor.integer() : 0);
        }
        int offset = cursor.accept("OFFSET") ? cursor.integer() : 0;
        cursor.accept("ROWS");
        if (!cursor.accept("FETCH", "FIRST")) {
            return new Ordering(keys, OptionalInt.empty(), offset);
        }
        Ordering ordering = new Ordering(keys, OptionalInt.of(cursor.integer()), offset);
        cursor.expect("ROWS", "ONLY");
        return ordering;
    }

    private static Expr reference(Output output) {
        return output.alias().isEmpty() ? output.expression() : new Expr.Column("", output.alias());
    }

    private static Optional<Output> position(Expr key, List<Output> outputs) {
        return IntStream.range(0, outputs.size())
                .filter(i -> key.sql().equals(String.valueOf(i + 1)))
                .filter(i -> outputs.stream().noneMatch(output -> Opaque.isStar(output.expression())))
                .mapToObj(outputs::get)
                // A constant would be read as another position.
                .filter(output -> !(output.expression() instanceof Expr.Literal)
                        || !output.alias().isEmpty())
                .findFirst();
    }

    List<SortKey> sortKeys() {
        if (!cursor.accept("ORDER", "BY")) {
            return List.of();
        }
        return cursor.list(() -> cursor.orOpaque(
                () -> new SortKey(
                        item(() -> cursor.isAny(DIRECTIONS) || endsKey()),
                        !cursor.accept("ASC") && cursor.accept("DESC")),
                this::endsKey,
                text -> new SortKey(Opaque.expression(text), false)));
    }

    private boolean endsKey() {
        return cursor.peek().is(",") || atClause() || cursor.isAny(FRAMES);
    }

    private Query select() {
        cursor.expect("SELECT");
        boolean distinct = !cursor.accept("ALL") && cursor.accept("DISTINCT");
        // They only steer the plan. A case that needs one is not taken for its tree.
        while (cursor.peek().upper().matches("STRAIGHT_JOIN|HIGH_PRIORITY|SQL_(\\w+_RESULT|(NO_)?CACHE)")) {
            cursor.next();
        }
        List<Expr> distinctOn =
                distinct && cursor.accept("ON") ? cursor.enclosed(() -> cursor.list(this::expression)) : List.of();
        List<Output> written = cursor.list(this::output);
        Optional<From> from = !cursor.accept("FROM", "DUAL") && cursor.accept("FROM")
                ? Optional.of(sources.tables())
                : Optional.empty();
        List<Output> outputs =
                written.stream().flatMap(output -> expand(output, from)).toList();

        Optional<Expr> where = clause("WHERE");
        List<Expr> keys = cursor.accept("GROUP", "BY")
                ? cursor.list(() -> item(this::atClause)).stream()
                        .map(key ->
                                position(key, outputs).map(Output::expression).orElse(key))
                        .toList()
                : List.of();
        Grouping grouping = new Grouping(keys, cursor.accept("WITH", "ROLLUP"), clause("HAVING"));
        if (cursor.accept("WINDOW")) {
            cursor.textUntil(this::atClause);
            // An opaque piece may still refer to one.
            if (outputs.stream()
                    .flatMap(output -> output.expression().all(Expr.Call.class).stream())
                    .anyMatch(call -> call.routine().template().isVerbatim())) {
                throw cursor.unexpected();
            }
        }
        Query.Select select = new Query.Select(
                distinct && distinctOn.isEmpty(),
                outputs,
                from,
                where,
                grouping,
                Ordering.NONE,
                new Picking(clause("QUALIFY"), 0));
        return distinctOn.isEmpty() ? select : distinctOn((Query.Select) ordered(select), distinctOn);
    }

    /** The tree can hold DISTINCT ON only as the first keys of ORDER BY. */
    private Query distinctOn(Query.Select sorted, List<Expr> keys) {
        if (!sorted.ordering().keys().stream()
                .map(SortKey::expression)
                .limit(keys.size())
                .toList()
                .equals(keys)) {
            throw cursor.unexpected();
        }
        return sorted.withPicking(new Picking(sorted.picking().qualify(), keys.size()));
    }

    private Optional<Expr> clause(String keyword) {
        return cursor.accept(keyword) ? Optional.of(item(this::atClause)) : Optional.empty();
    }

    private Output output() {
        return cursor.orOpaque(
                this::knownOutput,
                () -> cursor.peek().is(",") || atClause(),
                text -> new Output(Opaque.expression(text), ""));
    }

    private Output knownOutput() {
        if (cursor.accept(STAR)) {
            return new Output(new Expr.Column("", STAR), "");
        }
        if (cursor.peek(1).is(".") && cursor.peek(2).is(STAR)) {
            String table = cursor.relation();
            cursor.expect(".", STAR);
            return new Output(new Expr.Column(table, STAR), "");
        }
        Expr value = item(() -> cursor.peek().is("AS") || atClause() || atBareAlias());
        return new Output(value, cursor.accept("AS") || atBareAlias() ? cursor.alias() : "");
    }

    /** A last word is no alias if it completes what is before it, as in {@code INTERVAL 1 DAY} or {@code a + b}. */
    private boolean atBareAlias() {
        Token before = cursor.previous();
        Token after = cursor.peek(1);
        return !Referencing.followsTable(cursor.peek())
                && !cursor.peek().upper().matches(NO_ALIAS)
                && (before.kind() == Token.Kind.SYMBOL
                        ? before.is(")") || before.is("]")
                        : !before.upper().matches(NEEDS_MORE))
                && (after.is(",") || after.is(")") || after.is(";") || CLAUSES.contains(after.upper()));
    }

    private Stream<Output> expand(Output output, Optional<From> from) {
        if (!(output.expression() instanceof Expr.Column star) || !star.name().equals(STAR)) {
            return Stream.of(output);
        }
        List<Expr.Column> columns = from.stream()
                .flatMap(sources::columns)
                .filter(column -> star.table().isEmpty() || star.table().equals(column.table()))
                .toList();
        return columns.isEmpty()
                        || columns.stream().anyMatch(column -> column.name().isEmpty())
                ? Stream.of(Opaque.star(star.table()))
                : columns.stream().map(column -> new Output(column, ""));
    }

    static List<String> names(Query query) {
        return query.outputs().stream().map(Output::name).toList();
    }
}
