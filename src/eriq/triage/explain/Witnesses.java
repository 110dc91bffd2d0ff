package eriq.triage.explain;

import eriq.db.Outcome;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Scope;
import eriq.gen.sound.Soundness;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Grouping;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.variant.Representation;
import eriq.variant.Variant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says which variants are probably wrong, from I on its own, the other representations and the optimizer switches. */
final class Witnesses {
    private static final String ALONE = "I on its own";

    /** The variants that are probably wrong, and why; none if the witnesses do not settle it. */
    record Verdict(List<String> wrong, String reason) {}

    private final Bench bench;
    private final Comparison comparison;

    Witnesses(Bench bench) {
        this.bench = bench;
        this.comparison = bench.comparison();
    }

    /** The cures map each switch under which the variants agree to the rows that they then return. */
    Verdict verdict(Map<String, Rows> cures) {
        boolean representations = bench.comparesRepresentations();
        Optional<Verdict> direct =
                representations ? misread().or(this::altered).or(this::repeated).or(this::invented) : Optional.empty();
        return direct.or(() -> switched(cures))
                .or(() -> representations ? outvoted() : Optional.empty())
                .orElseGet(
                        () -> new Verdict(
                                List.of(),
                                "Neither I on its own, another representation nor an optimizer switch shows which result is right."));
    }

    /** A representation that does not even hold the rows of I. */
    private Optional<Verdict> misread() {
        Optional<Rows> alone =
                bench.rows(new Variant(ALONE, List.of(), bench.file().intermediate()));
        if (alone.isEmpty() || !(bench.runWith("SELECT * FROM x") instanceof Outcome.Compared read)) {
            return Optional.empty();
        }
        return against(
                name -> !read.comparison().rows(name).matches(alone.get()),
                "Reading all of x gives other rows than I on its own, which returns " + excerpt(alone.get()) + ".");
    }

    /** DISTINCT and ORDER BY may not change which different rows there are. */
    private Optional<Verdict> altered() {
        Optional<Query.Select> bare = plainReferencing()
                .filter(select -> select.ordering().limit().isEmpty()
                        && (select.distinct() || !select.ordering().keys().isEmpty()))
                .map(select -> select.withDistinct(false).withOrdering(Ordering.NONE));
        if (bare.isEmpty()
                || !(bench.runWith(bare.get().sql()) instanceof Outcome.Compared plain)
                || !plain.comparison().isConsistent()) {
            return Optional.empty();
        }
        Rows right = plain.comparison().rows(plain.comparison().groups().get(0).get(0));
        return against(
                name -> !Set.copyOf(comparison.rows(name).lines()).equals(Set.copyOf(right.lines())),
                "Without Q's DISTINCT and ORDER BY, which change no value, all variants return " + excerpt(right)
                        + ".");
    }

    private Optional<Verdict> repeated() {
        return plainReferencing()
                .filter(Query.Select::distinct)
                .flatMap(select -> against(
                        name -> Set.copyOf(comparison.rows(name).lines()).size()
                                < comparison.rows(name).size(),
                        "Q has DISTINCT, so no row may come twice."));
    }

