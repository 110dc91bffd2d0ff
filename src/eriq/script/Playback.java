package eriq.script;

import eriq.Internal;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Workbench;
import eriq.gen.dialect.Dialect;
import eriq.parse.ColumnNames;
import eriq.sql.Query;
import eriq.text.Lexer;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Runs a script's set-up in a database of the tool's own, and hands its queries to the caller. */
public final class Playback implements AutoCloseable {
    private static final Set<String> RELATIONS = Set.of("TABLE", "VIEW");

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
    private boolean statisticsWritten;

    /** By table or view, what it lacks and why. */
    private final Map<String, String> losses = new LinkedHashMap<>();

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
        this.rules = new ScriptRules(dialect.vocabulary().lexer(), this::returnsOne);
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
            loadStatistics(line);
            objection =
                    bench().refusal(Outcome.Stage.REFERENCING, command.sql()).map(Outcome.Failed::describe);
        }
        objection.ifPresent(reason -> skip(command, reason));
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
        if (failure.isPresent()
                && command.kind().equals("TABLE")
                && command.verb().equals("CREATE")
                && server.allowEveryTable()) {
            failure = live.play(command.sql());
        }
        // An extension's function may clash with one that the server has built in.
        if (failure.isPresent()
                && command.kind().equals("EXTENSION")
                && command.sql().endsWith(ScriptRules.FOR_ALL_SCHEMAS)) {
            Command local = new Command(
                    command.sql().replace(ScriptRules.FOR_ALL_SCHEMAS, ""),
                    line,
                    dialect.vocabulary().lexer());
            if (live.play(local.sql()).isEmpty()) {
                keep(local);
                return Played.DONE;
            }
        }
        failure.ifPresentOrElse(failed -> skip(command, server.inPlainWords(failed)), () -> keep(command));
        return new Played(Optional.empty(), failure);
    }

    /** The statement as it would run. */
    @Internal
    public Command mapped(String sql, int line) {
        return rules.mapped(sql, line);
    }

    /** The database that the script believes it is in. */
    String currentDatabase() {
        return current;
    }

    private void keep(Command command) {
        setup.add(command);
        if (command.verb().equals("CREATE") && RELATIONS.contains(command.kind())) {
            losses.remove(command.subject());
        }
        statisticsWritten |=
                command.isWrite() && command.nameAt(command.namePosition()).startsWith("sqlite_stat");
    }

    /** SQLite reads them only when it opens a database, or on this statement. */
    private void loadStatistics(int line) {
        if (statisticsWritten) {
            statisticsWritten = false;
            play("ANALYZE sqlite_master", line, any -> {});
        }
    }

    /** Notes a statement that could not be read whole, given by how it starts. */
    @Internal
    public void unread(String start, int line, String reason) {
        skip(rules.mapped(start, line), reason);
    }

    private void skip(Command command, String reason) {
        String name = command.subject();
        boolean rows = Set.of("INSERT", "REPLACE", "COPY", "LOAD").contains(command.verb());
        boolean relation = command.verb().equals("CREATE") && RELATIONS.contains(command.kind()) && !setup.has(name);
        if (name.isEmpty() || !(rows || relation)) {
            skips.skipped(command.line(), reason);
            return;
        }
        lose(
                name,
                rows ? "rows of " + name : "the " + command.kind().toLowerCase(Locale.ROOT) + " " + name,
                command.line(),
                reason);
    }

    void lose(String name, String what, int line, String reason) {
        losses.putIfAbsent(name, what + " (line " + line + ": " + reason + ")");
        skips.lost(what, line, reason);
    }

    /** What the SQL's tables lack, each with the line and the reason. */
    @Internal
    public List<String> lossesOf(String sql) {
        if (losses.isEmpty()) {
            return List.of();
        }
        Set<String> read =
                new HashSet<>(new Command(sql, 0, dialect.vocabulary().lexer()).names());
        setup.neededBy(sql).stream()
                .filter(step -> step.kind().equals("VIEW")
                        || step.kind().equals("FUNCTION")
                        || step.names().contains("select")
                        || step.names().contains("partition"))
                .forEach(step -> read.addAll(step.names()));
        return losses.entrySet().stream()
                .filter(loss -> read.contains(loss.getKey()))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Whether a test runner knows the DBMS by this name. */
    @Internal
    public boolean isEngine(String name) {
        Provider provider = server.provider();
        return provider.name().equals(name)
                || provider.aliases().contains(name)
                || (name.equals("mysql") && provider.lexer() == Lexer.MYSQL);
    }

    private boolean returnsOne(String query) {
        try {
            return bench().session().value(query).equals("1");
        } catch (SQLException refused) {
            return false;
        }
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
        losses.clear();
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
