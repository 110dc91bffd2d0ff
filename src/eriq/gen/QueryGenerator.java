package eriq.gen;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Scope;
import eriq.gen.sound.Trait;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Grouping;
import eriq.sql.Lists;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Picking;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds whole queries: SELECTs, set operations and CTEs. */
final class QueryGenerator {
    private final Draft draft;
    private final Dice dice;
    private final ExpressionGenerator expressions;
    private final ConditionGenerator conditions;
    private final FromGenerator sources;
    private final SummaryGenerator summaries;

    /**
     * What a query is to look like.
     *
     * @param models terms whose types the outputs follow; empty to leave them free
     * @param correlation the chance that it filters on a term of the enclosing query
     */
    private record Wish(List<String> names, List<Term> models, boolean readsRelation, double correlation) {}

    /** The rows are those that its WHERE can read, if it is a SELECT. */
    private record Built(Query query, List<Term> outputs, Place rows) {}

    QueryGenerator(Draft draft) {
        this.draft = draft;
        this.dice = draft.dice();
        this.expressions = new ExpressionGenerator(draft);
        this.conditions = new ConditionGenerator(draft, expressions, this);
        this.sources = new FromGenerator(draft, conditions, this);
        this.summaries = new SummaryGenerator(draft, expressions);
    }

    Query query(Scope scope, List<String> names) {
        Place top = new Place(scope, List.of(), 0);
        if (draft.wants(Construct.READING)) {
            return reading(top);
        }
        if (draft.wants(Construct.FILTER)) {
            return filter(top);
        }
        Optional<Query> pattern = pattern(top, names);
        if (pattern.isPresent()) {
            return pattern.get();
        }
        boolean recursive = draft.wants(Construct.RECURSION) && draft.dialect().supports("RECURSIVE");
        if (!recursive && !draft.wants(Construct.WITH)) {
            return compound(top, new Wish(names, List.of(), draft.isReferencing(), 0), true)
                    .query();
        }
        String name = draft.freshName("w");
        Place nested = new Place(scope, List.of(), 1);
        Query definition = recursive ? recursion(name, nested) : derived(nested, draft.isReferencing());
        Place inner = new Place(
                scope.withRelation(name, new Analysis().defined(new Query.With(name, definition, definition), scope)),
                List.of(),
                0);
        return new Query.With(
                name,
                definition,
                compound(inner, new Wish(names, List.of(), true, 0), true).query());
    }

    private Optional<Query> pattern(Place top, List<String> names) {
        PatternGenerator patterns = new PatternGenerator(draft, expressions, conditions);
        if (!dice.chance(draft.isReferencing() ? 0.025 : 0.06)) {
            return Optional.empty();
        }
        return draft.isReferencing()
                ? Optional.of(patterns.counted((Query.Select)
                        select(top, new Wish(names, List.of(), true, 0)).query()))
                : patterns.topRows(top.scope(), names);
    }

    /** Cheap, and dense in conversions. DISTINCT sends the results through a work table, whose columns may be too narrow. */
    private Query reading(Place top) {
        FromGenerator.Source source = sources.relation(top);
        Place rows = inside(top, source);
        List<Term> readings = Stream.generate(
                        () -> draft.sound(rows, () -> expressions.reading(rows), () -> expressions.leaf(rows)))
                .limit(dice.between(3, 7))
                .toList();
        return new Query.Select(outputs(names(readings.size()), readings), source.from())
                .withDistinct(dice.chance(0.5));
    }

    /** The condition that servers are most ready to push into I. Whichever column that spoils, it is returned. */
    private Query filter(Place top) {
        FromGenerator.Source source = sources.relation(top);
        return whole(source).withWhere(Optional.of(conditions.againstSample(inside(top, source))));
    }

    /** Returns the columns of x. */
    private Query.Select whole(FromGenerator.Source source) {
        List<Term> shown = source.fields().stream()
                .filter(field -> field.facts().crossedWith(Trait.RELAYED))
                .map(field -> field.facts().type() == Type.BIT
                        ? new Term(Expr.ONE, Type.INTEGER)
                        : new Term(field.column(), field.facts().type()))
                .toList();
        return new Query.Select(outputs(names(shown.size()), shown), source.from());
    }

