package eriq.triage.reduce;

import eriq.gen.Schema;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Opaque;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SharedColumns;
import eriq.sql.Table;
import eriq.sql.Tabular;
import eriq.sql.Type;
import eriq.text.Referencing;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a reduced case consists of. Reduction has tried to do without each part, so these are measured.
 *
 * @param routines those of Q first
 * @param carriers those of them that only spell a constant, such as a shape
 * @param types of the values that reach Q, through x or from a table
 * @param declarations the column types and table options that reduction could not make plain, as written
 *
 */
public record Needs(
        List<Routine> routines,
        Set<Routine> carriers,
        Set<Ingredient> ofIntermediate,
        Set<Ingredient> ofReferencing,
        Set<Ingredient> ofTables,
        Set<Type> types,
        List<String> declarations,
        List<Database.Setting> settings) {
    public static final List<String> PAPER_CATEGORIES =
            List.of("Group/Aggregate", "Union", "Subquery", "Join", "Distinct", "Order/Limit", "Window");

    /** For a case that the parser cannot read. */
    public static final Needs UNKNOWN =
            new Needs(List.of(), Set.of(), Set.of(), Set.of(), Set.of(), Set.of(), List.of(), List.of());

    public static Needs of(Case test) {
        Analysis analysis = Soundness.analyze(test);
        List<Table> tables = test.database().tables();
        List<Table.Column> columns =
                tables.stream().flatMap(table -> table.columns().stream()).toList();
        Set<Ingredient> ofIntermediate = constructs(test.intermediate());
        add(
                ofIntermediate,
                relations(test)
                        .flatMap(relation -> relation.outputs().stream())
                        .anyMatch(output -> analysis.isConstant(output.expression())),
                Ingredient.CONSTANT_COLUMN);
        Set<Ingredient> ofTables = EnumSet.noneOf(Ingredient.class);
        add(ofTables, tables.stream().anyMatch(table -> !table.keys().isEmpty()), Ingredient.INDEX);
        add(ofTables, columns.stream().anyMatch(column -> column.generated().isPresent()), Ingredient.GENERATED_COLUMN);
        Schema.of(test.database()).forEach(trait -> ofTables.add(Ingredient.valueOf(trait.name())));
        add(
                ofTables,
                !tables.isEmpty()
                        && test.rowCount() == 0
                        && test.database().verbatim().statements().stream()
                                .noneMatch(statement -> statement.matches("(?is)(INSERT|REPLACE|COPY)\\b.*")),
                Ingredient.EMPTY_TABLES);
        add(ofTables, columns.stream().anyMatch(Table.Column::notNull), Ingredient.NOT_NULL);
        return new Needs(
                Stream.of(test.referencing(), test.intermediate())
                        .flatMap(query -> query.descendants().stream())
                        .map(node -> node instanceof Expr.Window window ? window.call() : node)
                        .flatMap(node -> node instanceof Expr.Call call
                                ? Stream.of(call.routine())
                                : node instanceof Query query
                                        ? Opaque.pieces(query).stream().map(Opaque::routine)
                                        : Stream.empty())
                        .filter(routine -> !routine.template().toString().equals("*"))
                        .distinct()
                        .toList(),
                test.all(Expr.Call.class).stream()
                        .filter(call -> spellsConstant(call, analysis))
                        .map(Expr.Call::routine)
                        .collect(Collectors.toSet()),
                ofIntermediate,
                constructs(test.referencing()),
                ofTables,
                Stream.concat(
                                relations(test)
                                        .flatMap(Needs::outputs)
                                        .flatMap(output -> passedOn(output.expression(), analysis)),
                                test.referencing().all(Expr.Column.class).stream()
                                        .map(analysis::typeOf))
                        .collect(Collectors.toCollection(() -> EnumSet.noneOf(Type.class))),
                Stream.concat(
                                columns.stream().map(column -> column.declared().replaceFirst("\\('.*", "")),
                                tables.stream().map(Table::options))
                        .filter(declared -> !declared.isEmpty() && !declared.equals(Plainness.TYPES.get(0)))
                        .distinct()
                        .toList(),
                test.database().settings());
    }

    /** The queries that another reads: I or, in a case without x, those in FROM and WITH. */
    private static Stream<Query> relations(Case test) {
        if (test.referencing().all(From.Named.class).stream()
                .anyMatch(table -> table.name().equals(Referencing.RELATION))) {
            return Stream.of(test.intermediate());
        }
        return Stream.concat(
                test.all(From.Derived.class).stream().map(From.Derived::query),
                test.all(Query.With.class).stream().map(Query.With::definition));
    }

    private static boolean spellsConstant(Expr.Call call, Analysis analysis) {
        Type type = analysis.typeOf(call);
        return call.routine().isScalar()
                && !call.routine().template().isVerbatim()
                && call.arguments().stream().allMatch(Expr.Literal.class::isInstance)
                && (call.arguments().isEmpty() || type == Type.BINARY || type.isInconvertible());
    }

    private static Stream<Output> outputs(Query query) {
        if (query instanceof Query.SetOperation operation) {
            return Stream.concat(outputs(operation.left()), outputs(operation.right()));
        }
        return query instanceof Query.With with ? outputs(with.body()) : query.outputs().stream();
    }

    /** A condition passes on nothing of what it compares. */
    private static Stream<Type> passedOn(Expr expression, Analysis analysis) {
        Type type = analysis.typeOf(expression);
        return Stream.concat(
                Stream.of(type),
                expression.children().stream()
                        .filter(child -> type != Type.BOOLEAN && child instanceof Expr)
                        .flatMap(child -> passedOn((Expr) child, analysis)));
    }

    private static Set<Ingredient> constructs(Query query) {
        Set<Ingredient> found = EnumSet.noneOf(Ingredient.class);
        for (Node node : query.descendants()) {
            if (node instanceof Query part) {
                clauses(part, found);
            } else if (node instanceof Expr.Subquery subquery) {
                found.add(kind(subquery));
            } else if (node instanceof Expr.Call call && !call.routine().isScalar()) {
                found.add(Ingredient.AGGREGATE);
                add(found, call.routine().template().piece(0).endsWith("DISTINCT "), Ingredient.DISTINCT_AGGREGATE);
            } else if (node instanceof From.Join join) {
                found.add(join.isOuter() ? Ingredient.OUTER_JOIN : Ingredient.JOIN);
                add(found, join.kind().startsWith("ASOF"), Ingredient.ASOF_JOIN);
                add(found, join.onlyFilters(), Ingredient.FILTERING_JOIN);
                add(found, !SharedColumns.plain(join.kind()).equals(join.kind()), Ingredient.SHARED_COLUMNS);
            } else if (node instanceof From.Derived derived
                    && Tabular.call(derived).isEmpty()) {
                found.add(derived.lateral() ? Ingredient.LATERAL : Ingredient.DERIVED_TABLE);
            }
            add(found, node instanceof Expr.Window, Ingredient.WINDOW);
        }
        return found;
    }

    private static Ingredient kind(Expr.Subquery subquery) {
        if (subquery.isScalar()) {
            return Ingredient.SCALAR_SUBQUERY;
        }
        if (subquery.operands().isEmpty()) {
            return Ingredient.EXISTS;
        }
        return subquery.operator().endsWith("IN") ? Ingredient.IN_SUBQUERY : Ingredient.QUANTIFIED_SUBQUERY;
    }

    private static void clauses(Query query, Set<Ingredient> found) {
        Ordering ordering = Ordering.NONE;
        if (query instanceof Query.With with) {
            found.add(with.isRecursive() ? Ingredient.RECURSION : Ingredient.WITH);
        } else if (query instanceof Query.SetOperation operation) {
            Stream.of(Ingredient.UNION, Ingredient.EXCEPT, Ingredient.INTERSECT)
                    .forEach(kind -> add(found, operation.operator().startsWith(kind.words()), kind));
            ordering = operation.ordering();
        } else if (query instanceof Query.Select select) {
            add(found, select.distinct(), Ingredient.DISTINCT);
            add(found, select.where().isPresent(), Ingredient.WHERE);
            add(found, !select.grouping().keys().isEmpty(), Ingredient.GROUP_BY);
            add(found, select.grouping().hasSets(), Ingredient.ROLLUP);
            add(found, select.picking().qualify().isPresent(), Ingredient.QUALIFY);
            add(found, select.picking().distinctOn() > 0, Ingredient.DISTINCT_ON);
            add(found, select.grouping().having().isPresent(), Ingredient.HAVING);
            ordering = select.ordering();
        }
        add(found, !ordering.keys().isEmpty(), Ingredient.ORDER_BY);
        add(found, ordering.limit().isPresent(), Ingredient.LIMIT);
    }

    private static void add(Set<Ingredient> found, boolean present, Ingredient construct) {
        if (present) {
            found.add(construct);
        }
    }

    /** All of them, rarest first. */
    public Set<Ingredient> constructs() {
        return Stream.of(ofIntermediate, ofReferencing, ofTables)
                .flatMap(Set::stream)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Ingredient.class)));
    }

    /** The routines that reduction could not replace with a plain one. */
    public List<Routine> ownRoutines() {
        return routines.stream()
                .filter(routine -> !Plainness.isPlain(routine) && !carriers.contains(routine) && !isConnective(routine))
                .toList();
    }

    /** Comparisons, AND and OR are everywhere, and reduction cannot always swap one for another. */
    private static boolean isConnective(Routine routine) {
        return routine.template().toString().matches("\\{0} (<>|<=|>=|OR|XOR) \\{1}");
    }

    public List<String> paperCategories() {
        return PAPER_CATEGORIES.stream()
                .filter(category -> constructs().stream()
                        .anyMatch(construct -> construct.paperCategory().equals(category)))
                .toList();
    }
}
