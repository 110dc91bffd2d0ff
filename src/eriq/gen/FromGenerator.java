package eriq.gen;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Field;
import eriq.gen.sound.Trait;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.SharedColumns;
import eriq.sql.Tabular;
import eriq.sql.Type;
import eriq.text.Referencing;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds FROM clauses: tables, x, derived and lateral tables, and joins of them. */
final class FromGenerator {
    private final Draft draft;
    private final Dice dice;
    private final ConditionGenerator conditions;
    private final QueryGenerator queries;

    /** A FROM clause and the columns that it offers. */
    record Source(From from, List<Field> fields) {}

    FromGenerator(Draft draft, ConditionGenerator conditions, QueryGenerator queries) {
        this.draft = draft;
        this.dice = draft.dice();
        this.conditions = conditions;
        this.queries = queries;
    }

    Source from(Place outer, boolean readsRelation) {
        int count = draft.wants(Construct.JOIN, outer.nesting()) ? 2 : 1;
        if (count == 2 && outer.nesting() == 0 && draft.wants(Construct.LONG_JOIN)) {
            count = dice.chance(0.15) ? 4 : 3;
        }
        return tables(count, readsRelation ? dice.between(0, count - 1) : -1, outer);
    }

    /** The table at {@code relationAt}, counted from the left, is or reads x. */
    private Source tables(int count, int relationAt, Place outer) {
        if (count == 1) {
            return table(outer, relationAt == 0);
        }
        int leftCount = dice.chance(0.8) ? count - 1 : count / 2;
        Source left = tables(leftCount, relationAt, outer);
        Optional<Source> special =
                count - leftCount == 1 && relationAt != leftCount ? special(left, outer) : Optional.empty();
        if (special.isPresent()) {
            return special.get();
        }
        boolean lateral = count - leftCount == 1
                && draft.dialect().supports("LATERAL")
                && dice.chance(draft.dialect().figure("lateral-share", 0.08));
        Source right = lateral
                ? lateral(left, outer, relationAt == leftCount)
                : tables(count - leftCount, relationAt - leftCount, outer);
        double rightward = draft.dialect().figure("right-join-weight", 1);
        String kind = new Weighted<String>()
                .add(30, "JOIN")
                .add(35, "LEFT JOIN")
                .add(lateral ? 0 : 17 * rightward, "RIGHT JOIN")
                .add(10, "CROSS JOIN")
                .add(draft.dialect().supports("STRAIGHT_JOIN") ? 4 : 0, "STRAIGHT_JOIN")
                .add(draft.dialect().supports("FULL JOIN") && !lateral ? 10 * rightward : 0, "FULL JOIN")
                .add(
                        draft.dialect().supports("SEMI JOIN") && !lateral ? 12 : 0,
                        dice.chance(0.5) ? "SEMI JOIN" : "ANTI JOIN")
                .pick(dice);
        return join(kind, left, right, outer);
    }

    /** The joins whose right side is not any table. */
    private Optional<Source> special(Source left, Place outer) {
        if (dice.chance(0.09)) {
            return sharingColumns(left, outer);
        }
        if (dice.chance(0.1)) {
            return tabular(left, outer)
                    .map(right -> join(dice.pick(List.of("JOIN", "LEFT JOIN", "CROSS JOIN")), left, right, outer));
        }
        return draft.dialect().supports("ASOF JOIN") && dice.chance(0.2) ? nearest(left, outer) : Optional.empty();
    }

    /** Only here do columns share their names: a table meets itself, or another whose column is renamed. */
    private Optional<Source> sharingColumns(Source left, Place outer) {
        if (!(left.from() instanceof From.Named table)) {
            return Optional.empty();
        }
        String alias = draft.freshName("a");
        boolean natural = dice.chance(0.3);
        List<String> all = left.fields().stream().map(Field::name).toList();
        Field shared = dice.pick(left.fields());
        Optional<From> renamed = dice.chance(0.5) ? renamed(shared, alias, outer) : Optional.empty();
        List<String> names = natural && renamed.isEmpty() ? all : List.of(shared.name());
        String kind = dice.pick(List.of(
                "JOIN", "LEFT JOIN", "RIGHT JOIN", draft.dialect().supports("FULL JOIN") ? "FULL JOIN" : "JOIN"));
        Expr on = SharedColumns.equalities(names, table.alias(), alias, draft.dialect()::core);
        From right = renamed.orElseGet(() -> new From.Named(table.name(), alias));
        return Optional.of(source(
                new From.Join(
                        kind + (natural ? SharedColumns.NATURAL : SharedColumns.USING), table, right, Optional.of(on)),
                outer,
                List.of()));
    }

    /** A column of some table that has the model's type, under the model's name. */
    private Optional<From> renamed(Field model, String alias, Place outer) {
        Source other = source(
                new From.Named(dice.pick(List.copyOf(outer.scope().relations().keySet())), draft.freshName("a")),
                outer,
                List.of());
        return other.fields().stream()
                .filter(field -> field.facts().type() == model.facts().type())
                .findFirst()
                .map(field -> new From.Derived(
                        new Query.Select(List.of(new Output(field.column(), model.name())), other.from()),
                        alias,
                        false));
    }

