package eriq.triage.explain;

import eriq.db.Introspection;
import eriq.db.Outcome;
import eriq.db.Session;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.result.Comparison;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Output;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Type;
import eriq.triage.reduce.Plainness;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evidence that the variants differ only in what they put for a value that cannot be converted. No rule keeps such
 * values out, because conversions are where the bugs are. So the server must show that there was one, and the variants
 * must agree once values that can be converted stand in its place.
 */
final class ConversionEvidence {
    private static final Expr TIME_AS_TEXT = new Expr.Literal("'10:11:12'", Type.TEXT);
    private static final Pattern INCOMPLETE_DATE = Pattern.compile("\\d{4}-(00-\\d\\d|\\d\\d-00)");

    private final Bench bench;
    private final Case test;
    private final Analysis types;
    private final List<Diagnosis.Observation> observed;
    private boolean experimentFailed;

    private interface Leniency {
        Optional<Introspection.Switch> of(Session session) throws SQLException;
    }

    /** What takes the place of an argument, if it is one that the server must convert. */
    private interface Repair {
        Optional<Expr> of(Expr.Call call, int position);
    }

    ConversionEvidence(Bench bench, Case test, List<Diagnosis.Observation> observed) {
        this.bench = bench;
        this.test = test;
        this.types = Soundness.analyze(test);
        this.observed = observed;
    }

    Optional<Explanation> find(Collection<String> cures) {
        return impossible(cures)
                .or(() -> impossibleWithoutStrictMode(cures))
                .map(found -> Explainer.explanation(
                        Hazard.IMPOSSIBLE_CONVERSION,
                        found + ", and the variants agree with a valid value in its place."))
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
        if (!agreeAfter(this::date)) {
            return Optional.empty();
        }
        Predicate<String> isNonDate = bench.introspection()::isNonDate;
        return warning(isNonDate)
                .filter(found -> observed.stream()
                        .allMatch(variant -> variant.warnings().stream().anyMatch(isNonDate)))
                .map(found -> "Every variant warns of a value that is no date or time (" + found + ")")
                .or(this::incompleteDate)
                .or(this::rejectedZeroDate);
    }

    /** An index or a pushed-down condition that trips over a large number has no such excuse. */
    private Optional<String> overflow(Collection<String> cures) {
        if (!cures.stream().allMatch(bench.introspection()::onlyStores)) {
            return Optional.empty();
        }
        return warning(bench.introspection()::isOverflow)
                .filter(found -> agreeAfter(this::number))
                .or(() -> warning(bench.introspection()::isSignedOverflow).filter(found -> agreeAfter(this::count)))
                .map(found -> "No number of the wanted type can hold the value (" + found + ")");
    }

    private Optional<Explanation> unsupported() {
        return warning(bench.introspection()::isUnsupportedJson)
                .filter(found -> bench.target()
                        .dialect()
                        .find("CONCAT({0})")
                        .filter(asText -> bench.agreeOn(Rewriting.expressions(
                                test,
                                value -> types.typeOf(value) == Type.JSON
                                        ? Optional.of(new Expr.Call(asText, value))
                                        : Optional.empty())))
                        .isPresent())
                .map(found -> Explainer.explanation(
                        Hazard.UNSUPPORTED,
                        "The server says so (" + found + "), and the variants agree with text in the place of JSON."));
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
                        .filter(call -> call.routine().makesDateOf(argumentTypes(call)))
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

    private boolean agreeAfter(Repair repair) {
        Case repaired = Rewriting.expressions(test, expression -> repaired(expression, repair));
        return !repaired.equals(test) && agreeOn(repaired);
    }

    private boolean agreeOn(Case experiment) {
        Optional<Comparison> results = bench.compare(experiment);
        experimentFailed |= results.isEmpty();
        return results.filter(Comparison::isConsistent).isPresent();
    }

    private Optional<Expr> repaired(Expr expression, Repair repair) {
        if (!(expression instanceof Expr.Call call)) {
            return Optional.empty();
        }
        return Optional.of(new Expr.Call(
                call.routine(),
                IntStream.range(0, call.arguments().size())
                        .mapToObj(i -> repair.of(call, i).orElseGet(() -> (Expr)
                                Rewriting.expressions(call.arguments().get(i), inner -> repaired(inner, repair))))
                        .toList()));
    }

    private List<Type> argumentTypes(Expr.Call call) {
        return call.arguments().stream().map(types::typeOf).toList();
    }

    /** The value keeps its family of types, so that a bug of that conversion still shows. */
    private Optional<Expr> date(Expr.Call call, int position) {
        List<Type> arguments = argumentTypes(call);
        Type.Family family = arguments.get(position).family();
        Parameter.Use use = call.routine().parameters().get(position).use();
        // What a literal is chosen against may be a date to the server alone, such as FLOOR of one.
        boolean converted = use == Parameter.Use.TEMPORAL
                || (use == Parameter.Use.CHOSEN && call.arguments().get(position) instanceof Expr.Literal)
                || (use.isCompared() && arguments.stream().anyMatch(type -> type.family() == Type.Family.TEMPORAL));
        boolean counted = use == Parameter.Use.NUMBER && call.routine().makesDateOf(arguments);
        return counted || (converted && family != Type.Family.TEMPORAL)
                ? Optional.of(
                        family == Type.Family.NUMBER || family == Type.Family.TEMPORAL
                                ? Plainness.DATE_OR_TIME
                                : TIME_AS_TEXT)
                : Optional.empty();
    }

    private Optional<Expr> number(Expr.Call call, int position) {
        boolean converted = call.routine().parameters().get(position).use() == Parameter.Use.NUMBER
                && Type.INTEGER.arithmetic(types.typeOf(call.arguments().get(position))) == Type.DOUBLE;
        return converted ? Optional.of(Expr.ONE) : Optional.empty();
    }

    /** A length, position or code is signed. Casts and bit operators, which return numbers, must take all 64 bits. */
    private Optional<Expr> count(Expr.Call call, int position) {
        return number(call, position).filter(one -> types.typeOf(call).family() != Type.Family.NUMBER);
    }
}
