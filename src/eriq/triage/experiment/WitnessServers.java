package eriq.triage.experiment;

import eriq.Internal;
import eriq.campaign.Attempt;
import eriq.campaign.Reference;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.gen.sound.BaseColumns;
import eriq.report.Evidence;
import eriq.report.History;
import eriq.result.Rows;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.variant.Representation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Other servers that triage may ask. They start when the first case needs them, and run until this is closed. */
public final class WitnessServers implements AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration LAST_WAIT = Duration.ofSeconds(6);

    private final List<Summons> wanted;
    private final Optional<Summons> twinWanted;
    private final Consumer<String> notice;
    private final Duration patience;
    private final BooleanSupplier giveUp;
    private final Map<Summons, CompletableFuture<Witness>> started = new LinkedHashMap<>();
    private final LongAdder waitedNanos = new LongAdder();
    private Optional<CompletableFuture<Witness>> twin = Optional.empty();
    private volatile boolean closed;
    private long deadline;

    /** A witness that has not been started yet. */
    public record Summons(
            Provider provider,
            Version version,
            Starter starter,
            @Internal Optional<Summons> substitute) {
        /** One for which no other release stands in if it cannot be started. */
        public Summons(Provider provider, Version version, Starter starter) {
            this(provider, version, starter, Optional.empty());
        }

        String title() {
            return provider.title() + " " + version;
        }
    }

    private record Witness(Summons summons, Reference server) {}

    /** Fetches and starts a server. It calls {@code checkpoint} now and then, which throws if it is to stop. */
    public interface Starter {
        Server start(Runnable checkpoint);
    }

    /**
     * @param patience how long after the first question a server that is still starting is waited for
     * @param giveUp whether to stop waiting sooner
     */
    public WitnessServers(List<Summons> wanted, Consumer<String> notice, Duration patience, BooleanSupplier giveUp) {
        this(wanted, Optional.empty(), notice, patience, giveUp);
    }

    /** With a private {@code twin} of the server under test, which may be crashed at will. */
    public WitnessServers(
            List<Summons> wanted,
            Optional<Summons> twin,
            Consumer<String> notice,
            Duration patience,
            BooleanSupplier giveUp) {
        this.wanted = List.copyOf(wanted);
        this.twinWanted = twin;
        this.notice = notice;
        this.patience = patience;
        this.giveUp = giveUp;
    }

    public static WitnessServers none() {
        return new WitnessServers(List.of(), line -> {}, Duration.ZERO, () -> true);
    }

    /** How long all threads together have waited for servers to start. */
    public long waitedNanos() {
        return waitedNanos.sum();
    }

    /** The twin, unless there is none or it has not started in time. Only the first call waits for it. */
    public Optional<Target> twin(Target tested, BooleanSupplier hurry) {
        long end = System.nanoTime() + (startTwin(tested) ? patience.toNanos() : 0);
        return twin.flatMap(future -> {
            await(future, hurry, end);
            return future.isDone() && !future.isCompletedExceptionally()
                    ? Optional.of(future.join().server().target())
                    : Optional.empty();
        });
    }

    private synchronized boolean startTwin(Target tested) {
        if (twin.isPresent() || closed) {
            return false;
        }
        twin = twinWanted.map(summons -> {
            notice.accept(
                    "Starting " + summons.title() + " as a twin, to reduce crashes on; --witnesses none does without");
            return CompletableFuture.supplyAsync(() -> open(summons, tested), WitnessServers::startDaemon);
        });
        return true;
    }

    private void await(CompletableFuture<Witness> future, BooleanSupplier hurry, long end) {
        while (!future.isDone() && !hurry.getAsBoolean() && !giveUp.getAsBoolean() && System.nanoTime() - end < 0) {
            LockSupport.parkNanos(POLL.toNanos());
            waitedNanos.add(POLL.toNanos());
        }
    }

    /** By version, what a script returns on those releases of the tested DBMS that are running. */
    Map<String, Optional<Rows>> rowsOfScript(CaseFile script, Target tested) {
        Map<String, Optional<Rows>> rows = new HashMap<>();
        for (CompletableFuture<Witness> future : start(tested).values()) {
            if (future.isDone()
                    && !future.isCompletedExceptionally()
                    && !isSibling(future.join().summons(), tested)) {
                try {
                    rows.put(
                            future.join().summons().version().toString(),
                            future.join().server().rowsOfScript(script));
                } catch (ToolException | ConnectionLostException gone) {
                    // Nothing is then said of that release.
                }
            }
        }
        return rows;
    }

    /** What the witnesses return for the case. The results of the same DBMS are put into {@code byRelease} too. */
    Evidence ask(Bench bench, BooleanSupplier hurry, Map<String, Attempt> byRelease) {
        List<Evidence.Testimony> testimonies = new ArrayList<>();

        List<String> missing = new ArrayList<>(wanted.isEmpty() ? List.of("No witness server was asked.") : List.of());
        start(bench.target()).forEach((summons, future) -> {
            await(future, hurry, deadline);
            if (!future.isDone() || future.isCompletedExceptionally()) {
                missing.add(summons.title() + " was not asked: it "
                        + (future.isDone() ? "could not be started." : "had not started yet."));
                return;
            }
            try {
                hear(future.join().summons(), future.join().server(), bench, testimonies, byRelease)
                        .ifPresent(missing::add);
            } catch (ToolException | ConnectionLostException gone) {
                missing.add(summons.title() + " was not asked: it has stopped.");
            }
        });
        List<History.Entry> releases = new ArrayList<>();
        byRelease.forEach((version, attempt) -> releases.add(
                new History.Entry(version, attempt.pattern(), attempt.error().orElse(null))));
        return new Evidence(testimonies, missing, History.of("", releases).releases(), List.of());
    }

    /** Returns why the witness has nothing to say, if it has nothing. */
    private static Optional<String> hear(
            Summons summons,
            Reference server,
            Bench bench,
            List<Evidence.Testimony> testimonies,
            Map<String, Attempt> byRelease) {
        boolean sibling = isSibling(summons, bench.target());
        if (sibling
                && bench.tree()
                        .filter(test -> BaseColumns.hasTwinSpellings(test.database()))
                        .isPresent()) {
            return Optional.of(summons.title() + " was not asked: its collations find other strings equal.");
        }
        // The sibling has other switches, and no switch may change a result.
        Attempt attempt = server.replay(sibling ? DefaultPlans.withoutPlanSettings(bench) : bench.file(), 1);
        if (!sibling) {
            byRelease.put(summons.version().toString(), attempt);
        }
        if (attempt.agreed().isEmpty()) {
            return Optional.of(summons.title() + (attempt.fails() ? " fails the case too." : " cannot run the case."));
        }
        testimonies.add(bench.testimony(
                kind(summons, bench),
                "On " + summons.title() + ", all variants return",
                attempt.agreed().get()));
        return Optional.empty();
    }

    private static Evidence.Witness kind(Summons summons, Bench bench) {
        if (!isSibling(summons, bench.target())) {
            return summons.version()
                                    .compareTo(
                                            Version.in(bench.target().server().version()))
                            > 0
                    ? Evidence.Witness.NEWER_RELEASE
                    : Evidence.Witness.OLDER_RELEASE;
        }
        boolean enums = bench.tree().stream()
                .flatMap(test -> test.database().tables().stream())
                .flatMap(table -> table.columns().stream())
                .anyMatch(column -> column.type() == Type.ENUM || column.type() == Type.SET);
        return enums ? Evidence.Witness.SIBLING_ON_ENUMS : Evidence.Witness.SIBLING;
    }

    private static boolean isSibling(Summons summons, Target tested) {
        return !summons.provider().name().equals(tested.provider().name());
    }

    private synchronized Map<Summons, CompletableFuture<Witness>> start(Target tested) {
        if (started.isEmpty() && !closed) {
            deadline = System.nanoTime() + patience.toNanos();
            for (Summons summons : wanted) {
                notice.accept("Starting " + summons.title() + " as a witness; --witnesses none does without");
                started.put(
                        summons,
                        CompletableFuture.supplyAsync(() -> open(summons, tested), WitnessServers::startDaemon));
            }
        }
        return new LinkedHashMap<>(started);
    }

    private static void startDaemon(Runnable work) {
        Thread thread = new Thread(work, "eriq-witness");
        thread.setDaemon(true);
        thread.start();
    }

    private Witness open(Summons summons, Target tested) {
        Optional<Server> server = Optional.empty();
        try {
            server = Optional.of(summons.starter().start(() -> {
                if (closed) {
                    throw new ToolException("the run has ended");
                }
            }));
            List<String> names = isSibling(summons, tested)
                    ? List.of()
                    : tested.representations().stream()
                            .map(Representation::name)
                            .toList();
            return new Witness(summons, new Reference(Target.probe(server.get(), names, tested.paper(), false)));
        } catch (ToolException | ConnectionLostException failure) {
            server.ifPresent(Server::close);
            if (!closed && summons.substitute().isPresent()) {
                notice.accept("Starting " + summons.substitute().get().title() + " as a witness in place of "
                        + summons.title() + ": " + failure.getMessage());
                return open(summons.substitute().get(), tested);
            }
            if (!closed) {
                notice.accept("Triage goes on without "
                        + (twinWanted.equals(Optional.of(summons)) ? "the twin " : "the witness ") + summons.title()
                        + ": " + failure.getMessage());
            }
            throw failure;
        }
    }

    /** A server that is still starting after a short wait is left to its watchdog. */
    @Override
    public synchronized void close() {
        closed = true;
        CompletableFuture.allOf(Stream.concat(started.values().stream(), twin.stream())
                        .map(future -> future.thenAccept(
                                witness -> witness.server().target().server().close()))
                        .toArray(CompletableFuture[]::new))
                .orTimeout(LAST_WAIT.toSeconds(), TimeUnit.SECONDS)
                .handle((done, failure) -> failure == null)
                .join();
    }
}
