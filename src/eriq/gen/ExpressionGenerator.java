package eriq.gen;

import eriq.sql.Expr;
import eriq.sql.Lists;
import eriq.sql.Parameter;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Builds expressions from the inside out: it takes a term and wraps calls around it. */
final class ExpressionGenerator {
    private static final List<Type> SCALAR_TYPES = List.of(
            Type.INTEGER,
            Type.INTEGER,
            Type.INTEGER,
            Type.DECIMAL,
            Type.DOUBLE,
            Type.TEXT,
            Type.TEXT,
            Type.DATE,
            Type.DATETIME,
            Type.TIME,
            Type.BINARY,
            Type.BOOLEAN,
            Type.JSON);

    private final Draft draft;
    private final Dice dice;

    ExpressionGenerator(Draft draft) {
        this.draft = draft;
        this.dice = draft.dice();
    }

    Term leaf(Place place) {
        return place.terms().isEmpty() ? constant() : dice.pick(place.terms());
    }

    /** A leaf, or calls around one. */
    Term value(Place place, double bareShare) {
        return dice.chance(bareShare)
                ? leaf(place)
                : draft.mix()
                        .loan()
                        .term(draft, place, false)
                        .orElseGet(() -> around(leaf(place), place, draft.depth()));
    }

    Term around(Term inner, Place place, int depth) {
        Term term = inner;
        for (int i = 0; i < depth; i++) {
            term = apply(Mix.Role.SCALAR, term, place).orElse(term);
        }
        return term;
    }

    /** A leaf, read in a basic way whether or not that suits its type. */
    Term reading(Place place) {
        Term leaf = leaf(place);
        Weighted<Mix.Slot> slots = draft.mix()
                .slots(
                        Mix.Role.BASIC,
                        leaf.type(),
                        draft.dialect().convertsImplicitly()
                                && dice.chance(leaf.type().family() == Type.Family.NUMBER ? 0.25 : 0.65));
        if (slots.isEmpty()) {
            return leaf;
        }
        // With 1 as the other operand, the result is as wide as the value, and so fills the type that the server gave
        // it.
        return call(slots.pick(dice).routine(), 0, leaf, place.withTerms(List.of(new Term(Expr.ONE, Type.INTEGER))));
    }

    /** A call of a routine of the role that has the term among its arguments. */
    Optional<Term> apply(Mix.Role role, Term inner, Place place) {
        Weighted<Mix.Slot> slots = draft.mix().slots(role, inner.type(), draft.wants(Construct.CONVERSION));
        if (slots.isEmpty()) {
            return Optional.empty();
        }
        Mix.Slot slot = slots.pick(dice);
        return Optional.of(call(slot.routine(), slot.position(), inner, place));
    }

    Term call(Routine routine, int position, Term given, Place place) {
        List<Term> arguments = new ArrayList<>();
        Map<Boolean, Term> models = new HashMap<>();
        if (position >= 0 && routine.parameters().get(position).types().isEmpty()) {
            models.put(routine.parameters().get(position).use().isCompared(), given);
        }
        for (int i = 0; i < routine.parameters().size(); i++) {
            Parameter parameter = routine.parameters().get(i);
            arguments.add(i == position ? given : argument(parameter, models, place));
        }
        Type type = routine.resultType(arguments.stream().map(Term::type).toList());
        Expr.Call call =
                new Expr.Call(routine, arguments.stream().map(Term::expression).toList());
        return new Term(call, type, samples(call, position, given));
    }

    /** Values that the call is likely to take, so that a comparison with one of them selects some rows and not others. */
    private List<Expr> samples(Expr.Call call, int position, Term given) {
        Routine routine = call.routine();
        if (routine.result() == Routine.Result.COMMON || given.samples().isEmpty()) {
            return given.samples();
        }
        if (!routine.isScalar() || routine.result() != Routine.Result.FIXED || routine.type() == Type.BOOLEAN) {
            return List.of();
        }
        return sample(given).stream()
                .<Expr>map(
                        value -> new Expr.Call(routine, Lists.replace(call.arguments(), position, value.expression())))
                .toList();
    }