    /** MIN and MAX return one of the values that they are given. */
    private Optional<Verdict> invented() {
        return plainReferencing().stream()
                .flatMap(select ->
                        IntStream.range(0, select.outputs().size()).mapToObj(position -> invented(select, position)))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private Optional<Verdict> invented(Query.Select select, int position) {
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
                                + excerpt(values) + "."));
    }

    private Optional<Query.Select> plainReferencing() {
        return bench.tree()
                .map(Case::referencing)
                .filter(Query.Select.class::isInstance)
                .map(Query.Select.class::cast);
    }

    /** A witness that speaks against all variants, or none, settles nothing. */
    private Optional<Verdict> against(Predicate<String> isWrong, String reason) {
        List<String> wrong =
                comparison.results().keySet().stream().filter(isWrong).toList();
        return wrong.isEmpty() || wrong.size() == comparison.results().size()
                ? Optional.empty()
                : Optional.of(new Verdict(wrong, reason));
    }

    /** The stored copy has lost a column's JSON type, and gives what all variants give if I returns plain text instead. */
    Optional<Verdict> retyped() {
        List<String> wrong = agreeingWith(bench.stored().name());
        Optional<Routine> asText = bench.target().dialect().find("CONCAT({0})");
        if (wrong.isEmpty() || asText.isEmpty() || bench.tree().isEmpty() || storesJson()) {
            return Optional.empty();
        }
        Case test = bench.tree().get();
        Analysis types = Soundness.analyze(test);
        Query untyped = Rewriting.outputs(
                test.intermediate(),
                (i, output) -> types.typeOf(output) == Type.JSON ? new Expr.Call(asText.get(), output) : output);
        boolean returnsJson = new Analysis()
                .relation(test.intermediate(), Scope.of(test.database())).stream()
                        .anyMatch(column -> column.facts().type() == Type.JSON);
        boolean explains = returnsJson
                && bench.agreed(test.withIntermediate(untyped))
                        .filter(comparison.rows(wrong.get(0))::matches)
                        .isPresent();
        return explains
                ? Optional.of(new Verdict(
                        wrong,
                        "I returns JSON, but it is stored as text: with the column turned into text, all variants return "
                                + excerpt(comparison.rows(wrong.get(0))) + "."))
                : Optional.empty();
    }

    private boolean storesJson() {
        return bench.storedColumns().stream().anyMatch(column -> column.matches("(?i)\\S+ jsonb?( .*)?"));
    }

    private Optional<Verdict> switched(Map<String, Rows> cures) {
        List<List<String>> losers =
                cures.values().stream().map(this::differingFrom).distinct().toList();
        if (losers.size() != 1 || losers.get(0).size() == comparison.results().size()) {
            return Optional.empty();
        }
        return Optional.of(new Verdict(
                losers.get(0),
                "An optimisation must not change a result, but with "
                        + cures.keySet().iterator().next() + " all variants return "
                        + excerpt(cures.values().iterator().next()) + "."));
    }

    /** The stored copy holds the rows of I, so it is believed if a representation that stores nothing agrees with it. */
    private Optional<Verdict> outvoted() {
        Map<String, Rows> results = new LinkedHashMap<>(comparison.results());
        for (Representation witness : bench.target().witnesses()) {
            if (!results.containsKey(witness.name())) {
                bench.rows(witness.variant(bench.subject())).ifPresent(rows -> results.put(witness.name(), rows));
            }
        }
        Rows stored = results.get(bench.stored().name());
        if (stored == null) {
            return Optional.empty();
        }
        List<String> seconders = bench.target().witnesses().stream()
                .filter(witness -> !witness.storesRows()
                        && Optional.ofNullable(results.get(witness.name()))
                                .filter(stored::matches)
                                .isPresent())
                .map(Representation::name)
                .toList();
        List<String> wrong = differingFrom(stored);
        return seconders.isEmpty() || wrong.size() == comparison.results().size()
                ? Optional.empty()
                : Optional.of(new Verdict(
                        wrong,
                        "A stored copy of I's rows gives " + excerpt(stored) + ", and so does "
                                + String.join(", ", seconders) + "."));
    }

    private List<String> agreeingWith(String variant) {
        return comparison.groups().stream()
                .filter(group -> group.contains(variant))
                .findFirst()
                .orElse(List.of());
    }

    private List<String> differingFrom(Rows right) {
        return comparison.results().keySet().stream()
                .filter(name -> !comparison.rows(name).matches(right))
                .toList();
    }

    private static String excerpt(Rows rows) {
        return rows.size() == 0
                ? "no rows"
                : rows.lines().stream().sorted().limit(4).collect(Collectors.joining(", "))
                        + (rows.size() > 4 ? " and more" : "");
    }
}
