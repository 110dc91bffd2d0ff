package eriq.triage;

import eriq.campaign.Attempt;
import eriq.campaign.Budget;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Steering;
import eriq.campaign.Way;
import eriq.db.Catalog;
import eriq.db.Outcome;
import eriq.gen.Features;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.Soundness;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.LastResult;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import eriq.triage.confirm.Baseline;
import eriq.triage.confirm.Confirmation;
import eriq.triage.confirm.Understanding;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.experiment.Laboratory;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.group.Judged;
import eriq.triage.group.Ledger;
import eriq.triage.group.ParsedCase;
import eriq.triage.group.Repeats;
import eriq.triage.group.Source;
import eriq.triage.judge.Title;
import eriq.triage.judge.Verdict;
import eriq.triage.reduce.LargeSetup;
import eriq.triage.reduce.Settings;
import eriq.triage.reduce.Shrinking;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes one wrong result through the stages: confirm, reduce, experiment, judge, restate, group. */
final class Pipeline {
    /** With a baseline, a case must fail this many times more, since one that fails by chance may also pass there by chance. */
    private static final int CONFIRMATIONS = 3;

    /** Up to this many rows, the experiments on row order and spelling try every possibility. */
    private static final int EXHAUSTIVE_ROWS = 3;

    /** How many other cases are made of one that was explained, to see whether it holds a bug too. */
    private static final int MOST_REMAINDERS = 3;

    private final Context context;
    private final Runner runner;
    private final Source source;
    private final Laboratory laboratory;
    private final double start;
    private final List<Finding> findings = new ArrayList<>();

    /** What all of a run's pipelines share. */
    record Context(
            Budget budget,
            Steering steering,
            Optional<Baseline> baseline,
            WitnessServers witnesses,
            Supplier<Settings> settings,
            Ledger ledger) {}

    /** How a case ended. */
    enum End {
        FILED,
        OLD,
        FLAKY,
        OUT_OF_TIME
    }

    Pipeline(Context context, Runner runner, Source source) {
        this.context = context;
        this.runner = runner;
        this.source = source;
        this.laboratory = new Laboratory(runner, context.witnesses(), context.budget()::isSpent);
        this.start = context.budget().seconds();
    }

    /** The findings that the case was filed under, unless it was taken for a repeat. */
    List<Finding> findings() {
        return findings;
    }

    /** Takes a case that people wrote. It is filed as it is if it fails only so. */
    End take(CaseFile file) {
        // A smaller case would have other right rows than those that it carries.
        if (file.expected().isPresent()) {
            return file(file, List.of());
        }
        Optional<Finding> holder = context.baseline().isPresent()
                ? Optional.empty()
                : context.ledger().countIfHeld(file, List.of());
        if (holder.isPresent()) {
            findings.add(holder.get());
            return End.FILED;
        }
        CaseFile small = withFewRows(file);
        End end = run(Oracle.named(file.oracle()), Understanding.of(small, runner), false);
        return end == End.FLAKY ? file(small, List.of()) : end;
    }

    /** The trees hold only small tables. */
    private CaseFile withFewRows(CaseFile file) {
        Lexer lexer = runner.target().lexer();
        if (LargeSetup.rowCount(file.setup(), lexer) <= Catalog.MOST_ROWS) {
            return file;
        }
        String pattern = runner.replay(file).pattern();
        return LargeSetup.reduce(
                        file.setup(),
                        lexer,
                        setup -> runner.replay(file.withSetup(setup)).pattern().equals(pattern),
                        context.budget()::isOverdrawn)
                .map(file::withSetup)
                .orElse(file);
    }

    /** In a {@code hurry}, a case that looks like a known bug and is cured like it is not reduced further. */
    End run(Oracle oracle, Case test, boolean hurry) {
        End end = reduceAndFile(oracle, test, hurry);
        if (findings.size() == 1 && !findings.get(0).isBug()) {
            remainders(test)
                    .filter(rest -> Soundness.analyze(rest).isSound()
                            && runner.run(oracle, rest).isInconsistent())
                    .limit(MOST_REMAINDERS)
                    .takeWhile(rest -> findings.stream().noneMatch(Finding::isBug))
                    .forEach(rest -> bugIn(oracle, rest));
        }
        return end;
    }