    /** The models are the first compared and the first passed argument, which the later ones follow. */
    private Term argument(Parameter parameter, Map<Boolean, Term> models, Place place) {
        return switch (parameter.use()) {
            case OPTION -> typed(dice.pick(draft.dialect().pool(parameter.pool())));
            case CONDITION -> dice.chance(0.06) ? new Term(Expr.NULL, Type.NULL) : simpleCondition(place);
            case PASSED, COMPARED, CHOSEN -> {
                Term model = models.get(parameter.use().isCompared());
                boolean widens = model != null
                        && parameter.use().isPassed()
                        && model.type().family() == Type.Family.NUMBER
                        && draft.dialect().convertsImplicitly()
                        && dice.chance(0.4);
                Term term = model == null ? scalarLeaf(place) : widens ? otherNumber(place) : like(model, place);
                models.putIfAbsent(parameter.use().isCompared(), term);
                yield term;
            }
            default -> parameter.types().isEmpty() ? scalarLeaf(place) : suiting(parameter, place);
        };
    }

    private Term suiting(Parameter parameter, Place place) {
        Term any = leaf(place);
        boolean converted =
                Repertoire.converts(parameter, any.type()) && draft.wants(Construct.CONVERSION) && dice.chance(0.5);
        return converted ? any : ofType(parameter.types(), place, 0.5);
    }

    Term scalarLeaf(Place place) {
        Term term = leaf(place);
        return term.type().isInconvertible()
                        && (draft.dialect().convertsImplicitly() || term.type().family() == Type.Family.SPATIAL)
                ? constant()
                : term;
    }

    /** A term to stand beside the model: mostly of its type, sometimes of any. */
    Term like(Term model, Place place) {
        if (!model.type().isInconvertible() && draft.wants(Construct.CONVERSION)) {
            return dice.chance(0.5) ? scalarLeaf(place) : constant();
        }
        if (model.type().family() == Type.Family.NUMBER && draft.dialect().convertsImplicitly() && dice.chance(0.2)) {
            return otherNumber(place);
        }
        return sample(model)
                .filter(sample -> dice.chance(0.5))
                .orElseGet(() -> ofType(List.of(model.type()), place, 0.6));
    }

    /** A value that the term takes, if one is known and can stand beside it. */
    Optional<Term> sample(Term term) {
        return term.samples().isEmpty()
                ? Optional.empty()
                : Optional.of(typed(dice.pick(term.samples())))
                        .filter(sample -> draft.dialect().convertsImplicitly() || sample.type() == term.type());
    }

    /** Where numbers of two types meet, the server must work out a type that holds both. */
    private Term otherNumber(Place place) {
        return ofType(List.of(Type.INTEGER, Type.DECIMAL, Type.DOUBLE), place, 0.2);
    }

    Term ofType(List<Type> types, Place place, double columnShare) {
        if (dice.chance(columnShare)) {
            List<Term> matching = place.terms().stream()
                    .filter(term -> types.contains(term.type()))
                    .toList();
            if (!matching.isEmpty()) {
                return dice.pick(matching);
            }
        }
        Weighted<Routine> producers = draft.mix().producers(types);
        if (!producers.isEmpty() && dice.chance(0.08)) {
            return call(producers.pick(dice), -1, new Term(Expr.NULL, Type.NULL), place);
        }
        return constant(dice.chance(0.6) ? types.get(0) : dice.pick(types));
    }

    Term constant() {
        Type type = dice.pick(SCALAR_TYPES);
        if (!draft.mix().clocks().isEmpty() && dice.chance(0.04)) {
            Routine clock = draft.mix().clocks().pick(dice);
            return new Term(new Expr.Call(clock), clock.type());
        }
        return constant(draft.dialect().constants(type).isEmpty() ? Type.INTEGER : type);
    }

    Term constant(Type type) {
        List<Expr> constants = draft.dialect().constants(type);
        if (constants.isEmpty()) {
            return constant(type.family() == Type.Family.STRING ? Type.TEXT : Type.INTEGER);
        }
        Expr constant = dice.pick(constants);
        return constant instanceof Expr.Literal ? typed(constant) : new Term(constant, type);
    }

    private static Term typed(Expr constant) {
        Type type = constant instanceof Expr.Literal literal
                ? literal.type()
                : constant instanceof Expr.Call call ? call.routine().type() : Type.UNKNOWN;
        return new Term(constant, type, List.of(constant));
    }

    /** A condition on one leaf. */
    Term simpleCondition(Place place) {
        return conditionOn(leaf(place), place);
    }

    Term conditionOn(Term subject, Place place) {
        boolean asItIs = subject.type() == Type.BOOLEAN
                || (!subject.type().isInconvertible() && draft.wants(Construct.CONVERSION) && dice.chance(0.35));
        if (asItIs) {
            return subject;
        }
        return apply(Mix.Role.CONDITION, subject, place)
                .orElseGet(() -> new Term(
                        new Expr.Call(draft.dialect().core("{0} IS NOT NULL"), subject.expression()), Type.BOOLEAN));
    }
}
