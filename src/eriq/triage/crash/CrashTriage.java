package eriq.triage.crash;

import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.OneCase;
import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.db.ErrorKind;
import eriq.db.Outcome;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.text.CaseFile;
import eriq.triage.confirm.Backlog;
import eriq.triage.confirm.Baseline;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.group.CrashCause;
import eriq.triage.group.Ledger;
import eriq.triage.group.Lessons;
import eriq.triage.group.Source;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** After a lost connection: brings the server back, and finds out which of the running cases killed it. */
public final class CrashTriage {
    /** A server cuts a long statement short in its log. */
    private static final int LOGGED_CHARACTERS = 500;

    private static final String ORIGIN = "a case that was running when the server died";

    private final Target target;
    private final Optional<Baseline> baseline;
    private final Budget budget;
    private final Counters counters;
    private final Backlog backlog;
    private final Ledger ledger;
    private final Lessons lessons;
    private final Consumer<String> notice;
    private final Site tested;
    private final Blame blame;
    private final Scout scout;

    /** Crashes that no case has brought about on its own. */
    private final Set<CrashCause> unsteady = new HashSet<>();

    private WitnessServers others = WitnessServers.none();
    private Map<CaseFile, String> origins = Map.of();
    private boolean serverIsAway;
    private boolean filedEarly;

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
        this.scout = new Scout(budget);
        this.tested = new Site(target, budget, counters, false);
        this.blame = new Blame(tested, baseline, budget, counters, ledger, lessons);
    }

    /** Has crashes reduced on the twin, if these servers have one. */
    public void useTwinOf(WitnessServers servers) {
        others = servers;
    }

    /** While crashes keep coming, tries a case on the twin first. */
    public void preview(Oracle oracle, Case test) {
        scout.tryOut(oracle, test);
    }

    /** Returns the seconds spent beyond the first restart. */
    public double recover(List<CaseFile> suspects) {
        return recover(suspects, Map.of());
    }

    /** The same, with the place in a corpus that each case came from. */
    public double recover(List<CaseFile> suspects, Map<CaseFile, String> places) {
        this.origins = places;
        if (serverIsAway) {
            return 0;
        }
        List<String> saved = suspects.stream()
                .map(suspect ->
                        backlog.saveSuspect(suspect.text(target.title() + " went away while this case was running")))
                .toList();
        String kept = saved.isEmpty()
                ? ""
                : "; the cases that were running are in the output folder: " + String.join(", ", saved);
        try {
            blame.forgetRehearsals();
            filedEarly = false;
            List<Scout.Casualty> casualties = scout.recall();
            Server.Recovery recovery = tested.bringBackWhile(() -> rehearse(parsed(suspects, ORIGIN, false)));
            double start = budget.seconds();
            if (!recovery.died()) {
                discard(casualties.isEmpty() || recovery.hung() ? suspects : List.of(), recovery.hung());
                if (recovery.hung()) {
                    // It would show the next hang first.
                    twin();
                }
            } else if (!filedEarly && !account(suspects, recovery)) {
                if (tested.isClosed()) {
                    notice.accept(
                            "the server died as the run ended; the cases that were running are in suspects/, for the next run");
                    return 0;
                }
                keepFlaky(suspects, recovery);
            }
            saved.forEach(backlog::forget);
            examine(casualties);
            return budget.seconds() - start;
        } catch (Site.StillAwayException away) {
            noteAbsence(away, kept);
            return 0;
        } catch (ToolException gone) {
            serverIsAway = true;
            throw new ToolException(gone.getMessage() + kept);
        }
    }

    private void noteAbsence(Site.StillAwayException away, String kept) {
        serverIsAway = true;
        notice.accept("The run ends without waiting longer: " + away.getMessage() + kept);
    }

    private void discard(List<CaseFile> suspects, boolean hung) {
        for (CaseFile suspect : suspects) {
            counters.discard(new Outcome.Failed(
                    Outcome.Stage.REFERENCING,
                    "",
                    ErrorKind.CONNECTION_LOST,
                    "lost",
                    "the connection was lost or timed out"));
            if (hung) {
                keepHang(suspect, "the server");
            }
        }
    }

    /** A hang is not confirmed or reduced, since each try would take the whole of the socket's time limit. */
    private void keepHang(CaseFile suspect, String server) {
        String name = backlog.keepHang(suspect.text(target.title() + ": " + server + " did not finish this case"));
        target.dialect().parser().tryParse(suspect).ifPresent(lessons::avoidHang);
        notice.accept(server + " did not finish a statement; the case is kept as " + name);
    }

    private void keepFlaky(List<CaseFile> suspects, Server.Recovery death) {
        counters.add(Counters.Count.FLAKY);
        counters.add(Counters.Count.UNEXPLAINED_DEATHS);
        String trace = death.stackTrace().stream().map(CaseFile::comment).collect(Collectors.joining());
        suspects.forEach(suspect -> backlog.keepUnsteadyCrash(
                trace + suspect.text(target.title() + " died while this case was running, but survives it alone")));
        CrashCause.ofTrace(death.stackTrace()).ifPresent(cause -> {
            unsteady.add(cause);
            logged(parsed(suspects, ORIGIN, false), death).ifPresent(culprit -> lessons.avoid(cause, culprit.test()));
        });
        notice.accept("the server died, but none of the running cases kills it again; they are kept in flaky/");
    }

    private List<Blame.Suspect> parsed(List<CaseFile> files, String origin, boolean wanted) {
        return files.stream()
                .flatMap(file -> target.dialect().parser().tryParse(file).stream()
                        .map(test -> new Blame.Suspect(
                                Oracle.named(file.oracle()),
                                test,
                                source(file, origins.getOrDefault(file, origin)),
                                wanted)))
                .toList();
    }

    private Source source(CaseFile file, String origin) {
        return new Source(file.text(target.title() + ", " + origin), origin, budget.seconds());
    }

    /** The one suspect that has the statement which the server says it died on. */
    private Optional<Blame.Suspect> logged(List<Blame.Suspect> suspects, Server.Recovery death) {
        List<Blame.Suspect> named = suspects.stream()
                .filter(suspect -> suspect.oracle().variants(suspect.test(), target).stream()
                        .flatMap(variant -> variant.statements().stream())
                        .anyMatch(own -> death.statement()
                                .contains(own.substring(0, Math.min(own.length(), LOGGED_CHARACTERS)))))
                .toList();
        return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
    }

    /** Whether a suspect explains the death. One that kills the baseline does not clear the others. */
    private boolean account(List<CaseFile> files, Server.Recovery death) {
        List<Blame.Suspect> all = parsed(files, ORIGIN, false);
        Optional<Blame.Suspect> logged = logged(all, death);
        List<Blame.Suspect> running = logged.map(List::of).orElse(all);
        List<Blame.Suspect> rest = running.stream()
                .filter(suspect -> !killsBaseline(suspect, death.stackTrace()))
                .toList();
        Optional<CrashCause> cause = CrashCause.ofTrace(death.stackTrace());
        if (rest.size() == running.size()
                && cause.filter(known -> ledger.countIfKnown(
                                known,
                                logged.stream()
                                        .map(culprit -> culprit.trigger(culprit.test()))
                                        .toList()))
                        .isPresent()) {
            return true;
        }
        Optional<Crash> pinned = logged.filter(
                        any -> cause.filter(found -> !unsteady.contains(found)).isPresent())
                .map(culprit -> new Crash(culprit.test(), death.stackTrace()));
        return blame(rest, pinned)
                || rest.size() < running.size()
                || (all.size() < files.size() && blameAsWritten(files));
    }

    /** For the cases that the parser cannot read. */
    private boolean blameAsWritten(List<CaseFile> files) {
        blame.takeFiled();
        files.stream()
                .filter(file -> target.dialect().parser().tryParse(file).isEmpty())
                .forEach(file -> blame.fileAsWritten(file, source(file, origins.getOrDefault(file, ORIGIN))));
        return blame.takeFiled().isPresent();
    }

    private boolean killsBaseline(Blame.Suspect suspect, List<String> trace) {
        boolean old = !budget.isOverdrawn()
                && baseline.filter(present -> present.glance(suspect.file()).isCrash())
                        .isPresent();
        if (old) {
            blame.countOld(suspect.test(), trace);
        }
        return old;
    }

    private Optional<Site> twin() {
        return counters.whileAwaiting("the twin to start", () -> others.twin(target, budget::isSpent))
                .map(own -> {
                    scout.alert(own);
                    Site twin = new Site(own, budget, counters, true);
                    // A scouted case may have killed it.
                    twin.bringBack();
                    return twin;
                });
    }

    /** A case that killed the twin has not run on the server under test, which need not have the same fault. */
    private void examine(List<Scout.Casualty> casualties) {
        Optional<Site> twin = casualties.isEmpty() ? Optional.empty() : twin();
        casualties.stream().filter(Scout.Casualty::hung).forEach(casualty -> keepHang(casualty.file(), "the twin"));
        List<CaseFile> killers = casualties.stream()
                .filter(casualty -> !casualty.hung())
                .map(Scout.Casualty::file)
                .toList();
        for (Blame.Suspect suspect : parsed(killers, "a case that killed the twin", false)) {
            twin.filter(site -> !tested.isClosed()).ifPresent(site -> examine(site, suspect));
        }
    }

    private void examine(Site twin, Blame.Suspect suspect) {
        Optional<Case> freezing = blame.freezing(twin, suspect);
        if (freezing.isPresent()) {
            lessons.avoidHang(freezing.get());
            String text = freezing.get()
                    .file(suspect.oracle().name())
                    .text(twin.target().title() + " crashed on this case without ending");
            notice.accept("a case can freeze the twin for good, so it is not run on your server; it is kept as "
                    + backlog.keepHang(text));
        } else if (blame.rehearse(twin, suspect) && !blame.onTwin(twin, suspect)) {
            lessons.avoid(new CrashCause("crash of the twin alone", ""), suspect.test());
        }
    }

    private void rehearse(List<Blame.Suspect> suspects) {
        twin().ifPresent(twin -> {
            for (Blame.Suspect suspect : suspects) {
                if (blame.rehearse(twin, suspect)) {
                    // The server may never come back from such a case, so its finding does not wait for that.
                    if (blame.freezing(twin, suspect).isPresent()) {
                        blame.onTwin(twin, suspect);
                        filedEarly = true;
                    }
                    return;
                }
            }
        });
    }

    private boolean blame(List<Blame.Suspect> suspects, Optional<Crash> pinned) {
        if (suspects.isEmpty() || tested.isClosed()) {
            return false;
        }
        Optional<Site> twin = twin();
        return counters.whileAwaiting(
                "a crash to be reduced",
                () -> twin.filter(site -> suspects.stream().anyMatch(suspect -> blame.onTwin(site, suspect)))
                                .isPresent()
                        || suspects.stream().anyMatch(suspect -> blame.onServer(suspect, pinned)));
    }

    /** Files a case that the user names, if it kills the server. */
    public Optional<Finding> take(CaseFile file, String origin) {
        blame.takeFiled();
        tested.bringBack();
        blame.forgetRehearsals();
        if (!blame(parsed(List.of(file), origin, true), Optional.empty())) {
            blame.fileAsWritten(file, new Source(file.text(), origin, budget.seconds()));
        }
        return blame.takeFiled();
    }

    /** Tries the cases that an earlier run could only save. */
    public void resume() {
        try {
            backlog.suspects().forEach((name, suspect) -> {
                OneCase.run(() -> resume(name, suspect), fault -> {
                    if (fault instanceof Site.StillAwayException away) {
                        throw away;
                    }
                    counters.add(Counters.Count.TOOL_FAULTS);
                    notice.accept(backlog.keepFault(suspect.text(), fault));
                    backlog.forget(name);
                });
            });
        } catch (Site.StillAwayException away) {
            noteAbsence(away, "");
        }
    }

    private void resume(String name, CaseFile suspect) {
        if (!account(List.of(suspect), new Server.Recovery(true, List.of()))) {
            if (tested.isClosed()) {
                return;
            }
            counters.add(Counters.Count.FLAKY);
            notice.accept(name + " does not kill the server this time; it is kept as "
                    + backlog.keepUnsteadyCrash(suspect.text("A server went away while this case was running, but "
                            + target.title() + " survives it alone")));
        }
        backlog.forget(name);
    }
}
