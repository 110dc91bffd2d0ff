package eriq.gen;

import eriq.gen.sound.Analysis;
import eriq.sql.Expr;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Builds the conditions of WHERE, HAVING and ON, and the subqueries inside expressions. */
final class ConditionGenerator {
    private static final List<String> COMPARATORS = List.of("=", "<>", "<", "<=", ">", ">=");

    private final Draft draft;
    private final Dice dice;
    private final ExpressionGenerator expressions;
    private final QueryGenerator queries;

    ConditionGenerator(Draft draft, ExpressionGenerator expressions, QueryGenerator queries) {
        this.draft = draft;
        this.dice = draft.dice();
        this.expressions = expressions;
        this.queries = queries;
    }

    Expr condition(Place place) {
        Expr first = single(place);
        if (!dice.chance(0.27)) {
            return first;
        }
        return new Expr.Call(
                draft.dialect().core(dice.chance(0.4) ? "{0} AND {1}" : "{0} OR {1}"), first, condition(place));
    }

    private Expr single(Place place) {
        Expr condition = draft.sound(
                        place,
                        () -> draft.mix().loan().term(draft, place, true).orElseGet(() -> proposal(place)),
                        () -> new Term(Expr.TRUE, Type.BOOLEAN))
                .expression();
        return dice.chance(0.1) ? new Expr.Call(draft.dialect().core("NOT {0}"), condition) : condition;
    }

    private Term proposal(Place place) {
        if (draft.wants(Construct.SUBQUERY, place.nesting())) {
            return dice.chance(0.25)
                    ? expressions.conditionOn(scalarSubquery(place, false), place)
                    : subqueryTest(place, false);
        }
        List<Term> constants = place.terms().stream()
                .filter(term -> term.expression() instanceof Expr.Call call
                        && call.routine().isScalar()
                        && call.all(Expr.Column.class).isEmpty())
                .toList();
        if (dice.chance(constants.isEmpty() ? 0.03 : 0.4)) {
            return againstFolded(place, constants);
        }
        Term subject = expressions.value(place, 0.6);
        return membership(subject).orElseGet(() -> expressions.conditionOn(subject, place));
    }

    /** Compares a column with logic on constants, which the optimizer works out before it chooses a range. */
    private Term againstFolded(Place place, List<Term> constants) {
        Place folded = place.withTerms(constants);
        Term other = dice.chance(0.5) ? new Term(Expr.NULL, Type.NULL) : expressions.simpleCondition(folded);
        Expr logic = new Expr.Call(
                draft.dialect().core(dice.chance(0.5) ? "{0} AND {1}" : "{0} OR {1}"),
                expressions.simpleCondition(folded).expression(),
                other.expression());
        Type wanted = draft.dialect().convertsImplicitly() ? Type.INTEGER : Type.BOOLEAN;
        Term column = expressions.ofType(
                List.of(wanted),
                place.withTerms(place.terms().stream()
                        .filter(term -> term.expression() instanceof Expr.Column)
                        .toList()),
                1);
        return new Term(
                new Expr.Call(
                        draft.dialect().core("{0} " + dice.pick(COMPARATORS) + " {1}"), column.expression(), logic),
                Type.BOOLEAN);
    }

    /** What a multi-valued index answers. A view's text loses the parentheses around it, so it is never an operand. */
    private Optional<Term> membership(Term subject) {
        return subject.type() == Type.JSON && subject.expression() instanceof Expr.Column && dice.chance(0.3)
                ? draft.dialect()
                        .find("{0} MEMBER OF ({1})")
                        .filter(draft.dialect()::offers)
                        .map(routine -> new Term(
                                new Expr.Call(routine, dice.pick(draft.dialect().pool("count")), subject.expression()),
                                Type.BOOLEAN))
                : Optional.empty();
    }

    /** A condition on both sides that is no comparison between them, so that no join can use it as its key. */
    Optional<Expr> residual(List<Term> left, List<Term> right) {
        List<List<Term>> integers = Stream.of(left, right)
                .map(side -> side.stream()
                        .filter(term -> term.type() == Type.INTEGER)
                        .toList())
                .toList();
        if (integers.stream().anyMatch(List::isEmpty)) {
            return Optional.empty();
        }
        Expr both = new Expr.Call(
                draft.dialect().core(dice.pick(List.of("{0} + {1}", "{0} - {1}", "COALESCE({0}, {1})"))),
                dice.pick(integers.get(0)).expression(),
                dice.pick(integers.get(1)).expression());
        return Optional.of(new Expr.Call(
                draft.dialect().core("{0} " + dice.pick(COMPARATORS) + " {1}"),
                both,
                dice.pick(draft.dialect().pool("count"))));
    }

