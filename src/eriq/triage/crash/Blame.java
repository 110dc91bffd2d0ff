package eriq.triage.crash;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.db.Outcome;
import eriq.report.Against;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.triage.confirm.Baseline;
import eriq.triage.group.CrashCause;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import eriq.triage.group.Repeats;
import eriq.triage.group.Source;
import eriq.triage.reduce.Needs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds out whether a case kills the server under test, and if so reduces and files it. */
final class Blame {
    /** Of the planned time, how much may go to reducing the queries of crashes. */
    private static final double SHARE = 0.25;

    private static final double SHORTEST_PLAN = 60;
    private static final double RESTART_SECONDS_PER_CRASH = 20;
    private static final int MOST_RESTARTS = 3;
    private static final int MOST_TWIN_RESTARTS = 5;
    private static final int CONFIRMATIONS = 2;
    private static final int TELLING_ROUTINES = 2;
    private static final String DIED = "It died again when this case ran alone.";

    private final Site tested;
    private final Optional<Baseline> baseline;
    private final Budget budget;
    private final Counters counters;
    private final Ledger ledger;
    private final Lessons lessons;
    private final Map<String, Optional<Rehearsal>> rehearsals = new HashMap<>();
    private double secondsSpent;
    private Optional<Finding> lastFiled = Optional.empty();

    /**
     * A case that may be to blame.
     *
     * @param wanted whether the user named it, so that it is reduced whatever that costs and even if its crash is known
     */
    record Suspect(Oracle oracle, Case test, Source source, boolean wanted) {
        CaseFile file() {
            return test.file(oracle.name());
        }

        List<String> trigger(Case step) {
            return Repeats.trigger(step, oracle.name(), Outcome.CRASH);
        }
    }

    private record Rehearsal(Crash whole, Crash reduced, List<Case> steps, boolean freezes, double seconds) {}

    Blame(Site tested, Optional<Baseline> baseline, Budget budget, Counters counters, Ledger ledger, Lessons lessons) {
        this.tested = tested;
        this.baseline = baseline;
        this.budget = budget;
        this.counters = counters;
        this.ledger = ledger;
        this.lessons = lessons;
    }

    /** The finding that was filed since the last call. */
    Optional<Finding> takeFiled() {
        Optional<Finding> filed = lastFiled;
        lastFiled = Optional.empty();
        return filed;
    }

    /** Tries and reduces the suspect on the twin, which needs nothing of the server under test. Returns whether it crashes there. */
    boolean rehearse(Site twin, Suspect suspect) {
        return rehearsal(twin, suspect).isPresent();
    }

    private Optional<Rehearsal> rehearsal(Site twin, Suspect suspect) {
        int freezes = twin.freezes();
        return rehearsals.computeIfAbsent(
                suspect.file().text(),
                absent -> twin.confirm(suspect.oracle(), suspect.test()).map(crash -> {
                    double start = budget.seconds();
                    CrashReduction reduction = reduction(twin, suspect, crash);
                    boolean known = !suspect.wanted()
                            && crash.cause().filter(ledger::hasCrash).isPresent();
                    Crash reduced =
                            known ? crash : reduction.run(MOST_TWIN_RESTARTS).orElse(crash);
                    return new Rehearsal(
                            crash, reduced, reduction.steps(), twin.freezes() > freezes, budget.seconds() - start);
                }));
    }

    /** The reduced case, if it can freeze a server for good. Such a case is kept away from the user's. */
    Optional<Case> freezing(Site twin, Suspect suspect) {
        return rehearsal(twin, suspect)
                .filter(Rehearsal::freezes)
                .map(rehearsal -> rehearsal.reduced().test());
    }

    private boolean fileUnconfirmed(Site twin, Suspect suspect, Crash reduced, double start) {
        CaseFile file = reduced.test().file(suspect.oracle().name());
        file(
                suspect,
                reduced,
                baseline.map(present -> present.verdictOn(file)),
                "It went away while the original of this case was running. The case crashes "
                        + twin.target().title()
                        + " and can leave it frozen, so it was not run on the server under test again.",
                start);
        return true;
    }

    void forgetRehearsals() {
        rehearsals.clear();
    }

    /** Returns whether the suspect accounts for a death. It costs the server under test one restart at most. */
    boolean onTwin(Site twin, Suspect suspect) {
        Optional<Rehearsal> rehearsal = rehearsal(twin, suspect);
        if (rehearsal.isEmpty() || isOldOrKnown(suspect, rehearsal.get().whole())) {
            return rehearsal.isPresent();
        }
        double start = budget.seconds() - rehearsal.get().seconds();
        Crash reduced = rehearsal.get().reduced();
        if (rehearsal.get().freezes()) {
            return fileUnconfirmed(twin, suspect, reduced, start);
        }
        Optional<Crash> confirmed = counters.whileAwaiting(
                "the server to confirm a crash",
                () -> tested.confirmFirst(
                        suspect.oracle(),
                        Lists.concat(List.of(reduced.test()), rehearsal.get().steps())));
        if (confirmed.isEmpty()) {
            return false;
        }
        boolean borrowed =
                confirmed.get().cause().isEmpty() && !reduced.stackTrace().isEmpty();
        return fileIfNew(
                suspect,
                borrowed ? new Crash(confirmed.get().test(), reduced.stackTrace()) : confirmed.get(),
                borrowed
                        ? " The stack trace is from " + twin.target().title() + ", on which the crash was reduced."
                        : "",
                start);
    }

