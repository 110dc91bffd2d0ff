package eriq.triage.experiment;

import eriq.db.Outcome;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.gen.sound.Violation;
import eriq.gen.sound.Volatility;
import eriq.report.Explanation;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Opaque;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.text.CaseFile;
import eriq.variant.Cte;
import eriq.variant.Variant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evidence that a difference comes from storing a value. A broken soundness rule only names a suspect. The suspect must
 * also differ on its own, the difference must go when it is taken out, and its cause must predict the rows.
 */
final class ValueEvidence {
    private static final Pattern WIDEST_DECIMAL = Pattern.compile("(?i).*decimal\\(65,.*");

    private static final int RERUNS = 4;

    private final Bench bench;

    ValueEvidence(Bench bench) {
        this.bench = bench;
    }

    Optional<Explanation> find() {
        return clipping()
                .or(this::unrepeatable)
                .or(this::lostCollation)
                .or(() -> new SpellingEvidence(bench).find())
                .or(() -> bench.tree().flatMap(test -> new EqualValuesEvidence(bench, test).find()))
                .or(() -> bench.tree().flatMap(test -> new ScaleEvidence(bench, test).find()))
                .or(() -> bench.tree().flatMap(test -> new ContextEvidence(bench, test).find()))
                .or(() -> bench.tree().flatMap(test -> new PaddingEvidence(bench, test).find()))
                .or(() -> bench.tree().flatMap(this::untypedNull))
                .or(() -> bench.tree().flatMap(this::brokenRule));
    }

    /** Where types are strict, a bare NULL takes its type from its use, and a stored one cannot. */
    private Optional<Explanation> untypedNull(Case test) {
        if (bench.target().dialect().convertsImplicitly()
                || test.intermediate().outputs().stream()
                        .noneMatch(output -> output.expression().equals(Expr.NULL))) {
            return Optional.empty();
        }
        List<String> stored = bench.storedColumns();
        Query typed = Rewriting.outputs(
                test.intermediate(),
                (i, value) -> value.equals(Expr.NULL) && i < stored.size()
                        ? Opaque.expression("CAST(NULL AS " + stored.get(i).replaceFirst(".* ", "") + ")")
                        : value);
        return bench.agreed(test.withIntermediate(typed))
                .filter(rows ->
                        !bench.differingFrom(rows).contains(bench.stored().name()))
                .map(rows -> Legitimacy.explanation(
                        Hazard.UNTYPED_LITERAL,
                        "The variants agree once I gives its NULL the type that it is stored as."));
    }

    /** A narrower column that clips is a wrongly sized one, which is a bug. */
    private Optional<Explanation> clipping() {
        return bench.warningsOn(bench.storedTable()).stream()
                .filter(bench.introspection()::isClipping)
                .findFirst()
                .filter(warning -> bench.storedColumns().stream()
                        .anyMatch(column -> WIDEST_DECIMAL.matcher(column).matches()
                                && (!warning.contains("column")
                                        || warning.contains("'" + column.substring(0, column.indexOf(' ')) + "'"))))
                .map(warning ->
                        Legitimacy.explanation(Hazard.CLIPPING, "No column type can hold the value: " + warning + "."));
    }

