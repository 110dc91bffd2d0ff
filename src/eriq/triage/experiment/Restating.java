package eriq.triage.experiment;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Way;
import eriq.db.Introspection;
import eriq.db.Session;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.WrongStatement;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.triage.reduce.Names;
import eriq.triage.reduce.Passes;
import eriq.triage.reduce.Plainness;
import eriq.triage.reduce.Reducer;
import eriq.triage.reduce.Reduction;
import eriq.variant.Cte;
import eriq.variant.Fixture;
import eriq.variant.TemporaryTable;
import eriq.variant.Variant;
import eriq.variant.View;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Restates a wrong variant as a plain script, and reduces that. A step counts only if the query still returns the same
 * wrong rows, and literal rows still give the same right ones.
 */
final class Restating {
    private static final Map<String, String> REPRESENTATIONS =
            Map.of(View.NAME, "a view", Cte.NAME, "a CTE", TemporaryTable.NAME, "a temporary table");

    private final Runner runner;
    private final CaseFile file;
    private final Rows right;
    private final Map<String, Rows> wrong = new LinkedHashMap<>();
    private final List<Variant> variants;
    private final Predicate<Case> allowed;
    private final BooleanSupplier hurry;

    Restating(
            Runner runner,
            CaseFile file,
            CaseFacts facts,
            Diagnosis diagnosis,
            Predicate<Case> allowed,
            BooleanSupplier hurry) {
        this.runner = runner;
        this.file = file;
        this.right = diagnosis.answer().right().orElseThrow();
        this.variants = Oracle.named(file.oracle()).variants(file, runner.target());
        this.allowed = allowed;
        this.hurry = hurry;
        facts.returned().byVariant().forEach((name, rows) -> {
            if (diagnosis.wrong().contains(name) && rows.size() <= Diagnosis.MOST_EXPECTED_ROWS) {
                wrong.put(name, rows);
            }
        });
    }

    Optional<WrongStatement> statement() {
        Optional<Case> tree =
                runner.target().dialect().parser().tryParse(file).filter(any -> file.comparesRepresentations());
        Optional<WrongStatement> plain = Optional.empty();
        if (tree.isPresent()) {
            plain = new PlainForms(runner, file, tree.get())
                    .all()
                    .filter(form -> allowed.test(form.test()))
                    .flatMap(form -> reduced(form, false).stream())
                    .findFirst()
                    .or(() -> new PlainForms(runner, file, tree.get())
                            .all()
                            .filter(form ->
                                    form.equivalent() && hinted(form.test()).isPresent())
                            .flatMap(form -> reduced(form, true).stream())
                            .findFirst());
        }
        return plain.or(() -> variants.stream()
                .filter(variant -> wrong.containsKey(variant.name()))
                .flatMap(variant -> asItIs(variant).stream())
                .findFirst());
    }

    /** With a hint that is no setting. */
    private Optional<String> hinted(Case test) {
        return Way.named(file.oracle())
                .filter(way -> runner.target()
                        .provider()
                        .hintedSettings(way.variantName())
                        .isEmpty())
                .flatMap(way -> runner.target()
                        .provider()
                        .hinted(way.variantName(), test.referencing().sql()));
    }

    private String query(Case test, boolean hint) {
        return hint
                ? hinted(test).orElse(test.referencing().sql())
                : test.referencing().sql();
    }

    private Optional<WrongStatement> reduced(PlainForms.Form form, boolean hint) {
        Optional<Rows> seen = rows(form.test(), hint)
                .flatMap(rows -> wrong.values().stream().filter(rows::matches).findFirst());
        if (seen.isEmpty()) {
            return Optional.empty();
        }
        boolean judged = hasRightRows(form.test());
        if (!judged && !form.equivalent()) {
            return Optional.empty();
        }
        Predicate<Case> fails = step -> allowed.test(step)
                && rows(step, hint).filter(seen.get()::matches).isPresent();
        Case lean = new Reducer<>(Plainness::size, fails)
                .reduce(form.test(), List.of(Passes.onPlans(runner.target().dialect())), step -> false);
        Case smallest = judged
                ? new Reduction(runner.target().dialect(), fails.and(this::hasRightRows))
                        .statement(lean, step -> hurry.getAsBoolean())
                : lean;
        String through = hint ? Way.named(file.oracle()).orElseThrow().title() : "";
        return Stream.concat(Names.plainestFirst(smallest).stream(), Stream.of(form.test()))
                .distinct()
                .flatMap(
                        test -> measured(
                                test.database().statements(), query(test, hint), Optional.of(test), through, seen.get())
                                .stream())
                .findFirst();
    }

