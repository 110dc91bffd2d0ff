package eriq.db;

import eriq.Internal;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Table;
import eriq.text.CaseFile;
import eriq.variant.Fixture;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A session in a database of its own. It remembers which settings, tables and fixtures are in place and changes only
 * what the next case needs, because DDL costs several times more than the queries.
 */
public final class Workbench implements AutoCloseable {
    /** The code of a failure in which ERIQ, not the server, has refused the statement. */
    static final String REFUSED = "refused";

    /** These leave the session as it is. */
    private static final Pattern ON_DATA =
            Pattern.compile("(?i)(?:CREATE|ALTER|DROP|INSERT|REPLACE|UPDATE|DELETE|ANALYZE)\\s");

    private final Provider provider;
    private final Session session;
    private final Guard guard;
    private final List<String> sessionSettings;
    private final List<String> restoration;
    private final Runnable release;
    private final Map<String, Table> tables = new HashMap<>();
    private final Deque<Fixture> fixtures = new ArrayDeque<>();
    private final List<Database.Setting> settings = new ArrayList<>();
    private Optional<Database> loaded = Optional.empty();
    private Consumer<String> log = statement -> {};
    private String current = "";
    private boolean spoilt;
    private boolean littered;

    Workbench(
            Provider provider,
            Session session,
            Guard guard,
            List<String> sessionSettings,
            List<String> restoration,
            Runnable release) {
        this.sessionSettings = sessionSettings;
        this.guard = guard;
        this.restoration = restoration;
        this.provider = provider;
        this.session = session;
        this.release = release;
    }

    public Session session() {
        return session;
    }

    /** Passes every statement of a case to the log before it runs. */
    public void logTo(Consumer<String> statements) {
        log = statements;
    }

    /** What verbatim statements do can be neither undone nor added to, so they need a workbench of their own. */
    public boolean canLoad(Database database) {
        return !littered
                && ((!spoilt && (database.verbatim().isEmpty() || tables.isEmpty()))
                        || loaded.filter(database::equals).isPresent());
    }

    /** Whether the server has refused to drop something, which may now stand in a later case's way. */
    @Internal
    public boolean isLittered() {
        return littered;
    }

    private void executeAll(List<String> statements) throws SQLException {
        for (String statement : statements) {
            execute(statement);
        }
    }

    /** Brings the session to the state of the database. */
    public Optional<Outcome.Failed> load(Database database) {
        if (loaded.isPresent() && loaded.get().equals(database)) {
            return Optional.empty();
        }
        loaded = Optional.empty();
        spoilt |= !database.verbatim().isEmpty();
        try {
            dropFixturesFrom(0);
            applySettings(database.settings());
            executeWritten(database.verbatim().before());
            for (Table table : List.copyOf(tables.values())) {
                if (!database.tables().contains(table)) {
                    cleanUp(List.of("DROP TABLE " + table.name()));
                    tables.remove(table.name());
                }
            }
            for (Table table : database.tables()) {
                create(table);
            }
            executeWritten(database.verbatim().after());
        } catch (SQLException error) {
            return Optional.of(failure(Outcome.Stage.SETUP, error));
        }
        loaded = Optional.of(database);
        return Optional.empty();
    }

    private void applySettings(List<Database.Setting> wanted) throws SQLException {
        if (settings.equals(wanted)) {
            return;
        }
        List<String> resets = settings.stream()
                .map(setting -> "SET " + setting.name() + " = DEFAULT")
                .toList();
        settings.clear();
        cleanUp(resets);
        for (String statement : sessionSettings) {
            execute(statement);
        }
        for (Database.Setting setting : wanted) {
            execute(setting.statement());
            settings.add(setting);
        }
    }

    private void create(Table table) throws SQLException {
        if (tables.containsKey(table.name())) {
            return;
        }
        List<String> statements = table.statements();
        execute(statements.get(0));
        // Until it is filled, the table must not pass for the wanted one.
        tables.put(table.name(), table.withColumns(List.of()));
        for (String statement : statements.subList(1, statements.size())) {
            execute(statement);
        }
        tables.put(table.name(), table);
    }

    /** Runs statements of the tool's own making. */
    public Optional<Outcome.Failed> setUp(List<String> statements) {
        try {
            executeAll(statements);
            return Optional.empty();
        } catch (SQLException error) {
            return Optional.of(failure(Outcome.Stage.SETUP, error));
        }
    }

