package eriq.providers.postgres;

import com.google.auto.service.AutoService;
import eriq.Internal;
import eriq.db.Accounts;
import eriq.db.Archives;
import eriq.db.Catalog;
import eriq.db.CrashReport;
import eriq.db.Downloads;
import eriq.db.Endpoint;
import eriq.db.ErrorKind;
import eriq.db.Installation;
import eriq.db.Introspection;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Releases;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.db.Tracker;
import eriq.db.Version;
import eriq.gen.dialect.DataFile;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.providers.standard.MavenReleases;
import eriq.providers.standard.Product;
import eriq.providers.standard.QueriedIntrospection;
import eriq.providers.standard.Space;
import eriq.result.RawValues;
import eriq.text.Lexer;
import eriq.variant.Cte;
import eriq.variant.DerivedTable;
import eriq.variant.Representation;
import eriq.variant.Storage;
import eriq.variant.StoredRelation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** PostgreSQL. What the tool calls a database is a schema here. */
@AutoService(Provider.class)
public final class PostgresProvider implements Provider {
    private static final Space SCHEMA =
            new Space("CREATE SCHEMA %s", "SET search_path = %s", "DROP SCHEMA IF EXISTS %s CASCADE");

    /** Present for a server that only speaks PostgreSQL's protocol. */
    private final Optional<Product> other;

    private final Space space;

    public PostgresProvider() {
        this(Optional.empty(), SCHEMA);
    }

    private PostgresProvider(Optional<Product> other, Space space) {
        this.other = other;
        this.space = space;
    }

    @Override
    @Internal
    public Provider adaptedTo(Session session, String scratch) {
        String description = session.valueIfAny("SELECT version()").orElse("");
        Optional<Product> product = description.startsWith("PostgreSQL ")
                ? Product.appendedTo(description.replaceFirst(" on .*", ""))
                : Optional.of(new Product(
                        description.matches("(?s)\\w.*") ? description.split("\\W", 2)[0] : "An unnamed server",
                        Version.in(description.replaceFirst("\\w+", "")).toString()));
        if (product.isEmpty()) {
            return this;
        }
        return new PostgresProvider(
                product,
                Space.find(session, scratch)
                        .orElseThrow(
                                () -> new ToolException(
                                        product.get().name()
                                                + " gives this user no schema or database of its own; jdbc can work in an empty database")));
    }

    @Override
    @Internal
    public List<String> probed() {
        return other.stream()
                .map(product -> "The server is " + product.name()
                        + ", not PostgreSQL, so ERIQ keeps to standard SQL, makes no account and asks no other release. Private space: "
                        + space.describe() + ".")
                .toList();
    }

    @Override
    @Internal
    public Set<String> unsafeFunctions() {
        return Set.of(
                "nextval",
                "setval",
                "set_config",
                "pg_terminate_backend",
                "pg_cancel_backend",
                "pg_reload_conf",
                "lo_import",
                "lo_export",
                "lo_unlink");
    }

    @Override
    public String name() {
        return "postgres";
    }

    @Override
    public List<String> aliases() {
        return List.of("postgresql", "pg");
    }

    @Override
    public String title() {
        return other.map(Product::name).orElse("PostgreSQL");
    }

    @Override
    public Tracker tracker() {
        return other.isEmpty() ? Tracker.POSTGRES_FORM : Tracker.MARKDOWN;
    }

    @Override
    public Optional<String> system(Session session) throws SQLException {
        return Pattern.compile(" on ([^,]+),")
                .matcher(session.value("SELECT version()"))
                .results()
                .map(platform -> platform.group(1))
                .findFirst();
    }

    @Override
    public Dialect dialect() {
        if (other.isPresent()) {
            return Dialect.read(
                    new DataFile(
                            PostgresProvider.class,
                            "/eriq/providers/standard/functions.txt",
                            "/eriq/providers/standard/portable.txt"),
                    Lexer.STANDARD);
        }
        return Dialect.read(
                new DataFile(
                        PostgresProvider.class,
                        "/eriq/providers/standard/functions.txt",
                        "/eriq/providers/standard/typed.txt",
                        "dialect.txt"),
                Lexer.STANDARD);
    }

    @Override
    public Connection connect(Endpoint endpoint, Limits limits) throws SQLException {
        Properties options = new Properties();
        options.putAll(Map.of(
                "user",
                endpoint.usernameOr("postgres"),
                "connectTimeout",
                "5",
                "socketTimeout",
                String.valueOf(limits.socketTime().toSeconds())));
        // Without one, the driver looks in .pgpass.
        if (!endpoint.password().isEmpty()) {
            options.put("password", endpoint.password());
        }

        // Every imitation has the protocol that psql speaks, and a finding's script is run with that.
        other.ifPresent(product -> options.put("preferQueryMode", "simple"));
        Connection connection = new org.postgresql.Driver().connect(url(endpoint), options);
        if (connection == null) {
            throw new SQLException("the URL must start with jdbc:postgresql://");
        }
        return connection;
    }

    static String url(Endpoint endpoint) {
        return endpoint.url().isEmpty()
                ? "jdbc:postgresql://" + endpoint.address(5432) + "/postgres"
                : endpoint.url().replaceFirst("^(jdbc:)?postgres(ql)?:", "jdbc:postgresql:");
    }

    @Override
    @Internal
    public Lexer lexer() {
        return Lexer.STANDARD;
    }

    @Override
    @Internal
    public RawValues rawValues() {
        return ResultSet::getBytes;
    }

    @Override
    @Internal
    public Optional<Accounts> accounts() {
        return other.isEmpty() ? Optional.of(new PostgresAccounts()) : Optional.empty();
    }