    private Optional<Rows> rows(Case test, boolean hint) {
        return runner.run(
                        Oracle.named(CaseFile.DEFAULT_ORACLE),
                        test,
                        List.of(new Variant("script", List.of(), query(test, hint))))
                .agreed();
    }

    /** For the case that ran last, whose tables are still in place. */
    private boolean hasRightRows(Case test) {
        boolean ordered = wrong.values().stream().anyMatch(Rows::isOrdered);
        return (!ordered || Soundness.isTotallyOrdered(test))
                && runner.session()
                        .flatMap(session ->
                                LiteralRows.of(test, session, runner.target().provider(), Calculator::rows))
                        .filter(rows -> right.matches(ordered ? rows.inOrder() : rows))
                        .isPresent();
    }

    private Optional<WrongStatement> asItIs(Variant variant) {
        List<String> statements = variant.statements();
        String through =
                Way.named(variant.name()).map(Way::title).orElse(REPRESENTATIONS.getOrDefault(variant.name(), ""));
        return measured(
                Lists.concat(file.setup(), statements.subList(0, statements.size() - 1)),
                variant.query(),
                Optional.empty(),
                through,
                Objects.requireNonNull(wrong.get(variant.name())));
    }

    /** The script is run once more in a new database, since all that a report says of it is taken from this run. */
    private Optional<WrongStatement> measured(
            List<String> setup, String query, Optional<Case> tree, String through, Rows seen) {
        Introspection introspection = runner.target().provider().introspection();
        return runner.replayScript(
                new CaseFile(CaseFile.DEFAULT_ORACLE, setup, "SELECT 1", query), (bench, outcome) -> {
                    if (outcome.agreed().filter(seen::matches).isEmpty()) {
                        return Optional.empty();
                    }
                    try {
                        List<List<String>> actual = Printed.cells(bench.session(), query);
                        List<List<String>> expected =
                                Lists.concat(actual.subList(0, 1), printedRight(tree, bench.session()));
                        List<String> plan = Printed.plan(introspection, bench.session(), query);
                        Variant script = new Variant("script", List.of(), query);
                        return Optional.of(new WrongStatement(
                                setup,
                                query,
                                tree.map(test -> test.referencing().sql()).orElse(null),
                                through,
                                seen.isOrdered(),
                                new WrongStatement.Result(RowText.lines(seen), actual),
                                new WrongStatement.Result(right.lines(), expected),
                                plan,
                                Switches.curing(
                                        bench, introspection, seen.isOrdered() ? script.inOrder() : script, right)));
                    } catch (SQLException failedThisTime) {
                        return Optional.empty();
                    }
                });
    }

    /** As literal rows of this very query spell them, or else a variant that is right. */
    private List<List<String>> printedRight(Optional<Case> tree, Session session) {
        return tree.flatMap(test -> LiteralRows.of(
                        test,
                        session,
                        runner.target().provider(),
                        (calculator, rows) -> right.matches(calculator.rows(rows))
                                ? Printed.values(session, rows)
                                : Optional.<List<List<String>>>empty()))
                .flatMap(Function.identity())
                .or(() -> runner.replay(
                        file,
                        (bench, outcome) -> variants.stream()
                                .filter(variant -> variant.fixtures().stream().noneMatch(Fixture::isSetting))
                                .filter(variant -> bench.run(List.of(variant))
                                        .agreed()
                                        .filter(right::matches)
                                        .isPresent())
                                .findFirst()
                                .flatMap(variant -> Printed.rows(bench.session(), variant.query()))))
                .orElseGet(() -> right.list().stream()
                        .map(row -> row.stream().map(Value::content).toList())
                        .toList());
    }
}
