package eriq.triage;

import static eriq.triage.Wording.first;
import static eriq.triage.Wording.when;

import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.text.Referencing;
import eriq.triage.reduce.Plainness;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Shortcuts that an optimizer takes wrongly. Each shows through many constructs and routines, so that a signature made
 * of those would split it. It is known by parts that reduction keeps only if they are needed.
 */
record PlanHallmarks(Case test, Anatomy anatomy, Symptoms symptoms) {
    private static final String REJECTS_NULL = " taken to reject NULL";
    private static final Pattern FRACTION = Pattern.compile("'?-?\\d+[.e].*");

    /** The first that fits; empty if none does. */
    String mechanism() {
        return first(
                nullSafeKey(),
                splitLimit(),
                rejectedNulls(),
                setDifference(),
                lateralTable(),
                windowCompany(),
                rollup(),
                negativeZero(),
                convertedKey(),
                foldedAggregate(),
                foldedDistinct(),
                generatedKey(),
                searchedSubquery());
    }

    /** An outer join becomes an inner one if a condition is taken to reject NULL. Each routine says that of itself. */
    private String rejectedNulls() {
        if (anatomy.has("Q outer join")
                && anatomy.anyRoutine(true).equals("IS-NULL")
                && !anatomy.has("I constant output")) {
            return "IS NULL of a column under an outer join";
        }
        // IN and EXISTS filter too.
        String searched = when(anatomy.has("I outer join") && anatomy.hasSubquery(), anatomy.uncommonRoutine(true));
        if (!searched.isEmpty()) {
            return searched + REJECTS_NULL;
        }
        boolean nullRows = anatomy.eitherHas("outer join") || anatomy.hasSetting("not_null_range_scan");
        if (!nullRows
                || !anatomy.has("Q WHERE")
                || anatomy.has("I constant output")
                || anatomy.hasSubquery()
                || anatomy.eitherHas("ROLLUP")) {
            return "";
        }
        String routine = first(
                anatomy.uncommonRoutine(),
                anatomy.kinOf(call -> anatomy.typeOf(call) == Type.JSON
                        && !call.all(Expr.Column.class).isEmpty()),
                anatomy.kinOf(call ->
                        call.routine().result() == Routine.Result.COMMON && !Plainness.isPlain(call.routine())));
        return when(!routine.isEmpty(), routine + REJECTS_NULL);
    }

    /** EXCEPT and INTERSECT count rows in a work table, which must be filled in full and emptied for each use. */
    private String setDifference() {
        boolean inSubquery = test.all(Expr.Subquery.class).stream()
                .anyMatch(subquery ->
                        Anatomy.differences(subquery.query()).findAny().isPresent());
        boolean overOneRow = Anatomy.differences(test.intermediate())
                .flatMap(set -> set.left().all(Query.Select.class).stream())
                .anyMatch(Anatomy::isSingleGroup);
        return first(
                when(inSubquery, Anatomy.EXCEPT + " in a subquery"),
                when(overOneRow, Anatomy.EXCEPT + " after an aggregate of one row"));
    }

    private String lateralTable() {
        List<From.Join> joins = test.all(From.Join.class).stream()
                .filter(join -> join.right() instanceof From.Derived derived && derived.lateral())
                .toList();
        return first(
                when(
                        joins.stream().anyMatch(join -> join.kind().startsWith("LEFT")),
                        "a lateral table under an outer join"),
                when(!joins.isEmpty() && anatomy.eitherHas("LIMIT"), "a lateral table under LIMIT"));
    }

    private String windowCompany() {
        if (test.all(Expr.Window.class).isEmpty()) {
            return "";
        }
        if (anatomy.has("Q window") && anatomy.calls(call -> call.routine().has(Routine.Flag.PLAIN))) {
            return "a window beside a DISTINCT or ordered aggregate";
        }
        boolean foldedAway = !anatomy.has("Q window")
                && anatomy.has("I aggregate")
                && anatomy.isKnownToHoldOneRow()
                && anatomy.specialKind().isEmpty();
        boolean oneGroup = anatomy.has("Q window")
                && anatomy.has("I constant output")
                && !anatomy.eitherHas("ROLLUP")
                && (anatomy.has("Q GROUP BY") || anatomy.has("I DISTINCT"));
        if (foldedAway || oneGroup || anatomy.hasWindowOverLookedUpRow()) {
            return Anatomy.WINDOW_OVER_ONE_ROW;
        }
        List<Expr.Subquery> tests = test.all(Expr.Subquery.class).stream()
                .filter(subquery -> !subquery.isScalar())
                .toList();
        boolean inside = tests.stream()
                .anyMatch(subquery -> !subquery.query().all(Expr.Window.class).isEmpty());
        return when(
                inside || (anatomy.has("Q window") && !tests.isEmpty()),
                inside ? "a window inside IN or EXISTS" : "a window over rows that IN or EXISTS selects");
    }

    private String rollup() {
        if (!anatomy.eitherHas("ROLLUP") || anatomy.isKnownToHoldOneRow()) {
            return "";
        }
        boolean computedKey = test.all(Query.Select.class).stream()
                .filter(select -> select.grouping().rollup())
                .flatMap(select -> select.grouping().keys().stream())
                .anyMatch(Expr.Call.class::isInstance);
        return first(
                when(test.rowCount() == 0, "ROLLUP over no rows"),
                when(anatomy.columns().anyMatch(Table.Column::notNull), "ROLLUP of a NOT NULL column"),
                when(computedKey, "ROLLUP of an expression"));
    }

