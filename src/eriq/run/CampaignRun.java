package eriq.run;

import eriq.Internal;
import eriq.campaign.Budget;
import eriq.campaign.Campaign;
import eriq.campaign.Counters;
import eriq.campaign.Plan;
import eriq.campaign.Reference;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.catalogue.Catalogue;
import eriq.db.ToolException;
import eriq.db.Waits;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.script.Corpus;
import eriq.store.Store;
import eriq.triage.Triage;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** One campaign from start to summary: it wires workers, triage and the output folder together, and keeps the folder current. */
public final class CampaignRun {
    static final String SKIPPED = "skipped.txt";

    private static final int SKIPS_SHOWN = 10;
    private static final double SAVE_EVERY_SECONDS = 5;
    private static final double STALL_SECONDS = 3;

    /**
     * What the user sees of a run, and when it ends early.
     *
     * @param maxFindings stop after this many new findings
     */
    public record Preferences(
            List<Finding> known,
            long maxFindings,
            boolean progress,
            Consumer<String> statementLog,
            Consumer<Finding> announce,
            Catalogue catalogue) {
        /** With the reports that come with the tool. */
        public Preferences(
                List<Finding> known,
                long maxFindings,
                boolean progress,
                Consumer<String> statementLog,
                Consumer<Finding> announce) {
            this(known, maxFindings, progress, statementLog, announce, Catalogue.with(List.of()));
        }
    }

    /** The counts of this run alone, and the findings that it added. */
    public record Result(Summary summary, List<Finding> added) {}

    private final Target target;
    private final Triage.Others others;
    private final Plan plan;
    private final OutputFolder folder;
    private final Preferences preferences;
    private final Console console;
    private final Store store;

    private final Budget budget;
    private final Counters counters = new Counters();
    private final Recorder recorder;
    private double nextSave;
    private double nextStatus;
    private long casesAtLastProgress;
    private double lastProgress;

    public CampaignRun(Target target, Plan plan, OutputFolder folder, Preferences preferences, Console console) {
        this(target, Triage.Others.none(), plan, folder, preferences, console);
    }

    public CampaignRun(
            Target target,
            Triage.Others others,
            Plan plan,
            OutputFolder folder,
            Preferences preferences,
            Console console) {
        this.target = target;
        this.others = others;
        this.plan = plan;
        this.folder = folder;
        this.preferences = preferences;
        this.console = console;
        String id = Recorder.newId(target, plan);
        this.store = new Store(folder, new Ranking(), id, preferences.known());
        store.linkBy(preferences.catalogue()::reportsLike);

        this.budget = new Budget(plan.time());
        this.recorder = new Recorder(id, target, plan, budget, counters);
    }

    public Result run(Interruption interruption) {
        return run(Optional.empty(), interruption);
    }

    /** With a corpus, the databases and queries are drawn from that. */
    public Result run(Optional<Corpus> corpus, Interruption interruption) {
        return run(interruption, (triage, steering) -> {
            triage.resume();
            new Campaign(target, plan, budget, counters, steering, triage)
                    .run(corpus, preferences.statementLog(), () -> tick(triage));
        });
    }

    /** On another tester's threads, for as long as that runs. */
    public Result runIn(Host host, Interruption interruption) {
        return run(interruption, (triage, steering) -> {
            triage.resume();
            new Campaign(target, plan, budget, counters, steering, triage).runHosted(host::run, () -> tick(triage));
        });
    }

    /** Triages the user's files in place of generated cases, and passes on what came of each. */
    public Result triage(List<Path> files, Consumer<FileTriage.Line> lines, Interruption interruption) {
        return run(interruption, (triage, steering) -> {
            FileTriage cases = new FileTriage(target, triage, budget, counters, folder.root(), console::notice);
            for (Path file : files) {
                if (interruption.isRequested()) {
                    throw new ToolException("interrupted before " + file);
                }
                cases.take(file, lines);
            }
        });
    }

    /** Lets the caller bring the cases to triage. */
    @Internal
    public Result lending(Interruption interruption, BiConsumer<Triage, Counters> work) {
        return run(interruption, (triage, steering) -> work.accept(triage, counters));
    }

    private Result run(Interruption interruption, BiConsumer<Triage, Steering> work) {
        Steering steering = new Steering(plan.feedback());
        Triage triage =
                new Triage(target, others, plan, budget, counters, steering, store, this::announce, console::notice);
        interruption.onRequest(budget::stop);
        save(triage, false);
        try {
            work.accept(triage, steering);
        } catch (ToolException | OutOfMemoryError failure) {
            try {
                save(triage, false);
            } catch (ToolException alsoUnwritable) {
                failure.addSuppressed(alsoUnwritable);
            }
            throw failure;
        } finally {
            others.baseline().ifPresent(Reference::close);
        }
        return new Result(save(triage, true).counting(store.added()), store.added());
    }

    /** All of the folder's findings, in the order in which to read them. */
    public List<Ranked> ranked() {
        return store.ranked();
    }

    private void announce(Finding finding) {
        preferences.announce().accept(finding);
        if (store.added().size() >= preferences.maxFindings()) {
            budget.abort();
        }
    }

    private void tick(Triage triage) {
        List<Finding> added = store.added();
        recorder.sample(added.size());
        if (preferences.progress() && budget.seconds() >= nextStatus) {
            if (nextStatus > 0) {
                console.status(Tables.progress(
                                recorder.summary(triage.pending(), false).counting(added))
                        + waiting());
            }
            nextStatus = budget.seconds() + Waits.seconds(console.isTerminal() ? 0.5 : 5);
        }
        // A report of many findings takes a while to write, so it is kept to a small share of the time.
        if (budget.seconds() >= nextSave) {
            double start = budget.seconds();
            save(triage, false);
            nextSave = budget.seconds()
                    + Waits.seconds(Math.max(SAVE_EVERY_SECONDS, Math.min(30, 300 * (budget.seconds() - start))));
        }
    }

    private String waiting() {
        long cases = counters.get(Counters.Count.CHECKS) + counters.get(Counters.Count.DISCARDED);
        if (cases != casesAtLastProgress) {
            casesAtLastProgress = cases;
            lastProgress = budget.seconds();
        }
        if (!counters.awaited().isEmpty()) {
            return "; waiting for " + counters.awaited();
        }
        return budget.seconds() - lastProgress < STALL_SECONDS ? "" : "; waiting for triage or the server's answer";
    }

    private Summary save(Triage triage, boolean finished) {
        Summary own = recorder.summary(triage.pending(), finished);
        List<String> skips = counters.skips();
        if (!skips.isEmpty()) {
            folder.write(SKIPPED, String.join("\n", skips) + "\n");
        }
        if (finished) {
            skips.stream().limit(SKIPS_SHOWN).forEach(skip -> console.notice("skipped " + skip));
        }
        store.count(own);
        store.publish();
        return own;
    }
}
