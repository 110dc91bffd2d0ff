package eriq.parse;

import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Opaque;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SharedColumns;
import eriq.sql.Tabular;
import eriq.text.Referencing;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Parses a FROM clause, and knows which columns it offers. */
final class FromParser {
    private static final Set<String> JOIN_WORDS =
            Set.of("NATURAL", "ASOF", "POSITIONAL", "INNER", "CROSS", "LEFT", "RIGHT", "FULL", "OUTER", "SEMI", "ANTI");
    private static final Set<String> ENDS_TABLE = Set.of(",", "JOIN", "STRAIGHT_JOIN", "ON", "USING");

    private final Cursor cursor;
    private final QueryParser queries;
    private final Map<String, List<String>> relations;

    FromParser(Cursor cursor, QueryParser queries, Map<String, List<String>> relations) {
        this.cursor = cursor;
        this.queries = queries;
        this.relations = relations;
    }

    From tables() {
        From from = joins();
        while (cursor.accept(",")) {
            from = new From.Join("CROSS JOIN", from, joins(), Optional.empty());
        }
        return from;
    }

    private From joins() {
        From from = table();
        while (atJoin()) {
            List<String> words = new ArrayList<>();
            while (cursor.isAny(JOIN_WORDS)) {
                words.add(cursor.next().upper());
            }
            words.add(cursor.next().upper());
            From left = from;
            From right = table();
            from = sharingJoin(words, left, right)
                    .orElseGet(() -> new From.Join(String.join(" ", words), left, right, condition()));
        }
        return from;
    }

    /** NATURAL or USING between a relation and itself or a derived table, where it is plain which columns meet. */
    private Optional<From.Join> sharingJoin(List<String> words, From left, From right) {
        boolean natural = words.get(0).equals("NATURAL");
        if (!(left instanceof From.Named one)
                || !(right instanceof From.Derived
                        || (right instanceof From.Named other && one.name().equals(other.name())))) {
            return Optional.empty();
        }
        List<String> offered = columns(left).map(Expr.Column::name).toList();
        List<Expr.Column> met = columns(right).toList();
        if (offered.contains("")
                || met.isEmpty()
                || !met.stream()
                        .allMatch(column -> offered.contains(column.name())
                                && !column.table().isEmpty())
                || !(natural || cursor.accept("USING"))) {
            return Optional.empty();
        }
        List<String> names = natural
                ? met.stream().map(Expr.Column::name).toList()
                : cursor.enclosed(() -> cursor.list(cursor::name));
        return Optional.of(new From.Join(
                String.join(" ", words.subList(natural ? 1 : 0, words.size()))
                        + (natural ? SharedColumns.NATURAL : SharedColumns.USING),
                left,
                right,
                Optional.of(
                        SharedColumns.equalities(names, one.alias(), met.get(0).table(), queries::routine))));
    }

    private boolean atJoin() {
        int ahead = 0;
        while (JOIN_WORDS.contains(cursor.peek(ahead).upper())) {
            ahead++;
        }
        return !cursor.previous().is(".")
                && (cursor.peek(ahead).is("JOIN") || cursor.peek(ahead).is("STRAIGHT_JOIN"));
    }

    private boolean endsTable() {
        return cursor.isAny(ENDS_TABLE) || atJoin() || queries.atClause();
    }

    private Optional<Expr> condition() {
        if (cursor.accept("USING")) {
            return Optional.of(Opaque.expression("USING (" + cursor.enclosed(cursor::textUntil) + ")"));
        }
        return cursor.accept("ON") ? Optional.of(queries.item(this::endsTable)) : Optional.empty();
    }

    private From table() {
        return cursor.orOpaque(this::plainTable, this::endsTable, Opaque::table);
    }

    /** A table function that the catalogue lists, written as the printer does. */
    private From tabular() {
        if (!(queries.expression() instanceof Expr.Call call) || !call.routine().has(Routine.Flag.TABULAR)) {
            throw cursor.unexpected();
        }
        String alias = alias("");
        if (Tabular.needsColumnList(call.routine())) {
            cursor.expect("(", Tabular.COLUMN.toUpperCase(Locale.ROOT), ")");
        }
        return Tabular.of(call, alias);
    }

    private From plainTable() {
        Optional<From> function = (cursor.peek().isName()
                                && cursor.peek(1).is("(")
                                && !cursor.peek().is("LATERAL"))
                        || cursor.peek(1).is("VALUES")
                ? cursor.attempt(this::tabular)
                : Optional.empty();
        if (function.isPresent()) {
            return function.get();
        }
        boolean lateral = cursor.accept("LATERAL");
        if (queries.startsSubquery(0) && !opensJoin()) {
            Query query = cursor.enclosed(queries::query);
            String alias = alias("");
            return new From.Derived(queries.withColumnList(query), alias, lateral);
        }
        if (lateral
                || (cursor.peek().is("(")
                        && (cursor.peek(1).is("VALUES") || cursor.peek(1).is("FROM")))) {
            throw cursor.unexpected();
        }
        if (cursor.peek().is("(")) {
            return cursor.enclosed(this::tables);
        }
        String name = cursor.relation();
        return new From.Named(name, alias(name));
    }

    private String alias(String otherwise) {
        return cursor.accept("AS") || !Referencing.followsTable(cursor.peek()) ? cursor.relation() : otherwise;
    }

    /** Tells a parenthesised join that starts with a derived table from a set operation that starts with a branch. */
    private boolean opensJoin() {
        int start = cursor.position();
        boolean join = cursor.accept("(")
                && cursor.peek().is("(")
                && !cursor.enclosed(cursor::textUntil).isEmpty()
                && (cursor.peek().is("AS") || !Referencing.followsTable(cursor.peek()));
        cursor.moveTo(start);
        return join;
    }

    /** The columns that a star stands for. One without a name stands for any that are not known. */
    Stream<Expr.Column> columns(From from) {
        if (from instanceof From.Join join) {
            boolean merges = join.kind().matches(".*(NATURAL|USING|SEMI|ANTI).*")
                    || join.on().filter(on -> on.sql().startsWith("USING ")).isPresent();
            return Stream.of(
                            columns(join.left()),
                            columns(join.right()),
                            Stream.of(new Expr.Column("", "")).filter(any -> merges))
                    .flatMap(columns -> columns);
        }
        if (from instanceof From.Derived derived) {
            return QueryParser.names(derived.query()).stream().map(name -> new Expr.Column(derived.alias(), name));
        }
        From.Named table = (From.Named) from;
        return relations.getOrDefault(table.name(), List.of("")).stream()
                .map(name -> new Expr.Column(table.alias(), name));
    }
}
