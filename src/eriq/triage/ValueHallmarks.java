package eriq.triage;

import static eriq.triage.Wording.first;
import static eriq.triage.Wording.phrase;
import static eriq.triage.Wording.when;

import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Output;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.triage.reduce.Plainness;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Ways in which a server mishandles a value. Each shows through many constructs and routines, so that a signature made
 * of those would split it. It is known by a symptom, or by a part that reduction keeps only if it is needed.
 */
record ValueHallmarks(Case test, Anatomy anatomy, Symptoms symptoms) {
    private static final Pattern NEGATIVE_TIME = Pattern.compile("'-\\d+:\\d\\d:");

    /** What goes wrong wherever the value is read, so that a switch which cures it says nothing. */
    String whateverThePlan() {
        boolean oddBits = test.database().tables().stream()
                .filter(table -> !table.options().isEmpty() && table.rows().size() > 1)
                .flatMap(table -> table.columns().stream())
                .anyMatch(column -> column.declared().equals("BIT(1)"));
        boolean variance = anatomy.calls(call -> call.routine().has(Routine.Flag.APPROXIMATE));
        boolean shapeReadAgain = anatomy.calls(this::makesShapeFromShape)
                && !anatomy.eitherHas("ROLLUP")
                && Stream.of(test.intermediate(), test.referencing())
                        .anyMatch(query -> query.all(Expr.Column.class).size() > 1);
        return first(
                when(shapeReadAgain, "a spatial function that overwrites a shape that is read again"),
                when(oddBits, "a BIT column of less than a byte, from another engine, in a work table"),
                when(variance && anatomy.eitherHas("call IS-NULL"), "a variance that is tested for NULL"),
                when(propagatesYear(), "a YEAR that an equality passes on to another comparison"),
                when(filtersFractionalTimestamp(), "a condition on a TIMESTAMP with a fraction"));
    }

    private boolean propagatesYear() {
        List<Expr.Call> comparisons = test.all(Expr.Call.class).stream()
                .filter(call -> call.routine().kin().equals("comparison")
                        && call.arguments().stream().anyMatch(operand -> anatomy.typeOf(operand) == Type.YEAR))
                .toList();
        boolean equalsConstant = comparisons.size() > 1
                && comparisons.stream()
                        .anyMatch(call -> call.routine().name().equals("=")
                                && call.arguments().stream().anyMatch(Expr.Literal.class::isInstance));
        // The only row of a table is a constant too.
        boolean readInAdvance =
                !comparisons.isEmpty() && anatomy.isKnownToHoldOneRow() && symptoms.warnsOf("incorrect datetime value");
        return (equalsConstant || readInAdvance) && anatomy.keys().findAny().isEmpty() && !anatomy.mixesTypes();
    }

    private boolean filtersFractionalTimestamp() {
        return anatomy.columns().anyMatch(column -> column.declared().startsWith("TIMESTAMP("))
                && (anatomy.eitherHas("HAVING") || anatomy.has("I WHERE") || symptoms.isPushedDown());
    }

    /** Text that declares a number of decimals has what is computed from it rounded or clipped to those. */
    String scaledText() {
        boolean rounded = Set.of("", "a join").contains(anatomy.construct(false)) && symptoms.isRounding();
        boolean clipped = symptoms.isClippedDecimal() && !symptoms.isSlight();
        boolean text = anatomy.readsText() || anatomy.readsAny(Type.TEXT);
        boolean otherString =
                anatomy.readsAny(Type.BINARY) || anatomy.readsAny(Type.SET) || anatomy.readsAny(Type.ENUM);
        return when(
                (text && (rounded || clipped)) || (otherString && rounded),
                "a number computed from a text expression that is rounded");
    }

    /** The first of the hallmarks that go before any of a plan; empty if none fits. */
    String damage() {
        return first(
                when(symptoms.isOpaqueForText(), "text that JSON takes for bytes"),
                when(
                        symptoms.isPaddedWithZeros() && (anatomy.has("Q UNION") || anatomy.has("Q UNION ALL")),
                        "text that a UNION pads with zero bytes"),
                timeAmongDates(),
                narrowColumn(),
                clippedKey(),
                wrappedUnsigned(),
                overwrittenValue(),
                copiedKey());
    }

    /** The first of those that fit only if no plan's hallmark does. */
    String conversion() {
        return first(
                minimum(),
                zeroDate(),
                foreignText(),
                timeAsNumber(),
                branchType(),
                textAsCondition(),
                convertedArgument());
    }

