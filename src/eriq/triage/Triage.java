package eriq.triage;

import eriq.Internal;
import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Inspector;
import eriq.campaign.Mismatch;
import eriq.campaign.OneCase;
import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Reference;
import eriq.campaign.Runner;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.report.Finding;
import eriq.report.FindingStore;
import eriq.report.OutputFolder;
import eriq.sql.Case;
import eriq.store.Store;
import eriq.text.CaseFile;
import eriq.triage.confirm.Backlog;
import eriq.triage.confirm.Baseline;
import eriq.triage.crash.CrashTriage;
import eriq.triage.crash.InternalErrors;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import eriq.triage.group.Source;
import eriq.triage.reduce.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Shares a run's time out between its mismatches, and hands each to a {@link Pipeline} or to {@link CrashTriage}. */
public final class Triage implements Inspector {
    /** Of the workers' time; beyond it, mismatches wait. */
    private static final double SHARE = 0.5;
    /** What wrong results get even while crashes use up the share. */
    private static final double LEAST_SHARE = 0.25;

    private static final int BEARABLE_BACKLOG = 15;
    private static final int FAULTS_ANNOUNCED = 5;

    private final Target target;
    private final Optional<Baseline> baseline;
    private final Plan plan;
    private final Budget budget;
    private final Counters counters;
    private final Steering steering;
    private final Backlog backlog;
    private final Consumer<String> notice;
    private final Pipeline.Context context;
    private Optional<Settings> settings = Optional.empty();
    private final CrashTriage crashes;
    private final InternalErrors internalErrors;
    private final LongAdder ownNanos = new LongAdder();
    private final Set<String> interrupted = ConcurrentHashMap.newKeySet();

    /**
     * Where triage's results go.
     *
     * @deprecated {@link FindingStore} only forwards to {@link Store}
     */
    @Deprecated
    public record Outlet(
            OutputFolder folder, FindingStore store, Consumer<Finding> announce, Consumer<String> notice) {}

    /** @deprecated see {@link Outlet} */
    @Deprecated
    public Triage(Target target, Plan plan, Budget budget, Counters counters, Steering steering, Outlet outlet) {
        this(target, Others.none(), plan, budget, counters, steering, outlet);
    }

    /** The other servers of a run. With a baseline, what fails there too is only counted. */
    public record Others(Optional<Reference> baseline, WitnessServers witnesses) {
        public static Others none() {
            return new Others(Optional.empty(), WitnessServers.none());
        }
    }

    /** @deprecated see {@link Outlet} */
    @Deprecated
    public Triage(
            Target target,
            Others others,
            Plan plan,
            Budget budget,
            Counters counters,
            Steering steering,
            Outlet outlet) {
        this(
                target,
                others,
                plan,
                budget,
                counters,
                steering,
                outlet.store().store(),
                outlet.announce(),
                outlet.notice());
    }

    @Internal
    public Triage(
            Target target,
            Others others,
            Plan plan,
            Budget budget,
            Counters counters,
            Steering steering,
            Store store,
            Consumer<Finding> announce,
            Consumer<String> notice) {
        this.target = target;
        this.baseline = others.baseline().map(Baseline::new);
        this.plan = plan;
        this.budget = budget;
        this.counters = counters;
        this.steering = steering;
        this.notice = notice;
        Lessons lessons = new Lessons(steering, target.dialect());
        Ledger ledger = new Ledger(target, baseline, plan.seed(), store, counters, lessons, announce);
        this.context = new Pipeline.Context(budget, steering, baseline, others.witnesses(), this::settings, ledger);
        this.backlog = new Backlog(store.folder(), steering, target);
        this.crashes = new CrashTriage(target, baseline, budget, counters, backlog, ledger, lessons, notice);
        crashes.useTwinOf(others.witnesses());
        this.internalErrors = new InternalErrors(baseline, budget, counters, ledger, lessons, backlog);
    }

    private synchronized Settings settings() {
        settings = settings.or(() -> Optional.of(new Settings(target)));
        return settings.orElseThrow();
    }

    /** Takes a case that the user names through the stages at once. Returns the findings that it led to. */
    public List<Finding> take(CaseFile file, String origin, Runner runner) {
        long start = budget.nanos();
        Source source = source(file, origin);
        Pipeline pipeline = new Pipeline(context, runner, source);
        try {
            close(pipeline.take(file), source);
            return pipeline.findings();
        } finally {
            counters.add(Counters.Count.TRIAGE_NANOS, budget.nanos() - start);
        }
    }

    /** The same for a case during which the connection was lost. Empty if it does not kill the server. */
    public Optional<Finding> takeCrash(CaseFile file, String origin) {
        return crashes.take(file, origin);
    }