    /** A materialised CTE stores rows too, but keeps collation and affinity, so it shows that nothing else is at work. */
    private Optional<Explanation> lostCollation() {
        if (!bench.introspection().storingLosesCollation()
                || bench.hasWay()
                || bench.tree().filter(ValueEvidence::keepsTypesApart).isPresent()) {
            return Optional.empty();
        }
        boolean compound = bench.tree()
                .filter(test ->
                        !test.intermediate().all(Query.SetOperation.class).isEmpty()
                                && !test.file(CaseFile.DEFAULT_ORACLE)
                                        .text()
                                        .toUpperCase(Locale.ROOT)
                                        .contains("COLLATE"))
                .isPresent();
        if (compound && bench.agreeOn(bench.tree().orElseThrow().rewrite(ValueEvidence::withoutAffinity))) {
            return Optional.of(
                    Legitimacy.explanation(
                            Hazard.LOST_COLLATION,
                            "The case mixes types, and SQLite's manual leaves open which branch of a compound SELECT gives a column its affinity. The variants agree once no branch has one."));
        }
        Optional<Rows> faithful = bench.rows(Cte.materialized().variant(bench.subject()));
        boolean onlyTablesDiffer = faithful.isPresent()
                && bench.target().representations().stream()
                        .allMatch(representation -> representation.storesRows()
                                || bench.comparison()
                                        .rows(representation.name())
                                        .matches(faithful.get()));
        return onlyTablesDiffer
                ? Optional.of(
                        Legitimacy.explanation(
                                Hazard.LOST_COLLATION,
                                "The case uses a collation or mixes types, and a materialised CTE, which stores the rows but keeps both, agrees with the view."))
                : Optional.empty();
    }

    /** A unary plus changes no value, but takes its affinity away. */
    private static Node withoutAffinity(Node node) {
        return node instanceof Query.SetOperation set
                ? Rewriting.outputs(
                        set,
                        (i, value) ->
                                Opaque.isStar(value) ? value : new Expr.Call(Routine.unlisted("+", "+{0}", 1), value))
                : node;
    }

    private static boolean keepsTypesApart(Case test) {
        Analysis types = Soundness.analyze(test);
        Stream<Stream<Expr>> calls = test.all(Expr.Call.class).stream()
                .map(call -> IntStream.range(0, call.arguments().size())
                        .filter(i -> call.routine().parameters().get(i).use().isCompared())
                        .mapToObj(call.arguments()::get));
        Stream<Stream<Expr>> subqueries = test.all(Expr.Subquery.class).stream()
                .flatMap(subquery -> IntStream.range(0, subquery.operands().size())
                        .mapToObj(i -> Stream.of(
                                subquery.operands().get(i),
                                subquery.query().outputs().get(i).expression())));
        Stream<Stream<Expr>> branches = test.all(Query.SetOperation.class).stream()
                .flatMap(Query.SetOperation::unitedOutputs)
                .map(List::stream);
        return !test.file(CaseFile.DEFAULT_ORACLE)
                        .text()
                        .toUpperCase(Locale.ROOT)
                        .matches("(?s).*\\b(COLLATE|NUMERIC)\\b.*")
                && Stream.of(calls, subqueries, branches)
                        .flatMap(groups -> groups)
                        .allMatch(group -> group.map(types::typeOf).distinct().count() <= 1);
    }

    private Optional<Explanation> unrepeatable() {
        // A view or a function in the set-up may hold the word.
        Stream<String> definitions = bench.file().setup().stream()
                .filter(statement -> statement.matches("(?is)\\W*\\d*\\s*CREATE\\b[^(]*\\b(VIEW|FUNCTION|MACRO)\\b.*"));
        Optional<String> word = Stream.concat(
                        Stream.of(bench.file().intermediate(), bench.file().referencing()),
                        definitions.map(statement -> statement.replaceAll("\\$\\w*\\$", " ")))
                .flatMap(sql -> Volatility.word(bench.target().lexer().code(sql)).stream())
                .findFirst();
        Variant alone = new Variant("I", List.of(), bench.file().intermediate());
        return word.flatMap(found -> Stream.of(bench.variants().get(0), alone)
                .filter(this::changesWhenRunAgain)
                .findFirst()
                .or(() -> changedAfterASecond(bench.variants().get(0)))
                .map(unsteady -> Legitimacy.explanation(
                        found.equals(":=") ? Hazard.USER_VARIABLE : Hazard.VOLATILE,
                        "The case uses " + found + ", and " + unsteady.name()
                                + " returns other rows when it runs again.")));
    }