    /** A table function reads a column of the left side, and a list of values only constants. */
    private Optional<Source> tabular(Source left, Place outer) {
        if (draft.mix().repertoire().tabular().isEmpty()) {
            return Optional.empty();
        }
        Routine routine = dice.pick(draft.mix().repertoire().tabular());
        ExpressionGenerator expressions = new ExpressionGenerator(draft);
        Place place = new Place(
                outer.scope().nested(left.fields()),
                routine.template().isOperator() ? List.of() : draft.terms(left.fields()),
                outer.nesting() + 1);
        List<Expr> arguments = routine.parameters().stream()
                .map(parameter -> parameter.types().isEmpty()
                        ? dice.pick(draft.dialect().pool(parameter.pool()))
                        : expressions
                                .ofType(parameter.types().subList(0, 1), place, 0.95)
                                .expression())
                .toList();
        return Optional.of(
                source(Tabular.of(new Expr.Call(routine, arguments), draft.freshName("a")), outer, left.fields()));
    }

    /** ASOF, on a base table that has a column without repeats. */
    private Optional<Source> nearest(Source left, Place outer) {
        Source right = source(
                new From.Named(dice.pick(List.copyOf(outer.scope().relations().keySet())), draft.freshName("a")),
                outer,
                List.of());
        List<Term> ours = draft.terms(left.fields());
        List<Term> theirs = draft.terms(right.fields());
        List<Term> integers =
                ours.stream().filter(term -> term.type() == Type.INTEGER).toList();
        List<Field> keys = right.fields().stream()
                .filter(field ->
                        field.facts().has(Trait.DISTINCT) && !field.facts().crossedWith(Trait.RELAYED))
                .toList();
        if (integers.isEmpty() || keys.isEmpty()) {
            return Optional.empty();
        }
        Expr on = new Expr.Call(
                draft.dialect().core("{0} " + dice.pick(List.of(">=", ">", "<=", "<")) + " {1}"),
                dice.pick(integers).expression(),
                dice.pick(keys).column());
        Term one = dice.pick(ours);
        Optional<Expr> equality = theirs.stream()
                .filter(term -> term.type() == one.type() && dice.chance(0.5))
                .findFirst()
                .map(other -> new Expr.Call(draft.dialect().core("{0} = {1}"), one.expression(), other.expression()));
        for (Expr more : Stream.concat(
                        equality.stream(), conditions.residual(ours, theirs).filter(any -> dice.chance(0.4)).stream())
                .toList()) {
            on = new Expr.Call(draft.dialect().core("{0} AND {1}"), on, more);
        }
        return Optional.of(new Source(
                new From.Join(
                        dice.chance(0.6) ? "ASOF JOIN" : "ASOF LEFT JOIN", left.from(), right.from(), Optional.of(on)),
                Lists.concat(left.fields(), right.fields())));
    }

    /** Some base table, outer-joined with x, whose columns then turn NULL. */
    Source withRelationOnTheInside(Place outer) {
        String base = dice.pick(outer.scope().relations().keySet().stream()
                .filter(name -> !name.equals(Referencing.RELATION))
                .toList());
        return join(
                "LEFT JOIN",
                source(new From.Named(base, draft.freshName("a")), outer, List.of()),
                relation(outer),
                outer);
    }

    private Source join(String kind, Source left, Source right, Place outer) {
        List<Field> fields = Lists.concat(left.fields(), right.fields());
        Place place = new Place(outer.scope().nested(fields), draft.terms(fields), outer.nesting() + 1);
        Optional<Expr> on = kind.equals("CROSS JOIN")
                ? Optional.empty()
                : Optional.of(conditions.link(draft.terms(left.fields()), draft.terms(right.fields()), place));
        From.Join join = new From.Join(kind, left.from(), right.from(), on);
        return new Source(join, join.onlyFilters() ? left.fields() : fields);
    }

    private Source table(Place outer, boolean readsRelation) {
        if (draft.wants(Construct.DERIVED, outer.nesting())) {
            Query query = queries.derived(new Place(outer.scope(), List.of(), outer.nesting() + 1), readsRelation);
            return source(new From.Derived(query, draft.freshName("a"), false), outer, List.of());
        }
        List<String> names = List.copyOf(outer.scope().relations().keySet());
        // The newest relation is x, or a CTE that is there to be read.
        String newest = names.get(names.size() - 1);
        String name = readsRelation || (draft.isReferencing() && dice.chance(0.4)) ? newest : dice.pick(names);
        return source(new From.Named(name, draft.freshName("a")), outer, List.of());
    }

    /** Just x. */
    Source relation(Place outer) {
        return source(new From.Named(Referencing.RELATION, draft.freshName("a")), outer, List.of());
    }

    private Source lateral(Source left, Place outer, boolean readsRelation) {
        Place place = new Place(outer.scope().nested(left.fields()), draft.terms(left.fields()), outer.nesting() + 1);
        return source(
                new From.Derived(queries.derived(place, readsRelation), draft.freshName("a"), true),
                outer,
                left.fields());
    }

    private static Source source(From from, Place outer, List<Field> before) {
        return new Source(from, new Analysis().fields(from, outer.scope(), before));
    }
}
