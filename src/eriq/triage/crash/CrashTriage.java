package eriq.triage.crash;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Mismatch;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.ErrorKind;
import eriq.db.Outcome;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.text.CaseFile;
import eriq.triage.confirm.Backlog;
import eriq.triage.confirm.Baseline;
import eriq.triage.experiment.Observations;
import eriq.triage.group.CrashCause;
import eriq.triage.group.Judged;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import eriq.triage.group.Repeats;
import eriq.triage.group.Source;
import eriq.triage.reduce.Leaps;
import eriq.triage.reduce.Names;
import eriq.triage.reduce.Passes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** After a lost connection: brings the server back, finds the case that killed it, reduces that and files it. */
public final class CrashTriage {
    /** Of the planned time, how much may go to reducing crashes; after that they are only confirmed. */
    private static final double SHARE = 0.14;

    private static final double SECONDS_PER_REDUCTION = 9;
    private static final double SHORTEST_PLAN = 60;
    private static final int MOST_LEAPS = 6;
    private static final int WALKS = 120;
    private static final int CONFIRMATIONS = 2;

    private final Target target;
    private final Optional<Baseline> baseline;
    private final Budget budget;
    private final Counters counters;
    private final Backlog backlog;
    private final Ledger ledger;
    private final Lessons lessons;
    private final Consumer<String> notice;
    private double secondsSpent;
    private Optional<Finding> lastFiled = Optional.empty();

    /** A case that has been seen to kill the server. */
    private record Crash(Case test, Server.Recovery recovery) {}

    public CrashTriage(
            Target target,
            Optional<Baseline> baseline,
            Budget budget,
            Counters counters,
            Backlog backlog,
            Ledger ledger,
            Lessons lessons,
            Consumer<String> notice) {
        this.target = target;
        this.baseline = baseline;
        this.budget = budget;
        this.counters = counters;
        this.backlog = backlog;
        this.ledger = ledger;
        this.lessons = lessons;
        this.notice = notice;
    }

    /** Returns the seconds spent beyond the first restart. */
    public double recover(List<CaseFile> suspects) {
        List<String> saved = suspects.stream()
                .map(suspect ->
                        backlog.saveSuspect(suspect.text(target.title() + " went away while this case was running")))
                .toList();
        Server.Recovery recovery = bringBack(saved);
        double start = budget.seconds();
        if (!recovery.died()) {
            suspects.forEach(suspect -> counters.discard(new Outcome.Failed(
                    Outcome.Stage.REFERENCING,
                    "",
                    ErrorKind.CONNECTION_LOST,
                    "lost",
                    "the connection was lost or timed out")));
            if (recovery.hung()) {
                suspects.forEach(this::keepHang);
            }
        } else if (!account(suspects, recovery.stackTrace(), start)) {
            if (budget.isOverdrawn()) {
                notice.accept(
                        "the server died as the run ended; the cases that were running are in suspects/, for the next run");
                return 0;
            }
            counters.add(Counters.Count.FLAKY);
            String trace = recovery.stackTrace().stream().map(CaseFile::comment).collect(Collectors.joining());
            suspects.forEach(suspect -> backlog.keepFlaky(
                    trace + suspect.text(target.title() + " died while this case was running, but survives it alone")));
            notice.accept("the server died, but none of the running cases kills it again; they are kept in flaky/");
        }
        saved.forEach(backlog::forget);
        secondsSpent += budget.seconds() - start;
        return budget.seconds() - start;
    }

    /** Whether a suspect explains the death. One that kills the baseline does not clear the others. */
    private boolean account(List<CaseFile> suspects, List<String> trace, double seconds) {
        List<CaseFile> rest = suspects.stream()
                .filter(suspect -> !killsBaseline(suspect, trace))
                .toList();
        return rest.stream()
                        .anyMatch(suspect -> blame(suspect, "a case that was running when the server died", seconds))
                || rest.size() < suspects.size();
    }

    private boolean killsBaseline(CaseFile suspect, List<String> trace) {
        boolean old = !budget.isOverdrawn()
                && baseline.filter(present -> present.glance(suspect).isCrash()).isPresent();
        if (old) {
            countOld(suspect, trace);
        }
        return old;
    }

    private void countOld(CaseFile crash, List<String> trace) {
        counters.add(Counters.Count.OLD);
        target.dialect().parser().tryParse(crash).ifPresent(test -> lessons.pauseOldCrash(test, trace));
    }

