package eriq.triage.reduce;

import eriq.gen.dialect.Dialect;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Node;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replacements that make an expression smaller, or more like other reduced cases. */
final class ExpressionRules {
    private static final Expr ZERO = new Expr.Literal("0", Type.INTEGER);
    private static final List<Expr> PLAIN_CONSTANTS = List.of(Expr.ONE, ZERO, new Expr.Literal("'a'", Type.TEXT));

    private final Dialect dialect;

    ExpressionRules(Dialect dialect) {
        this.dialect = dialect;
    }

    /** An expression gives way to one of its parts. */
    static List<Expr> operands(Node node) {
        if (node instanceof Expr.Window window) {
            return Lists.concat(window.call().arguments(), window.partition());
        }
        if (node instanceof Expr.Subquery subquery) {
            return Lists.append(
                    subquery.operands(), subquery.query().outputs().get(0).expression());
        }
        return node instanceof Expr.Call call ? call.arguments() : List.of();
    }

    /**
     * An argument or a condition gives way to a constant. A whole output does not: constant outputs have bugs of their
     * own, into which any case with an outer join would slide.
     */
    static List<Node> constants(Node node) {
        List<Node> simpler = new ArrayList<>();
        if (node instanceof Expr.Literal) {
            simpler.addAll(PLAIN_CONSTANTS);
        } else if (node instanceof From.Join join && join.on().isPresent()) {
            Stream.of(Expr.ONE, ZERO)
                    .forEach(on -> simpler.add(new From.Join(join.kind(), join.left(), join.right(), Optional.of(on))));
        } else if (node instanceof Query.Select select && select.where().isPresent()) {
            simpler.add(select.withWhere(Optional.of(ZERO)));
        } else if (node instanceof Expr.Subquery subquery && subquery.operands().size() == 1) {
            PLAIN_CONSTANTS.forEach(constant ->
                    simpler.add(new Expr.Subquery(subquery.operator(), List.of(constant), subquery.query())));
        } else if (node instanceof Expr.Call call) {
            for (int i = 0; i < call.arguments().size(); i++) {
                List<Expr> constants =
                        switch (call.routine().parameters().get(i).use()) {
                            case OPTION -> List.of();
                            case TEMPORAL -> List.of(Plainness.DATE_OR_TIME);
                            default -> PLAIN_CONSTANTS;
                        };
                for (Expr constant : constants) {
                    simpler.add(new Expr.Call(call.routine(), Lists.replace(call.arguments(), i, constant)));
                }
            }
        }
        return simpler;
    }

    /** An output gives way to a constant; for Q only. */
    static List<Query> constantOutputs(Node node) {
        if (!(node instanceof Query.Select select)) {
            return List.of();
        }
        return IntStream.range(0, select.outputs().size())
                .<Query>mapToObj(i -> select.withOutputs(Lists.replace(
                        select.outputs(),
                        i,
                        new Output(Expr.ONE, select.outputs().get(i).alias()))))
                .toList();
    }

    static List<Expr> windows(Node node) {
        if (!(node instanceof Expr.Window window)) {
            return List.of();
        }
        List<Expr> smaller = new ArrayList<>(List.of(
                new Expr.Window(window.call(), List.of(), List.of(), ""),
                new Expr.Window(window.call(), window.partition(), window.order(), ""),
                new Expr.Window(
                        window.call(), window.partition(), ClauseRules.ascending(window.order()), window.frame())));
        if (window.call().routine().has(Routine.Flag.AGGREGATE)) {
            smaller.add(window.call());
        }
        Edits.withoutOne(window.partition())
                .forEach(keys -> smaller.add(new Expr.Window(window.call(), keys, window.order(), window.frame())));
        Edits.withoutOne(window.order())
                .forEach(keys -> smaller.add(new Expr.Window(window.call(), window.partition(), keys, window.frame())));
        return smaller;
    }

    /** A call gives way to a plainer routine on the same arguments, so that cases of one cause come to look alike. */
    List<Expr> plainRoutines(Node node) {
        if (node instanceof Expr.Window window) {
            return aggregates(window.call()).stream()
                    .<Expr>map(call -> new Expr.Window(call, window.partition(), window.order(), window.frame()))
                    .toList();
        }
        if (node instanceof Expr.Subquery subquery && !subquery.operands().isEmpty()) {
            List<Expr> plainer =
                    new ArrayList<>(List.of(new Expr.Subquery("IN", subquery.operands(), subquery.query())));
            plainer.add(new Expr.Call(
                    dialect.core("{0} = {1}"),
                    subquery.operands().get(0),
                    subquery.query().outputs().get(0).expression()));
            return plainer;
        }
        if (node instanceof Expr.Subquery subquery && !subquery.isScalar()) {
            return List.of(new Expr.Subquery("EXISTS", List.of(), subquery.query()));
        }
        if (!(node instanceof Expr.Call call)) {
            return List.of();
        }
        List<Expr> plainer = new ArrayList<>(call.routine().isScalar() ? List.of() : aggregates(call));
        List<Expr> arguments = call.arguments().stream().distinct().toList();
        for (String template : Plainness.SCALARS) {
            dialect.find(template)
                    .filter(routine -> Plainness.mayStandIn(routine, call))
                    .ifPresent(routine -> plainer.addAll(applications(routine, arguments)));
        }
        return plainer;
    }

    private List<Expr.Call> aggregates(Expr.Call call) {
        return Plainness.AGGREGATES.stream()
                .flatMap(template -> dialect.find(template).stream())
                .filter(routine ->
                        routine.parameters().size() <= call.arguments().size())
                .map(routine -> new Expr.Call(
                        routine,
                        call.arguments().subList(0, routine.parameters().size())))
                .toList();
    }

    private static List<Expr> applications(Routine routine, List<Expr> arguments) {
        List<Expr> calls = new ArrayList<>();
        for (Expr first : arguments) {
            if (routine.parameters().size() == 1) {
                calls.add(new Expr.Call(routine, first));
            } else if (!(first instanceof Expr.Literal)) {
                Stream.concat(
                                Stream.of(ZERO, Expr.ONE),
                                arguments.stream().filter(second -> arguments.size() == 1 || !second.equals(first)))
                        .forEach(second -> calls.add(new Expr.Call(routine, first, second)));
            }
        }
        return calls;
    }
}
