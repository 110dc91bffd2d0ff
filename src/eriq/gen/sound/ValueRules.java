package eriq.gen.sound;

import eriq.sql.Expr;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Where a value may go, given its traits. Each method reports the hazards that one kind of use runs into. */
final class ValueRules {
    private static final Pattern READS_THE_SAME_AS_YEAR = Pattern.compile("0|-\\d+|[1-9]\\d{2,}");

    private final Scope scope;
    private final Consumer<Hazard> report;

    ValueRules(Scope scope, Consumer<Hazard> report) {
        this.scope = scope;
        this.report = report;
    }

    void call(Expr.Call call, List<Facts> arguments, Facts result) {
        Routine routine = call.routine();
        List<Integer> compared = new ArrayList<>();
        for (int i = 0; i < arguments.size(); i++) {
            Parameter.Use use = routine.parameters().get(i).use();
            use(arguments.get(i), use);
            argument(routine, arguments.get(i), use);
            supported(routine, arguments.get(i), use);
            // A server may store an aggregate's argument before it adds that up or lists it.
            if (!routine.isScalar() && (routine.has(Routine.Flag.SUMS) || routine.has(Routine.Flag.SORTS))) {
                use(arguments.get(i).acrossBoundary(), use);
            }
            if (use.isPassed() && result.type().family() == Type.Family.STRING) {
                printed(arguments.get(i));
            }
            if (use == Parameter.Use.NUMBER && result.type().isFloating()) {
                floated(arguments.get(i));
            }
            if (use.isCompared()) {
                compared.add(i);
            }
        }
        for (int left : compared) {
            for (int right : compared) {
                if (left != right) {
                    compared(
                            arguments.get(left),
                            arguments.get(right),
                            call.arguments().get(right));
                }
            }
        }
        strings(arguments, result);
        // Computed bytes yield to a column's character set, in which they may be no text at all.
        check(
                result.type() == Type.BINARY
                        && arguments.stream()
                                .anyMatch(value -> value.type() == Type.BINARY && value.has(Trait.COMPUTED))
                        && arguments.stream()
                                .anyMatch(value -> value.type().isCharacter() && !value.has(Trait.CONSTANT)),
                Hazard.COERCIBILITY);
        // MySQL documents that IN, BETWEEN, LEAST and GREATEST do not compare JSON as JSON.
        boolean listwise = compared.size() > 2 || (compared.size() == 2 && routine.has(Routine.Flag.PICKS));
        check(
                listwise
                        && result.crossedWith(Trait.RELAYED)
                        && compared.stream().anyMatch(i -> arguments.get(i).type() == Type.JSON),
                Hazard.JSON_LIST);
        check(routine.has(Routine.Flag.UNORDERED), Hazard.ORDERED_AGGREGATE);
        check(routine.has(Routine.Flag.CLOCK) && !scope.clockPinned(), Hazard.CLOCK);
    }

    private void argument(Routine routine, Facts argument, Parameter.Use use) {
        boolean floating = Type.INTEGER.arithmetic(argument.type()) == Type.DOUBLE;
        check(routine.has(Routine.Flag.SUMS) && floating && argument.has(Trait.INEXACT), Hazard.SUMMATION_ORDER);
        // How many digits a quotient gets depends on its operand's scale, which storing pads.
        check(
                routine.has(Routine.Flag.HIDDEN)
                        && Type.INTEGER.arithmetic(argument.type()) == Type.DECIMAL
                        && argument.crossedWith(Trait.NUMBER_TEXT),
                Hazard.HIDDEN_DIGITS);
        check(
                !routine.isScalar()
                        && use == Parameter.Use.NUMBER
                        && argument.type() == Type.BINARY
                        && argument.has(Trait.COMPUTED),
                Hazard.DECLARED_WIDTH);
        // How many fractional digits a string or a double has as a time is known for an expression, not for a column.
        boolean keepsFraction = routine.result() == Routine.Result.SHIFTED
                || routine.type() == Type.DECIMAL
                || routine.type().family() == Type.Family.TEMPORAL;
        boolean becomesTime =
                use == Parameter.Use.NUMBER && (routine.type() == Type.TIME || routine.type() == Type.DATETIME);
        check(
                becomesTime && floating && argument.has(Trait.COMPUTED) && argument.crossedWith(Trait.RELAYED),
                Hazard.COLUMN_ONLY_RULE);
        check(
                use == Parameter.Use.TEMPORAL
                        && keepsFraction
                        && (argument.hasText()
                                || (argument.type().isFloating() && routine.result() == Routine.Result.SHIFTED))
                        && argument.crossedWith(Trait.COMPUTED),
                Hazard.COLUMN_ONLY_RULE);
        check(routine.has(Routine.Flag.APPROXIMATE) && argument.has(Trait.WIDE), Hazard.SUMMATION_ORDER);
        // MySQL computes on a time as a double.
        check(
                routine.has(Routine.Flag.SIGNED)
                        && (floating || argument.type() == Type.DECIMAL)
                        && argument.has(Trait.COMPUTED)
                        && argument.crossedWith(Trait.RELAYED),
                Hazard.SIGNED_ZERO);
        check(routine.has(Routine.Flag.INTROSPECTIVE) && argument.crossedWith(Trait.COMPUTED), Hazard.COERCIBILITY);
        Type.Family converted = use == Parameter.Use.TEMPORAL ? Type.Family.NUMBER : Type.Family.TEMPORAL;
        if (routine.has(Routine.Flag.PRINTS) && argument.type().family() == converted) {
            printed(argument);
        }
        if (routine.has(Routine.Flag.PICKS) && use != Parameter.Use.OPTION) {
            picked(argument);
        }
        if (routine.has(Routine.Flag.SORTS)) {
            sortedTotally(argument);
        }
    }