    /** A hang is not confirmed or reduced, since each try would take the whole of the socket's time limit. */
    private void keepHang(CaseFile suspect) {
        String name = backlog.keepHang(suspect.text(target.title() + " did not finish this case"));
        target.dialect().parser().tryParse(suspect).ifPresent(lessons::avoidHang);
        notice.accept("the server did not finish a statement; the case is kept as " + name);
    }

    /** Files a case that the user names, if it kills the server. */
    public Optional<Finding> take(CaseFile file, String origin) {
        lastFiled = Optional.empty();
        bringBack(List.of());
        // The user is waiting for this very case, so no share of the time applies.
        secondsSpent = 0;
        if (!blame(file, origin, budget.seconds())) {
            try (Runner runner = new Runner(target)) {
                crashes(runner, () -> runner.replay(file))
                        .ifPresent(death -> fileAsWritten(file, origin, death.stackTrace()));
            }
        }
        return lastFiled;
    }

    private void fileAsWritten(CaseFile file, String origin, List<String> trace) {
        Optional<Against> against = baseline.map(present -> present.verdictOn(file));
        if (against.filter(Against::fails).isPresent()) {
            countOld(file, trace);
            return;
        }
        CrashCause cause = CrashCause.ofTrace(trace)
                .orElse(new CrashCause("crash with the case " + Finding.digest(file.text()), "Server crash"));
        lastFiled = Optional.of(ledger.file(
                judged(file, cause, trace, against, List.of()), new Source(file.text(), origin, budget.seconds()), 0));
    }

    /** Tries the cases that an earlier run could only save. */
    public void resume() {
        backlog.suspects().forEach((name, suspect) -> {
            if (account(List.of(suspect), List.of(), 0) || !budget.isOverdrawn()) {
                backlog.forget(name);
            }
        });
    }

    private Server.Recovery bringBack(List<String> saved) {
        try {
            Server.Recovery recovery = target.server().recover(budget::isSpent);
            counters.add(Counters.Count.RESTARTS, recovery.died() ? 1 : 0);
            return recovery;
        } catch (ToolException gone) {
            throw saved.isEmpty()
                    ? gone
                    : new ToolException(gone.getMessage() + "; the cases that were running are in the output folder: "
                            + String.join(", ", saved));
        }
    }

    /** Files the suspect if it kills the server on its own, in a new database. */
    private boolean blame(CaseFile suspect, String origin, double seconds) {
        Optional<Case> parsed = target.dialect().parser().tryParse(suspect);
        if (parsed.isEmpty() || budget.isOverdrawn()) {
            return false;
        }
        Mismatch culprit = new Mismatch(Oracle.named(suspect.oracle()), parsed.get(), origin, seconds);
        try (Runner runner = new Runner(target)) {
            double start = budget.seconds();
            Optional<Crash> confirmed = confirm(runner, culprit.oracle(), culprit.test());
            if (confirmed.isEmpty()) {
                return false;
            }
            double restartSeconds = budget.seconds() - start;
            if (baseline.filter(present -> present.verdictOn(suspect).fails()).isPresent()) {
                countOld(suspect, confirmed.get().recovery().stackTrace());
                return true;
            }
            boolean affordable = secondsSpent
                    < SHARE
                            * Math.max(
                                    Math.max(budget.seconds(), SHORTEST_PLAN),
                                    budget.plannedSeconds().orElse(0));
            int leaps =
                    affordable ? (int) Math.max(2, Math.min(MOST_LEAPS, SECONDS_PER_REDUCTION / restartSeconds)) : 0;
            // A known stack trace needs no second reduced case, only the features of this one.
            boolean known = CrashCause.ofTrace(confirmed.get().recovery().stackTrace())
                    .filter(ledger::hasCrash)
                    .isPresent();
            List<Case> reduced = reduce(runner, culprit.oracle(), confirmed.get(), known ? 0 : leaps);
            // Without a stack trace, one death proves little: something else may have killed the server just then.
            Optional<Crash> shown = confirmFirst(runner, culprit.oracle(), reduced)
                    .or(() -> confirmed.get().recovery().stackTrace().isEmpty()
                            ? confirm(runner, culprit.oracle(), culprit.test())
                            : confirmed);
            return shown.isPresent() && fileIfNew(runner, culprit, shown.get(), start);
        }
    }

