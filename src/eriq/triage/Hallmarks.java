package eriq.triage;

import static eriq.triage.Wording.first;
import static eriq.triage.Wording.phrase;
import static eriq.triage.Wording.when;

import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.triage.reduce.Plainness;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Mechanisms that show through many constructs and routines, so that a signature made of those would split them. Each
 * is known by a symptom, or by a part that reduction keeps only if it is needed.
 */
final class Hallmarks {
    private final Case test;
    private final Anatomy anatomy;
    private final Symptoms symptoms;

    Hallmarks(Case test, Anatomy anatomy, Symptoms symptoms) {
        this.test = test;
        this.anatomy = anatomy;
        this.symptoms = symptoms;
    }

    /** The first mechanism that fits; empty if none does. */
    String mechanism() {
        return first(
                narrowColumn(),
                overwrittenValue(),
                rejectedNulls(),
                windowCompany(),
                enumeratedMinimum(),
                rollup(),
                when(symptoms.isZeroDateForNull(), "a zero date that is NULL in some variants"),
                foreignText(),
                nullSafeKey(),
                convertedKey(),
                timeAsNumber());
    }

    /** A work table's column is sized from what an expression declares, so the defect is in whatever declares too little. */
    private String narrowColumn() {
        if (symptoms.isClippedDecimal() && !anatomy.readsText()) {
            // Every condition declares one digit, whatever its routine.
            return phrase(
                    "a number that is clipped to too few digits",
                    "after",
                    when(!anatomy.readsCondition(), anatomy.uncommonRoutine(true)));
        }
        if (symptoms.isClippedUnsigned()) {
            return "an unsigned number that is clipped to the signed range"
                    + when(anatomy.readsText(), " when it is read from text");
        }
        boolean buffered = Stream.of(
                        "Q DISTINCT", "Q GROUP BY", "Q ORDER BY", "Q UNION", "Q UNION ALL", "Q window", "I ORDER BY")
                .anyMatch(anatomy::has);
        String culprit = first(anatomy.uncommonRoutine(), anatomy.specialKind(), anatomy.scalarRoutine());
        return when(
                buffered && symptoms.isCutShort() && !culprit.isEmpty(),
                "a string that is cut short in a work table with " + culprit);
    }

    /** A function edits its argument in place, which shows when the same expression, or a cached constant, is read again. */
    String overwrittenValue() {
        if (!symptoms.tellingCure().isEmpty() && !symptoms.isPushedDown()) {
            return "";
        }
        // A pushed-down condition works on I's own expressions, as a merged one does.
        boolean shared = symptoms.isPushedDown() || Set.of("", "a subquery").contains(anatomy.construct(true));
        boolean readAgain = shared && test.referencing().all(Expr.Column.class).size() > 1;
        if (readAgain && calls(this::makesShapeFromShape)) {
            return "a spatial function that overwrites a shape that is read again";
        }
        String construct = anatomy.construct(false);
        boolean cached = anatomy.returnsConstant()
                && test.rowCount() > 1
                && Set.of("", "a join", "an outer join").contains(construct)
                && !symptoms.isPushedDown();
        boolean repeated = readAgain
                && anatomy.readsText()
                && Set.of("", "a join", "a subquery").contains(construct);
        return when(
                calls(this::editsString)
                        && (cached || repeated)
                        && !anatomy.hasTwinSpellings()
                        && !anatomy.mixesTypes(),
                "a string function that overwrites a value that is read again");
    }

    private boolean makesShapeFromShape(Expr.Call call) {
        return anatomy.typeOf(call).family() == Type.Family.SPATIAL
                && call.routine().parameters().stream().anyMatch(parameter -> parameter.use() == Parameter.Use.SPATIAL);
    }

    private boolean editsString(Expr.Call call) {
        return call.routine().isScalar()
                && anatomy.typeOf(call).family() == Type.Family.STRING
                && call.routine().result() != Routine.Result.COMMON
                && call.routine().result() != Routine.Result.SHIFTED
                && !Plainness.isPlain(call.routine());
    }

    /** An outer join becomes an inner one if a condition is taken to reject NULL. Each routine says that of itself. */
    private String rejectedNulls() {
        boolean nullRows =
                anatomy.has("Q outer join") || anatomy.has("I outer join") || hasSetting("not_null_range_scan");
        if (!nullRows
                || !anatomy.has("Q WHERE")
                || anatomy.has("I constant output")
                || anatomy.hasSubquery()
                || hasRollup()) {
            return "";
        }
        String routine = first(
                anatomy.uncommonRoutine(),
                kinOf(call -> anatomy.typeOf(call) == Type.JSON
                        && !call.all(Expr.Column.class).isEmpty()),
                kinOf(call -> call.routine().result() == Routine.Result.COMMON && !Plainness.isPlain(call.routine())));
        return when(!routine.isEmpty(), routine + " taken to reject NULL");
    }

