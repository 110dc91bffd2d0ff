package eriq.triage;

import eriq.campaign.Attempt;
import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Inspector;
import eriq.campaign.Mismatch;
import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Reference;
import eriq.campaign.Runner;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.gen.Features;
import eriq.gen.sound.BaseColumns;
import eriq.report.Against;
import eriq.report.Finding;
import eriq.report.FindingStore;
import eriq.report.OutputFolder;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.triage.explain.Explainer;
import eriq.triage.reduce.Names;
import eriq.triage.reduce.Reduction;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Takes each mismatch of a campaign to a finding: recognise, confirm, reduce, label, explain, group. */
public final class Triage implements Inspector {
    /** Of the workers' time; beyond it, mismatches wait. */
    private static final double SHARE = 0.25;
    /** What wrong results get even while crashes use up the share. */
    private static final double LEAST_SHARE = 0.08;

    private static final int BEARABLE_BACKLOG = 15;

    /** With a baseline, a case must fail this many times more, since one that fails by chance may also pass there by chance. */
    private static final int CONFIRMATIONS = 3;

    private final Target target;
    private final Optional<Baseline> baseline;
    private final Plan plan;
    private final Budget budget;
    private final Counters counters;
    private final Steering steering;
    private final Backlog backlog;
    private final Ledger ledger;
    private final CrashTriage crashes;
    private final LongAdder ownNanos = new LongAdder();
    private final Set<String> interrupted = ConcurrentHashMap.newKeySet();

    /** Where triage's results go. */
    public record Outlet(
            OutputFolder folder, FindingStore store, Consumer<Finding> announce, Consumer<String> notice) {}

    public Triage(Target target, Plan plan, Budget budget, Counters counters, Steering steering, Outlet outlet) {
        this(target, Optional.empty(), plan, budget, counters, steering, outlet);
    }

    /** With a baseline, what fails there too is only counted. */
    public Triage(
            Target target,
            Optional<Reference> against,
            Plan plan,
            Budget budget,
            Counters counters,
            Steering steering,
            Outlet outlet) {
        this.target = target;
        this.baseline = against.map(Baseline::new);
        this.plan = plan;
        this.budget = budget;
        this.counters = counters;
        this.steering = steering;
        this.ledger = new Ledger(target, baseline, plan.seed(), outlet.store(), counters, steering, outlet.announce());
        this.backlog = new Backlog(outlet.folder(), steering, target);
        this.crashes = new CrashTriage(target, baseline, budget, counters, backlog, ledger, outlet.notice());
    }

    /** How many mismatches wait for triage. */
    public int pending() {
        return backlog.size();
    }

    @Override
    public boolean dismisses(Mismatch mismatch) {
        return glance(mismatch.oracle(), mismatch.test()).filter(Attempt::fails).isPresent() && old();
    }

    private Optional<Attempt> glance(Oracle oracle, Case test) {
        return baseline.map(present -> present.glance(oracle, test));
    }

    @Override
    public void inspect(Mismatch mismatch, Runner runner) {
        Backlog.Entry entry = backlog.save(mismatch, target.title() + ", " + mismatch.origin());
        if (hasTime() && backlog.size() == 0) {
            process(entry, runner);
        } else if (!backlog.add(entry)) {
            counters.add(Counters.Count.UNTRIAGED);
        }
        steering.setThrottling(backlog.size() > BEARABLE_BACKLOG);
    }

    @Override
    public void catchUp(Runner runner, boolean last) {
        while (last ? !budget.isOverdrawn() : hasTime() && !budget.isSpent()) {
            Optional<Backlog.Entry> entry = backlog.takeNovel();
            if (entry.isEmpty()) {
                return;
            }
            process(entry.get(), runner);
            steering.setThrottling(backlog.size() > BEARABLE_BACKLOG);
        }
    }

    @Override
    public void recover(List<CaseFile> suspects) {
        // Every worker waits meanwhile.
        counters.add(Counters.Count.TRIAGE_NANOS, (long) (1e9 * crashes.recover(suspects) * plan.threads()));
    }

    /** Takes up the crashes that an earlier run could only save; for before the workers start. */
    public void resume() {
        crashes.resume();
    }

    private boolean hasTime() {
        double available = (double) budget.nanos() * plan.threads();
        return counters.get(Counters.Count.TRIAGE_NANOS) <= SHARE * available
                || ownNanos.sum() <= LEAST_SHARE * available;
    }

    private void process(Backlog.Entry entry, Runner runner) {
        long start = budget.nanos();
        try {
            if (triage(entry, runner)) {
                backlog.done(entry);
            } else {
                backlog.add(entry);
            }
        } catch (ConnectionLostException lost) {
            // Usually another worker is to blame. After a second time, or a hang, it is left for the next run.
            if (!lost.isTimeout() && interrupted.add(entry.name())) {
                backlog.add(entry);
            }
            throw lost;
        } finally {
            ownNanos.add(budget.nanos() - start);
            counters.add(Counters.Count.TRIAGE_NANOS, budget.nanos() - start);
        }
    }

