package eriq.workload;

import eriq.campaign.CorpusTables;
import eriq.campaign.Counters;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.ErrorKind;
import eriq.db.Introspection;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Workbench;
import eriq.report.Finding;
import eriq.report.QueryVerdict;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.script.Command;
import eriq.script.Playback;
import eriq.variant.Fixture;
import eriq.variant.Variant;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Runs one query as it was written and in its other forms, on the whole dump. */
final class QueryTester {
    /** After this, no further form of a query is started. */
    private static final Duration TIME = Duration.ofSeconds(20);

    private static final int MOST_DISPUTES = 3;

    /** A form may take a second, and this many times as long as the query. Without indexes, some would never end. */
    private static final int SLOWDOWN = 50;

    private final Dispute.Servers servers;
    private final Target target;
    private final Playback playback;
    private final Optional<Playback> otherRelease;
    private final CorpusTables tables;
    private final Counters counters;
    private final Written written;
    private final List<Finding> findings = new ArrayList<>();
    private Optional<String> filled = Optional.empty();
    private Duration patience = Limits.REPLAY.statementTime();

    /** A query, and where the user has it. */
    record Written(Path file, int line, String sql) {
        /** The folder may be passed on, so a finding holds the file's name and not its place. */
        String origin() {
            return "the query at " + file.getFileName() + ":" + line;
        }

        QueryVerdict untested(String reason, Target target) {
            return new QueryVerdict(
                    file.toString(), line, QueryVerdict.UNTESTED, reason, target.title(), sql, null, List.of(), null);
        }
    }

    QueryTester(
            Dispute.Servers servers,
            Playback playback,
            Optional<Playback> otherRelease,
            CorpusTables tables,
            Counters counters,
            Written written) {
        this.servers = servers;
        this.target = servers.tested();
        this.playback = playback;
        this.otherRelease = otherRelease;
        this.tables = tables;
        this.counters = counters;
        this.written = written;
    }

    QueryVerdict test(Command mapped) {
        List<String> losses = playback.lossesOf(mapped.sql());
        if (!losses.isEmpty()) {
            return untested("The dump did not load whole: it lacks " + String.join(" and ", losses) + ".");
        }
        String sql = Placeholders.filled(mapped, playback, target.provider());
        filled = Optional.of(sql).filter(text -> !text.equals(mapped.sql()));
        if (tables.isVolatile(sql)) {
            return untested("It is not deterministic: it reads a clock, a counter, a variable or chance.");
        }
        Forms forms = new Forms(new Command(sql, written.line(), target.lexer()), playback, target, tables);
        playback.bench();
        long start = System.nanoTime();
        Outcome outcome = run(new Form("as written", forms.written()), forms);
        if (outcome instanceof Outcome.Failed failed) {
            return untested(
                    System.nanoTime() - start >= Limits.REPLAY.statementTime().toNanos()
                            ? "It takes longer than "
                                    + Limits.REPLAY.statementTime().toSeconds() + " seconds, the limit."
                            : "It fails with " + target.server().inPlainWords(failed));
        }
        Rows rows = outcome.agreed().orElseThrow();
        patience = Duration.ofSeconds(
                Math.min(patience.toSeconds(), 1 + SLOWDOWN * (System.nanoTime() - start) / 1_000_000_000));
        if (run(new Form("again", forms.written()), forms)
                .agreed()
                .filter(rows::matches)
                .isEmpty()) {
            return untested("It is not deterministic: a second run returns other rows.");
        }
        return compare(forms, rows);
    }

    private QueryVerdict compare(Forms forms, Rows rows) {
        List<Form> all = new ArrayList<>(forms.all());
        servers.other()
                .filter(any -> otherRelease.isPresent())
                .ifPresent(release -> all.add(
                        0, new Form("on " + release.target().title(), forms.written(), Optional.empty(), true)));
        Map<Form, Rows> results = new LinkedHashMap<>();
        long deadline = System.nanoTime() + TIME.toNanos();
        for (Form form : all) {
            if (System.nanoTime() - deadline < 0) {
                run(form, forms).agreed().ifPresent(other -> results.put(form, other));
            }
        }
        if (results.isEmpty()) {
            return untested("No other form of it runs in time.");
        }
        Map<Form, Rows> differing = new LinkedHashMap<>();
        results.forEach((form, other) -> {
            counters.check(new Comparison(new TreeMap<>(Map.of("WRITTEN", rows, "EQUIVALENT", other)), List.of()));
            if (!rows.matches(other)
                    && differing.size() < MOST_DISPUTES
                    && differing.values().stream().noneMatch(other::matches)) {
                differing.put(form, other);
            }
        });
        if (!differing.isEmpty()) {
            return settle(forms, rows, differing);
        }
        String reason = results.size()
                + (results.size() == 1 ? " other form returns " : " other forms return ")
                + (rows.size() == 0
                        ? "no rows either"
                        : rows.size() == 1 ? "the same row" : "the same " + rows.size() + " rows");
        return verdict(
                QueryVerdict.AGREES,
                reason
                        + (results.size() == all.size()
                                ? "."
                                : "; " + (all.size() - results.size()) + " more did not run."),
                null);
    }