    /** The server knows which settings the session has made, and so which have been reset. */
    @Override
    @Internal
    public List<String> restoration(Limits limits) {
        return List.of(
                "SET statement_timeout = " + limits.statementTime().toMillis(),
                "SELECT set_config(name, wanted, false) FROM pg_settings JOIN (VALUES ('TimeZone', 'UTC'), ('jit', 'off'), ('client_min_messages', 'error'))"
                        + " AS own (name, wanted) USING (name) WHERE source <> 'session'");
    }

    @Override
    public String version(Session session) throws SQLException {
        return other.isEmpty()
                ? session.value("SHOW server_version")
                : other.get().version();
    }

    @Override
    public List<String> sessionSettings() {
        return List.of("SET timezone = 'UTC'");
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        // A plan that a switch has made costly would otherwise be compiled, which takes longer than any test.
        return List.of(
                "SET statement_timeout = " + limits.statementTime().toMillis(),
                "SELECT set_config(name, 'off', false) FROM pg_settings WHERE name = 'jit'",
                "SET client_min_messages = error");
    }

    @Override
    public void limit(Statement statement, Limits limits) throws SQLException {
        statement.setMaxRows(limits.rows() + 1);
    }

    @Override
    public String createDatabase(String name) {
        return Space.named(space.create(), name);
    }

    @Override
    public String useDatabase(String name) {
        return Space.named(space.use(), name);
    }

    @Override
    public String dropDatabase(String name) {
        return Space.named(space.drop(), name);
    }

    @Override
    public String listDatabases() {
        return "SELECT nspname FROM pg_namespace" + (other.isEmpty() ? "" : " UNION SELECT datname FROM pg_database");
    }

    @Override
    public ErrorKind classify(SQLException error) {
        String state = errorCode(error);
        if (state.startsWith("08") || state.startsWith("57P")) {
            return ErrorKind.CONNECTION_LOST;
        }
        if (state.startsWith("XX")) {
            return ErrorKind.INTERNAL;
        }
        return state.equals("42601") && other.isEmpty() ? ErrorKind.SYNTAX : ErrorKind.OTHER;
    }

    @Override
    public boolean deniesAccess(String errorCode) {
        return errorCode.equals("42501");
    }

    @Override
    public CrashReport crashReport(String log) {
        return PostgresInstallation.crashReport(log);
    }

    @Override
    public String errorCode(SQLException error) {
        return String.valueOf(error.getSQLState());
    }

    @Override
    public boolean batchesStatements() {
        return other.isEmpty();
    }

    /** After a crash the postmaster lives on, but starts a new checkpointer. A user who may not see that sees the statistics reset. */
    @Override
    public long uptime(Session session) throws SQLException {
        return Long.parseLong(session.value("SELECT FLOOR(EXTRACT(EPOCH FROM clock_timestamp() - COALESCE("
                + "(SELECT MAX(backend_start) FROM pg_stat_activity WHERE backend_type = 'checkpointer'),"
                + " GREATEST(pg_postmaster_start_time(), (SELECT stats_reset FROM pg_stat_bgwriter)))))"));
    }

    @Override
    public Optional<String> killStatement(Session session) throws SQLException {
        return Optional.of("SELECT pg_terminate_backend(" + session.value("SELECT pg_backend_pid()") + ")");
    }

    @Override
    public List<Representation> representations(Probe.Trial server, boolean paper) {
        return List.of(
                new View(),
                new Cte(),
                new TemporaryTable(false),
                new DerivedTable(),
                StoredRelation.table(Storage.CREATE_AS),
                StoredRelation.materializedView(),
                Cte.materialized(),
                Cte.inlined());
    }

    @Override
    public Introspection introspection() {
        return new QueriedIntrospection(
                "SELECT name || '=off', 'SET ' || name || ' = off', 'SET ' || name || ' = on' FROM pg_settings WHERE name LIKE 'enable%' AND setting = 'on'",
                "EXPLAIN (COSTS OFF) ",
                "SELECT attname || ' ' || format_type(atttypid, atttypmod) FROM pg_attribute WHERE attrelid = '%s'::regclass AND attnum > 0 ORDER BY attnum",
                false,
                "SELECT name, quote_literal(setting), quote_literal(boot_val) FROM pg_settings WHERE context = 'user' AND setting <> boot_val"
                        + " AND source NOT IN ('default', 'session', 'client') AND category SIMILAR TO '(Query Tuning|Version and Platform|Resource Usage)%'");
    }

    @Override
    public Installation embedded(Consumer<String> progress, List<String> options) {
        return releases().orElseThrow().standard(progress).install(progress, options);
    }

    /** Since 10, a release's number has two parts. */
    @Override
    public Optional<Releases> releases() {
        return Optional.of(new MavenReleases(
                PostgresProvider.class,
                version -> version.first(version.parts().get(0) < 10 ? 3 : 2),
                Optional.empty(),
                PostgresProvider::install));
    }

    private static Installation install(String coordinates, Consumer<String> progress, List<String> options) {
        Path home =
                Downloads.unpacked(coordinates, progress, (jar, folder) -> Archives.untar(jar, archiveIn(jar), folder));
        return new PostgresInstallation(home, options, true);
    }

    /** Each platform's has another name. */
    private static String archiveIn(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(name -> name.endsWith(".txz"))
                    .findFirst()
                    .orElseThrow(() -> new IOException(jar.getFileName() + " holds no server"));
        }
    }

    @Override
    public Installation installedAt(Path home, List<String> options) {
        Installation.find(home, "bin/postgres");
        return new PostgresInstallation(home, options, false);
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.of(Catalog.of(new DataFile(PostgresProvider.class, "catalog.txt")));
    }
}