    /** Returns false if time ran out first. */
    private boolean triage(Backlog.Entry entry, Runner runner) {
        double start = budget.seconds();
        Oracle oracle = entry.mismatch().oracle();
        Outcome seen = runner.run(oracle, entry.mismatch().test());
        if (!seen.isInconsistent()) {
            return flaky(entry);
        }
        // The case may have been left by a run that had no baseline.
        Optional<Attempt> before = glance(oracle, entry.mismatch().test());
        if (before.filter(Attempt::fails).isPresent()) {
            return old();
        }
        // Otherwise the reduction could slip from the new bug to an old one beside it.
        Predicate<Case> staysNew = before.filter(Attempt::passes).isPresent()
                ? step -> glance(oracle, step).orElseThrow().passes()
                : step -> true;
        return reduce(entry, runner, seen, staysNew, start);
    }

    private boolean reduce(Backlog.Entry entry, Runner runner, Outcome seen, Predicate<Case> staysNew, double start) {
        Oracle oracle = entry.mismatch().oracle();
        Routes routes = new Routes(runner, oracle, staysNew);
        Routes.Route original = routes.withoutNeedlessSwitches(entry.mismatch().test(), seen);
        String pattern = original.pattern();
        // A step towards a known crash is not worth a restart.
        boolean risky = steering.forbids(entry.features());
        Predicate<Case> allowed = step -> risky || !steering.forbids(Features.of(step));
        Predicate<Case> fails = allowed.and(routes.keeps(pattern));
        Case test = Spellings.unified(original.test()).filter(fails).orElse(original.test());
        Reduction reduction = new Reduction(target.dialect(), fails);
        Recogniser recogniser = new Recogniser(ledger, oracle, pattern);
        Predicate<Case> enough =
                best -> budget.isOverdrawn() || recogniser.idOf(best).isPresent();
        Case example = reduction.queries(test, enough);
        if (recogniser.idOf(example).isPresent()) {
            ledger.countRepeat(recogniser.idOf(example).orElseThrow());
            return true;
        }
        if (!runner.replay(example.file(oracle.name())).pattern().equals(pattern)) {
            return flaky(entry);
        }
        Case reduced = reduction.everything(example, enough);
        if (recogniser.idOf(reduced).isPresent()) {
            ledger.countRepeat(
                    recogniser.idOf(reduced).orElseThrow(), example, Ledger.trigger(example, oracle, pattern));
            return true;
        }
        Routes.Route last = new Routes.Route(reduced, pattern);
        if (BaseColumns.hasTwinSpellings(reduced.database())) {
            Optional<Case> unexplained = Spellings.unexplained(test, reduced, oracle, runner, fails, budget);
            example = unexplained.orElse(example);
            last = new Routes.Route(unexplained.orElse(reduced), pattern);
        } else {
            last = routes.plainest(last, allowed, best -> budget.isOverdrawn());
        }
        return !budget.isOverdrawn() && file(entry, runner, new Routes.Route(example, pattern), last, start);
    }

    /** Names and what is left in the session can matter too, so the last word is a replay. */
    private boolean file(Backlog.Entry entry, Runner runner, Routes.Route example, Routes.Route reduced, double start) {
        String oracle = entry.mismatch().oracle().name();
        double reductionSeconds = budget.seconds() - start;
        List<Routes.Route> named = Names.plainestFirst(reduced.test()).stream()
                .map(test -> new Routes.Route(test, reduced.pattern()))
                .toList();

        for (Routes.Route candidate : Lists.append(named, example)) {
            Case settled = Statistics.settled(candidate, oracle, runner);
            CaseFile file = settled.file(oracle);
            Explainer.Examination examination = new Explainer(runner).examine(file);
            if (!examination.outcome().pattern().equals(candidate.pattern())) {
                continue;
            }
            Optional<Against> against = baseline.map(present -> present.verdictOn(file));
            if (against.filter(Against::fails).isPresent()) {
                return old();
            }
            if (against.isPresent()
                    && !IntStream.range(0, CONFIRMATIONS)
                            .allMatch(again -> runner.replay(file).isInconsistent())) {
                return flaky(entry);
            }
            ledger.file(
                    entry.mismatch(),
                    entry.text(),
                    example,
                    new Ledger.Result(
                            settled,
                            candidate.pattern(),
                            Cause.of(candidate.test(), oracle, examination),
                            examination.diagnosis(),
                            examination.explanation(),
                            List.of(),
                            reductionSeconds,
                            against));
            return true;
        }
        return flaky(entry);
    }

    private boolean old() {
        counters.add(Counters.Count.OLD);
        return true;
    }

    private boolean flaky(Backlog.Entry entry) {
        counters.add(Counters.Count.FLAKY);
        backlog.keepFlaky(entry.text());
        return true;
    }

    /** Looks a case up among the known triggers, once per case. */
    private static final class Recogniser {
        private final IdentityHashMap<Case, Optional<String>> answers = new IdentityHashMap<>();
        private final Function<Case, Optional<String>> lookUp;

        Recogniser(Ledger ledger, Oracle oracle, String pattern) {
            this.lookUp = test -> ledger.recognise(Ledger.trigger(test, oracle, pattern));
        }

        Optional<String> idOf(Case test) {
            return answers.computeIfAbsent(test, lookUp);
        }
    }
}
