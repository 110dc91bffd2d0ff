package eriq.providers.jdbc;

import com.google.auto.service.AutoService;
import eriq.Internal;
import eriq.db.DriverChoice;
import eriq.db.Endpoint;
import eriq.db.ErrorKind;
import eriq.db.Installation;
import eriq.db.Introspection;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Releases;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.providers.hosted.Channel;
import eriq.providers.hosted.DriverChannel;
import eriq.providers.hosted.HostChannel;
import eriq.providers.hosted.HostedConnection;
import eriq.providers.standard.QueriedIntrospection;
import eriq.providers.standard.Space;
import eriq.text.Lexer;
import eriq.variant.Cte;
import eriq.variant.DerivedTable;
import eriq.variant.Representation;
import eriq.variant.Storage;
import eriq.variant.StoredRelation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.io.IOException;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Any engine with a JDBC driver. What another provider knows, this one asks the engine. */
@Internal
@AutoService(Provider.class)
public final class JdbcProvider implements Provider {
    /** A URL with a host in it. Any other engine runs in the process of its driver. */
    private static final Pattern REMOTE = Pattern.compile("(?<!file):(?://[^/]|@)|^jdbc:postgresql:");

    private static final String USAGE = "jdbc needs --driver GROUP:NAME:VERSION or --driver JAR, and --url";

    private final Optional<DriverJars> driver;
    private final Overrides overrides;
    private final Optional<ClassLoader> remote;
    private final AtomicInteger connections = new AtomicInteger();
    private final String token = HexFormat.of().toHexDigits(new SecureRandom().nextInt());
    private volatile Engine engine = Engine.UNKNOWN;

    public JdbcProvider() {
        this(Optional.empty());
    }

    private JdbcProvider(Optional<DriverJars> driver) {
        this.driver = driver;
        this.overrides = new Overrides(driver.flatMap(jars -> jars.choice().dialect()));
        this.remote = driver.filter(
                        jars -> REMOTE.matcher(jars.choice().login().url()).find())
                .map(DriverJars::loader);
    }

    @Override
    public Provider withDriver(DriverChoice choice) {
        if (choice.driver().isEmpty() || choice.login().url().isEmpty()) {
            throw new ToolException(USAGE);
        }
        return new JdbcProvider(Optional.of(new DriverJars(choice)));
    }

    private DriverJars driver() {
        return driver.orElseThrow(() -> new ToolException(USAGE));
    }

    @Override
    public String name() {
        return "jdbc";
    }

    @Override
    public String title() {
        return engine.name();
    }

    @Override
    public Dialect dialect() {
        return overrides.dialect(engine.lexer());
    }

    @Override
    public Lexer lexer() {
        return engine.lexer();
    }

    @Override
    public boolean isLibrary() {
        return driver.isPresent() && remote.isEmpty();
    }

    @Override
    public Installation embedded(Consumer<String> progress, List<String> options) {
        return driver().hosting(driver().jars());
    }

    @Override
    public Optional<Releases> releases() {
        return driver.filter(jars -> isLibrary() && jars.isInRegistry()).map(Releases.class::cast);
    }

    @Override
    public Connection connect(Endpoint endpoint, Limits limits) throws SQLException {
        probeOnce(endpoint);
        return HostedConnection.over(
                new EngineChannel(channel(endpoint, limits), engine, scratch(connections.incrementAndGet()) + "_"),
                false);
    }

    private String scratch(int number) {
        return driver().choice().prefix() + "_" + token + "_" + number;
    }

    private synchronized void probeOnce(Endpoint endpoint) throws SQLException {
        if (!engine.equals(Engine.UNKNOWN)) {
            return;
        }
        try {
            engine = Engine.probe(
                    () -> new Session(
                            this, HostedConnection.over(channel(endpoint, Limits.REPLAY), false), Limits.REPLAY),
                    scratch(0),
                    overrides);
        } catch (SQLException failure) {
            // The host may still be starting, which is the one thing worth waiting for.
            if (isLibrary() && failure.getCause() instanceof IOException) {
                throw failure;
            }
            throw driver().choice().login().unreachable("the engine", failure);
        }
    }

    private Channel channel(Endpoint endpoint, Limits limits) throws SQLException {
        Endpoint login = driver().choice().login();
        if (remote.isEmpty()) {
            return new HostChannel(endpoint, limits).loggedIn(login);
        }
        Connection connection = DriverChannel.connect(remote.get(), endpoint);
        try {
            connection.setNetworkTimeout(
                    Runnable::run, (int) limits.socketTime().toMillis());
        } catch (SQLException | AbstractMethodError | UnsupportedOperationException notOffered) {
            // The statement's own time limit must do.
        }
        return new DriverChannel(connection, limits, true);
    }

    @Override
    public String version(Session session) throws SQLException {
        return session.text(DriverChannel.PRODUCT).get(0).get(1);
    }

    @Override
    public List<String> probed() {
        return engine.describe();
    }

    @Override
    public String spelled(String sql) {
        return engine.spelling().of(sql, engine.lexer());
    }

    @Override
    public List<String> sessionSettings() {
        return overrides.values("session");
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        return List.of();
    }

    @Override
    public String createDatabase(String name) {
        return Space.named(engine.space().create(), name);
    }

    @Override
    public String useDatabase(String name) {
        return Space.named(engine.space().use(), name);
    }

    @Override
    public String dropDatabase(String name) {
        return Space.named(engine.space().drop(), name);
    }

    @Override
    public String listDatabases() {
        return DriverChannel.SPACES;
    }

    static boolean isLost(SQLException error) {
        return String.valueOf(error.getSQLState()).matches("08...|57P0[12]")
                || error.getCause() instanceof SQLNonTransientConnectionException
                || error.getCause() instanceof SQLRecoverableException;
    }

    /** No error counts as one of syntax, since nothing is known to be valid here. */
    @Override
    public ErrorKind classify(SQLException error) {
        if (isLost(error)) {
            return ErrorKind.CONNECTION_LOST;
        }
        return String.valueOf(error.getSQLState()).startsWith("XX") ? ErrorKind.INTERNAL : ErrorKind.OTHER;
    }

    @Override
    public String errorCode(SQLException error) {
        return error.getSQLState() == null || error.getSQLState().isEmpty()
                ? String.valueOf(error.getErrorCode())
                : error.getSQLState();
    }

    @Override
    public boolean batchesStatements() {
        return false;
    }

    @Override
    public long uptime(Session session) throws SQLException {
        if (!isLibrary()) {
            throw new SQLFeatureNotSupportedException("JDBC has no word for it");
        }
        return Long.parseLong(session.value(HostChannel.UPTIME));
    }

    @Override
    public Optional<String> killStatement(Session session) {
        return Optional.empty();
    }

    @Override
    public Storage storage() {
        return engine.storing();
    }

    /** Those that do not work are found by trying them. */
    @Override
    public List<Representation> representations(Probe.Trial server, boolean paper) {
        return List.of(
                new View(),
                new Cte(),
                new TemporaryTable(lexer() == Lexer.MYSQL, storage()),
                new DerivedTable(),
                StoredRelation.table(storage()),
                Cte.materialized(),
                Cte.inlined());
    }

    @Override
    public Introspection introspection() {
        return new QueriedIntrospection(
                "", engine.explain(), DriverChannel.COLUMNS + "SELECT * FROM %s WHERE 1 = 0", false);
    }
}
