package eriq.triage.crash;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.db.Outcome;
import eriq.report.Against;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.text.CaseFile;
import eriq.triage.confirm.Backlog;
import eriq.triage.confirm.Baseline;
import eriq.triage.confirm.Understanding;
import eriq.triage.group.CrashCause;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import eriq.triage.group.Source;
import eriq.triage.reduce.Names;
import eriq.triage.reduce.Reduction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/** Reduces and files the cases to which a server answers that it is at fault itself. */
public final class InternalErrors {
    /** One message may stand for several defects, so a few cases of each are kept. */
    private static final int CASES_PER_MESSAGE = 3;

    private final Optional<Baseline> baseline;
    private final Budget budget;
    private final Counters counters;
    private final Ledger ledger;
    private final Lessons lessons;
    private final Backlog backlog;
    private final Map<CrashCause, Integer> attempts = new ConcurrentHashMap<>();

    public InternalErrors(
            Optional<Baseline> baseline,
            Budget budget,
            Counters counters,
            Ledger ledger,
            Lessons lessons,
            Backlog backlog) {
        this.baseline = baseline;
        this.budget = budget;
        this.counters = counters;
        this.ledger = ledger;
        this.lessons = lessons;
        this.backlog = backlog;
    }

    /** For a campaign, in which most are repeats. */
    public void inspect(CaseFile file, Outcome.Failed error, Source source, Runner runner) {
        CrashCause cause = CrashCause.ofMessage(error.message());
        if (baseline.filter(present -> present.glance(file).fails()).isPresent()) {
            counters.add(Counters.Count.OLD);
        } else if (attempts.merge(cause, 1, Integer::sum) <= CASES_PER_MESSAGE
                || !ledger.countIfKnown(cause, List.of())) {
            take(file, source, runner);
        }
    }

    /** Empty if the case does not fail in a new database, or fails on the baseline too. */
    public Optional<Finding> take(CaseFile file, Source source, Runner runner) {
        double start = budget.seconds();
        Optional<CrashCause> cause = cause(runner.replay(file));
        if (cause.isEmpty()) {
            counters.add(Counters.Count.FLAKY);
            backlog.keepFlaky(source.text());
            return Optional.empty();
        }
        CaseFile reduced = Names.plainestFirst(
                        reduce(Oracle.named(file.oracle()), Understanding.of(file, runner), cause.get(), runner))
                .stream()
                .map(named -> named.file(file.oracle()))
                .filter(named -> cause(runner.replay(named)).equals(cause))
                .findFirst()
                .orElse(file);
        Optional<Against> against = baseline.map(present -> present.verdictOn(reduced));
        if (against.filter(Against::fails).isPresent()) {
            counters.add(Counters.Count.OLD);
            return Optional.empty();
        }
        Fault fault = new Fault(Outcome.INTERNAL_ERROR, cause.get(), description(reduced, runner), List.of(), "");
        return Optional.of(ledger.file(
                fault.judged(runner.target(), reduced, against, List.of()), source, budget.seconds() - start));
    }

    private static Optional<CrashCause> cause(Outcome outcome) {
        return outcome.internalError().map(error -> CrashCause.ofMessage(error.message()));
    }

    private Case reduce(Oracle oracle, Case test, CrashCause cause, Runner runner) {
        Reduction reduction = new Reduction(
                runner.target().dialect(),
                step -> !lessons.warnsOf(step)
                        && cause(runner.run(oracle, step)).equals(Optional.of(cause))
                        && baseline.filter(
                                        present -> present.glance(oracle, step).fails())
                                .isEmpty());
        Predicate<Case> outOfTime = best -> budget.isOverdrawn();
        return reduction.everything(reduction.queries(test, outOfTime), outOfTime);
    }

    private static String description(CaseFile file, Runner runner) {
        Map<String, Outcome.Failed> failures = new LinkedHashMap<>(runner.failures(file));
        failures.values().removeIf(failure -> failure.internalError().isEmpty());
        return failures.values().stream()
                .findFirst()
                .map(first -> "With " + String.join(" or ", failures.keySet()) + ", the server answers with "
                        + first.describe())
                .orElse("The server reports an internal error when the variants run one after another.");
    }
}