    /** Compares a value with one that it takes in some row. */
    Expr againstSample(Place place) {
        Supplier<Term> proposal = () -> {
            Term subject = expressions.value(place, 0.3);
            return comparison(subject, List.of(expressions.sample(subject).orElse(subject)), place);
        };
        return draft.sound(place, proposal, () -> new Term(Expr.TRUE, Type.BOOLEAN))
                .expression();
    }

    /** A condition that links two sets of terms, mostly by equality of like types. */
    Expr link(List<Term> left, List<Term> right, Place place) {
        if (left.isEmpty() || right.isEmpty() || dice.chance(0.15)) {
            return new Weighted<Supplier<Expr>>()
                    .add(5, () -> Expr.TRUE)
                    .add(2, () -> new Expr.Literal("FALSE", Type.BOOLEAN))
                    .add(2, () -> residual(left, right).orElse(Expr.TRUE))
                    .add(13, () -> condition(place))
                    .pick(dice)
                    .get();
        }
        Expr link = draft.sound(
                        place, () -> comparison(dice.pick(left), right, place), () -> new Term(Expr.TRUE, Type.BOOLEAN))
                .expression();
        return dice.chance(0.12)
                ? new Expr.Call(
                        draft.dialect().core(dice.chance(0.6) ? "{0} AND {1}" : "{0} OR {1}"), link, single(place))
                : link;
    }

    private Term comparison(Term one, List<Term> others, Place place) {
        List<Term> alike =
                others.stream().filter(term -> term.type() == one.type()).toList();
        boolean converted = draft.mix().converts() && (alike.isEmpty() || draft.wants(Construct.CONVERSION));
        Term other = converted || alike.isEmpty() ? dice.pick(others) : dice.pick(alike);
        if ((alike.isEmpty() && !converted)
                || one.type().family() == Type.Family.SPATIAL
                || (one.type() != other.type()
                        && (one.type().isInconvertible() || other.type().isInconvertible()))) {
            return expressions.conditionOn(one, place);
        }
        Routine equal = draft.dialect().core("{0} = {1}");
        Routine operator = new Weighted<Routine>()
                .add(5, equal)
                .add(
                        2,
                        draft.dialect()
                                .find("{0} <=> {1}")
                                .or(() -> draft.dialect().find("{0} IS NOT DISTINCT FROM {1}"))
                                .filter(draft.dialect()::offers)
                                .orElse(equal))
                .add(3, draft.dialect().core("{0} " + dice.pick(COMPARATORS) + " {1}"))
                .pick(dice);
        return new Term(new Expr.Call(operator, one.expression(), other.expression()), Type.BOOLEAN);
    }

    /** EXISTS, IN or a quantified comparison. */
    Term subqueryTest(Place place, boolean readsRelation) {
        if (dice.chance(0.3)) {
            Query query = queries.subquery(place, List.of(new Term(Expr.ONE, Type.INTEGER)), readsRelation, 0.85);
            return new Term(
                    new Expr.Subquery(dice.chance(0.55) ? "EXISTS" : "NOT EXISTS", List.of(), query), Type.BOOLEAN);
        }
        boolean quantified = draft.dialect().supports("QUANTIFIED") && dice.chance(0.3);
        List<Term> operands = Stream.generate(() -> expressions.scalarLeaf(place))
                .limit(!quantified && draft.dialect().supports("ROW IN") && dice.chance(0.15) ? 2 : 1)
                .toList();
        String operator = quantified
                ? dice.pick(COMPARATORS) + (dice.chance(0.5) ? " ANY" : " ALL")
                : dice.chance(0.6) ? "IN" : "NOT IN";
        Query query = queries.subquery(place, operands, readsRelation, 0.25);
        return new Term(
                new Expr.Subquery(
                        operator, operands.stream().map(Term::expression).toList(), query),
                Type.BOOLEAN);
    }

    Term scalarSubquery(Place place, boolean readsRelation) {
        Expr subquery = new Expr.Subquery("", List.of(), queries.singleValue(place, readsRelation));
        return new Term(subquery, new Analysis().facts(subquery, place.scope()).type());
    }
}