    /** Returns false if the crash is too unsteady to be compared with the baseline. */
    private boolean fileIfNew(Runner runner, Mismatch culprit, Crash reduced, double start) {
        if (baseline.isEmpty()) {
            file(culprit, reduced, budget.seconds() - start, Optional.empty());
            return true;
        }
        CaseFile file = reduced.test().file(culprit.oracle().name());
        Against against = baseline.get().verdictOn(file);
        if (against.fails()) {
            countOld(file, reduced.recovery().stackTrace());
            return true;
        }
        // A case that kills the server only now and then may have spared the baseline by chance.
        boolean steady = IntStream.range(0, CONFIRMATIONS)
                .allMatch(again ->
                        confirm(runner, culprit.oracle(), reduced.test()).isPresent());
        if (steady) {
            file(culprit, reduced, budget.seconds() - start, Optional.of(against));
        }
        return steady;
    }

    private Optional<Crash> confirm(Runner runner, Oracle oracle, Case test) {
        return crashes(runner, () -> runner.replay(test.file(oracle.name())))
                .map(recovery -> new Crash(test, recovery));
    }

    /** A step may have needed its names, or memory that earlier tries had corrupted. A try that fails costs no restart. */
    private Optional<Crash> confirmFirst(Runner runner, Oracle oracle, List<Case> steps) {
        for (Case step : steps) {
            for (Case named : Names.plainestFirst(step)) {
                Optional<Crash> crash = budget.isOverdrawn() ? Optional.empty() : confirm(runner, oracle, named);
                if (crash.isPresent()) {
                    return crash;
                }
            }
        }
        return Optional.empty();
    }

    /** The smaller cases that crashed too, smallest first. */
    private List<Case> reduce(Runner runner, Oracle oracle, Crash crash, int leaps) {
        Optional<CrashCause> cause = CrashCause.ofTrace(crash.recovery().stackTrace());
        Leaps search = new Leaps();
        List<Case> steps = new ArrayList<>();
        for (int leap = 0; leap < leaps; leap++) {
            // The queries matter most, since their features are what the campaign then avoids.
            boolean queries = leap % 3 < 2 && leap < leaps - 1;
            Case best = steps.isEmpty() ? crash.test() : steps.get(0);
            for (Case candidate : search.candidates(
                    best, queries ? Passes.onQueries() : Passes.onData(), queries ? WALKS : WALKS / 4)) {
                if (budget.isSpent()) {
                    return steps;
                }
                Optional<Server.Recovery> again = crashes(runner, () -> runner.run(oracle, candidate));
                search.reject(candidate);
                if (again.isPresent()) {
                    if (CrashCause.ofTrace(again.get().stackTrace()).equals(cause)) {
                        steps.add(0, candidate);
                    }
                    break;
                }
            }
        }
        return steps;
    }

    private void file(Mismatch culprit, Crash crash, double seconds, Optional<Against> against) {
        CaseFile file = crash.test().file(culprit.oracle().name());
        List<String> trace = crash.recovery().stackTrace();
        CrashCause cause = CrashCause.ofTrace(trace).orElseGet(() -> lessons.crashCause(crash.test()));
        String original = culprit.test().file(file.oracle()).text(target.title() + ", " + culprit.origin());
        lastFiled = Optional.of(ledger.file(
                judged(
                        file,
                        cause,
                        trace,
                        against,
                        List.of(Repeats.trigger(crash.test(), file.oracle(), Outcome.CRASH))),
                new Source(original, culprit.origin(), culprit.seconds()),
                seconds));
    }

    private Judged judged(
            CaseFile file,
            CrashCause cause,
            List<String> trace,
            Optional<Against> against,
            List<List<String>> triggers) {
        List<Diagnosis.Observation> variants = Oracle.named(file.oracle()).variants(file, target).stream()
                .map(variant -> Observations.observation(variant, new Rows(List.of())))
                .toList();
        return new Judged(
                file,
                Outcome.CRASH,
                cause.title(),
                cause.signature(),
                new Diagnosis(variants, List.of(), "It died again when this case ran alone.", List.of()),
                Optional.empty(),
                trace,
                against,
                target.provider().sessionSettings(),
                triggers);
    }

    /** Runs something; if that kills the server, brings it back and says how it died. */
    private Optional<Server.Recovery> crashes(Runner runner, Runnable work) {
        try {
            work.run();
            return Optional.empty();
        } catch (ConnectionLostException lost) {
            runner.close();
            return Optional.of(bringBack(List.of())).filter(Server.Recovery::died);
        }
    }
}
