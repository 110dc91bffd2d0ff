package eriq.run;

import eriq.Internal;
import eriq.campaign.Attempt;
import eriq.campaign.OneCase;
import eriq.campaign.Reference;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.report.History;
import eriq.report.OutputFolder;
import eriq.sql.Lists;
import eriq.store.ToolFaults;
import eriq.triage.experiment.Laboratory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Replays cases on several releases. Each server is started once, and a few run side by side. */
public final class HistoryRun {
    /** "Not affected" is said of a case that passed this often, since some faults show only now and then. */
    private static final int TRIES = 2;

    private final List<Exhibit> cases;
    private final Function<Server, Target> probe;
    private final Console console;
    private final Interruption interruption;
    private final Path output;
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();
    private final Set<String> noticed = ConcurrentHashMap.newKeySet();
    private final List<Replays> replays;
    private final AtomicInteger finished = new AtomicInteger();

    /** A server that has not been started yet, and what to call it once it has. */
    public record Contender(String title, Supplier<Server> start, Function<Server, String> version) {}

    /**
     * What came of a run.
     *
     * @param histories one for each case, in their order
     * @param legitimate the files whose every difference is one that the DBMS is allowed
     * @param failures why releases or results are missing from them
     */
    public record Result(List<History> histories, Set<String> legitimate, List<String> failures) {}

    public HistoryRun(List<Exhibit> cases, Function<Server, Target> probe, Console console, Interruption interruption) {
        this(cases, probe, console, interruption, Path.of(OutputFolder.DEFAULT));
    }

    /** The output folder is written to only if the tool itself fails on a case. */
    @Internal
    public HistoryRun(
            List<Exhibit> cases,
            Function<Server, Target> probe,
            Console console,
            Interruption interruption,
            Path output) {
        this.output = output;
        this.cases = List.copyOf(cases);
        this.replays = cases.stream().map(Replays::new).toList();
        this.probe = probe;
        this.console = console;
        this.interruption = interruption;
    }

    public Result run(List<Contender> contenders, int threads) {
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, Math.max(1, contenders.size())));
        try {
            // Newest first, so that older releases need no experiments.
            List<CompletableFuture<Optional<String>>> tasks = IntStream.range(0, contenders.size())
                    .mapToObj(i -> contenders.get(contenders.size() - 1 - i))
                    .map(contender -> CompletableFuture.supplyAsync(() -> replayOn(contender, contenders.size()), pool))
                    .toList();
            List<String> failures =
                    tasks.stream().flatMap(task -> task.join().stream()).toList();
            return new Result(
                    replays.stream().map(Replays::history).toList(),
                    IntStream.range(0, cases.size())
                            .filter(i -> replays.get(i).isLegitimate())
                            .mapToObj(i -> cases.get(i).place())
                            .collect(Collectors.toSet()),
                    Lists.concat(failures, List.copyOf(faults)));
        } finally {
            pool.shutdown();
        }
    }

    /** Returns why the release has no results, if it has none. */
    private Optional<String> replayOn(Contender contender, int total) {
        if (interruption.isRequested()) {
            return Optional.empty();
        }
        try (Server server = contender.start().get()) {
            interruption.onRequest(server::interrupt);
            Target target = probe.apply(server);
            String version = contender.version().apply(server);
            List<Replays.Replay> column = new ArrayList<>();
            for (int i = 0; i < cases.size(); i++) {
                Exhibit exhibit = cases.get(i);
                Replays own = replays.get(i);
                column.add(OneCase.attempt(() -> replay(exhibit, own, target, version), fault -> {
                    fault(exhibit, target, fault);
                    return unrunnable(version, Optional.of("ERIQ itself failed on the case"));
                }));
                // Ctrl-C reaches the server too, which must not pass for a crash.
                if (interruption.isRequested()) {
                    return Optional.empty();
                }
            }
            IntStream.range(0, cases.size()).forEach(i -> replays.get(i).add(column.get(i)));
            Remains.report(server, console);
            console.status("replayed on " + target.title() + ", " + finished.incrementAndGet() + " of " + total);
            return Optional.empty();
        } catch (ToolException | ConnectionLostException failure) {
            return Optional.of(contender.title() + " was left out: " + failure.getMessage())
                    .filter(any -> !interruption.isRequested());
        }
    }

    private void fault(Exhibit exhibit, Target target, Throwable fault) {
        faults.add(exhibit.place() + " on " + target.title() + ": "
                + ToolFaults.keep(output, exhibit.file().text(), fault));
    }

    private static Replays.Replay unrunnable(String version, Optional<String> why) {
        return new Replays.Replay(version, new Attempt(Outcome.ERROR, why, Optional.empty()), Optional.empty());
    }

    private Replays.Replay replay(Exhibit exhibit, Replays replays, Target target, String version) {
        Admission admission = admitted(exhibit, target);
        if (admission.obstacle().isPresent()) {
            return unrunnable(version, admission.obstacle());
        }
        try (Reference release = new Reference(exhibit.narrowed(target))) {
            Attempt first = release.replay(admission.file(), TRIES);
            // One death proves little: an earlier case may have corrupted the server's memory.
            Attempt attempt = first.isCrash() ? release.replay(admission.file(), TRIES) : first;
            Optional<String> script = exhibit.finding()
                    .map(finding -> finding.diagnosis().statement())
                    .filter(any -> !attempt.isCrash())
                    .map(statement -> statement.classify(release.rowsOfScript(statement.asCase())));
            if (replays.wantsExamining(version, attempt)) {
                try (Runner runner = new Runner(release.target())) {
                    replays.examined(
                            version,
                            new Laboratory(runner).examine(admission.file()).facts());
                } catch (ConnectionLostException lost) {
                    // The next replay brings the server back.
                }
            }
            return new Replays.Replay(version, attempt, script);
        }
    }

    private Admission admitted(Exhibit exhibit, Target target) {
        try {
            return Admission.of(exhibit.path(), exhibit.file(), exhibit.setupLines(), target, line -> {
                if (noticed.add(line)) {
                    console.notice(line);
                }
            });
        } catch (ConnectionLostException lost) {
            // The replay brings the server back, and finds out whether the case is to blame.
            return new Admission(exhibit.file(), exhibit.setupLines(), Optional.empty());
        }
    }
}