    /** The gravest ruling counts. */
    private QueryVerdict settle(Forms forms, Rows rows, Map<Form, Rows> differing) {
        List<String> gravestFirst =
                List.of(QueryVerdict.WRONG, QueryVerdict.SUSPECT, QueryVerdict.UNTESTED, QueryVerdict.AGREES);
        boolean orderBound = tables.dependsOnRowOrder(forms.sql(), Cut.ALL);
        List<QueryVerdict> verdicts = new ArrayList<>();
        for (Map.Entry<Form, Rows> other : differing.entrySet()) {
            Dispute.Ruling ruling = rule(
                    forms,
                    other.getKey(),
                    orderBound && rows.size() == other.getValue().size());
            findings.addAll(ruling.findings());
            boolean shown = ruling.verdict().equals(QueryVerdict.WRONG)
                    || ruling.verdict().equals(QueryVerdict.SUSPECT);
            verdicts.add(verdict(
                    ruling.verdict(),
                    "It returns other rows " + other.getKey().title() + ". " + ruling.reason(),
                    shown
                            ? new QueryVerdict.Difference(
                                    QueryVerdict.Result.of(rows, other.getValue()),
                                    QueryVerdict.Result.of(other.getValue(), rows),
                                    remedy(forms, other.getKey(), other.getValue()))
                            : null));
            if (ruling.verdict().equals(QueryVerdict.WRONG) || ruling.verdict().equals(QueryVerdict.UNTESTED)) {
                break;
            }
        }
        QueryVerdict gravest =
                Collections.min(verdicts, Comparator.comparingInt(verdict -> gravestFirst.indexOf(verdict.verdict())));
        return verdict(gravest.verdict(), gravest.reason(), gravest.difference());
    }

    private Dispute.Ruling rule(Forms forms, Form form, boolean byOrder) {
        try (Runner runner = new Runner(target)) {
            return new Dispute(servers, playback, forms, form, written.origin(), runner).settle(byOrder);
        } catch (ConnectionLostException lost) {
            playback.close();
            target.server().recover(servers.stop());
            return new Dispute.Ruling(
                    QueryVerdict.SUSPECT, "The connection was lost while that was looked into.", List.of());
        }
    }

    /** One switch is less to change than a rewrite. */
    private List<String> remedy(Forms forms, Form found, Rows wanted) {
        long deadline = System.nanoTime() + TIME.toNanos();
        try {
            for (Introspection.Switch option :
                    target.provider().introspection().switches(playback.bench().session())) {
                if (System.nanoTime() - deadline < 0
                        && run(forms.without(option), forms)
                                .agreed()
                                .filter(wanted::matches)
                                .isPresent()) {
                    return List.of(option.statement());
                }
            }
        } catch (SQLException noSwitches) {
            // The form itself still gives them.
        }
        return found.elsewhere() ? List.of() : found.variant().statements();
    }

    /** A form that kills the server is a finding. The dump is then loaded again. */
    private Outcome run(Form form, Forms forms) {
        Playback own = form.elsewhere() ? otherRelease.orElseThrow() : playback;
        Server server = (form.elsewhere() ? servers.other().orElseThrow().target() : target).server();
        try {
            // The tool's limit on rows would steer the optimizer.
            own.bench().setUp(server.provider().introspection().withoutRowLimit());
            Outcome outcome = run(form.variant(), own.bench(), server.provider());
            own.bench().restoreSession();
            return outcome;
        } catch (SQLException refused) {
            return own.bench().failure(Outcome.Stage.INTERMEDIATE, refused);
        } catch (ConnectionLostException lost) {
            own.close();
            boolean died = server.recover(servers.stop()).died();
            if (died && !form.elsewhere()) {
                Cut cut = form.cut().orElseGet(() -> new Cut("the query", forms.sql(), Cut.ALL));
                servers.triage()
                        .takeCrash(playback.setup().file(cut.intermediate(), cut.referencing()), written.origin())
                        .ifPresent(findings::add);
            }
            return new Outcome.Failed(
                    Outcome.Stage.REFERENCING,
                    forms.sql(),
                    ErrorKind.CONNECTION_LOST,
                    "of the connection",
                    died ? "the server died" : String.valueOf(lost.getMessage()));
        }
    }

    private Outcome run(Variant variant, Workbench bench, Provider provider) throws SQLException {
        for (Fixture stored : variant.fixtures().stream()
                .filter(fixture -> !fixture.isSetting())
                .toList()) {
            bench.install(stored);
        }
        bench.setUp(provider.restoration(new Limits(patience, Limits.REPLAY.rows())));
        return bench.run(List.of(variant));
    }

    private QueryVerdict untested(String reason) {
        return verdict(QueryVerdict.UNTESTED, reason, null);
    }

    private QueryVerdict verdict(String verdict, String reason, QueryVerdict.@Nullable Difference difference) {
        return new QueryVerdict(
                written.file().toString(),
                written.line(),
                verdict,
                reason,
                target.title(),
                written.sql(),
                filled.orElse(null),
                findings.stream().map(Finding::id).distinct().toList(),
                difference);
    }
}
