package eriq.rank;

import eriq.campaign.Way;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Parameter;
import eriq.sql.Query;
import eriq.sql.Type;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The facts about a case that make it more or less worth a maintainer's time. */
final class RankPoints {
    private static final Set<Type> EVERYDAY_TYPES = EnumSet.of(
            Type.BOOLEAN,
            Type.INTEGER,
            Type.DECIMAL,
            Type.DOUBLE,
            Type.TEXT,
            Type.DATE,
            Type.DATETIME,
            Type.NULL,
            Type.UNKNOWN);
    private static final Pattern EVERYDAY_ROUTINE = Pattern.compile(
            "\\W+|(COUNT|SUM|AVG|MIN|MAX|CASE|IF|IFNULL|NULLIF|COALESCE|CONCAT|NOT|AND|OR|IN|IS|BETWEEN|LIKE|ROW_NUMBER|RANK|DENSE_RANK|LAG|LEAD|ABS|ROUND|LENGTH|LOWER|UPPER|SUBSTRING)\\b.*");
    private static final Pattern RARE_DECLARATION = Pattern.compile("(?i)ENGINE|ZEROFILL");

    /** These decide which rows meet, where the others compute or store values. */
    static final Set<Ingredient> STRUCTURE = EnumSet.complementOf(EnumSet.of(
            Ingredient.CONSTANT_COLUMN,
            Ingredient.NOT_NULL,
            Ingredient.WHERE,
            Ingredient.EMPTY_TABLES,
            Ingredient.STATISTICS,
            Ingredient.WITH,
            Ingredient.DERIVED_TABLE,
            Ingredient.JOIN));

    /** One fact, and what it adds to the score. */
    record Point(int weight, String words) {}

    private final Finding finding;
    private final List<Point> points = new ArrayList<>();

    private RankPoints(Finding finding) {
        this.finding = finding;
    }

    /** The tree is empty if the case cannot be parsed. */
    static List<Point> of(Finding finding, Optional<Case> tree, Needs needs) {
        RankPoints all = new RankPoints(finding);
        all.add(finding.kind().equals(Finding.CRASH), 150, "the server crashes");
        all.add(finding.kind().equals(Finding.INTERNAL_ERROR), 70, "the server reports an internal error");
        all.releases();
        all.surroundings(needs);
        if (finding.kind().equals(Finding.WRONG_RESULT)) {
            all.symptom();
            all.verdict();

            tree.ifPresent(test -> all.sql(test, needs));
        }
        return all.points;
    }

    private void add(boolean holds, int weight, String words) {
        if (holds) {
            points.add(new Point(weight, words));
        }
    }

    private Evidence evidence() {
        return Objects.requireNonNullElse(finding.diagnosis().evidence(), Evidence.NONE);
    }

    private void releases() {

        add(finding.isRegression(), 15, "a regression");

        finding.passesOnNewer().ifPresent(release -> add(true, -15, "the newer " + release + " is not affected"));
    }

    private void symptom() {
        List<Diagnosis.Observation> variants = finding.diagnosis().variants();
        boolean rows = variants.stream()
                        .map(Diagnosis.Observation::rowCount)
                        .distinct()
                        .count()
                > 1;
        add(rows, 20, "rows are lost or invented");
        add(
                !rows
                        && variants.stream()
                                        .map(variant ->
                                                variant.rows().toString().split("NULL", -1).length)
                                        .distinct()
                                        .count()
                                > 1,
                8,
                "NULL and a value are confused");
        add(
                !rows
                        && variants.stream()
                                        .map(variant ->
                                                variant.rows().stream().sorted().toList())
                                        .distinct()
                                        .count()
                                == 1,
                8,
                "ORDER BY is ignored");
        add(!finding.diagnosis().curedBy().isEmpty(), 5, "an optimizer switch cures it");
    }

    private void verdict() {
        Diagnosis diagnosis = finding.diagnosis();
        long witnesses = evidence().testimonies().stream()
                .filter(testimony -> testimony.wrong().equals(diagnosis.wrong()))
                .map(Evidence.Testimony::witness)
                .distinct()
                .count();
        add(diagnosis.isDecided() && witnesses > 1, 10, witnesses + " kinds of experiment agree on what is wrong");
        add(!diagnosis.isDecided(), -15, "it is undecided which result is wrong");
        add(
                evidence().testimonies().stream()
                        .anyMatch(testimony -> testimony.witness() == Evidence.Witness.STORED_AS_TEXT),
                -20,
                "the vendor may hold that stored JSON is text");
    }

    private void surroundings(Needs needs) {
        Diagnosis diagnosis = finding.diagnosis();
        add(!needs.settings().isEmpty(), -25, "it needs a setting");
        add(
                needs.declarations().stream().anyMatch(RARE_DECLARATION.asPredicate()),
                -8,
                "it needs a table or column option");
        add(
                Way.named(finding.source().oracle()).filter(Way::isHint).isPresent()
                        && !diagnosis.wrong().contains("VIEW"),
                -30,
                "it needs a hint");
    }

    private void sql(Case test, Needs needs) {
        long rare = needs.routines().stream()
                .filter(routine -> !EVERYDAY_ROUTINE
                        .matcher(routine.template()
                                .toString()
                                .replaceAll("\\{\\d+}", "")
                                .strip())
                        .matches())
                .count();
        boolean rareType = !EVERYDAY_TYPES.containsAll(needs.types());
        boolean converts = converts(test);
        add(rare == 0 && !rareType && !converts, 15, "everyday SQL");
        add(!Collections.disjoint(needs.constructs(), STRUCTURE), 10, "it needs more than a scan or an inner join");
        add(rare > 0, -8 * (int) Math.min(rare, 2), "it needs a rare function");
        add(rareType, -10, "it needs a rare type");
        add(converts, -18, "it needs an odd conversion");
        add(finding.script().characters() > 500, -8, "the case is long");
    }

    private boolean converts(Case test) {
        Analysis types = Soundness.analyze(test);
        Function<Expr, Type.Family> family =
                expression -> types.typeOf(expression).family();
        Predicate<Expr> noNumber = expression ->
                family.apply(expression) != Type.Family.NUMBER && family.apply(expression) != Type.Family.NONE;
        return finding.diagnosis().variants().stream()
                        .anyMatch(variant -> !variant.warnings().isEmpty())
                || test.all(Query.Select.class).stream()
                        .flatMap(select -> select.where().stream())
                        .anyMatch(noNumber)
                || test.all(Expr.Call.class).stream()
                        .anyMatch(call ->
                                arguments(call, use -> use == Parameter.Use.NUMBER || use == Parameter.Use.CONDITION)
                                                .anyMatch(noNumber)
                                        || arguments(call, use -> use == Parameter.Use.TEMPORAL)
                                                .map(family)
                                                .anyMatch(Type.Family.NUMBER::equals)
                                        || arguments(call, use -> use.isCompared() || use.isPassed())
                                                        .map(family)
                                                        .filter(known -> known != Type.Family.NONE)
                                                        .distinct()
                                                        .count()
                                                > 1);
    }

    private static Stream<Expr> arguments(Expr.Call call, Predicate<Parameter.Use> used) {
        List<Parameter> parameters = call.routine().parameters();
        return IntStream.range(0, Math.min(parameters.size(), call.arguments().size()))
                .filter(i -> used.test(parameters.get(i).use()))
                .mapToObj(call.arguments()::get);
    }
}