    /** A set operation must add today's date to a time, which an expression may instead hand over as text. */
    private String timeAmongDates() {
        boolean mixed = test.all(Query.SetOperation.class).stream()
                .flatMap(Query.SetOperation::unitedOutputs)
                .map(column -> column.stream().map(anatomy::typeOf).toList())
                .anyMatch(types ->
                        types.contains(Type.TIME) && (types.contains(Type.DATE) || types.contains(Type.DATETIME)));
        return when(mixed && !symptoms.differInRowCount(), "a TIME that a set operation stores among dates");
    }

    /** A work table's column is sized from what an expression declares, so the defect is in whatever declares too little. */
    private String narrowColumn() {
        if (symptoms.isClippedDecimal() && !anatomy.readsText()) {
            // Every condition declares one digit, whatever its routine.
            return phrase(
                    "a number that is clipped to too few digits",
                    "after",
                    when(!anatomy.readsAny(Type.BOOLEAN), anatomy.uncommonRoutine(true)));
        }
        if (symptoms.isClippedUnsigned()) {
            return "an unsigned number that is clipped to the signed range"
                    + when(anatomy.readsText(), " when it is read from text");
        }
        boolean buffered = Stream.of(
                        "Q DISTINCT",
                        "Q GROUP BY",
                        "Q ORDER BY",
                        "Q UNION",
                        "Q UNION ALL",
                        "Q window",
                        "Q DISTINCT aggregate",
                        "I ORDER BY")
                .anyMatch(anatomy::has);
        // JSON that is cut short is no longer valid, whereas a shorter string can as well be another row's.
        String document = when(symptoms.isJsonCutShort(), anatomy.kinOf(call -> anatomy.typeOf(call) == Type.JSON));
        String culprit = first(document, anatomy.uncommonRoutine(), anatomy.specialKind(), anatomy.scalarRoutine());
        return when(
                buffered
                        && (test.rowCount() <= 1 || !document.isEmpty())
                        && symptoms.isCutShort()
                        && !culprit.isEmpty(),
                "a string that is cut short in a work table with " + culprit);
    }

    /** A hash join gives both sides of an equality one type, which must be wide enough for either. */
    private String clippedKey() {
        return when(
                symptoms.cures().contains("block_nested_loop")
                        && symptoms.tellingCure().isEmpty()
                        && symptoms.warnsOf("Out of range value")
                        && anatomy.has("Q call comparison"),
                "a join key that is clipped when it is hashed");
    }

    private String wrappedUnsigned() {
        return when(
                symptoms.isWrappedUnsigned() && !anatomy.readsText(),
                phrase(
                        "an unsigned number that is read as a negative one",
                        "from",
                        anatomy.has("I scalar subquery")
                                ? "a subquery"
                                : first(anatomy.specialKind(), anatomy.anyRoutine(true))));
    }