    /** Runs a case's set-up, unless some part of the case must not run; for a workbench that has run nothing yet. */
    @Internal
    public Optional<Outcome.Failed> setUp(CaseFile file) {
        return refusal(file).or(() -> setUpWritten(file.setup()));
    }

    /** Runs a statement that anyone may have written, unless it must not run. */
    @Internal
    public Optional<Outcome.Failed> play(String statement) {
        return refusal(Outcome.Stage.SETUP, statement).or(() -> setUpWritten(List.of(statement)));
    }

    private Optional<Outcome.Failed> setUpWritten(List<String> statements) {
        try {
            executeWritten(statements);
            return Optional.empty();
        } catch (SQLException error) {
            return Optional.of(failure(Outcome.Stage.SETUP, error));
        }
    }

    private void executeWritten(List<String> statements) throws SQLException {
        for (String statement : statements) {
            execute(statement);
            if (!ON_DATA.matcher(statement).lookingAt()) {
                restoreSession();
            }
        }
    }

    /** Puts back the session's database and limits, which a statement that the tool did not write may have changed. */
    @Internal
    public void restoreSession() throws SQLException {
        for (String statement : provider.batchesStatements() ? List.of(String.join("; ", restoration)) : restoration) {
            session.execute(statement);
        }
    }

    /** Why some part of the case must not run, where the server would not refuse it by itself. */
    @Internal
    public Optional<Outcome.Failed> refusal(CaseFile file) {
        return file.setup().stream()
                .flatMap(statement -> refusal(Outcome.Stage.SETUP, statement).stream())
                .findFirst()
                .or(() -> refusal(Outcome.Stage.INTERMEDIATE, file.intermediate()))
                .or(() -> refusal(Outcome.Stage.REFERENCING, file.referencing()));
    }

    /** The same for a tree. Printing one is costly, and where the server confines, only its verbatim parts matter. */
    @Internal
    public Optional<Outcome.Failed> refusal(Case test) {
        return guard.isLax() && test.database().verbatim().isEmpty()
                ? Optional.empty()
                : refusal(test.file(CaseFile.DEFAULT_ORACLE));
    }

    @Internal
    public Optional<Outcome.Failed> refusal(Outcome.Stage stage, String statement) {
        try {
            return guard.objection(statement)
                    .map(reason -> new Outcome.Failed(stage, statement, ErrorKind.OTHER, REFUSED, reason));
        } catch (SQLException error) {
            current = statement;
            return Optional.of(failure(stage, error));
        }
    }

    /** Whether the statement failed because it was not allowed to run. */
    @Internal
    public boolean isRefusal(Outcome.Failed failure) {
        return failure.code().equals(REFUSED) || provider.deniesAccess(failure.code());
    }

    /** Creates the fixture, unless it is in place. */
    public void install(Fixture fixture) throws SQLException {
        install(List.of(fixture));
    }

    private void install(List<Fixture> wanted) throws SQLException {
        int kept = 0;
        for (Fixture installed : fixtures) {
            if (named(installed.name(), wanted)
                    .filter(fixture -> !fixture.create().equals(installed.create()))
                    .isPresent()) {
                break;
            }
            kept++;
        }
        // Later fixtures may have been built from one that is replaced, so they go too.
        dropFixturesFrom(kept);
        for (Fixture fixture : wanted) {
            if (named(fixture.name(), fixtures).isEmpty()) {
                create(fixture);
            }
        }
    }

    private static Optional<Fixture> named(String name, Collection<Fixture> among) {
        for (Fixture fixture : among) {
            if (fixture.name().equals(name)) {
                return Optional.of(fixture);
            }
        }
        return Optional.empty();
    }

    private void create(Fixture fixture) throws SQLException {
        try {
            execute(fixture.create().get(0));
        } catch (SQLException refused) {
            if (!provider.probed().isEmpty()) {
                // Some engines leave behind a table that they could not fill.
                session.accepts(fixture.drop());
            }
            throw refused;
        }
        // Until it is complete, it must not pass for the wanted one.
        fixtures.addLast(new Fixture(fixture.name(), List.of(), fixture.drop()));
        for (String statement : fixture.create().subList(1, fixture.create().size())) {
            execute(statement);
        }
        fixtures.removeLast();
        fixtures.addLast(fixture);
    }

