package eriq.triage.group;

import eriq.Internal;
import eriq.campaign.Counters;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.db.ToolException;
import eriq.db.Tracker;
import eriq.db.Workbench;
import eriq.report.Finding;
import eriq.report.FindingStore;
import eriq.sql.Case;
import eriq.store.Store;
import eriq.text.CaseFile;
import eriq.triage.confirm.Baseline;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Files judged cases under their findings, and counts repeats. */
public final class Ledger {
    private final Target target;
    private final long seed;
    private final Store store;
    private final Counters counters;
    private final Lessons lessons;
    private final Consumer<Finding> announce;
    private final FindingIndex index;
    private final Repeats repeats = new Repeats();
    private Optional<String> system = Optional.empty();

    /** @deprecated {@link FindingStore} only forwards to {@link Store} */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester") // What it forwards to is not offered.
    public Ledger(
            Target target,
            Optional<Baseline> baseline,
            long seed,
            FindingStore store,
            Counters counters,
            Lessons lessons,
            Consumer<Finding> announce) {
        this(target, baseline, seed, store.store(), counters, lessons, announce);
    }

    @Internal
    public Ledger(
            Target target,
            Optional<Baseline> baseline,
            long seed,
            Store store,
            Counters counters,
            Lessons lessons,
            Consumer<Finding> announce) {
        this.target = target;
        this.seed = seed;
        this.store = store;
        this.counters = counters;
        this.lessons = lessons;
        this.announce = announce;
        this.index = new FindingIndex(target.provider().name(), store, baseline);
        // With a baseline, an earlier finding may be an old bug, and a case that looks like it may be new.
        // But an old crash costs a restart all the same.
        List<Finding> earlier = store.recognisable().stream()
                .filter(finding -> !store.isFixed(finding.id())
                        && finding.source().dbms().equals(target.provider().name()))
                .toList();
        lessons.mostTelling(earlier).forEach(baseline.isPresent() ? lessons::pause : lessons::learn);
        earlier.stream()
                .filter(finding -> baseline.isEmpty() && finding.diagnosis().evidence() != null)
                .forEach(repeats::learn);
    }

    private void learn(Finding finding) {
        lessons.learn(finding);
        if (finding.diagnosis().evidence() != null) {
            repeats.learn(finding);
        }
    }

    public Repeats repeats() {
        return repeats;
    }

    public boolean hasCrash(CrashCause cause) {
        return index.crash(cause.signature()).isPresent();
    }

    /** Counts one more case of a crash or internal error, and learns from it. Returns false if that is not known yet. */
    public boolean countIfKnown(CrashCause cause, List<List<String>> triggers) {
        Optional<Finding> known = index.crash(cause.signature());
        known.ifPresent(finding -> {
            count(store.seenAgain(finding.id(), List.of(), triggers), finding);
            lessons.learn(finding.withTriggers(triggers));
        });
        return known.isPresent();
    }

    /** Counts a repeat, and steers away from the route that it came by. */
    public void countRepeat(Repeats.Guess guess, List<String> trigger) {
        count(store.seenAgain(guess.id(), List.of(), List.of(trigger)));
        lessons.learn(trigger);
    }

    /** Counts the case if a finding holds it already, and returns that finding. */
    public Optional<Finding> countIfHeld(CaseFile file, List<List<String>> triggers) {
        Optional<Finding> holder = index.holding(file);
        holder.ifPresent(finding -> {
            count(store.seenAgain(finding.id(), List.of(), triggers), finding);
            learn(finding.withTriggers(triggers));
        });
        return holder;
    }

    /** Returns the case under its finding's id. */
    public synchronized Finding file(Judged judged, Source source, double reductionSeconds) {
        Finding finding = index.placed(draft(judged, source, reductionSeconds));
        Store.Arrival arrival =
                store.add(finding.withScript(script(judged, finding.id(), reductionSeconds)), source.text());
        index.add(finding);
        learn(finding);
        count(arrival, finding);
        return finding;
    }

    private Finding draft(Judged judged, Source source, double reductionSeconds) {
        return new Finding(
                Finding.FORMAT,
                "",
                switch (judged.pattern()) {
                    case Outcome.CRASH -> Finding.CRASH;
                    case Outcome.INTERNAL_ERROR -> Finding.INTERNAL_ERROR;
                    default -> Finding.WRONG_RESULT;
                },
                judged.pattern(),
                judged.explanation().isPresent() ? Finding.EXPLAINED : Finding.BUG,
                1,
                Math.round(source.seconds() * 10) / 10.0,
                judged.title(),
                judged.cause(),
                new Finding.Source(
                        target.provider().name(), target.title(), judged.file().oracle(), seed, source.origin()),
                script(judged, "", reductionSeconds),
                judged.diagnosis().spelled(target.provider()::spelled),
                judged.explanation().stream().toList(),
                judged.stackTrace(),
                List.of("WITH x AS (" + judged.file().intermediate() + ") "
                        + judged.file().referencing() + ";"),
                judged.triggers(),
                null,
                judged.against().orElse(null),
                null);
    }

    private Finding.Script script(Judged judged, String id, double reductionSeconds) {
        Provider provider = target.provider();
        CaseFile file = judged.file();
        ParsedCase parsed = ParsedCase.of(file, target);
        String database = "eriq_" + id.replace('-', '_');
        return new Finding.Script(
                Stream.concat(
                                Stream.of(
                                        provider.dropDatabase(database),
                                        provider.createDatabase(database),
                                        provider.useDatabase(database)),
                                judged.session().stream())
                        .filter(statement -> !statement.isEmpty())
                        .toList(),
                file.setup(),
                file.intermediate(),
                file.referencing(),
                provider.dropDatabase(database),
                provider.introspection().usesMysqlTest(),
                parsed.tree().map(Case::rowCount).orElse(0),
                file.length(),
                Math.round(reductionSeconds * 100) / 100.0,
                parsed.needs().paperCategories(),
                system().orElse(null));
    }

    private Optional<String> system() {
        if (system.isEmpty() && target.provider().tracker() == Tracker.POSTGRES_FORM) {
            try (Workbench bench = target.server().open(Limits.REPLAY)) {
                system = target.provider().system(bench.session());
            } catch (SQLException | ToolException | ConnectionLostException unanswered) {
                // The report then says that it is not known.
            }
        }
        return system;
    }

    private void count(Store.Arrival arrival, Finding finding) {
        count(arrival);
        if (arrival == Store.Arrival.NEW) {
            announce.accept(finding);
        }
    }

    private void count(Store.Arrival arrival) {
        if (arrival == Store.Arrival.KNOWN) {
            counters.add(Counters.Count.KNOWN);
        }
    }
}
