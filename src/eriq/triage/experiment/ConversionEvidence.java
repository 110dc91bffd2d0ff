package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.db.Outcome;
import eriq.db.Session;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Output;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Type;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Evidence that the variants differ only in what they put for a value that cannot be converted. No rule keeps such
 * values out, because conversions are where the bugs are. So the server must show that there was one, and the variants
 * must agree once values that can be converted stand in its place. One result must also turn into the other when NULL,
 * zero or a bound is put there.
 */
final class ConversionEvidence {
    private static final List<Expr> STAND_INS = List.of(Expr.NULL, new Expr.Literal("0", Type.INTEGER), Expr.ONE);
    private static final List<Expr> BOUNDS = Stream.of(
                    "NULL",
                    "0",
                    "1",
                    "-1",
                    "'0000-00-00'",
                    "'0000-00-00 00:00:00'",
                    "'00:00:00'",
                    "'838:59:59'",
                    String.valueOf(Long.MAX_VALUE),
                    String.valueOf(Long.MIN_VALUE),
                    Long.toUnsignedString(-1),
                    "9".repeat(65),
                    "1.7976931348623157e308")
            .<Expr>map(text -> new Expr.Literal(text, Type.UNKNOWN))
            .toList();
    private static final Pattern INCOMPLETE_DATE = Pattern.compile("\\d{4}-(00-\\d\\d|\\d\\d-00)");

    private final Bench bench;
    private final Case test;
    private final Analysis types;
    private final Conversions conversions;
    private final List<Diagnosis.Observation> observed;
    private boolean experimentFailed;

    private interface Leniency {
        Optional<Introspection.Switch> of(Session session) throws SQLException;
    }

    ConversionEvidence(Bench bench, Case test, List<Diagnosis.Observation> observed) {
        this.bench = bench;
        this.test = test;
        this.types = Soundness.analyze(test);
        this.observed = observed;
        this.conversions = new Conversions(test);
    }

    Optional<Explanation> find(Collection<String> cures) {
        return impossible(cures)
                .or(() -> impossibleWithoutStrictMode(cures))
                .map(
                        found -> Legitimacy.explanation(
                                Hazard.IMPOSSIBLE_CONVERSION,
                                found
                                        + ". The variants agree with a valid value in its place, and NULL, zero or a bound there turns one result into the other."))
                .or(this::unsupported);
    }

    private Optional<String> impossible(Collection<String> cures) {
        return nonDate().or(() -> overflow(cures));
    }

    /** Strict mode may refuse to store what an experiment computes. The case itself must differ without it too. */
    private Optional<String> impossibleWithoutStrictMode(Collection<String> cures) {
        return experimentFailed
                ? under(
                        bench.introspection()::storingDespiteWarnings,
                        name -> bench.compare(test)
                                .filter(control -> !control.isConsistent())
                                .flatMap(control -> impossible(cures)))
                : Optional.empty();
    }

    private Optional<String> nonDate() {
        if (!agreeAfter(conversions::date)) {
            return Optional.empty();
        }
        Predicate<String> isNonDate = bench.introspection()::isNonDate;

        return warning(isNonDate)
                .filter(found -> observed.stream()
                        .allMatch(variant -> variant.warnings().stream().anyMatch(isNonDate)))
                .map(found -> "Every variant warns of a value that is no date or time (" + found + ")")
                .or(this::rejectedZeroDate)
                .filter(found -> differsAlone(call -> conversions.converts(conversions::date, call)))
                .or(() -> incompleteDate().filter(found -> differsAlone(this::readsDate)))
                .filter(found -> isPredicted(conversions::date));
    }

    /** An index or a pushed-down condition that trips over a large number has no such excuse. */
    private Optional<String> overflow(Collection<String> cures) {
        if (!cures.stream().allMatch(bench.introspection()::onlyStores)) {
            return Optional.empty();
        }
        return warning(bench.introspection()::isOverflow)
                .filter(found -> agreeAfter(conversions::number) && isPredicted(conversions::number))
                .or(() -> warning(bench.introspection()::isSignedOverflow)
                        .filter(found -> agreeAfter(conversions::count) && isPredicted(conversions::count)))
                .map(found -> "No number of the wanted type can hold the value (" + found + ")");
    }

    private Optional<Explanation> unsupported() {
        return warning(bench.introspection()::isUnsupportedJson)
                .filter(found -> bench.target()
                        .dialect()
                        .find("CONCAT({0})")
                        .flatMap(asText -> bench.agreed(Rewriting.expressions(
                                test,
                                value -> types.typeOf(value) == Type.JSON
                                        ? Optional.of(new Expr.Call(asText, value))
                                        : Optional.empty())))
                        .filter(rows ->
                                bench.comparison().results().values().stream().anyMatch(rows::matches))
                        .isPresent())
                .map(found -> Legitimacy.explanation(
                        Hazard.UNSUPPORTED,
                        "The server says so (" + found
                                + "), and with text in the place of JSON the variants agree on one of these results."));
    }

    private Optional<String> warning(Predicate<String> wanted) {
        return observed.stream()
                .flatMap(variant -> variant.warnings().stream())
                .filter(wanted)
                .findFirst();
    }

    /** A lenient server makes one without a warning, and then takes it for NULL wherever it wants a whole date. */
    private Optional<String> incompleteDate() {
        Stream<String> made = Rewriting.product(test.referencing()).stream()
                .flatMap(tables -> test.referencing().all(Expr.Call.class).stream()
                        .filter(call -> call.routine().makesDateOf(conversions.argumentTypes(call)))
                        .map(call -> new Query.Select(List.of(new Output(call, "")), tables).sql()));
        Stream<Comparison> probes = Stream.concat(Stream.of("SELECT * FROM x"), made)
                .map(bench::runWith)
                .flatMap(outcome -> outcome instanceof Outcome.Compared compared
                        ? Stream.of(compared.comparison())
                        : Stream.empty());
        return Stream.concat(Stream.of(bench.comparison()), probes)
                .flatMap(comparison -> comparison.results().values().stream())
                .flatMap(rows -> rows.lines().stream())
                .flatMap(line -> INCOMPLETE_DATE.matcher(line).results())
                .map(MatchResult::group)
                .findFirst()
                .map(date -> "A conversion gives " + date + ", which is no date");
    }