    /** The same on the server under test alone. A crash that its log pins on the suspect need not be tried first. */
    boolean onServer(Suspect suspect, Optional<Crash> logged) {
        double start = budget.seconds();
        Optional<Crash> crash = logged.or(() -> tested.confirm(suspect.oracle(), suspect.test()));
        if (crash.isEmpty() || isOldOrKnown(suspect, crash.get())) {
            return crash.isPresent();
        }
        double planned = Math.max(
                Math.max(budget.seconds(), SHORTEST_PLAN),
                budget.plannedSeconds().orElse(0));
        int restarts = suspect.wanted() || secondsSpent < SHARE * planned
                ? (int) Math.max(1, Math.min(MOST_RESTARTS, RESTART_SECONDS_PER_CRASH / tested.restartSeconds()))
                : 0;
        Optional<Crash> shown = reduction(tested, suspect, crash.get())
                .run(restarts)
                .or(() -> crash.filter(
                        once -> logged.isEmpty() && !once.stackTrace().isEmpty()));
        secondsSpent += budget.seconds() - start;
        return shown.isPresent() && fileIfNew(suspect, shown.get(), "", start);
    }

    private CrashReduction reduction(Site site, Suspect suspect, Crash crash) {
        // A step towards another crash is not worth a restart.
        boolean risky = lessons.warnsOf(crash.test());
        return new CrashReduction(site, suspect.oracle(), budget, crash, step -> risky || !lessons.warnsOf(step));
    }

    private boolean isOldOrKnown(Suspect suspect, Crash crash) {
        if (baseline.filter(present -> present.verdictOn(suspect.file()).fails())
                .isPresent()) {
            countOld(suspect.test(), crash.stackTrace());
            return true;
        }
        return !suspect.wanted()
                && crash.cause()
                        .filter(cause -> ledger.countIfKnown(cause, List.of(suspect.trigger(suspect.test()))))
                        .isPresent();
    }

    void countOld(Case test, List<String> trace) {
        counters.add(Counters.Count.OLD);
        lessons.pauseOldCrash(test, trace);
    }

    /** Returns false if the crash is too unsteady to be compared with the baseline. */
    private boolean fileIfNew(Suspect suspect, Crash reduced, String remark, double start) {
        CaseFile file = reduced.test().file(suspect.oracle().name());
        Optional<Against> against = baseline.map(present -> present.verdictOn(file));
        if (against.filter(Against::fails).isPresent()) {
            countOld(reduced.test(), reduced.stackTrace());
            return true;
        }
        // A case that kills the server only now and then may have spared the baseline by chance.
        if (against.isPresent()
                && !IntStream.range(0, CONFIRMATIONS)
                        .allMatch(again -> tested.diesOf(file).isPresent())) {
            return false;
        }
        file(suspect, reduced, against, DIED + remark, start);
        return true;
    }

    private void file(Suspect suspect, Crash reduced, Optional<Against> against, String description, double start) {
        Fault fault = new Fault(
                Outcome.CRASH,
                reduced.cause().orElseGet(() -> traceless(reduced.test())),
                description,
                reduced.stackTrace(),
                tested.lastStatement());
        lastFiled = Optional.of(ledger.file(
                fault.judged(
                        tested.target(),
                        reduced.test().file(suspect.oracle().name()),
                        against,
                        List.of(suspect.trigger(reduced.test()))),
                suspect.source(),
                budget.seconds() - start));
    }

    /** The routines of a case that is hardly reduced say nothing of the cause. */
    private CrashCause traceless(Case test) {
        return Needs.of(test).ownRoutines().size() <= TELLING_ROUTINES
                ? lessons.crashCause(test)
                : new CrashCause("crash without a known cause", "Server crash without a stack trace");
    }

    /** For a case that the parser cannot read, or that crashes only as it is written. */
    void fileAsWritten(CaseFile file, Source source) {
        tested.diesOf(file).ifPresent(trace -> {
            Optional<Against> against = baseline.map(present -> present.verdictOn(file));
            if (against.filter(Against::fails).isPresent()) {
                counters.add(Counters.Count.OLD);
                return;
            }
            CrashCause cause = CrashCause.ofTrace(trace)
                    .orElse(new CrashCause("crash with the case " + Finding.digest(file.text()), "Server crash"));
            lastFiled = Optional.of(ledger.file(
                    new Fault(Outcome.CRASH, cause, DIED, trace, tested.lastStatement())
                            .judged(tested.target(), file, against, List.of()),
                    source,
                    0));
        });
    }
}
