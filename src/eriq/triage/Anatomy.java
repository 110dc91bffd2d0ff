package eriq.triage;

import eriq.gen.Features;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.ShapeRules;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Node;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.triage.reduce.Plainness;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parts of a reduced case that say something about its cause. Reduction has removed every part that does not. */
final class Anatomy {
    static final String ROLLUP = "ROLLUP";
    static final String EXCEPT = "EXCEPT or INTERSECT";
    static final String WINDOW = "a window";
    static final String WINDOW_OVER_ONE_ROW = "a window over a relation known to hold one row";
    static final String CONDITIONAL = "conditional";

    /** Constructs, from the one that says most about a cause to the one that says least. */
    private static final List<Map.Entry<String, Pattern>> CONSTRUCTS = List.of(
            construct(ROLLUP, "ROLLUP"),
            construct("recursion", "recursion"),
            construct(EXCEPT, "(EXCEPT|INTERSECT).*"),
            construct(WINDOW, "window"),
            construct("an outer join", "outer join"),
            construct("a lateral table", "lateral table"),
            construct("a subquery", ".* subquery"),
            construct("UNION", "UNION.*"),
            construct("LIMIT", "LIMIT"),
            construct("grouping", "GROUP BY|HAVING|aggregate|DISTINCT.*"),
            construct("ORDER BY", "ORDER BY"),
            construct("a join", "inner join"));
    /** What may do no more than keep I from being merged. */
    private static final Set<String> BARRIERS = Set.of("", "UNION", "LIMIT", "grouping");

    private static final Set<String> EVERYDAY_KIN = Set.of(CONDITIONAL, "comparison", "logic", "IS-NULL", "CONCAT");

    private final Case test;
    private final Analysis analysis;
    private final Set<String> features;
    private final List<Expr> read = new ArrayList<>();

    Anatomy(Case test) {
        this.test = test;
        this.analysis = Soundness.analyze(test);
        this.features = Features.of(test);
        Set<String> named = test.referencing().all(Expr.Column.class).stream()
                .map(Expr.Column::name)
                .collect(Collectors.toSet());
        for (int i = 0; i < test.intermediate().outputs().size(); i++) {
            if (named.contains(test.intermediate().outputs().get(i).name())) {
                collect(test.intermediate(), i);
            }
        }
    }

    private void collect(Query query, int output) {
        if (query instanceof Query.With with) {
            collect(with.body(), output);
        } else if (query instanceof Query.SetOperation set) {
            collect(set.left(), output);
            collect(set.right(), output);
        } else {
            read.add(query.outputs().get(output).expression());
        }
    }

    private static Map.Entry<String, Pattern> construct(String name, String features) {
        return Map.entry(name, Pattern.compile(features));
    }

    boolean has(String feature) {
        return features.contains(feature);
    }

    boolean eitherHas(String sideless) {
        return has(Features.onSide(true, sideless)) || has(Features.onSide(false, sideless));
    }

    /** Whether a setting has the word in its name or its value. */
    boolean hasSetting(String word) {
        return test.database().settings().stream()
                .anyMatch(setting -> setting.statement().contains(word));
    }

    boolean calls(Predicate<Expr.Call> wanted) {
        return !kinOf(wanted).isEmpty();
    }

    /** The kin of the first such call in I or Q; empty if there is none. */
    String kinOf(Predicate<Expr.Call> wanted) {
        return firstKin(test.all(Expr.Call.class).stream().filter(wanted));
    }

    private static String firstKin(Stream<Expr.Call> calls) {
        return calls.map(call -> call.routine().kin()).findFirst().orElse("");
    }

    Stream<Table.Column> columns() {
        return test.database().tables().stream().flatMap(table -> table.columns().stream());
    }

    /** The columns that lead an index. */
    Stream<Table.Column> keys() {
        return test.database().tables().stream()
                .flatMap(table -> table.columns().stream()
                        .filter(column -> table.keys().stream()
                                .anyMatch(key -> key.columns().get(0).equals(column.name()))));
    }

    static boolean isSingleGroup(Query.Select select) {
        return ShapeRules.isAggregated(select) && select.grouping().keys().isEmpty();
    }

    Type typeOf(Expr expression) {
        return analysis.typeOf(expression);
    }

    boolean hasSubquery() {
        return features.stream().anyMatch(feature -> feature.matches("Q .* subquery"));
    }

    /** The expressions, in every branch of I, of the columns that Q reads. */
    Stream<Expr> read() {
        return read.stream();
    }

    boolean readsX() {
        return !read.isEmpty();
    }