    /** A Q that brings I's expressions into the context. */
    Query in(Sweep.Context context, Scope scope) {
        Place top = new Place(scope, List.of(), 0);
        return switch (context) {
            case OUTER_JOIN -> whole(sources.withRelationOnTheInside(top));
            case WORK_TABLE -> whole(sources.relation(top)).withDistinct(true);
            case CONDITION -> filter(top);
        };
    }

    /** Repeats the rows of a SELECT a few times, with a counter in front. */
    private Query recursion(String name, Place outer) {
        List<String> names = names(dice.between(2, 3));
        Query.Select rows = (Query.Select) select(outer, new Wish(names.subList(1, names.size()), List.of(), false, 0))
                .query();
        String alias = draft.freshName("a");
        Expr counter = new Expr.Column(alias, names.get(0));
        List<Output> step = Lists.replace(
                names.stream()
                        .map(column -> new Output(new Expr.Column(alias, column), ""))
                        .toList(),
                0,
                new Output(new Expr.Call(draft.dialect().core("{0} + {1}"), counter, Expr.ONE), ""));
        Expr bound = new Expr.Call(
                draft.dialect().core("{0} < {1}"),
                counter,
                new Expr.Literal(String.valueOf(dice.between(2, 3)), Type.INTEGER));
        return new Query.SetOperation(
                "UNION ALL",
                rows.withOutputs(Lists.concat(List.of(new Output(Expr.ONE, names.get(0))), rows.outputs())),
                new Query.Select(step, new From.Named(name, alias)).withWhere(Optional.of(bound)),
                Ordering.NONE);
    }

    Query derived(Place outer, boolean readsRelation) {
        return compound(outer, new Wish(names(dice.between(1, 3)), List.of(), readsRelation, 0.8), true)
                .query();
    }

    /** A subquery of IN or EXISTS, with one output per model. */
    Query subquery(Place place, List<Term> models, boolean readsRelation, double correlation) {
        Place outer = new Place(place.scope(), place.terms(), place.nesting() + 1);
        return compound(outer, new Wish(names(models.size()), models, readsRelation, correlation), false)
                .query();
    }

    /** A query of one column and at most one row. */
    Query singleValue(Place place, boolean readsRelation) {
        Place outer = new Place(place.scope(), place.terms(), place.nesting() + 1);
        FromGenerator.Source source = sources.from(outer, readsRelation);
        Place rows = inside(outer, source);
        boolean aggregated = dice.chance(0.6);
        Term value = aggregated ? summaries.aggregate(rows) : output(rows);
        List<Output> outputs = outputs(names(1), List.of(value));
        return new Query.Select(outputs, source.from())
                .withWhere(where(outer, rows, 0.6))
                .withOrdering(aggregated ? Ordering.NONE : summaries.firstRow(outputs));
    }

    private List<String> names(int count) {
        return Stream.generate(() -> draft.freshName("e")).limit(count).toList();
    }

    private Built compound(Place outer, Wish wish, boolean mayLimit) {
        Built left = select(outer, wish);
        Query query = left.query();
        for (int branches = 1; branches < 3 && draft.wants(Construct.SET_OPERATION, outer.nesting()); branches++) {
            String operator = dice.pick(Stream.of(
                            "UNION",
                            "UNION",
                            "UNION",
                            "UNION ALL",
                            "UNION ALL",
                            "UNION ALL",
                            "UNION ALL",
                            "INTERSECT",
                            "EXCEPT",
                            "INTERSECT ALL",
                            "EXCEPT ALL")
                    .filter(candidate -> candidate.startsWith("UNION")
                            || (draft.dialect().supports(candidate)
                                    && (candidate.startsWith("EXCEPT") || dice.chance(0.5))))
                    .toList());
            if (operator.startsWith("INTERSECT")
                    && branches > 1
                    && !draft.dialect().supports("NESTED SET")) {
                break;
            }
            query = new Query.SetOperation(operator, query, branch(outer, wish, left), Ordering.NONE);
        }
        if (query instanceof Query.Select select
                && !select.distinct()
                && draft.dialect().supports("DISTINCT ON")
                && dice.chance(0.04)) {
            return new Built(
                    select.withOrdering(summaries.totalOrder(select.outputs()))
                            .withPicking(new Picking(select.picking().qualify(), 1)),
                    left.outputs(),
                    left.rows());
        }
        // Sorting meets most logic where the rows pass through a work table anyway.
        boolean deduplicated = query instanceof Query.Select select
                && (select.distinct() || !select.grouping().keys().isEmpty());
        if (!draft.wants(Construct.ORDER_BY, outer.nesting())
                && !(deduplicated && dice.chance(draft.isReferencing() ? 0.25 : 0.4))) {
            return new Built(query, left.outputs(), left.rows());
        }
        Ordering ordering = summaries.ordering(query.outputs(), mayLimit);
        return new Built(
                query instanceof Query.SetOperation operation
                        ? new Query.SetOperation(operation.operator(), operation.left(), operation.right(), ordering)
                        : ((Query.Select) query).withOrdering(ordering),
                left.outputs(),
                left.rows());
    }