    /** A function edits its argument in place, which shows when the same expression, or a cached constant, is read again. */
    String overwrittenValue() {
        if (!symptoms.tellingCure().isEmpty() && !symptoms.isPushedDown()) {
            return "";
        }
        // A pushed-down condition works on I's own expressions, as a merged one does.
        boolean shared =
                symptoms.isPushedDown() || Set.of("", "a subquery", "a join").contains(anatomy.construct(true));
        boolean readAgain = shared && test.referencing().all(Expr.Column.class).size() > 1;

        String construct = anatomy.construct(false);
        boolean rowByRow =
                construct.isEmpty() && Set.of("", "ORDER BY", "recursion").contains(anatomy.construct(true));
        boolean cached = (anatomy.returnsConstant() || rowByRow)
                && (test.rowCount() > 1 || anatomy.has("I recursion"))
                && Set.of("", "a join", "an outer join", Anatomy.WINDOW).contains(construct)
                && !symptoms.isPushedDown();
        boolean repeated = readAgain
                && (anatomy.readsText() || anatomy.readsAny(Type.BINARY))
                && Set.of("", "a join", "a subquery").contains(construct);
        return when(
                anatomy.calls(this::editsString)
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

    /** What Q computes from a group key, it computes from a copy of that key, which a condition must not read. */
    private String copiedKey() {
        if (!(test.referencing() instanceof Query.Select select)
                || select.grouping().having().isPresent()
                || anatomy.has("Q window")
                || !computesOnKey(select)) {
            return "";
        }
        boolean lossy = Set.of(Kinds.TEMPORAL, Kinds.FLOATING, Kinds.ENUMERATED).contains(anatomy.resultKind());
        boolean filtered = select.where().isPresent() || anatomy.has("Q inner join");
        return first(
                when(
                        filtered
                                && anatomy.has("Q aggregate")
                                && !anatomy.has("Q ROLLUP")
                                && symptoms.differInRowCount(),
                        "a group key that a condition reads from its copy"),
                when(
                        lossy && (select.where().isEmpty() || !symptoms.differInRowCount()),
                        "a group key that is copied as text"));
    }

    private static boolean computesOnKey(Query.Select select) {
        List<Expr> keys = select.grouping().keys();
        return select.outputs().stream()
                .map(Output::expression)
                .anyMatch(output -> output instanceof Expr.Call call
                        && call.routine().isScalar()
                        && !keys.contains(call)
                        && !Collections.disjoint(call.arguments(), keys));
    }

    /** While it groups, a server keeps the least value as text. An ENUM also has the order of its positions, as in an index. */
    private String minimum() {
        List<Type> picked = test.referencing().all(Expr.Call.class).stream()
                .filter(call -> call.routine().picksOneValue())
                .map(call -> anatomy.typeOf(call.arguments().get(0)))
                .toList();
        if (picked.contains(Type.ENUM) || picked.contains(Type.SET)) {
            return "MIN of " + Kinds.ENUMERATED + when(anatomy.keys().findAny().isEmpty(), " in a work table");
        }
        return when(
                anatomy.has("Q GROUP BY"),
                first(
                        when(picked.contains(Type.JSON), "MIN of JSON"),
                        when(
                                picked.contains(Type.TEXT) && anatomy.hasForeignText(),
                                "MIN of text in another character set")));
    }

    /** Under NO_ZERO_DATE, a routine that makes a zero date gives NULL to some of its readers. */
    private String zeroDate() {
        boolean made = anatomy.needsSqlMode()
                && anatomy.calls(call -> call.routine().type() == Type.DATE
                        && call.arguments().stream().anyMatch(argument -> anatomy.typeOf(argument) == Type.INTEGER));
        return when(made || symptoms.isZeroDateForNull(), "a zero date that is NULL in some variants");
    }

    private String foreignText() {
        if (anatomy.hasForeignText()
                && anatomy.readsAny(Type.INTEGER)
                && !anatomy.uncommonRoutine(true).isEmpty()
                && anatomy.construct(false).isEmpty()) {
            return "an integer that is printed in its argument's character set";
        }
        String routine = first(anatomy.kinOf(call -> anatomy.typeOf(call) == Type.JSON), anatomy.uncommonRoutine());
        return when(!routine.isEmpty() && anatomy.hasForeignText(), routine + " on text in another character set");
    }

    /** Reduction puts COALESCE in the place of IF or CASE wherever it can. */
    private String branchType() {
        return when(
                anatomy.calls(call -> call.routine().kin().equals(Anatomy.CONDITIONAL)
                                && !Plainness.isPlain(call.routine())
                                && call.arguments().stream()
                                                .map(anatomy::typeOf)
                                                .distinct()
                                                .count()
                                        > 1)
                        && !anatomy.eitherHas("outer join")
                        && !anatomy.eitherHas("ROLLUP")
                        && !anatomy.readsAny(Type.JSON)
                        && anatomy.keys().findAny().isEmpty(),
                Anatomy.CONDITIONAL + Cause.WHEN_STORED);
    }

    /** What is implemented as a comparison turns a constant beside an integer column into an integer, then reads that. */
    private String convertedArgument() {
        return when(
                anatomy.construct(false).isEmpty()
                        && anatomy.readsAny(Type.INTEGER)
                        && test.referencing().all(Expr.Call.class).stream()
                                .anyMatch(ValueHallmarks::readsComparedConstant),
                "a constant that is returned as the integer that it is compared with");
    }

    private static boolean readsComparedConstant(Expr.Call call) {
        return call.routine().isTypedByCompared()
                ? call.arguments().get(0) instanceof Expr.Literal
                : call.routine().kin().equals("STRCMP")
                        && call.arguments().stream().anyMatch(Expr.Literal.class::isInstance);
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
        if (anatomy.readsText() && anatomy.calls(call -> call.routine().result() == Routine.Result.SHIFTED)) {
            return "a shifted time that is text, but is read as a time";
        }
        boolean buffered = anatomy.isMaterialised()
                && !anatomy.has("I scalar subquery")
                && !symptoms.cures().contains("derived_merge");
        boolean negative =
                NEGATIVE_TIME.matcher(test.file(CaseFile.DEFAULT_ORACLE).text()).find()
                        || (anatomy.readsAny(Type.TIME)
                                && (symptoms.differInSign() || buffered || anatomy.hasNegativeValue()));
        return when(
                negative && !anatomy.readsText() && !symptoms.isSlight(),
                "a negative TIME that is read as a number" + when(anatomy.isMaterialised(), " from a work table"));
    }

    /** Text between zero and one is true, unless it is read as an integer. */
    private String textAsCondition() {
        return when(
                anatomy.construct(false).isEmpty()
                        && !anatomy.isMaterialised()
                        && anatomy.has("Q call condition TEXT")
                        && symptoms.hasMoreRowsWhenStored(),
                "a text expression that is taken for false");
    }
}