    /** What the manuals say does not work. */
    private void supported(Routine routine, Facts argument, Parameter.Use use) {
        boolean temporal = argument.type().family() == Type.Family.TEMPORAL;
        check(routine.has(Routine.Flag.SUMS) && temporal, Hazard.UNSUPPORTED);
        check(routine.has(Routine.Flag.NARROW) && argument.has(Trait.WIDE), Hazard.UNSUPPORTED);
        check(
                routine.has(Routine.Flag.WHOLE_DATE)
                        && use == Parameter.Use.TEMPORAL
                        && (!temporal || argument.type() == Type.TIME || argument.has(Trait.ODD_DATE)),
                Hazard.UNSUPPORTED);
    }

    /** A value read in the given form. */
    void use(Facts value, Parameter.Use use) {
        if (use == Parameter.Use.NULLNESS) {
            check(value.crossedWith(Trait.ZERO_DATE) && value.crossedWith(Trait.COMPUTED), Hazard.COLUMN_ONLY_RULE);
            return;
        }
        check(value.crossedWith(Trait.HIDDEN_DIGITS) && value.crossedWith(Trait.COMPUTED), Hazard.HIDDEN_DIGITS);
        check(value.crossedWith(Trait.UNTYPED), Hazard.UNTYPED_LITERAL);
        check(value.has(Trait.APPROXIMATE), Hazard.SUMMATION_ORDER);
        switch (use) {
            case TEXT -> printed(value);
            case ELEMENT, DOCUMENT -> {
                printed(value);
                check(value.type() == Type.BOOLEAN && value.crossedWith(Trait.RELAYED), Hazard.TRUTH_VALUE);
                // JSON tags opaque bytes with the column type that they came from.
                check(
                        (value.type() == Type.BINARY || value.type() == Type.BIT)
                                && value.has(Trait.COMPUTED)
                                && value.crossedWith(Trait.RELAYED),
                        Hazard.COLUMN_ONLY_RULE);
            }
            case TEMPORAL -> {
                check(
                        value.crossedWith(Trait.CONSTANT) && value.type().family() != Type.Family.TEMPORAL,
                        Hazard.CONSTANT_BECOMES_COLUMN);
                check(
                        value.crossedWith(Trait.RELAYED)
                                && (value.type() == Type.YEAR || value.has(Trait.COLUMN_CODED)),
                        Hazard.COLUMN_ONLY_RULE);
            }
            case OPTION -> check(value.crossedWith(Trait.CONSTANT), Hazard.CONSTANT_BECOMES_COLUMN);
            default -> {}
        }
    }

    /** The value of one branch of a set operation, whose column it becomes part of. */
    void united(Query branch, Facts value, Facts column) {
        use(value, Parameter.Use.PASSED);
        if (column.type().family() != Type.Family.STRING) {
            return;
        }
        printed(value);
        // Nested set operations may or may not store a branch, or give its values one type, before they print it.
        check(value.has(Trait.HIDDEN_DIGITS), Hazard.HIDDEN_DIGITS);
        check(
                branch instanceof Query.SetOperation && value.type().family() != Type.Family.STRING,
                Hazard.NUMBERS_AS_TEXT);
        // A double is spelled to fit the column, whose width depends on the other branches.
        check(value.type().isFloating() && column.crossedWith(Trait.RELAYED), Hazard.NUMBERS_AS_TEXT);
        check(
                column.type() == Type.BINARY && value.crossedWith(Trait.RELAYED) && value.has(Trait.COMPUTED),
                Hazard.DECLARED_WIDTH);
    }

