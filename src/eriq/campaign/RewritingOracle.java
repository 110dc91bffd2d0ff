package eriq.campaign;

import eriq.gen.Dice;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.Soundness;
import eriq.gen.sound.Volatility;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Ordering;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.variant.Subject;
import eriq.variant.Variant;
import eriq.variant.View;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An oracle that compares Q with an equivalent rewriting of it, both reading x as a view. */
public abstract class RewritingOracle implements Oracle {
    /** How many generated queries one case may go through to find a suitable one. */
    private static final int CANDIDATES = 1_000;

    /** The queries that must agree, by variant; none if Q has another shape. */
    protected abstract Map<String, Query> rewritings(Query.Select query, Dialect dialect);

    /** The generated query made into one of this oracle's shapes, as far as that is simple. */
    protected abstract Query.Select shaped(Query.Select generated, Dialect dialect, Dice dice);

    @Override
    public final Case generate(Generator.Intermediate intermediate, int number, Dialect dialect) {
        Case test = intermediate.selectingAll();
        if (isAmbiguous(test)) {
            return test;
        }
        for (int i = 0; i < CANDIDATES && queries(test, dialect).isEmpty(); i++) {
            int candidate = number * CANDIDATES + i;
            test = intermediate.referencing(candidate);
            if (test.referencing() instanceof Query.Select select
                    && (select.where().isPresent() || select.grouping().having().isPresent())) {
                test = test.withReferencing(shaped(
                        select.withOrdering(Ordering.NONE),
                        dialect,
                        new Dice(select.sql().hashCode())));
            }
        }
        return test;
    }

    /** A rewriting that breaks a soundness rule could differ legitimately, so the case is then left alone. */
    private Map<String, Query> queries(Case test, Dialect dialect) {
        if (!(test.referencing() instanceof Query.Select select)
                || select.from().isEmpty()
                || select.ordering().limit().isPresent()) {
            return Map.of();
        }
        Map<String, Query> queries = rewritings(select.withOrdering(Ordering.NONE), dialect);
        boolean sound = Soundness.analyze(test).isSound()
                && queries.values().stream()
                        .allMatch(query ->
                                Soundness.analyze(test.withReferencing(query)).isSound());
        return sound && !isAmbiguous(test) ? queries : Map.of();
    }

    /** With equal strings in the data, two queries that pick among equals may keep different spellings. */
    private static boolean isAmbiguous(Case test) {
        return BaseColumns.hasTwinSpellings(test.database())
                && (Volatility.picksAmongEquals(Lexer.STANDARD.code(test.intermediate()
                                        .sql() + " " + test.referencing().sql()))
                        || test.all(Expr.Call.class).stream()
                                .anyMatch(call -> call.routine().has(Routine.Flag.PICKS)));
    }

    @Override
    public final List<Variant> variants(Case test, Target target) {
        String intermediate = test.intermediate().sql();
        return queries(test, target.dialect()).entrySet().stream()
                .map(query -> {
                    Variant onView = new View()
                            .variant(new Subject(
                                    intermediate,
                                    new Referencing(query.getValue().sql(), target.lexer())));
                    return new Variant(query.getKey(), onView.fixtures(), onView.query());
                })
                .toList();
    }

    @Override
    public final List<Variant> variants(CaseFile file, Target target) {
        return target.dialect()
                .parser()
                .tryParse(file)
                .map(test -> variants(test, target))
                .orElse(List.of());
    }

    /** Two named queries, in this order. */
    protected static Map<String, Query> pair(String firstName, Query first, String secondName, Query second) {
        Map<String, Query> pair = new LinkedHashMap<>(Map.of(firstName, first));
        pair.put(secondName, second);
        return pair;
    }
}
