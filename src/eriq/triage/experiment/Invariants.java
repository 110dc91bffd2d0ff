package eriq.triage.experiment;

import eriq.db.Outcome;
import eriq.report.Evidence;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Grouping;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Query;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks each result against rules of SQL that hold whatever the right rows are. */
final class Invariants {
    private final Bench bench;
    private final Comparison comparison;

    private Invariants(Bench bench) {
        this.bench = bench;
        this.comparison = bench.comparison();
    }

    static List<Evidence.Testimony> run(Bench bench) {
        Invariants rules = new Invariants(bench);
        return bench.comparesRepresentations()
                ? Stream.of(rules.altered(), rules.repeated(), rules.invented())
                        .flatMap(Optional::stream)
                        .toList()
                : List.of();
    }

    /** DISTINCT and ORDER BY may not change which different rows there are. */
    private Optional<Evidence.Testimony> altered() {
        Optional<Query.Select> bare = plainReferencing()
                .filter(select -> select.ordering().limit().isEmpty()
                        && select.picking().distinctOn() == 0
                        && (select.distinct() || !select.ordering().keys().isEmpty()))
                .map(select -> select.withDistinct(false).withOrdering(Ordering.NONE));
        if (bare.isEmpty()
                || !(bench.runWith(bare.get().sql()) instanceof Outcome.Compared plain)
                || plain.comparison().groups().size() != 1) {
            return Optional.empty();
        }
        Rows right = plain.comparison().rows(plain.comparison().groups().get(0).get(0));
        return against(
                name -> !Set.copyOf(comparison.rows(name).lines()).equals(Set.copyOf(right.lines())),
                "Without Q's DISTINCT and ORDER BY, which change no value, all variants return "
                        + Testimonies.excerpt(right) + ".");
    }

    private Optional<Evidence.Testimony> repeated() {
        return plainReferencing()
                .filter(Query.Select::distinct)
                .flatMap(select -> against(
                        name -> Set.copyOf(comparison.rows(name).lines()).size()
                                < comparison.rows(name).size(),
                        "Q has DISTINCT, so no row may come twice."));
    }

    /** MIN and MAX return one of the values that they are given. */
    private Optional<Evidence.Testimony> invented() {
        return plainReferencing().stream()
                .flatMap(select ->
                        IntStream.range(0, select.outputs().size()).mapToObj(position -> invented(select, position)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private Optional<Evidence.Testimony> invented(Query.Select select, int position) {
        if (!(select.outputs().get(position).expression() instanceof Expr.Call call)
                || !call.routine().picksOneValue()) {
            return Optional.empty();
        }
        Query given = new Query.Select(
                false,
                List.of(new Output(call.arguments().get(0), "")),
                select.from(),
                select.where(),
                Grouping.NONE,
                Ordering.NONE);
        return bench.agreed(bench.tree().orElseThrow().withReferencing(given))
                .flatMap(values -> against(
                        name -> comparison.rows(name).list().stream()
                                .map(row -> row.get(position))
                                .anyMatch(value -> !value.equals(Value.NULL)
                                        && values.list().stream()
                                                .noneMatch(row -> row.get(0).matches(value))),
                        call.sql() + " must be one of its argument's values, which in all variants are "
                                + Testimonies.excerpt(values) + "."));
    }

    private Optional<Query.Select> plainReferencing() {
        return bench.tree()
                .map(Case::referencing)
                .filter(Query.Select.class::isInstance)
                .map(Query.Select.class::cast);
    }

    private Optional<Evidence.Testimony> against(Predicate<String> isWrong, String reason) {
        List<String> wrong =
                comparison.results().keySet().stream().filter(isWrong).toList();
        return wrong.isEmpty()
                ? Optional.empty()
                : Optional.of(new Evidence.Testimony(Evidence.Witness.RULE, reason, wrong));
    }
}