    /** A further branch; a copy of the first keeps its exact types and gives INTERSECT and EXCEPT common rows. */
    private Query branch(Place outer, Wish wish, Built first) {
        if (dice.chance(0.3)) {
            Query.Select copy = (Query.Select) first.query();
            // Branches that share their tables and differ in one clause are what an optimizer may take for one.
            return dice.chance(0.5) ? copy : copy.withWhere(Optional.of(conditions.condition(first.rows())));
        }
        if (dice.chance(0.06)
                && first.outputs().stream()
                        .noneMatch(output ->
                                draft.dialect().constants(output.type()).isEmpty())) {
            return new Query.Select(
                    false,
                    outputs(
                            wish.names(),
                            first.outputs().stream()
                                    .map(output -> expressions.constant(output.type()))
                                    .toList()),
                    Optional.empty(),
                    Optional.empty(),
                    Grouping.NONE,
                    Ordering.NONE);
        }
        return select(
                        outer,
                        new Wish(
                                wish.names(),
                                first.outputs(),
                                wish.readsRelation() && dice.chance(0.5),
                                wish.correlation()))
                .query();
    }

    private Built select(Place outer, Wish wish) {
        boolean inSubqueryOnly =
                wish.readsRelation() && outer.nesting() == 0 && draft.wants(Construct.SUBQUERY) && dice.chance(0.5);
        FromGenerator.Source source = sources.from(outer, wish.readsRelation() && !inSubqueryOnly);
        Place rows = inside(outer, source);
        Optional<Expr> where = inSubqueryOnly
                ? Optional.of(conditions.subqueryTest(rows, true).expression())
                : where(outer, rows, wish.correlation());
        Place results = outer.terms().isEmpty() || !dice.chance(0.2)
                ? rows
                : rows.withTerms(Lists.concat(rows.terms(), dice.some(outer.terms(), 2)));
        Grouping grouping = Grouping.NONE;
        List<Term> preferred = new ArrayList<>();
        if (draft.wants(Construct.GROUPING, outer.nesting())) {
            List<Term> keys = groupKeys(rows);
            List<Term> aggregates = Stream.generate(() -> summaries.aggregate(rows))
                    .limit(dice.between(1, 2))
                    .toList();
            // Only a column key can be built upon; servers match other keys against whole outputs.
            results = rows.withTerms(Lists.concat(
                    keys.stream()
                            .filter(key -> key.expression() instanceof Expr.Column)
                            .toList(),
                    aggregates));
            Optional<Expr> having =
                    dice.chance(0.18) ? Optional.of(conditions.condition(flat(results))) : Optional.empty();
            grouping = new Grouping(
                    inSets(keys.stream().map(Term::expression).toList()),
                    draft.dialect().supports("ROLLUP") && dice.chance(0.14),
                    having);
            preferred.addAll(dice.some(Lists.concat(keys, aggregates), 4));
            if (grouping.hasSets()
                    && keys.get(0).expression() instanceof Expr.Column key
                    && draft.dialect().supports("GROUPING")
                    && dice.chance(0.4)) {
                preferred.add(0, new Term(new Expr.Call(draft.dialect().core("GROUPING({0})"), key), Type.INTEGER));
            }
            results = flat(results);
        }
        Optional<Expr> qualify = Optional.empty();
        if (draft.wants(Construct.WINDOW, outer.nesting())) {
            results = flat(results.withTerms(dice.some(results.terms(), dice.between(1, 3))));
            Term window = summaries.window(results);
            results = results.withTerms(Lists.append(results.terms(), window));
            preferred.add(0, window);
            if (dice.chance(0.25)) {
                preferred.add(
                        1,
                        summaries.window(results.withTerms(
                                results.terms().subList(0, results.terms().size() - 1))));
            }
            if (draft.dialect().supports("QUALIFY") && dice.chance(0.4)) {
                qualify = Optional.of(conditions.condition(results.withTerms(List.of(window))));
            }
        }
        List<Term> outputs = outputs(results, wish, preferred);
        Query.Select select = new Query.Select(
                draft.wants(Construct.DISTINCT, outer.nesting()),
                outputs(wish.names(), outputs),
                Optional.of(source.from()),
                where,
                grouping,
                Ordering.NONE,
                new Picking(qualify, 0));
        return new Built(select, outputs, rows);
    }

