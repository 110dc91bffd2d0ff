package eriq.triage.experiment;

import eriq.gen.sound.Hazard;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.variant.Subject;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Applies the supposed cause of a difference, and sees whether that turns one variant's rows into the others'. It starts
 * from the stored copy, since a change to a merged expression would also hide a bug of that expression.
 */
record Predictions(Bench bench, Case test) {
    /** What was applied, in words, if it predicts the rows of every variant. */
    Optional<String> of(Hazard hazard) {
        return switch (hazard) {
            case HIDDEN_DIGITS ->
                rounded().or(() -> storedAs("{0} + 0e0", "a double")).or(this::asConstants);
            case NUMBERS_AS_TEXT ->
                storedAs("CONCAT({0})", "the text that I prints").or(this::asConstants);
            case SIGNED_ZERO -> storedAs("{0} * 1e0", "a double");
            case BIT_ENCODING ->
                storedAs("{0} + 0", "a number")
                        .or(() -> storedAs("CONCAT({0})", "the text that I prints"))
                        .or(this::asExpression);
            case TRUTH_VALUE -> readAs("{0} <> 0", "a condition");
            case COERCIBILITY, UNTYPED_LITERAL -> asConstants();
            default -> asExpression().or(this::asConstants);
        };
    }

    /** Here the cause takes digits away, so it is applied to I. There must be digits to take. */
    private Optional<String> rounded() {
        List<String> columns = bench.storedColumns();
        Query rounded = Rewriting.outputs(test.intermediate(), (i, output) -> {
            Matcher scale = Pattern.compile("(?i).* (?:decimal|double|float)\\(\\d+,(\\d+)\\).*")
                    .matcher(i < columns.size() ? columns.get(i) : "");
            return scale.matches() ? call("ROUND({0}, " + scale.group(1) + ")", output) : output;
        });
        boolean hidden = names().stream()
                .anyMatch(name -> bench.runWith("SELECT CAST(" + name + " AS DECIMAL(65,30)), " + name + " * 1e0, "
                                + name + " * 100000000000000000000 FROM x")
                        .isInconsistent());
        return bench.agreed(test.withIntermediate(rounded))
                .filter(rows -> hidden
                        && !bench.differingFrom(rows).contains(bench.stored().name()))
                .map(rows -> "Rounding I's values to their stored scale gives the stored copy's rows");
    }

    private Optional<String> storedAs(String template, String words) {
        Stream<Case> readings = choices()
                .map(chosen -> test.withIntermediate(Rewriting.outputs(
                        test.intermediate(), (i, output) -> chosen.test(i) ? call(template, output) : output)));
        return predict(readings.flatMap(this::onStoredCopy), "Storing x's value as " + words);
    }

    private Optional<String> asExpression() {
        return readAs("COALESCE({0})", "an expression");
    }

    private Optional<String> readAs(String template, String words) {
        return predict(
                readings((position, column) -> Optional.of(call(template, column))),
                "Reading the stored value as " + words);
    }

    /** Literal rows do that for each row, but turn the columns of base tables into constants as well. */
    private Optional<String> asConstants() {
        return predict(
                Stream.concat(
                        readings((position, column) -> constant(position)),
                        Stream.of(bench).flatMap(own -> LiteralRows.of(own).stream())),
                "Writing x's value as a constant");
    }

    private Optional<Expr> constant(int position) {
        Output output = test.intermediate().outputs().get(position);
        if (output.expression() instanceof Expr.Literal literal && test.intermediate() instanceof Query.Select) {
            return Optional.of(literal);
        }
        try {
            Set<List<Optional<String>>> values = Set.copyOf(bench.introspection()
                    .constants(
                            bench.session(),
                            List.of(output.name()),
                            " FROM (" + test.intermediate().sql() + ") AS r"));
            return values.size() == 1
                    ? values.iterator().next().get(0).map(sql -> new Expr.Literal(sql, Type.UNKNOWN))
                    : Optional.empty();
        } catch (SQLException noConstants) {
            return Optional.empty();
        }
    }

    /** The results of Q on the stored copy, with something else in the place of x's columns. */
    private Stream<Rows> readings(BiFunction<Integer, Expr, Optional<Expr>> replacement) {
        List<String> names = names();
        return choices()
                .map(chosen -> test.withReferencing((Query) Rewriting.expressions(test.referencing(), expression -> {
                    int position = expression instanceof Expr.Column column ? names.indexOf(column.name()) : -1;
                    return position >= 0 && chosen.test(position)
                            ? replacement.apply(position, expression)
                            : Optional.empty();
                })))
                .flatMap(this::onStoredCopy);
    }

    private List<String> names() {
        return test.intermediate().outputs().stream().map(Output::name).toList();
    }

    /** All of x's columns, and then each alone. */
    private Stream<IntPredicate> choices() {
        int count = names().size();
        return IntStream.range(-1, count > 1 ? count : 0)
                .mapToObj(chosen -> position -> chosen < 0 || position == chosen);
    }

    private Stream<Rows> onStoredCopy(Case reading) {
        return bench
                .rows(bench.stored()
                        .variant(Subject.of(
                                reading.file(bench.file().oracle()),
                                bench.target().lexer())))
                .stream();
    }

    private Optional<String> predict(Stream<Rows> outcomes, String applied) {
        List<Rows> missing = new ArrayList<>(bench.comparison().results().values());
        onStoredCopy(test).forEach(stored -> missing.removeIf(stored::matches));
        boolean predicted = outcomes.anyMatch(rows -> missing.removeIf(rows::matches) && missing.isEmpty());
        return predicted ? Optional.of(applied + " gives the other variants' rows") : Optional.empty();
    }

    private static Expr call(String template, Expr argument) {
        return new Expr.Call(Routine.unlisted(template, template, 1), argument);
    }
}