    /** A clock of whole seconds may have ticked between two variants. A generated case pins it. */
    private Optional<Variant> changedAfterASecond(Variant variant) {
        if (bench.file().setup().stream()
                .anyMatch(statement -> statement.startsWith("SET " + Database.Setting.CLOCK))) {
            return Optional.empty();
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        return Optional.of(variant).filter(this::changesWhenRunAgain);
    }

    private boolean changesWhenRunAgain(Variant variant) {
        Optional<Rows> first = Optional.ofNullable(bench.comparison().results().get(variant.name()))
                .or(() -> bench.rows(variant));
        return first.isPresent()
                && IntStream.range(0, RERUNS)
                        .anyMatch(run -> bench.rows(variant)
                                .filter(again -> !again.matches(first.get()))
                                .isPresent());
    }

    private Optional<Explanation> brokenRule(Case test) {
        List<Violation> suspects = Soundness.analyze(test).violations().stream()
                .filter(violation -> !violation.hazard().dependsOnRowOrder()
                        && violation.hazard() != Hazard.MALFORMED
                        && violation.where() instanceof Expr)
                .filter(violation -> sources(test.referencing())
                        .anyMatch(tables -> differsAlone(violation, test.referencing(), tables)))
                .toList();
        if (suspects.isEmpty()) {
            return Optional.empty();
        }
        List<Node> places = suspects.stream().map(Violation::where).toList();
        Outcome without = bench.runWith(Rewriting.expressions(
                        test.referencing(),
                        expression -> places.contains(expression) ? Optional.of(Expr.NULL) : Optional.empty())
                .sql());
        if (!without.pattern().equals(Comparison.CONSISTENT)) {
            return Optional.empty();
        }
        String warnings = bench.warningsOn(bench.storedTable()).stream()
                .findFirst()
                .map(warning -> " Storing I gives " + warning + ".")
                .orElse("");
        Predictions predictions = new Predictions(bench, test);
        return suspects.stream()
                .flatMap(suspect -> predictions.of(suspect.hazard()).stream()
                        .map(applied -> Legitimacy.explanation(
                                suspect.hazard(),
                                suspect.where().sql() + " differs on its own, and the variants agree without it. "
                                        + applied + "." + warnings)))
                .findFirst();
    }

    private boolean differsAlone(Violation suspect, Query referencing, From product) {
        Expr expression = (Expr) suspect.where();
        // A changed scale or type may show only in the call that takes the result.
        Stream<Expr> shown = Stream.concat(
                Stream.of(expression),
                referencing.all(Expr.Call.class).stream()
                        .filter(call -> call.arguments().contains(expression)));
        Stream<Query> probes = shown.map(output -> new Query.Select(List.of(new Output(output, "")), product));
        if (suspect.hazard() == Hazard.COLUMN_ONLY_RULE) {
            // Some of those rules apply only in WHERE.
            probes = Stream.concat(
                    probes,
                    Stream.of(new Query.Select(List.of(new Output(Expr.ONE, "")), product)
                            .withWhere(Optional.of(expression))));
        }
        return probes.anyMatch(
                probe -> bench.runWith(under(referencing, probe).sql()).isInconsistent());
    }

    /** The product of Q's tables, and each CTE or derived table through which a column of x may have come. */
    private static Stream<From> sources(Query referencing) {
        Set<String> ctes =
                referencing.all(Query.With.class).stream().map(Query.With::name).collect(Collectors.toSet());
        return Stream.concat(
                Rewriting.product(referencing).stream(),
                referencing.all(From.class).stream()
                        .filter(from -> from instanceof From.Derived
                                || (from instanceof From.Named named && ctes.contains(named.name()))));
    }

    /** The probe with Q's CTEs in front. */
    private static Query under(Query referencing, Query probe) {
        return referencing instanceof Query.With with
                ? new Query.With(with.name(), with.definition(), under(with.body(), probe))
                : probe;
    }
}
