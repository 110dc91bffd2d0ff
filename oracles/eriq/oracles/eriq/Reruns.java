package eriq.oracles.eriq;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.sql.Expr;
import eriq.sql.Node;
import eriq.sql.Query;
import eriq.sql.Type;
import eriq.variant.Fixture;
import eriq.variant.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Ways that run Q twice from one parse. What the first run leaves in the plan must not change the second. */
final class Reruns {
    private static final String QUOTED = "PREPARE FROM";
    private static final String BARE = "PREPARE AS";

    /** Stands where a constant was until the query is printed, since only then is the order of parameters known. */
    private static final Pattern PLACE = Pattern.compile("\\?<(-?\\d+)>");

    private Reruns() {}

    static Optional<Variant> prepared(Reading reading) {
        return twice(reading, reading.onView().query(), List.of());
    }

    /** Only integers that WHERE compares with integers: any other parameter may get another type than its literal has. */
    static Optional<Variant> withParameters(Reading reading) {
        if (!(reading.test().referencing() instanceof Query.Select select)
                || select.where().isEmpty()) {
            return Optional.empty();
        }
        Expr where = select.where().get();
        String marked =
                reading.onView(select.withWhere(Optional.of((Expr) marked(where, Soundness.analyze(reading.test()))))
                        .sql());
        List<Long> values = new ArrayList<>();
        String query = PLACE.matcher(marked).replaceAll(place -> {
            values.add(Long.valueOf(place.group(1)));
            return reading.supports(QUOTED) ? "?" : "\\$" + values.size();
        });
        return values.isEmpty() ? Optional.empty() : twice(reading, query, values);
    }

    private static Node marked(Node node, Analysis types) {
        if (node instanceof Query.Select select) {
            return select.withWhere(select.where().map(where -> (Expr) marked(where, types)));
        }
        if (node instanceof Expr.Call call && comparesIntegers(call, types)) {
            return call.map(argument ->
                    argument instanceof Expr.Literal literal && literal.text().matches("-?\\d{1,9}")
                            ? new Expr.Literal("?<" + literal.text() + ">", Type.INTEGER)
                            : argument);
        }
        return node.map(child -> marked(child, types));
    }

    private static boolean comparesIntegers(Expr.Call call, Analysis types) {
        return call.routine().type() == Type.BOOLEAN
                && call.routine().parameters().stream()
                        .allMatch(parameter -> parameter.use().isCompared())
                && call.arguments().stream().allMatch(argument -> types.typeOf(argument) == Type.INTEGER)
                && call.arguments().get(0) instanceof Expr.Column
                // The later members of two rows meet no column, so PostgreSQL would compare them as text.
                && !call.routine().template().toString().startsWith("(");
    }

    /** The first run gets other values, so that a constant which stays in the plan shows. */
    private static Optional<Variant> twice(Reading reading, String query, List<Long> values) {
        String name = reading.subject().freeName("stmt");
        List<Long> others = values.stream().map(value -> value + 1).toList();
        String drop = "DEALLOCATE PREPARE " + name;
        if (reading.supports(QUOTED)) {
            String execute = "EXECUTE " + name
                    + (values.isEmpty()
                            ? ""
                            : IntStream.range(0, values.size())
                                    .mapToObj(i -> "@p" + i)
                                    .collect(Collectors.joining(", ", " USING ", "")));
            List<String> steps = Stream.of(
                            "PREPARE " + name + " FROM " + quoted(query),
                            assignments(others),
                            execute,
                            assignments(values))
                    .filter(step -> !step.isEmpty())
                    .toList();
            return reading.afterView(execute, new Fixture(name, steps, drop));
        }
        return reading.supports(BARE)
                ? reading.afterView(
                        execution(name, values),
                        new Fixture(name, List.of("PREPARE " + name + " AS " + query, execution(name, others)), drop))
                : Optional.empty();
    }

    private static String quoted(String query) {
        return "'" + query.replace("\\", "\\\\").replace("'", "''") + "'";
    }

    private static String assignments(List<Long> values) {
        return values.isEmpty()
                ? ""
                : IntStream.range(0, values.size())
                        .mapToObj(i -> "@p" + i + " = " + values.get(i))
                        .collect(Collectors.joining(", ", "SET ", ""));
    }

    private static String execution(String name, List<Long> values) {
        return "EXECUTE " + name
                + (values.isEmpty()
                        ? ""
                        : values.stream().map(String::valueOf).collect(Collectors.joining(", ", "(", ")")));
    }

    static Optional<Variant> procedure(Reading reading) {
        String name = reading.subject().freeName("proc");
        String call = "CALL " + name + "()";
        return reading.supports("PROCEDURE")
                ? reading.afterView(
                        call,
                        new Fixture(
                                name,
                                List.of(
                                        "CREATE PROCEDURE " + name + "() "
                                                + reading.onView().query(),
                                        call),
                                "DROP PROCEDURE " + name))
                : Optional.empty();
    }
}