    private String windowCompany() {
        if (test.all(Expr.Window.class).isEmpty()) {
            return "";
        }
        if (anatomy.has("Q window") && calls(call -> call.routine().has(Routine.Flag.PLAIN))) {
            return "a window beside a DISTINCT or ordered aggregate";
        }
        boolean foldedAway = !anatomy.has("Q window")
                && anatomy.has("I aggregate")
                && anatomy.isKnownToHoldOneRow()
                && anatomy.specialKind().isEmpty();
        if (foldedAway) {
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

    /** An ENUM has two orders, of its strings and of its positions. An index has the second. */
    private String enumeratedMinimum() {
        boolean picked = test.referencing().all(Expr.Call.class).stream()
                .anyMatch(call -> call.routine().has(Routine.Flag.AGGREGATE)
                        && call.routine().result() == Routine.Result.COMMON
                        && Anatomy.kind(anatomy.typeOf(call.arguments().get(0))).equals(Anatomy.ENUMERATED));
        return when(
                picked, "MIN of " + Anatomy.ENUMERATED + when(keys().findAny().isEmpty(), " in a work table"));
    }

    private String rollup() {
        if (!hasRollup() || anatomy.isKnownToHoldOneRow()) {
            return "";
        }
        boolean computedKey = test.all(Query.Select.class).stream()
                .filter(select -> select.grouping().rollup())
                .flatMap(select -> select.grouping().keys().stream())
                .anyMatch(Expr.Call.class::isInstance);
        return first(
                when(columns().anyMatch(Table.Column::notNull), "ROLLUP of a NOT NULL column"),
                when(computedKey, "ROLLUP of an expression"));
    }

    private String foreignText() {
        String routine = first(kinOf(call -> anatomy.typeOf(call) == Type.JSON), anatomy.uncommonRoutine());
        return when(
                !routine.isEmpty()
                        && columns().anyMatch(column -> column.declared().contains("CHARACTER SET")),
                routine + " on text in another character set");
    }

    /** Each join method has code of its own for matching NULL with NULL, so the setting that picks the method says most. */
    private String nullSafeKey() {
        if (!anatomy.has("Q call <=>")) {
            return "";
        }
        if (symptoms.tellingCure().isEmpty()) {
            return when(anatomy.has("Q inner join") && anatomy.has("Q call comparison"), "a join with <=>");
        }
        return test.database().settings().stream()
                .map(Database.Setting::name)
                .filter(name -> name.startsWith("join"))
                .findFirst()
                .map(name -> "<=> under another " + name)
                .orElse("");
    }

    /** A value is converted to the type of the index that it is looked up in, wherever the comparison stands. */
    private String convertedKey() {
        if (!anatomy.uncommonRoutine().isEmpty() || anatomy.has("Q aggregate")) {
            return "";
        }
        List<Type> indexed = keys().map(Table.Column::type).distinct().toList();
        if (indexed.equals(List.of(Type.INTEGER))) {
            return when(
                    test.all(Expr.Literal.class).stream()
                            .map(Expr.Literal::type)
                            .anyMatch(type -> type == Type.DECIMAL || type.isFloating()),
                    "a fraction that is looked up in an index of integers");
        }
        return when(
                indexed.contains(Type.YEAR) && calls(call -> call.routine().type() == Type.BOOLEAN),
                "comparing YEAR with another type");
    }

    private String timeAsNumber() {
        boolean numeric = anatomy.construct(false).isEmpty()
                && test.referencing().all(Expr.Call.class).stream()
                        .anyMatch(call -> call.routine().parameters().stream()
                                .anyMatch(parameter -> parameter.use() == Parameter.Use.NUMBER));
        boolean condition = anatomy.construct(false).isEmpty() && anatomy.has("Q call condition TEXT");
        if (!(numeric || condition) || anatomy.needsSqlMode()) {
            return "";
        }
        if (anatomy.readsText() && calls(call -> call.routine().result() == Routine.Result.SHIFTED)) {
            return "a shifted time that is text, but is read as a time";
        }
        boolean negative = test.file(CaseFile.DEFAULT_ORACLE).text().matches("(?s).*'-\\d+:\\d\\d:.*");
        return when(
                negative && !anatomy.readsText() && !symptoms.isSlight(),
                "a negative TIME that is read as a number" + when(anatomy.isMaterialised(), " from a work table"));
    }

    private boolean hasRollup() {
        return anatomy.has("Q ROLLUP") || anatomy.has("I ROLLUP");
    }

    private boolean hasSetting(String word) {
        return test.database().settings().stream()
                .anyMatch(setting -> setting.value().contains(word));
    }

    private boolean calls(Predicate<Expr.Call> wanted) {
        return test.all(Expr.Call.class).stream().anyMatch(wanted);
    }

    private String kinOf(Predicate<Expr.Call> wanted) {
        return test.all(Expr.Call.class).stream()
                .filter(wanted)
                .map(call -> call.routine().kin())
                .findFirst()
                .orElse("");
    }

    private Stream<Table.Column> columns() {
        return test.database().tables().stream().flatMap(table -> table.columns().stream());
    }

    /** The columns that lead an index. */
    private Stream<Table.Column> keys() {
        return test.database().tables().stream()
                .flatMap(table -> table.columns().stream()
                        .filter(column -> table.keys().stream()
                                .anyMatch(key -> key.columns().get(0).equals(column.name()))));
    }
}
