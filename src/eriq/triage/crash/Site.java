package eriq.triage.crash;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.sql.Case;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** A server on which crashes are tried out: the one under test, or its twin. */
final class Site {
    private final Target target;
    private String lastStatement = "";
    private final Budget budget;
    private final Counters counters;
    private final boolean twin;
    private double restartSeconds;
    private int freezes;

    /** The user's server was still away when the run's time was up. */
    static final class StillAwayException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        StillAwayException(ToolException cause) {
            super(cause.getMessage(), cause);
        }
    }

    Site(Target target, Budget budget, Counters counters, boolean twin) {
        this.target = target;
        this.budget = budget;
        this.counters = counters;
        this.twin = twin;
    }

    Target target() {
        return target;
    }

    /** How often it has crashed without ending. */
    int freezes() {
        return freezes;
    }

    /** What the last death cost. */
    double restartSeconds() {
        return restartSeconds;
    }

    /** The user's server is not killed once the time is up, since the run could not wait for it. */
    boolean isClosed() {
        return target.server().isSupervised() ? budget.isOverdrawn() : budget.isSpent();
    }

    boolean isTwin() {
        return twin;
    }

    Server.Recovery bringBack() {
        return bringBack(() -> target.server().recover(budget::isSpent));
    }

    /** The same, doing other work if the user's server is slow to come back. */
    Server.Recovery bringBackWhile(Runnable meanwhile) {
        if (target.server().isSupervised()) {
            return bringBack();
        }
        CompletableFuture<Server.Recovery> back =
                CompletableFuture.supplyAsync(() -> target.server().recover(budget::isSpent), Site::startDaemon);
        return bringBack(() -> {
            if (!back.handle((recovery, failure) -> true)
                    .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                    .join()) {
                meanwhile.run();
            }
            try {
                return back.join();
            } catch (CompletionException failure) {
                throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
            }
        });
    }

    private static void startDaemon(Runnable work) {
        Thread thread = new Thread(work, "eriq-recovery");
        thread.setDaemon(true);
        thread.start();
    }

    private Server.Recovery bringBack(Supplier<Server.Recovery> recovering) {
        double start = budget.seconds();
        try {
            Server.Recovery recovery =
                    counters.whileAwaiting(twin ? "the twin to restart" : "the server to come back", recovering);
            if (recovery.died()) {
                counters.add(twin ? Counters.Count.TWIN_RESTARTS : Counters.Count.RESTARTS);
                restartSeconds = budget.seconds() - start;
                freezes += recovery.hung() ? 1 : 0;
            }
            return recovery;
        } catch (ToolException gone) {
            target.server().requireUninterrupted();
            if (budget.isSpent() && !target.server().isSupervised()) {
                throw new StillAwayException(gone);
            }
            throw gone;
        }
    }

    /** Runs something. If that kills the server, it brings it back and returns the stack trace. */
    Optional<List<String>> diesOf(Runner runner, Runnable work) {
        double start = budget.seconds();
        try {
            if (!isClosed()) {
                work.run();
            }
            return Optional.empty();
        } catch (ConnectionLostException lost) {
            runner.close();
            Optional<Server.Recovery> death = Optional.of(bringBack()).filter(Server.Recovery::died);
            // A dying server may take longer over its stack trace than over starting again.
            death.ifPresent(any -> restartSeconds = budget.seconds() - start);
            lastStatement = death.map(Server.Recovery::statement).orElse(lastStatement);
            return death.map(Server.Recovery::stackTrace);
        }
    }

    /** The same for a case on its own, in a new database. */
    Optional<List<String>> diesOf(CaseFile file) {
        try (Runner runner = new Runner(target)) {
            return diesOf(runner, () -> runner.replay(file));
        }
    }

    /** What the server was running when it last died here, if its log says so. */
    String lastStatement() {
        return lastStatement;
    }

    Optional<Crash> confirm(Oracle oracle, Case test) {
        return diesOf(test.file(oracle.name())).map(trace -> new Crash(test, trace));
    }

    /** The first of the cases that kills the server. A try that fails costs no restart. */
    Optional<Crash> confirmFirst(Oracle oracle, List<Case> cases) {
        for (Case test : cases) {
            Optional<Crash> crash = confirm(oracle, test);
            if (crash.isPresent()) {
                return crash;
            }
        }
        return Optional.empty();
    }
}
