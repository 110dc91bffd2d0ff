package eriq.script;

import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Server;
import eriq.db.Workbench;
import eriq.gen.dialect.Dialect;
import eriq.parse.ColumnNames;
import eriq.sql.Query;
import eriq.text.Lexer;
import eriq.variant.Variant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Runs a script's set-up in a database of the tool's own, and hands its queries to the caller. */
public final class Playback implements AutoCloseable {
    private final Server server;
    private final Dialect dialect;
    private final Limits limits;
    private final Script.Listener skips;
    private final Setup setup;
    private final ScriptRules rules;
    private Optional<Workbench> bench = Optional.empty();
    private Consumer<String> log = sql -> {};
    private String current = "";
    private boolean inNewBlock;

    /** What came of a statement: a query, which has not been run, or the failure of any other. */
    public record Played(Optional<Command> query, Optional<Outcome.Failed> failure) {
        static final Played DONE = new Played(Optional.empty(), Optional.empty());
    }

    /** The listener only hears of what is skipped. */
    public Playback(Server server, Dialect dialect, Limits limits, Script.Listener skips) {
        this.server = server;
        this.dialect = dialect;
        this.limits = limits;
        this.skips = skips;
        this.setup = new Setup(dialect.vocabulary().lexer());
        this.rules = new ScriptRules(dialect.vocabulary().lexer());
    }

    public void logTo(Consumer<String> statements) {
        log = statements;
    }

    public Setup setup() {
        return setup;
    }

    public Dialect dialect() {
        return dialect;
    }

    /** The database as the script has left it. After {@link #close}, it is built again. */
    public Workbench bench() {
        if (bench.isEmpty()) {
            bench = Optional.of(server.open(limits));

            bench.get().logTo(log);
            setup.steps().forEach(step -> bench.orElseThrow().play(step.sql()));
        }
        return bench.get();
    }

    /** A page may show a script twice, so a block that starts by making a table again starts from nothing. */
    public void startBlock() {
        inNewBlock = true;
    }

    /** The statement, as it would run, is shown to {@code before} first. */
    public Played play(String sql, int line, Consumer<String> before) {
        Command command = rules.mapped(sql, line);
        if (command.tokens().isEmpty() || isPreamble(command) || isAsInEverySession(sql)) {
            return Played.DONE;
        }
        Optional<String> objection = rules.objection(command);
        if (objection.isEmpty() && command.isQuery()) {
            objection =
                    bench().refusal(Outcome.Stage.REFERENCING, command.sql()).map(Outcome.Failed::describe);
        }
        objection.ifPresent(reason -> skips.skipped(line, reason));
        if (objection.isPresent() || command.isQuery()) {
            return objection.isPresent() ? Played.DONE : new Played(Optional.of(command), Optional.empty());
        }
        if (inNewBlock && command.verb().equals("CREATE")) {
            inNewBlock = false;
            if (command.kind().equals("TABLE") && setup.has(command.subject())) {
                reset();
            }
        }
        Workbench live = bench();
        before.accept(command.sql());
        Optional<Outcome.Failed> failure = live.play(command.sql());
        failure.ifPresentOrElse(failed -> skips.skipped(line, server.inPlainWords(failed)), () -> setup.add(command));
        return new Played(Optional.empty(), failure);
    }

    /** The tool's own scripts start with these, to make another client's session like its own. */
    private boolean isAsInEverySession(String sql) {
        return (server.provider().sessionSettings().contains(sql) || sql.equals("SET default_storage_engine = InnoDB"))
                && setup.steps().isEmpty();
    }

    /** The script's databases all stand for the tool's. Dropping the one in use empties that. */
    private boolean isPreamble(Command command) {
        boolean use = command.verb().equals("USE");
        if (!use && !Set.of("DATABASE", "SCHEMA").contains(command.kind())) {
            return false;
        }
        String name = command.nameAt(command.namePosition());
        rules.adopt(name);
        if (command.verb().equals("DROP") && name.equals(current)) {
            reset();
        }
        current = use ? name : current;
        return true;
    }

    private void reset() {
        setup.clear();
        close();
    }

    /** The query with its columns under the names. Where that cannot be written into it, a CTE gives them. */
    public String named(String query, List<String> names) {
        Lexer lexer = dialect.vocabulary().lexer();
        String wrapper = lexer.code(query).stream().anyMatch(token -> token.is("named")) ? "named_again" : "named";
        return dialect.parser()
                .tryQuery(query)
                .flatMap(tree -> ColumnNames.given(tree, names))
                .map(Query::sql)
                .filter(renamed -> bench().run(List.of(alone(query))).hasRowsOf(bench().run(List.of(alone(renamed)))))
                .orElse("WITH " + wrapper + " (" + String.join(", ", names) + ") AS (" + query + ") SELECT * FROM "
                        + wrapper);
    }

    /** A query as a variant of its own. */
    public static Variant alone(String query) {
        return new Variant("I", List.of(), query);
    }

    /** Drops the database. */
    @Override
    public void close() {
        bench.ifPresent(Workbench::close);
        bench = Optional.empty();
    }
}