    /** The keys as they are or, now and then, in grouping sets. */
    private List<Expr> inSets(List<Expr> keys) {
        List<Routine> fitting = draft.mix().repertoire().groupings().stream()
                .filter(routine -> routine.parameters().size() == keys.size())
                .toList();
        return fitting.isEmpty() || !dice.chance(0.25) ? keys : List.of(new Expr.Call(dice.pick(fitting), keys));
    }

    /** A place without subqueries, whose aggregates and windows would belong to another query. */
    private static Place flat(Place place) {
        return new Place(place.scope(), place.terms(), Integer.MAX_VALUE / 2);
    }

    private Place inside(Place outer, FromGenerator.Source source) {
        return new Place(outer.scope().nested(source.fields()), draft.terms(source.fields()), outer.nesting());
    }

    private Optional<Expr> where(Place outer, Place rows, double correlation) {
        if (!outer.terms().isEmpty() && dice.chance(correlation)) {
            return Optional.of(conditions.link(
                    outer.terms(), rows.terms(), rows.withTerms(Lists.concat(rows.terms(), outer.terms()))));
        }
        return draft.wants(Construct.WHERE) ? Optional.of(conditions.condition(rows)) : Optional.empty();
    }

    private List<Term> groupKeys(Place rows) {
        return Stream.generate(
                        () -> draft.sound(rows, () -> expressions.value(rows, 0.75), () -> expressions.leaf(rows)))
                .limit(dice.pick(List.of(0, 0, 1, 1, 1, 1, 1, 2, 2, 3)))
                .distinct()
                .toList();
    }

    private List<Term> outputs(Place place, Wish wish, List<Term> preferred) {
        List<Term> outputs = new ArrayList<>();
        for (int i = 0; i < wish.names().size(); i++) {
            if (!wish.models().isEmpty()) {
                Term model = wish.models().get(i);
                outputs.add(
                        draft.sound(place, () -> following(model, place), () -> expressions.constant(model.type())));
            } else if (i < preferred.size() && dice.chance(0.75)) {
                outputs.add(preferred.get(i));
            } else {
                outputs.add(output(place));
            }
        }
        return outputs;
    }

    private Term following(Term model, Place place) {
        boolean free = !model.type().isInconvertible() && draft.wants(Construct.CONVERSION);
        return free ? expressions.value(place, 0.6) : expressions.ofType(List.of(model.type()), place, 0.9);
    }

    private Term output(Place place) {
        return draft.sound(
                place,
                () -> {
                    if (draft.wants(Construct.CONSTANT)) {
                        return dice.chance(0.8)
                                ? expressions.constant()
                                : expressions.around(expressions.constant(), place.withTerms(List.of()), 1);
                    }
                    if (draft.wants(Construct.SUBQUERY, place.nesting()) && dice.chance(0.6)) {
                        return dice.chance(0.7)
                                ? conditions.scalarSubquery(place, false)
                                : conditions.subqueryTest(place, false);
                    }
                    return expressions.value(place, 0.33);
                },
                () -> expressions.leaf(place));
    }

    private static List<Output> outputs(List<String> names, List<Term> terms) {
        return IntStream.range(0, names.size())
                .mapToObj(i -> new Output(terms.get(i).expression(), names.get(i)))
                .toList();
    }
}
