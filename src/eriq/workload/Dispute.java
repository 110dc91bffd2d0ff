package eriq.workload;

import eriq.campaign.Reference;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Outcome;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.report.QueryVerdict;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.script.Playback;
import eriq.script.Setup;
import eriq.sql.Case;
import eriq.sql.Opaque;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import eriq.triage.Triage;
import eriq.triage.confirm.Understanding;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.experiment.Laboratory;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.judge.Verdict;
import eriq.triage.reduce.LargeSetup;
import eriq.variant.Cte;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Settles whether a query or its other form is wrong. That is done on as few rows as keep them apart. */
final class Dispute {
    /** The ways of reading x that stand for a form which stores nothing. */
    private static final List<String> WAYS =
            List.of("NAIVE", "NO_INDEX", "SUBQUERY_HINTS", "DERIVED_HINTS", "JOIN_ORDER", Cte.MATERIALIZED, "INDEXED");

    /** Up to so many, the experiments try every order of rows. */
    private static final int EXHAUSTIVE_ROWS = 3;

    private final Servers servers;
    private final Playback playback;
    private final Forms forms;
    private final Form form;
    private final String origin;
    private final Runner runner;

    /** What a dispute is settled with. */
    record Servers(
            Target tested, Optional<Reference> other, WitnessServers witnesses, Triage triage, BooleanSupplier stop) {}

    /** The reason follows a sentence which says that the form returns other rows. */
    record Ruling(String verdict, String reason, List<Finding> findings) {}

    private record Results(Rows written, Rows other) {}

    Dispute(Servers servers, Playback playback, Forms forms, Form form, String origin, Runner runner) {
        this.servers = servers;
        this.playback = playback;
        this.forms = forms;
        this.form = form;
        this.origin = origin;
        this.runner = runner;
    }

    /** {@code byOrder} says that the order of rows may be all that the two differ by. */
    Ruling settle(boolean byOrder) {
        Lexer lexer = servers.tested().lexer();
        Optional<List<String>> few = Stream.of(
                        playback.setup().neededBy(forms.sql()), playback.setup().steps())
                .distinct()
                .map(steps -> steps.stream().map(Setup.Step::sql).toList())
                .flatMap(setup ->
                        LargeSetup.reduce(setup, lexer, some -> results(some).isPresent(), servers.stop()).stream())
                .findFirst();
        Optional<Results> results = few.flatMap(this::results);
        if (results.isEmpty()) {
            return byOrder
                    ? byOrder()
                    : new Ruling(
                            QueryVerdict.SUSPECT, "The difference does not come back in a new database.", List.of());
        }
        boolean doubtful = byOrder && LargeSetup.rowCount(few.get(), lexer) > EXHAUSTIVE_ROWS;
        Optional<CaseFile> failing =
                cases(few.get()).filter(file -> holdsBoth(file, results.get())).findFirst();
        if (failing.isPresent()) {
            return judge(failing.get(), results.get(), doubtful);
        }
        return doubtful ? byOrder() : byLiteralRows(few.get(), results.get(), byOrder);
    }

    private static Ruling byOrder() {
        return new Ruling(
                QueryVerdict.UNTESTED, "It is not deterministic: its result depends on the order of rows.", List.of());
    }

    /** Empty unless both run, and differ. */
    private Optional<Results> results(List<String> setup) {
        CaseFile script = new CaseFile(CaseFile.DEFAULT_ORACLE, setup, "SELECT 1", forms.sql());
        return runner.replayScript(script, (bench, outcome) -> {
            Optional<Rows> written =
                    outcome.agreed().map(rows -> forms.written().isOrdered() ? rows.inOrder() : rows);
            return written.flatMap(rows -> (form.elsewhere()
                            ? servers.other().flatMap(release -> release.rowsOfScript(script))
                            : bench.run(List.of(form.variant())).agreed())
                    .filter(other -> !rows.matches(other))
                    .map(other -> new Results(rows, other)));
        });
    }