    /** Drops every fixture, so that the next run builds them again. */
    public void dropFixtures() throws SQLException {
        dropFixturesFrom(0);
    }

    private void dropFixturesFrom(int position) throws SQLException {
        List<String> drops = new ArrayList<>();
        while (fixtures.size() > position) {
            drops.add(fixtures.removeLast().drop());
        }
        cleanUp(drops);
    }

    /** Runs all of the statements even if the server refuses one, and then throws that refusal. */
    private void cleanUp(List<String> statements) throws SQLException {
        try {
            executeAll(
                    provider.batchesStatements() && statements.size() > 1
                            ? List.of(String.join("; ", statements))
                            : statements);
        } catch (SQLException refused) {
            littered = true;
            String failed = current;
            // A batch does not say how far it got.
            statements.forEach(statement -> setUp(List.of(statement)));
            current = failed;
            throw refused;
        }
    }

    /** Builds and runs the variants. One that reads a temporary table twice, where the server cannot, is skipped. */
    public Outcome run(List<Variant> variants) {
        List<Fixture> wanted = new ArrayList<>();
        List<String> queries = new ArrayList<>();
        for (Variant variant : variants) {
            variant.fixtures().stream().filter(fixture -> !fixture.isSetting()).forEach(wanted::add);
            queries.add(variant.query());
        }
        try {
            install(wanted);
        } catch (SQLException error) {
            return failure(Outcome.Stage.INTERMEDIATE, error);
        }
        queries.forEach(log);
        if (variants.stream().anyMatch(variant -> setting(variant).isPresent())) {
            return runOneByOne(variants);
        }
        current = queries.get(0);
        try {
            return compare(variants, session.rows(queries), List.of());
        } catch (SQLException error) {
            return provider.classify(error) == ErrorKind.REOPENED
                    ? runOneByOne(variants)
                    : failure(Outcome.Stage.REFERENCING, error);
        }
    }

    private static Optional<Fixture> setting(Variant variant) {
        return variant.fixtures().stream().filter(Fixture::isSetting).findFirst();
    }

    private Rows rows(Variant variant) throws SQLException {
        Optional<Fixture> setting = setting(variant);
        if (setting.isEmpty()) {
            return session.rows(variant.query());
        }
        executeAll(setting.get().create());
        current = variant.query();
        try {
            return session.rows(variant.query());
        } finally {
            session.execute(setting.get().drop());
        }
    }

    private Outcome runOneByOne(List<Variant> variants) {
        List<Variant> ran = new ArrayList<>();
        List<Rows> results = new ArrayList<>();
        List<String> skipped = new ArrayList<>();
        for (Variant variant : variants) {
            try {
                current = variant.query();
                results.add(rows(variant));
                ran.add(variant);
            } catch (SQLException error) {
                skipped.add(variant.name());
                if (provider.classify(error) != ErrorKind.REOPENED || variants.size() - skipped.size() < 2) {
                    return failure(Outcome.Stage.REFERENCING, error);
                }
            }
        }
        return compare(ran, results, skipped);
    }

    private Outcome compare(List<Variant> variants, List<Rows> results, List<String> skipped) {
        Map<String, Rows> named = new LinkedHashMap<>();
        for (int i = 0; i < variants.size(); i++) {
            if (session.exceedsLimit(results.get(i))) {
                return tooManyRows(Outcome.Stage.REFERENCING);
            }
            named.put(
                    variants.get(i).name(),
                    variants.get(i).isOrdered() ? results.get(i).inOrder() : results.get(i));
        }
        return new Outcome.Compared(new Comparison(named, skipped));
    }

    public Outcome.Failed tooManyRows(Outcome.Stage stage) {
        return new Outcome.Failed(stage, current, ErrorKind.OTHER, "rows", "the result has more rows than the limit");
    }

    /** The error of the statement that ran last. */
    public Outcome.Failed failure(Outcome.Stage stage, SQLException error) {

        return new Outcome.Failed(
                stage, current, provider.classify(error), provider.errorCode(error), Session.message(error));
    }

    private void execute(String statement) throws SQLException {
        current = statement;
        log.accept(statement);
        session.execute(statement);
    }

    /** Drops the database and ends the session. */
    @Override
    public void close() {
        release.run();
    }
}
