package eriq.triage.experiment;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Parameter;
import eriq.sql.Type;
import eriq.triage.reduce.Plainness;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The places in a case where the server must convert a value, and valid values to put there. */
final class Conversions {
    private static final Expr TIME_AS_TEXT = new Expr.Literal("'10:11:12'", Type.TEXT);

    private final Case test;
    private final Analysis types;

    /** What takes the place of an argument, if it is one that the server must convert. */
    interface Repair {
        Optional<Expr> of(Expr.Call call, int position);
    }

    Conversions(Case test) {
        this.test = test;
        this.types = Soundness.analyze(test);
    }

    List<Case> repaired() {
        return Stream.<Repair>of(this::date, this::number)
                .map(this::after)
                .filter(other -> !other.equals(test))
                .toList();
    }

    Case after(Repair repair) {
        return Rewriting.expressions(test, expression -> repaired(expression, repair));
    }

    /** The case with each value that must be converted replaced. */
    Case withArguments(Repair repair, Expr standIn) {
        return after((call, position) -> repair.of(call, position).map(valid -> standIn));
    }

    /** The case with the result of each converting call replaced. */
    Case withResults(Repair repair, Expr standIn) {
        return Rewriting.expressions(
                test,
                expression -> Optional.of(standIn)
                        .filter(wanted -> expression instanceof Expr.Call call && converts(repair, call)));
    }

    boolean converts(Repair repair, Expr.Call call) {
        return IntStream.range(0, call.arguments().size())
                .anyMatch(i -> repair.of(call, i).isPresent());
    }

    private Optional<Expr> repaired(Expr expression, Repair repair) {
        if (!(expression instanceof Expr.Call call)) {
            return Optional.empty();
        }
        return Optional.of(new Expr.Call(
                call.routine(),
                IntStream.range(0, call.arguments().size())
                        .mapToObj(i -> repair.of(call, i).orElseGet(() -> (Expr)
                                Rewriting.expressions(call.arguments().get(i), inner -> repaired(inner, repair))))
                        .toList()));
    }

    List<Type> argumentTypes(Expr.Call call) {
        return call.arguments().stream().map(types::typeOf).toList();
    }

    /** The value keeps its family of types, so that a bug of that conversion still shows. */
    Optional<Expr> date(Expr.Call call, int position) {
        List<Type> arguments = argumentTypes(call);
        Type.Family family = arguments.get(position).family();
        Parameter.Use use = call.routine().parameters().get(position).use();
        // What a literal is chosen against may be a date to the server alone, such as FLOOR of one.
        boolean converted = use == Parameter.Use.TEMPORAL
                || (use == Parameter.Use.CHOSEN
                        && arguments.size() > 1
                        && call.arguments().get(position) instanceof Expr.Literal)
                || (use.isCompared() && arguments.stream().anyMatch(type -> type.family() == Type.Family.TEMPORAL));
        boolean counted = use == Parameter.Use.NUMBER && call.routine().makesDateOf(arguments);
        return counted || (converted && family != Type.Family.TEMPORAL)
                ? Optional.of(
                        family == Type.Family.NUMBER || family == Type.Family.TEMPORAL
                                ? Plainness.DATE_OR_TIME
                                : TIME_AS_TEXT)
                : Optional.empty();
    }

    Optional<Expr> number(Expr.Call call, int position) {
        boolean converted = call.routine().parameters().get(position).use() == Parameter.Use.NUMBER
                && Type.INTEGER.arithmetic(types.typeOf(call.arguments().get(position))) == Type.DOUBLE;
        return converted ? Optional.of(Expr.ONE) : Optional.empty();
    }

    /** A length, position or code is signed. Casts and bit operators, which return numbers, must take all 64 bits. */
    Optional<Expr> count(Expr.Call call, int position) {
        return number(call, position).filter(one -> types.typeOf(call).family() != Type.Family.NUMBER);
    }
}
