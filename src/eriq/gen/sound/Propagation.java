package eriq.gen.sound;

import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Works out the facts of a result from those of its inputs. */
final class Propagation {
    private Propagation() {}

    static Facts call(Routine routine, List<Facts> arguments, String literals) {
        List<Type> types = new ArrayList<>(arguments.size());
        arguments.forEach(argument -> types.add(argument.type()));
        Type type = storedType(routine, routine.resultType(types), arguments);
        Set<Trait> traits = EnumSet.of(Trait.COMPUTED);
        Set<Trait> crossed = EnumSet.noneOf(Trait.class);
        boolean constant = routine.isScalar();
        for (int i = 0; i < arguments.size(); i++) {
            Facts argument = arguments.get(i);
            constant &= argument.has(Trait.CONSTANT);
            inherit(traits, argument, routine, type);
            if (argument.crossedWith(Trait.RELAYED)) {
                crossed.add(Trait.RELAYED);
            }
            if ((type.family() == Type.Family.STRING || type == Type.JSON)
                    && argument.mayYield()
                    && !routine.has(Routine.Flag.RECOLLATED)) {
                crossed.add(Trait.YIELDING);
            }
            if (routine.parameters().get(i).use().isPassed() || routine.isTypedByCompared()) {
                pass(traits, crossed, argument, type);
            }
        }
        if (constant) {
            traits.add(Trait.CONSTANT);
            if (arguments.stream().anyMatch(argument -> argument.crossedWith(Trait.CONSTANT))) {
                crossed.add(Trait.CONSTANT);
            }
        }
        if (routine.makesDateOf(types)) {
            traits.add(Trait.ODD_DATE);
        }
        String collation = Collations.of(routine, arguments, literals);
        originate(traits, routine, type, collation);
        return new Facts(type, traits, crossed, collation);
    }

    /** The type that a server gives the result's column, where that is not the declared one. */
    private static Type storedType(Routine routine, Type declared, List<Facts> arguments) {
        if (declared == Type.TEXT
                && routine.result() != Routine.Result.FIXED
                && arguments.stream().anyMatch(value -> value.has(Trait.BINARY_DIGITS))) {
            return Type.BINARY;
        }
        // MySQL negates and rounds a date or time as a double.
        if (routine.result() == Routine.Result.ARITHMETIC
                && arguments.size() == 1
                && arguments.get(0).type().family() == Type.Family.TEMPORAL) {
            return Type.DOUBLE;
        }
        if (declared != Type.INTEGER || routine.result() == Routine.Result.FIXED) {
            return declared;
        }
        // MariaDB has nothing to round in a truth value, so it stays one.
        if (routine.has(Routine.Flag.EXACT) && arguments.get(0).type() == Type.BOOLEAN) {
            return Type.BOOLEAN;
        }
        return routine.isTypedByCompared() && arguments.get(1).type() == Type.YEAR ? Type.YEAR : declared;
    }

    /** One column of a set operation. */
    static Facts union(Facts left, Facts right, String literals) {
        Set<Trait> traits = Facts.copy(left.traits());
        traits.addAll(right.traits());
        Set<Trait> crossed = Facts.copy(left.crossed());
        crossed.addAll(right.crossed());
        if (left.type() != right.type()) {
            traits.add(Trait.COMPUTED);
        }
        // MariaDB unites BIT and DECIMAL as text.
        boolean printed = EnumSet.of(left.type(), right.type()).equals(EnumSet.of(Type.BIT, Type.DECIMAL));
        Facts merged = new Facts(
                printed ? Type.TEXT : left.type().common(right.type()),
                traits,
                crossed,
                Collations.merged(List.of(left, right), literals));
        return merged.type() == Type.NULL ? merged : merged.varying();
    }

    private static void inherit(Set<Trait> traits, Facts argument, Routine routine, Type type) {
        if (argument.has(Trait.HIDDEN_DIGITS)
                && (type == Type.DECIMAL || type.isFloating())
                && !routine.has(Routine.Flag.EXACT)) {
            traits.add(Trait.HIDDEN_DIGITS);
        }
        // A computed double or text may declare a scale, as FLOOR and HEX do. Its quotient is then a DOUBLE(M,D).
        if (routine.has(Routine.Flag.HIDDEN)
                && type.isFloating()
                && argument.has(Trait.COMPUTED)
                && Type.INTEGER.arithmetic(argument.type()) == Type.DOUBLE) {
            traits.add(Trait.HIDDEN_DIGITS);
        }
        if (argument.has(Trait.LOOSE) && type == Type.TEXT) {
            traits.add(Trait.LOOSE);
        }
        if (argument.has(Trait.WIDE) && type != Type.BOOLEAN) {
            traits.add(Trait.WIDE);
        }
        if (type.family() != Type.Family.TEMPORAL) {
            return;
        }
        if (argument.has(Trait.ZERO_DATE)) {
            traits.add(Trait.ZERO_DATE);
        }
        if (argument.has(Trait.ODD_DATE)) {
            traits.add(Trait.ODD_DATE);
        }
    }

    private static void pass(Set<Trait> traits, Set<Trait> crossed, Facts argument, Type type) {
        crossed.addAll(argument.crossed());
        crossed.remove(Trait.CONSTANT);
        if (argument.has(Trait.COLUMN_CODED) || argument.type() == Type.YEAR) {
            traits.add(Trait.COLUMN_CODED);
        }
        // An exact number keeps digits that the double of its column cannot hold.
        if (type.isFloating() && !argument.type().isFloating() && argument.has(Trait.WIDE)) {
            traits.add(Trait.HIDDEN_DIGITS);
        }
        if (argument.has(Trait.BINARY_DIGITS)) {
            traits.add(Trait.BINARY_DIGITS);
        }
        if (argument.has(Trait.INEXACT)) {
            traits.add(Trait.INEXACT);
        }
        if (argument.has(Trait.NUMBER_TEXT) && type.family() == Type.Family.NUMBER) {
            traits.add(Trait.NUMBER_TEXT);
        }
    }

    private static void originate(Set<Trait> traits, Routine routine, Type type, String collation) {
        if (routine.has(Routine.Flag.HIDDEN) && (type == Type.DECIMAL || routine.result() == Routine.Result.FIXED)) {
            traits.add(Trait.HIDDEN_DIGITS);
        }

        if (type.isFloating()
                || type == Type.YEAR
                || type == Type.DECIMAL
                || type == Type.TIME
                || type == Type.DATETIME) {
            traits.add(Trait.NUMBER_TEXT);
        }
        if (routine.result() != Routine.Result.COMMON) {
            traits.add(Trait.INEXACT);
        }
        // Rounding a double to a scale makes it a DOUBLE(M,D).
        if (routine.has(Routine.Flag.EXACT)
                && type.isFloating()
                && routine.parameters().size() > 1) {
            traits.add(Trait.HIDDEN_DIGITS);
        }
        if (routine.has(Routine.Flag.BINARY_DIGITS)) {
            traits.add(Trait.BINARY_DIGITS);
        }
        if (routine.has(Routine.Flag.APPROXIMATE)) {
            traits.add(Trait.APPROXIMATE);
        }
        if (routine.has(Routine.Flag.LOOSE) || (routine.has(Routine.Flag.CASED) && !Collations.isBinary(collation))) {
            traits.add(Trait.LOOSE);
        }
        if (type == Type.NULL) {
            traits.add(Trait.UNTYPED);
        }
    }
}