    /** A case can hold a legitimate difference and a bug at once. These are what is left without the former. */
    private static Stream<Case> remainders(Case test) {
        Stream<Case> outputs = test.referencing() instanceof Query.Select select
                        && select.outputs().size() > 1
                ? select.outputs().stream().map(output -> test.withReferencing(select.withOutputs(List.of(output))))
                : Stream.empty();
        return Stream.concat(Laboratory.withValidConversions(test).stream(), outputs);
    }

    private void bugIn(Oracle oracle, Case rest) {
        Confirmation confirmation = Confirmation.of(oracle, rest, runner, context.baseline());
        if (confirmation.status() == Confirmation.Status.CONFIRMED) {
            Shrinking shrinking = shrinking(oracle, rest, confirmation);
            shrinking
                    .finished(shrinking.plainest(shrinking.everything(shrinking.queries(), step -> false)))
                    .filter(file -> !context.budget().isOverdrawn() && laboratory.isUnexplained(file))
                    .ifPresent(file -> file(file, List.of()));
        }
    }

    private Shrinking shrinking(Oracle oracle, Case test, Confirmation confirmation) {
        // A step towards a known crash is not worth a restart.
        boolean risky = context.steering().forbids(Features.of(test));
        Predicate<Case> allowed = step -> risky || !context.steering().forbids(Features.of(step));
        return new Shrinking(
                runner, oracle, test, confirmation.seen(), allowed, confirmation.staysNew(), context.budget());
    }

    private End reduceAndFile(Oracle oracle, Case test, boolean hurry) {
        Confirmation confirmation = Confirmation.of(oracle, test, runner, context.baseline());
        if (confirmation.status() != Confirmation.Status.CONFIRMED) {
            return confirmation.status() == Confirmation.Status.OLD ? End.OLD : End.FLAKY;
        }
        Shrinking shrinking = shrinking(oracle, test, confirmation);
        String pattern = shrinking.pattern();
        Case example = shrinking.queries();
        List<String> trigger = Repeats.trigger(example, oracle.name(), pattern);
        Function<Case, Optional<Repeats.Guess>> guess = step -> hurry
                ? context.ledger().repeats().guess(Repeats.trigger(step, oracle.name(), pattern))
                : Optional.empty();
        LastResult<Case, Optional<Repeats.Guess>> lastGuess = new LastResult<>(guess);
        Case shrunk = shrinking.everything(example, step -> lastGuess.of(step).isPresent());
        Optional<Repeats.Guess> repeat = lastGuess.of(shrunk);
        if (repeat.isPresent()) {
            if (laboratory.isCuredLike(
                    shrunk.file(oracle.name()), pattern, repeat.get().curedBy())) {
                context.ledger().countRepeat(repeat.get(), trigger);
                return End.FILED;
            }
            shrunk = shrinking.everything(shrunk, step -> false);
        }
        Case reduced = unexcused(oracle, shrinking, shrinking.plainest(shrunk));
        if (context.budget().isOverdrawn()) {
            return End.OUT_OF_TIME;
        }
        // What is left in the session can matter too, so the last word is a replay.
        return shrinking
                .finished(reduced)
                .or(() -> shrinking.finished(example))
                .map(file -> file(file, List.of(trigger)))
                .orElse(End.FLAKY);
    }

    /**
     * A bug can shrink into a legitimate difference. It is then reduced again, asking for evidence at each step. That is
     * done only where a case is small enough for the lack of evidence to mean something.
     */
    private Case unexcused(Oracle oracle, Shrinking shrinking, Case reduced) {
        Predicate<Case> isBug = step -> laboratory.isUnexplained(step.file(oracle.name()));
        boolean small = shrinking.start().rowCount() <= EXHAUSTIVE_ROWS
                && shrinking.start().all(Expr.Call.class).size() <= 2 * EXHAUSTIVE_ROWS;
        if (!(small || BaseColumns.hasTwinSpellings(reduced.database()))
                || isBug.test(reduced)
                || !isBug.test(shrinking.start())) {
            return reduced;
        }
        Case again = shrinking.within(isBug);
        return again.rowCount() <= EXHAUSTIVE_ROWS ? again : reduced;
    }