    private Optional<String> rejectedZeroDate() {
        return under(
                bench.introspection()::acceptingZeroDates,
                name -> Optional.of("The difference needs " + name + ", so a conversion gives a zero date")
                        .filter(found -> agreeOn(test)));
    }

    /** Runs an experiment, which is given the name of what the session does without. */
    private Optional<String> under(Leniency leniency, Function<String, Optional<String>> experiment) {
        try {
            Optional<Introspection.Switch> lenient = leniency.of(bench.session());
            if (lenient.isEmpty()) {
                return Optional.empty();
            }
            bench.session().execute(lenient.get().statement());
            bench.workbench().dropFixtures();
            Optional<String> found = experiment.apply(lenient.get().name());
            bench.session().execute(lenient.get().undo());
            bench.workbench().dropFixtures();
            return found;
        } catch (SQLException cannotSwitch) {
            return Optional.empty();
        }
    }

    private boolean readsDate(Expr.Call call) {
        return conversions.converts(conversions::date, call)
                || call.routine().parameters().stream()
                        .anyMatch(parameter -> parameter.use() == Parameter.Use.TEMPORAL
                                || parameter.use().isCompared());
    }

    /** Where all variants convert alike, it is a bug that they then make different things of that. */
    private boolean differsAlone(Predicate<Expr.Call> converts) {
        Stream<String> probes = Rewriting.product(test.referencing()).stream()
                .flatMap(tables -> test.referencing().all(Expr.Call.class).stream()
                        .filter(converts)
                        .flatMap(call -> Stream.concat(
                                Stream.of(new Query.Select(List.of(new Output(call, "")), tables)),
                                Stream.of(new Query.Select(List.of(new Output(Expr.ONE, "")), tables)
                                                .withWhere(Optional.of(call)))
                                        .filter(any -> call.routine().type() == Type.BOOLEAN))))
                .map(Query::sql);
        // A probe that cannot run clears nothing.
        return Stream.concat(Stream.of("SELECT * FROM x"), probes)
                .map(bench::runWith)
                .anyMatch(outcome -> outcome.isInconsistent() || outcome instanceof Outcome.Failed);
    }

    /** Whether one variant's rows turn into each other's with some bound in the place of what is converted, or of what that gives. */
    private boolean isPredicted(Conversions.Repair repair) {
        List<Rows> missing = bench.comparison().groups().stream()
                .map(group -> bench.comparison().rows(group.get(0)))
                .collect(Collectors.toCollection(ArrayList::new));
        for (Expr bound : BOUNDS) {
            for (Case reading :
                    List.of(conversions.withResults(repair, bound), conversions.withArguments(repair, bound))) {
                if (missing.size() > 1) {
                    bench.rowsOfFirstVariant(reading).ifPresent(rows -> missing.removeIf(rows::matches));
                }
            }
        }
        return missing.size() <= 1;
    }

    private boolean agreeAfter(Conversions.Repair repair) {
        Case repaired = conversions.after(repair);
        return !repaired.equals(test) && agreeOn(repaired) && !isIrrelevant(repair, repaired);
    }

    /** What the conversions give is not the cause if Q returns the same whatever they give, or differs without them too. */
    private boolean isIrrelevant(Conversions.Repair repair, Case repaired) {
        List<Comparison> outcomes = STAND_INS.stream()
                .flatMap(standIn -> bench.compare(conversions.withResults(repair, standIn)).stream())
                .toList();
        Optional<Rows> valid = bench.agreed(repaired);
        // A bare NULL has lost the conversion's type, which a bug may need.
        boolean differsOnNull = bench.compare(conversions.withArguments(repair, Expr.NULL))
                .filter(results -> !results.isConsistent())
                .isPresent();
        return differsOnNull
                || !outcomes.stream().allMatch(Comparison::isConsistent)
                || (outcomes.size() == STAND_INS.size() && returnsOtherRows(repair, outcomes))
                || (outcomes.size() == STAND_INS.size()
                        && outcomes.stream()
                                .flatMap(outcome -> outcome.results().values().stream())
                                .allMatch(rows -> valid.filter(rows::matches).isPresent()));
    }

    /** A conversion that only filters decides which rows come back. It cannot change what is in them. */
    private boolean returnsOtherRows(Conversions.Repair repair, List<Comparison> outcomes) {
        Case replaced = conversions.withResults(repair, Expr.NULL);
        boolean onlyFilters = test.referencing() instanceof Query.Select select
                && select.all(From.class).size() == 1
                && select.outputs().stream().allMatch(output -> output.expression() instanceof Expr.Column)
                && replaced.intermediate().equals(test.intermediate());
        Set<String> possible = outcomes.stream()
                .flatMap(outcome -> outcome.results().values().stream())
                .flatMap(rows -> rows.lines().stream())
                .collect(Collectors.toSet());
        return onlyFilters
                && !possible.isEmpty()
                && !bench.comparison().results().values().stream().allMatch(rows -> possible.containsAll(rows.lines()));
    }

    private boolean agreeOn(Case experiment) {
        Optional<Comparison> results = bench.compare(experiment);
        experimentFailed |= results.isEmpty();
        return results.filter(Comparison::isConsistent).isPresent();
    }
}
