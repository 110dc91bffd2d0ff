package eriq.oracles.eriq;

import eriq.campaign.Target;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Field;
import eriq.gen.sound.Scope;
import eriq.gen.sound.ShapeRules;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Node;
import eriq.sql.Opaque;
import eriq.sql.Query;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.variant.Fixture;
import eriq.variant.Representation;
import eriq.variant.Storage;
import eriq.variant.TemporaryTable;
import eriq.variant.Variant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ways that give the optimizer other choices: indexes on the stored copy, and hints. */
final class Plans {
    private Plans() {}

    /** A copy with an index on each column that Q reads, and one on all of those together. */
    static Optional<Variant> indexed(Reading reading) {
        Case test = reading.test();
        Set<String> read = test.referencing().all(Expr.Column.class).stream()
                .map(Expr.Column::name)
                .collect(Collectors.toSet());
        List<String> columns = new Analysis()
                .relation(test.intermediate(), Scope.of(test.database())).stream()
                        .filter(field -> read.contains(field.name())
                                && isIndexable(field.facts().type()))
                        .map(Field::name)
                        .toList();
        boolean selective = test.referencing().all(Query.Select.class).stream()
                .anyMatch(select -> select.where().isPresent()
                        || ShapeRules.isAggregated(select)
                        || select.from().filter(From.Join.class::isInstance).isPresent());
        if (columns.isEmpty() || !selective) {
            return Optional.empty();
        }
        List<String> keys = Stream.concat(
                        Stream.of(String.join(", ", columns)), columns.stream().skip(1))
                .toList();
        Variant stored = new TemporaryTable(reading.target().lexer() == Lexer.MYSQL, storage(reading, keys))
                .variant(reading.subject().withNamesEndingIn("_indexed"));
        return Optional.of(new Variant(reading.name(), stored.fixtures(), stored.query()));
    }

    private static boolean isIndexable(Type type) {
        return type.family() == Type.Family.NUMBER
                || type.family() == Type.Family.TEMPORAL
                || type.family() == Type.Family.STRING;
    }

    private static Storage storage(Reading reading, List<String> keys) {
        Storage own = reading.target().provider().storage();
        Storage plain = reading.target().dialect().properties().containsKey(Target.NO_TEMPORARY_INDEX)
                ? (kind, name, query) -> own.statements("TABLE", name, query)
                : own;
        if (plain.equals(Storage.CREATE_AS)
                && reading.target().dialect().indexKind().equals("KEY")) {
            // One statement, where each CREATE INDEX would copy the table again.
            String list = keys.stream().map(key -> "KEY (" + key + ")").collect(Collectors.joining(", ", " (", ")"));
            return (kind, name, query) -> plain.statements(kind, name + list, query);
        }
        return (kind, name, query) -> Lists.concat(
                plain.statements(kind, name, query),
                IntStream.range(0, keys.size())
                        .mapToObj(i -> "CREATE INDEX " + name + "_i" + i + " ON " + name + " (" + keys.get(i) + ")")
                        .toList());
    }

    /** A CTE in which every table is told to use no index. The usual variants all read I's tables through the same ones. */
    static Optional<Variant> withoutIndexes(Reading reading) {
        Set<String> indexed = reading.test().database().tables().stream()
                .filter(table -> !table.keys().isEmpty())
                .map(Table::name)
                .collect(Collectors.toSet());
        Case hinted = reading.test()
                .rewrite(node -> node instanceof From.Named table && indexed.contains(table.name())
                        ? reading.target()
                                .provider()
                                .hinted(reading.name(), table.sql())
                                .<Node>map(Opaque::table)
                                .orElse(node)
                        : node);
        return asCte(reading, hinted);
    }

    /** A CTE in which every condition is inside a CASE, from which an optimizer derives no range, join key or simpler join. */
    static Optional<Variant> withHiddenConditions(Reading reading) {
        Dialect dialect = reading.target().dialect();
        UnaryOperator<Expr> hidden =
                condition -> new Expr.Call(dialect.core("{0} = {1}"), dialect.flag(condition), Expr.ONE);
        Case changed = reading.test().rewrite(node -> {
            if (node instanceof Query.Select select) {
                return select.withWhere(select.where().map(hidden));
            }
            return node instanceof From.Join join
                            && join.kind().matches("(?:INNER |(?:LEFT|RIGHT|FULL) (?:OUTER )?)?JOIN")
                            && join.on()
                                    .filter(on -> !on.sql().startsWith("USING "))
                                    .isPresent()
                    ? new From.Join(
                            join.kind(), join.left(), join.right(), join.on().map(hidden))
                    : node;
        });
        // Without its keys, a join of a large table takes too long.
        return changed.database().verbatim().after().stream()
                        .anyMatch(statement -> statement.matches("INSERT INTO (\\w+) SELECT \\* FROM \\1"))
                ? Optional.empty()
                : asCte(reading, changed);
    }

    /** Empty if nothing has been changed. */
    private static Optional<Variant> asCte(Reading reading, Case changed) {
        String cte = reading.subject().freeName("cte");
        return changed.equals(reading.test())
                ? Optional.empty()
                : Optional.of(new Variant(
                        reading.name(),
                        List.of(),
                        new Referencing(
                                        changed.referencing().sql(),
                                        reading.target().lexer())
                                .withCte(
                                        cte,
                                        cte + " AS (" + changed.intermediate().sql() + ")")));
    }

    static Optional<Variant> onJoins(Reading reading) {
        return hinted(reading, !reading.test().all(From.Join.class).isEmpty());
    }

    static Optional<Variant> onSubqueries(Reading reading) {
        return hinted(reading, !reading.test().all(Expr.Subquery.class).isEmpty());
    }

    static Optional<Variant> onGroups(Reading reading) {
        return hinted(
                reading,
                reading.test().referencing().all(Query.Select.class).stream()
                        .anyMatch(select ->
                                select.distinct() || !select.grouping().keys().isEmpty()));
    }

    private static Optional<Variant> hinted(Reading reading, boolean matters) {
        return matters
                ? reading.target()
                        .provider()
                        .hinted(reading.name(), reading.onView().query())
                        .flatMap(reading::afterView)
                : Optional.empty();
    }

    /** The view under the settings that the dialect has for the way. */
    static Optional<Variant> underSettings(Reading reading) {
        Map<String, String> properties = reading.target().dialect().properties();
        String statement = properties.get("way " + reading.name());
        String undo = properties.get("after " + reading.name());
        return statement == null || undo == null || !reading.supports(reading.name())
                ? Optional.empty()
                : reading.afterView(reading.onView().query(), Fixture.setting(statement, undo));
    }

    /** Unless the server has none, or it is among the usual variants. */
    static Optional<Variant> materializedCte(Reading reading) {
        Predicate<Representation> named =
                representation -> representation.name().equals(reading.name());
        return reading.target().witnesses().stream()
                .filter(named)
                .filter(any -> reading.target().representations().stream().noneMatch(named))
                .findFirst()
                .map(cte -> cte.variant(reading.subject()));
    }
}