    /** Each join method has code of its own for matching NULL with NULL, so the setting that picks the method says most. */
    private String nullSafeKey() {
        if (!anatomy.has("Q call <=>")) {
            return "";
        }
        String method = test.database().settings().stream()
                .map(Database.Setting::name)
                .filter(name -> name.startsWith("join"))
                .findFirst()
                .orElse("");
        boolean besideEquality =
                anatomy.has("Q call comparison") || anatomy.has("Q IN subquery") || anatomy.has("Q NOT IN subquery");
        return first(
                when(!method.isEmpty() && !symptoms.tellingCure().isEmpty(), "<=> under another " + method),
                when(
                        besideEquality
                                && (anatomy.has("Q inner join")
                                        || anatomy.has("Q outer join")
                                        || anatomy.hasSubquery()),
                        "a join with <=>"));
    }

    /** A table that is filled anew for each key of a join applies its LIMIT to that key's rows alone. */
    private String splitLimit() {
        return when(
                anatomy.has("I LIMIT") && symptoms.cures().contains("split_materialized"),
                "a LIMIT that split materialisation applies to each key");
    }

    /** The two zeros are equal, but not their bytes, which a hash is made of. */
    private String negativeZero() {
        boolean signed = anatomy.calls(call -> anatomy.typeOf(call).isFloating()
                && (call.routine().kin().equals("negation") || anatomy.hasNegativeValue()));
        boolean zero =
                anatomy.values().anyMatch(value -> value.sql().matches("'?0'?")) || anatomy.eitherHas("call MOD");
        return when(
                signed && zero && (anatomy.has("Q inner join") || anatomy.hasSubquery() || anatomy.has("Q DISTINCT")),
                "a negative zero that is looked up "
                        + (anatomy.hasSetting("join") ? "in a join buffer" : "in a work table"));
    }

    /** A value is converted to the type of the index that it is looked up in, wherever the comparison stands. */
    private String convertedKey() {
        if (symptoms.warnsOf("Incorrect decimal value")) {
            return "a string that is looked up among DECIMAL keys";
        }
        if (!anatomy.uncommonRoutine().isEmpty() || anatomy.has("Q aggregate")) {
            return "";
        }
        List<Type> indexed = anatomy.keys().map(Table.Column::type).distinct().toList();
        if (indexed.equals(List.of(Type.INTEGER))) {
            // A fraction that is inserted into a column of integers is rounded there and then.
            boolean storesFractions = anatomy.columns().anyMatch(column -> column.type() != Type.INTEGER);
            Stream<? extends Expr> values = storesFractions ? anatomy.values() : test.all(Expr.Literal.class).stream();
            return when(
                    values.map(Expr::sql).anyMatch(FRACTION.asMatchPredicate()),
                    "a fraction that is looked up in an index of integers");
        }
        String kind = indexed.stream()
                .map(Kinds::of)
                .filter(List.of("YEAR", Kinds.TEMPORAL)::contains)
                .findFirst()
                .orElse("");
        return when(
                !kind.isEmpty() && anatomy.calls(call -> call.routine().type() == Type.BOOLEAN),
                Cause.comparing(anatomy, kind));
    }

    /** An aggregate with DISTINCT or ORDER BY looks at a constant argument once, and may not see that it is NULL. */
    private String foldedAggregate() {
        String aggregate = anatomy.kinOf(call -> call.routine().has(Routine.Flag.PLAIN)
                && call.arguments().stream().anyMatch(argument -> !(argument instanceof Expr.Literal)));
        return when(
                !aggregate.isEmpty()
                        && anatomy.has("Q call " + aggregate)
                        && !symptoms.isCutShort()
                        && (anatomy.returnsConstant() || anatomy.isKnownToHoldOneRow() || symptoms.isEmptyForNull()),
                aggregate + " of a constant");
    }

    /** DISTINCT over a constant becomes a LIMIT of one row, which must yield to the query's own. */
    private String foldedDistinct() {
        return when(
                anatomy.construct(false).equals("LIMIT")
                        && anatomy.has("Q DISTINCT")
                        && (anatomy.returnsConstant() || anatomy.isKnownToHoldOneRow()),
                "LIMIT with a constant");
    }

    /** A generated column is computed from the row, which a scan of its index does not read. */
    private String generatedKey() {
        return when(
                anatomy.keys().anyMatch(column -> column.generated().isPresent()), "an index on a generated column");
    }

    /** Whether IN is false or NULL depends on what the server believes of the subquery's NULLs. */
    private String searchedSubquery() {
        List<Expr.Subquery> searches = test.all(Expr.Subquery.class).stream()
                .filter(subquery -> !subquery.operands().isEmpty())
                .toList();
        boolean aggregated = searches.stream()
                .anyMatch(search -> search.query() instanceof Query.Select select && Anatomy.isSingleGroup(select));
        boolean ofX = searches.stream()
                .flatMap(search -> search.query().all(From.Named.class).stream())
                .anyMatch(table -> table.name().equals(Referencing.RELATION));
        boolean row = searches.stream().anyMatch(search -> search.operands().size() > 1);
        return when(
                symptoms.isNullForValue() && !anatomy.isConstantUnderOuterJoin(),
                first(
                        when(aggregated, "IN over an aggregate of one row"),
                        when(ofX && anatomy.has("I UNION"), "IN over a UNION that holds NULL"),
                        when(row, "IN over rows of several columns"),
                        when(symptoms.cures().contains("in_to_exists"), "a materialised IN that misses NULL")));
    }
}