    /**
     * One fault shows in several ways, such as a prepared statement and a procedure, so it is filed under the first that gives
     * the same results. One that comes and goes may even have passed the usual variants by chance.
     */
    private CaseFile withPlainestWay(CaseFile file) {
        if (!(Oracle.named(file.oracle()) instanceof Way own)) {
            return file;
        }
        Function<String, CaseFile> under = name ->
                new CaseFile(name, file.setup(), file.intermediate(), file.referencing()).withExpected(file.expected());
        if (runner.replay(under.apply(CaseFile.DEFAULT_ORACLE)).isInconsistent()) {
            return under.apply(CaseFile.DEFAULT_ORACLE);
        }
        Optional<Rows> rows = differingRows(own, file);
        return Oracle.named(CaseFile.DEFAULT_ORACLE).ways().stream()
                .takeWhile(way -> !way.equals(own) && rows.isPresent())
                .filter(way -> differingRows(way, under.apply(way.name()))
                        .filter(rows.orElseThrow()::matches)
                        .isPresent())
                .findFirst()
                .map(way -> under.apply(way.name()))
                .orElse(file);
    }

    private Optional<Rows> differingRows(Way way, CaseFile file) {
        return !way.variants(file, runner.target()).isEmpty()
                        && runner.replay(file) instanceof Outcome.Compared compared
                        && compared.isInconsistent()
                ? Optional.of(compared.comparison().rows(way.variantName()))
                : Optional.empty();
    }

    /** Takes a case as it is through the stages after reduction. */
    End file(CaseFile reduced, List<List<String>> routes) {
        CaseFile file = context.settings().get().selfContained(withPlainestWay(reduced), runner);
        Optional<Attempt> before = context.baseline().map(present -> present.replay(file));
        if (before.filter(Attempt::fails).isPresent()) {
            return End.OLD;
        }
        if (before.isPresent()
                && file.expected().isEmpty()
                && !IntStream.range(0, CONFIRMATIONS)
                        .allMatch(again -> runner.replay(file).isInconsistent())) {
            return End.FLAKY;
        }
        Optional<Finding> holder = context.ledger().countIfHeld(file, routes);
        if (holder.isPresent()) {
            findings.add(holder.get());
            return End.FILED;
        }
        double seconds = context.budget().seconds() - start;
        CaseFacts facts = laboratory.examine(file).facts();
        if (!facts.fails()) {
            return End.FLAKY;
        }
        ParsedCase parsed = ParsedCase.of(file, runner.target());
        Diagnosis verdict = Verdict.of(facts);
        Optional<Against> against =
                before.map(attempt -> context.baseline().orElseThrow().verdict(attempt, verdict.answer()));
        if (against.filter(Against::fails).isPresent()) {
            return End.OLD;
        }
        Diagnosis diagnosis = laboratory.restate(
                file, facts, verdict, step -> !context.steering().forbids(Features.of(step)));
        findings.add(context.ledger()
                .file(
                        new Judged(
                                file,
                                facts.pattern(),
                                Title.of(
                                        facts,
                                        diagnosis,
                                        ParsedCase.ofBug(file, diagnosis, runner.target())
                                                .needs()),
                                "",
                                diagnosis,
                                facts.legitimate(),
                                List.of(),
                                against,
                                Settings.ofSession(file, runner),
                                Stream.concat(
                                                routes.stream(),
                                                parsed
                                                        .tree()
                                                        .map(test ->
                                                                Repeats.trigger(test, file.oracle(), facts.pattern()))
                                                        .stream())
                                        .distinct()
                                        .toList()),
                        source,
                        seconds));
        return End.FILED;
    }
}