    /** The most telling construct of I or of Q; empty if it is a plain SELECT. */
    String construct(boolean ofIntermediate) {
        List<String> own = features.stream()
                .filter(feature -> Features.isOfIntermediate(feature) == ofIntermediate)
                .map(Features::withoutSide)
                .toList();
        return CONSTRUCTS.stream()
                .filter(construct -> own.stream().anyMatch(construct.getValue().asMatchPredicate()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse("");
    }

    boolean isMaterialised() {
        return !construct(true).isEmpty() || forbidsMerging();
    }

    /** MariaDB merges a view even so, which makes it differ from a CTE without any fault in its definition. */
    boolean forbidsMerging() {
        return hasSetting("derived_merge=off");
    }

    /** Whether I has an EXCEPT or INTERSECT, whatever else it has. */
    boolean subtractsSets() {
        return differences(test.intermediate()).findAny().isPresent();
    }

    /** Every EXCEPT and INTERSECT in the query. */
    static Stream<Query.SetOperation> differences(Query query) {
        return query.all(Query.SetOperation.class).stream()
                .filter(set -> !set.operator().startsWith("UNION"));
    }

    boolean hasTellingConstruct() {
        return !BARRIERS.contains(construct(true));
    }

    boolean needsConnectionCollation() {
        return !test.database().collation().isEmpty()
                && test.database().settings().size() == 1;
    }

    boolean needsSqlMode() {
        return hasSetting("sql_mode");
    }

    boolean readsText() {
        return readsX() && read.stream().map(analysis::typeOf).allMatch(type -> type == Type.TEXT || type == Type.JSON);
    }

    /** Whether Q has a routine that takes dates or times, all of which get their argument through the same code. */
    boolean readsAsTime() {
        return callsOf(false)
                .flatMap(call -> call.routine().parameters().stream())
                .anyMatch(parameter -> parameter.use() == Parameter.Use.TEMPORAL);
    }

    boolean readsAny(Type type) {
        return read.stream().anyMatch(output -> typeOf(output) == type);
    }

    boolean spellsTruthValue() {
        return read.stream()
                .flatMap(output -> output.all(Expr.Literal.class).stream())
                .anyMatch(literal -> literal.type() == Type.BOOLEAN);
    }

    /** Whether a table or a query has a value with a minus sign. */
    boolean hasNegativeValue() {
        return values().anyMatch(value -> value.sql().startsWith("-"));
    }

    /** The values in the tables, and the literals of both queries. */
    Stream<Expr> values() {
        return Stream.concat(
                test.database().tables().stream()
                        .flatMap(table -> table.rows().stream())
                        .flatMap(List::stream),
                test.all(Expr.Literal.class).stream());
    }

    boolean hasTwinSpellings() {
        return BaseColumns.hasTwinSpellings(test.database());
    }

    /** Whether I returns a literal or a scalar subquery, which the optimizer takes for a constant too. */
    boolean returnsConstant() {
        return has("I constant output") || read.stream().anyMatch(Expr.Subquery.class::isInstance);
    }

    boolean isConstantUnderOuterJoin() {
        boolean insideX = has("I outer join") && has("I derived table") && has("I constant output") && readsX();
        return insideX || (has("Q outer join") && returnsConstant() && (readsX() || !isMaterialised()));
    }

    /** Whether the optimizer can read x in advance: an ungrouped aggregate, LIMIT, or an engine that counts its rows. */
    boolean isKnownToHoldOneRow() {
        return test.all(Query.Select.class).stream()
                        .anyMatch(select -> test.intermediate().descendants().contains(select)
                                && (select.ordering().limit().isPresent() || isSingleGroup(select)))
                || test.database().tables().stream()
                        .anyMatch(table ->
                                !table.options().isEmpty() && table.rows().size() <= 1);
    }

    /** A row that a condition finds by a unique key is read before the query runs. */
    boolean hasWindowOverLookedUpRow() {
        return eitherHas("window")
                && eitherHas("WHERE")
                && test.rowCount() == 1
                && test.database().tables().stream()
                        .flatMap(table -> table.keys().stream())
                        .anyMatch(key -> Set.of("PRIMARY KEY", "UNIQUE").contains(key.kind()));
    }

    /** The more special of two kinds of value that Q compares; empty if it compares none, or only x with a plain number. */
    String conversion() {
        Stream<List<Expr>> calls = test.referencing().all(Expr.Call.class).stream()
                .filter(call -> call.routine().type() == Type.BOOLEAN
                        && call.arguments().size() > 1
                        && call.routine().parameters().get(1).use().isCompared())
                .map(Expr.Call::arguments);
        Stream<List<Expr>> subqueries = test.referencing().all(Expr.Subquery.class).stream()
                .filter(subquery -> subquery.operands().size() == 1)
                .map(subquery -> List.of(
                        subquery.operands().get(0),
                        subquery.query().outputs().get(0).expression()));
        return Stream.concat(calls, subqueries)
                .filter(operands ->
                        anyRoutine(true).isEmpty() || operands.stream().noneMatch(Expr.Literal.class::isInstance))
                .map(operands -> operands.stream()
                        .map(analysis::typeOf)
                        .filter(type -> type != Type.NULL)
                        .map(Kinds::of)
                        .distinct()
                        .toList())
                .filter(kinds -> kinds.size() > 1)
                .map(kinds -> Kinds.mostSpecial(kinds.stream()).orElse("text"))
                .findFirst()
                .orElse("");
    }

    /** The most special kind among the values that the read columns of x are made from; empty if all are ordinary. */
    String specialKind() {
        return Kinds.mostSpecial(read.stream()
                        .flatMap(output -> output.all(Expr.class).stream())
                        .map(analysis::typeOf)
                        .map(Kinds::of))
                .orElse("");
    }

    /** The kind of the read columns themselves, if it is special. */
    String resultKind() {
        return Kinds.mostSpecial(
                        read.stream().map(analysis::typeOf).map(Kinds::of).filter(kind -> !kind.equals(Kinds.BINARY)))
                .orElse("");
    }

    /** The kin of I's or Q's outermost routine that reduction could not make plain; empty if there is none. */
    String routine(boolean ofIntermediate) {
        return firstKin(callsOf(ofIntermediate).filter(call -> !Plainness.isPlain(call.routine())));
    }

    /** Like {@link #routine}, but it also passes over the kin of plain routines, such as IF for COALESCE. */
    String uncommonRoutine(boolean ofIntermediate) {
        return firstKin(callsOf(ofIntermediate)
                .filter(call -> !EVERYDAY_KIN.contains(call.routine().kin()) && !Plainness.isPlain(call.routine())));
    }

    /** Q's, or else I's. */
    String uncommonRoutine() {
        return Wording.first(uncommonRoutine(false), uncommonRoutine(true));
    }

    /** An uncommon function of a column that the case needs, which says more than any construct around it. */
    String telltaleFunction() {
        String kin = uncommonRoutine();
        return Wording.when(
                test.all(Expr.Call.class).stream()
                        .anyMatch(call -> call.routine().kin().equals(kin)
                                && call.routine().isScalar()
                                && !call.routine().template().isOperator()
                                && !call.all(Expr.Column.class).isEmpty()),
                kin);
    }

    /** The kin of I's or Q's outermost routine, plain or not. */
    String anyRoutine(boolean ofIntermediate) {
        return firstKin(callsOf(ofIntermediate));
    }

    private Stream<Expr.Call> callsOf(boolean ofIntermediate) {
        // What Q does not read is there only to keep I from being merged.
        List<? extends Node> roots = !ofIntermediate
                ? List.of(test.referencing())
                : readsX() && isMaterialised() ? read : List.of(test.intermediate());
        return roots.stream()
                .flatMap(root -> root.descendants().stream())
                .flatMap(node -> node instanceof Expr.Window window
                        ? Stream.of(window.call())
                        : node instanceof Expr.Call call ? Stream.of(call) : Stream.empty())
                .filter(call -> !spellsConstant(call));
    }

    /** The kin of Q's outermost scalar routine; empty if there is none. */
    String scalarRoutine() {
        return firstKin(callsOf(false).filter(call -> call.routine().isScalar()));
    }

    /** The kin of an aggregate that Q applies to x; empty if there is none. */
    String aggregate() {
        return firstKin(callsOf(false)
                .filter(call -> call.routine().has(Routine.Flag.AGGREGATE)
                        && !call.all(Expr.Column.class).isEmpty()));
    }

    /** Whether Q computes a value, and its construct does no more than make the server buffer that value. */
    boolean onlyPassesThroughWorkTable() {
        return Set.of("grouping", "ORDER BY", "UNION", WINDOW).contains(construct(false))
                && !has("Q HAVING")
                && !has("Q WHERE")
                && callsOf(false)
                        .anyMatch(call ->
                                call.routine().isScalar() && !call.arguments().isEmpty())
                && callsOf(false)
                        .allMatch(call ->
                                call.routine().isScalar() || call.arguments().isEmpty());
    }

    /** Some constants have no literal, such as {@code POINT(1, 1)}. */
    private boolean spellsConstant(Expr.Call call) {
        Type type = analysis.typeOf(call);
        return call.all(Expr.Column.class).isEmpty()
                && call.routine().result() == Routine.Result.FIXED
                && (type == Type.JSON
                        || type == Type.BINARY
                        || type.family() == Type.Family.SPATIAL
                        || call.routine().name().equals("CAST"));
    }

    /**
     * Whether the branches of a set operation in I give a column that Q reads different types. A literal has its own, and
     * reduction keeps a character set or a second declaration only if it differs from another branch's.
     */
    boolean mixesTypes() {
        Query body = test.intermediate() instanceof Query.With with ? with.body() : test.intermediate();
        return body instanceof Query.SetOperation
                && (read.stream().map(analysis::typeOf).distinct().count() > 1
                        || read.stream().anyMatch(Expr.Literal.class::isInstance)
                        || hasForeignText()
                        || columns()
                                        .filter(this::isRead)
                                        .map(Table.Column::declared)
                                        .distinct()
                                        .count()
                                > 1);
    }

    private boolean isRead(Table.Column column) {
        return read.stream()
                .anyMatch(output ->
                        output instanceof Expr.Column named && named.name().equals(column.name()));
    }

    boolean hasForeignText() {
        return columns().anyMatch(column -> column.declared().contains("CHARACTER SET"));
    }
}
