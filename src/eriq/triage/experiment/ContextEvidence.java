package eriq.triage.experiment;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.report.Explanation;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Evidence that LEAST or GREATEST compared its arguments in the form in which its result was read. No rule keeps that
 * out, because it is a bug on a server whose manual does not allow it.
 */
final class ContextEvidence {
    private final Bench bench;
    private final Case test;
    private final Analysis types;

    ContextEvidence(Bench bench, Case test) {
        this.bench = bench;
        this.test = test;
        this.types = Soundness.analyze(test);
    }

    Optional<Explanation> find() {
        if (!bench.introspection().comparesByContext()) {
            return Optional.empty();
        }
        return test.all(Expr.Call.class).stream()
                .filter(this::mayCompareOtherwise)
                .distinct()
                .filter(this::accountsForEveryVariant)
                .findFirst()
                .map(call -> Legitimacy.explanation(
                        Hazard.COMPARISON_BY_CONTEXT,
                        "Every variant's result comes up when " + call.sql()
                                + " is made to compare its arguments as they are, as doubles or as integers."));
    }

    private boolean mayCompareOtherwise(Expr.Call call) {
        return call.routine().isScalar()
                && call.routine().has(Routine.Flag.PICKS)
                && (isString(call) || types.typeOf(call).isFloating());
    }

    private boolean isString(Expr.Call call) {
        return types.typeOf(call).family() == Type.Family.STRING;
    }

    private boolean accountsForEveryVariant(Expr.Call call) {
        List<Rows> allowed = Stream.<UnaryOperator<Expr>>of(UnaryOperator.identity(), bench::asDouble, this::asInteger)
                .flatMap(form -> pinned(call, form))
                .map(pinned -> Rewriting.expressions(
                        test, expression -> Optional.of(pinned).filter(replacement -> expression.equals(call))))
                .flatMap(reading -> bench.rowsOfFirstVariant(reading).stream())
                .toList();
        return bench.comparison().results().values().stream()
                .allMatch(rows -> allowed.stream().anyMatch(rows::matches));
    }

    /** The call on arguments of one form, inside a reader that hides from it how its result is used. */
    private Stream<Expr> pinned(Expr.Call call, UnaryOperator<Expr> form) {
        Expr picked = new Expr.Call(
                call.routine(), call.arguments().stream().map(form).toList());
        Stream<Expr> asText = isString(call) ? Stream.of(new Expr.Call(core("CONCAT({0})"), picked)) : Stream.empty();
        // MariaDB makes a double of a string and a number.
        boolean numeric =
                call.arguments().stream().anyMatch(value -> types.typeOf(value).family() == Type.Family.NUMBER);
        return numeric ? Stream.concat(asText, Stream.of(bench.asDouble(picked))) : asText;
    }

    private Expr asInteger(Expr value) {
        return new Expr.Call(core("CAST({0} AS SIGNED)"), value);
    }

    private Routine core(String template) {
        return bench.target().dialect().core(template);
    }
}