    /** The strings among values that meet in one operation. */
    void strings(List<Facts> values, Facts result) {
        collations(values);
        // Beside a BIT, text may keep its character set or become bytes, which differ outside UTF-8.
        check(
                result.type().family() == Type.Family.STRING
                        && values.stream().anyMatch(value -> value.type() == Type.BIT)
                        && values.stream()
                                .anyMatch(
                                        value -> value.type().isCharacter() && Collations.isForeign(value.collation())),
                Hazard.BIT_ENCODING);
    }

    /** A column and an expression take different routes from a fraction of a second to a double. */
    private void floated(Facts value) {
        check(
                (value.type() == Type.TIME || value.type() == Type.DATETIME) && value.crossedWith(Trait.NUMBER_TEXT),
                Hazard.HIDDEN_DIGITS);
    }

    private void printed(Facts value) {
        check(value.crossedWith(Trait.RELAYED) && value.has(Trait.NUMBER_TEXT), Hazard.NUMBERS_AS_TEXT);
        check(value.crossedWith(Trait.RELAYED) && value.type() == Type.BIT, Hazard.BIT_ENCODING);
    }

    /** The rules that {@code value} is under when it is compared with {@code other}; call it both ways round. */
    void compared(Facts value, Facts other, Expr otherExpression) {
        // Not only a literal: a subquery, or a relation of one row, is a constant to the optimizer too.
        if (value.crossedWith(Trait.RELAYED)) {
            check(convertsConstants(other, value), Hazard.CONSTANT_BECOMES_COLUMN);
        }
        if (value.crossedWith(Trait.COMPUTED)) {
            boolean harmless = value.type() == Type.YEAR
                    && READS_THE_SAME_AS_YEAR.matcher(otherExpression.sql()).matches();
            check(convertsConstants(value, other) && !harmless, Hazard.COLUMN_ONLY_RULE);
            boolean mayBeNoDate = value.type().family() == Type.Family.STRING
                    ? other.type().family() == Type.Family.TEMPORAL
                    : value.type().family() == Type.Family.TEMPORAL
                            && other.type().family() == Type.Family.STRING
                            && !(otherExpression instanceof Expr.Literal);
            check(mayBeNoDate, Hazard.CONSTANT_BECOMES_COLUMN);
        }
        if (other.type().isFloating()) {
            floated(value);
        }
        if (other.type() == Type.JSON) {
            use(value, Parameter.Use.ELEMENT);
        }
    }

    /** Whether a server converts the constant to the other value's type, if that value is a column. */
    private static boolean convertsConstants(Facts column, Facts constant) {
        Type type = constant.type();
        if (type == Type.NULL) {
            return false;
        }
        return switch (column.type()) {
            case YEAR -> type != Type.YEAR;
            case TIME -> type != Type.TIME;
            case DATE, DATETIME -> type.family() == Type.Family.NUMBER;
            case INTEGER, DECIMAL, BIT ->
                column.has(Trait.WIDE) && constant.has(Trait.WIDE) && Type.INTEGER.arithmetic(type) == Type.DOUBLE;
            default -> false;
        };
    }

    private void collations(List<Facts> values) {
        for (Facts value : values) {
            if (value.mayYield()) {
                boolean binaryDigits =
                        values.stream().anyMatch(other -> !other.hasText() && other.has(Trait.BINARY_DIGITS));
                check(binaryDigits || Collations.compete(values, scope.collation()), Hazard.COERCIBILITY);
                return;
            }
        }
    }

    /** A value of which one is kept among equals. A base column may be loose: triage can try each of its spellings. */
    void picked(Facts value) {
        check(value.has(Trait.APPROXIMATE), Hazard.SUMMATION_ORDER);
        check(value.has(Trait.LOOSE) && value.has(Trait.COMPUTED), Hazard.EQUAL_STRINGS);
        check(value.crossedWith(Trait.HIDDEN_DIGITS) && value.crossedWith(Trait.COMPUTED), Hazard.HIDDEN_DIGITS);
    }

    /** A sort key that must leave no tie between values that can be told apart. */
    void sortedTotally(Facts value) {
        picked(value);
        check(value.has(Trait.LOOSE), Hazard.EQUAL_STRINGS);
        check(value.type() == Type.JSON || value.type().family() == Type.Family.SPATIAL, Hazard.ROW_CHOICE);
    }

    /** A value that is sent to the client. */
    void returned(Facts value) {
        check(value.type() == Type.BIT, Hazard.BIT_ENCODING);
    }

    private void check(boolean violated, Hazard hazard) {
        if (violated) {
            report.accept(hazard);
        }
    }
}