    /** The same for a case that gives an internal error. */
    public Optional<Finding> takeInternalError(CaseFile file, String origin, Runner runner) {
        return internalErrors.take(file, source(file, origin), runner);
    }

    private Source source(CaseFile file, String origin) {
        return new Source(file.text(target.title() + ", " + origin), origin, budget.seconds());
    }

    @Override
    public void inspectInternalError(Mismatch seen, Outcome.Failed error, Runner runner) {
        inspectInternalError(seen.test().file(seen.oracle().name()), seen.origin(), error, runner);
    }

    private void inspectInternalError(CaseFile file, String origin, Outcome.Failed error, Runner runner) {
        long start = budget.nanos();
        internalErrors.inspect(file, error, source(file, origin), runner);
        counters.add(Counters.Count.TRIAGE_NANOS, budget.nanos() - start);
    }

    /** How many mismatches wait for triage. */
    public int pending() {
        return backlog.size();
    }

    @Override
    public void preview(Oracle oracle, Case test) {
        if (plan.feedback()) {
            crashes.preview(oracle, test);
        }
    }

    @Override
    public boolean dismisses(Mismatch mismatch) {
        boolean old = baseline.filter(present ->
                        present.glance(mismatch.oracle(), mismatch.test()).fails())
                .isPresent();
        counters.add(Counters.Count.OLD, old ? 1 : 0);
        return old;
    }

    @Override
    public void inspect(Mismatch mismatch, Runner runner) {
        queue(backlog.save(mismatch, target.title() + ", " + mismatch.origin()), runner);
    }

    @Override
    public void inspect(CaseFile file, String origin, Outcome seen, Runner runner) {
        Optional<Outcome.Failed> error = seen.internalError();
        if (error.isPresent()) {
            inspectInternalError(file, origin, error.get(), runner);
        } else if (baseline.filter(present -> present.glance(file).fails()).isPresent()) {
            counters.add(Counters.Count.OLD);
        } else {
            queue(backlog.save(file, origin, budget.seconds(), target.title() + ", " + origin), runner);
        }
    }

    private void queue(Backlog.Entry entry, Runner runner) {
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
        recover(suspects, Map.of());
    }

    @Override
    public void recover(List<CaseFile> suspects, Map<CaseFile, String> origins) {
        // Every worker waits meanwhile.
        counters.add(Counters.Count.TRIAGE_NANOS, (long) (1e9 * crashes.recover(suspects, origins) * plan.threads()));
    }

    @Override
    @Internal
    public void keepFault(String text, Throwable fault) {
        String sentence = backlog.keepFault(text, fault);
        if (counters.get(Counters.Count.TOOL_FAULTS) <= FAULTS_ANNOUNCED) {
            notice.accept(sentence);
        }
    }

    /** Takes up the crashes that an earlier run could only save; for before the workers start. */
    public void resume() {
        crashes.resume();
    }

    private boolean hasTime() {
        double available = (double) budget.nanos() * plan.threads();
        // Otherwise a slow start of the witnesses would hold triage up for minutes.
        long waited = context.witnesses().waitedNanos();
        return counters.get(Counters.Count.TRIAGE_NANOS) - waited <= SHARE * available
                || ownNanos.sum() - waited <= LEAST_SHARE * available;
    }

    private void process(Backlog.Entry entry, Runner runner) {
        if (interrupted.contains(entry.name()) && steering.forbids(entry.features())) {
            // It is like a known crash, and the server has died on it once.
            backlog.done(entry);
            counters.add(Counters.Count.UNTRIAGED);
            return;
        }
        long start = budget.nanos();
        try {
            boolean done = OneCase.attempt(() -> triage(entry, runner), fault -> {
                runner.close();
                counters.add(Counters.Count.TOOL_FAULTS);
                keepFault(entry.text(), fault);
                return true;
            });
            if (done) {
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
        Mismatch mismatch = entry.mismatch();
        Source source = new Source(entry.text(), mismatch.origin(), mismatch.seconds());
        Pipeline pipeline = new Pipeline(context, runner, source);
        Pipeline.End end = backlog.written(entry)
                .map(pipeline::take)
                .orElseGet(() -> pipeline.run(mismatch.oracle(), mismatch.test(), backlog.size() > BEARABLE_BACKLOG));
        close(end, source);
        return end != Pipeline.End.OUT_OF_TIME;
    }

    private void close(Pipeline.End end, Source source) {
        if (end == Pipeline.End.OLD) {
            counters.add(Counters.Count.OLD);
        } else if (end == Pipeline.End.FLAKY) {
            counters.add(Counters.Count.FLAKY);
            backlog.keepFlaky(source.text());
        }
    }
}