    /** All of the query as I. A view needs distinct names for its columns. */
    private Cut whole() {
        int columns = servers.tested()
                .dialect()
                .parser()
                .tryQuery(forms.sql())
                .filter(query -> !Opaque.hasStar(query))
                .map(query -> query.outputs().size())
                .orElse(0);
        return new Cut(
                "the query",
                columns == 0
                        ? forms.sql()
                        : playback.named(
                                forms.sql(),
                                IntStream.range(0, columns)
                                        .mapToObj(i -> "vc_" + i)
                                        .toList()),
                Cut.ALL);
    }

    /** The query as cases of ERIQ's, the likeliest to fail first. */
    private Stream<CaseFile> cases(List<String> setup) {
        List<Cut> cuts = Stream.of(form.cut().stream(), forms.cuts().stream(), Stream.of(whole()))
                .flatMap(some -> some)
                .distinct()
                .toList();
        return Stream.concat(
                        Stream.of(CaseFile.DEFAULT_ORACLE),
                        WAYS.stream().map(way -> CaseFile.DEFAULT_ORACLE + "_" + way))
                .flatMap(oracle -> cuts.stream().map(cut -> cut.file(oracle, setup)));
    }

    private boolean holdsBoth(CaseFile file, Results results) {
        return !servers.stop().getAsBoolean()
                && runner.replay(file) instanceof Outcome.Compared compared
                && Stream.of(results.written(), results.other())
                        .allMatch(rows -> compared.comparison().results().values().stream()
                                .anyMatch(rows::matches));
    }

    private Ruling judge(CaseFile file, Results results, boolean doubtful) {
        CaseFacts facts = new Laboratory(runner, servers.witnesses(), servers.stop())
                .examine(file)
                .facts();
        if (facts.legitimate().isPresent()) {
            Explanation why = facts.legitimate().get();
            boolean order = Stream.of(Hazard.values())
                    .anyMatch(hazard ->
                            hazard.dependsOnRowOrder() && hazard.title().equals(why.name()));
            return order
                    ? new Ruling(QueryVerdict.UNTESTED, "It is not deterministic: " + why.reason() + ".", List.of())
                    : new Ruling(QueryVerdict.AGREES, "That is allowed: " + why.reason() + ".", List.of());
        }
        if (doubtful) {
            return byOrder();
        }
        Diagnosis diagnosis = Verdict.of(facts);
        List<Finding> findings = servers.triage().take(file, origin, runner);
        return diagnosis
                .answer()
                .right()
                .map(right -> by(right, results, findings))
                .orElseGet(() -> undecided(findings));
    }

    /** No case of ERIQ's shows the difference, as where all variants are wrong alike. */
    private Ruling byLiteralRows(List<String> setup, Results results, boolean byOrder) {
        CaseFile file = whole().file(CaseFile.DEFAULT_ORACLE, setup);
        Case tree = Understanding.of(file, runner);
        Optional<Rows> right =
                Soundness.analyze(tree).isSound() ? Laboratory.literalRows(tree, servers.tested()) : Optional.empty();
        if (right.isEmpty()) {
            return byOrder ? byOrder() : undecided(List.of());
        }
        boolean wrong = right.get().matches(results.other()) && !right.get().matches(results.written());
        return by(
                right.get(),
                results,
                wrong
                        ? servers.triage()
                                .take(
                                        tree.file(file.oracle()).withExpected(Optional.of(RowText.lines(right.get()))),
                                        origin,
                                        runner)
                        : List.of());
    }

    private static Ruling by(Rows right, Results results, List<Finding> findings) {
        boolean written = right.matches(results.written());
        if (written == right.matches(results.other())) {
            return undecided(findings);
        }
        return written
                ? new Ruling(QueryVerdict.AGREES, "There, the server is wrong; as written, it is right.", findings)
                : new Ruling(QueryVerdict.WRONG, "Those are the right ones.", findings);
    }

    private static Ruling undecided(List<Finding> findings) {
        return new Ruling(QueryVerdict.SUSPECT, "The evidence does not say which are right.", findings);
    }
}
