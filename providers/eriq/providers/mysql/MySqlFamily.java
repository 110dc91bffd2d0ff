package eriq.providers.mysql;

import eriq.Internal;
import eriq.db.Accounts;
import eriq.db.Catalog;
import eriq.db.CrashReport;
import eriq.db.Endpoint;
import eriq.db.ErrorKind;
import eriq.db.Installation;
import eriq.db.Introspection;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.gen.dialect.DataFile;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.providers.standard.Product;
import eriq.result.RawValues;
import eriq.sql.Database;
import eriq.text.Lexer;
import eriq.variant.Cte;
import eriq.variant.DerivedTable;
import eriq.variant.Representation;
import eriq.variant.Storage;
import eriq.variant.StoredRelation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/** What all servers that speak MySQL's protocol and dialect have in common. */
public abstract class MySqlFamily implements Provider {
    private static final Map<String, String> HINTED_SWITCHES = Map.of(
            "JOIN_HINTS",
            "block_nested_loop=off,mrr_cost_based=off,batched_key_access=on",
            "SUBQUERY_HINTS",
            "semijoin=off,materialization=off",
            "SEMIJOIN_HINTS",
            "firstmatch=off,materialization=off",
            "DERIVED_HINTS",
            "semijoin=off,subquery_to_derived=on",
            "HYPERGRAPH",
            "hypergraph_optimizer=on");

    /** Learnt when the representations are probed. */
    private volatile Storage storage = Storage.CREATE_AS;

    @Override
    public Dialect dialect() {
        return Dialect.read(new DataFile(MySqlFamily.class, "types.txt", "functions.txt"), Lexer.MYSQL);
    }

    @Override
    @Internal
    public Lexer lexer() {
        return Lexer.MYSQL;
    }

    @Override
    @Internal
    public RawValues rawValues() {
        return ResultSet::getBytes;
    }

    @Override
    @Internal
    public Optional<Accounts> accounts() {
        return Optional.of(new MySqlAccounts(this));
    }

    @Override
    public Storage storage() {
        return storage;
    }

    protected int defaultPort() {
        return 3306;
    }

    protected String defaultUsername() {
        return "root";
    }

    /** The scheme of the driver's URLs. */
    protected String scheme() {
        return "jdbc:mysql:";
    }

    protected Driver driver() throws SQLException {
        return new com.mysql.cj.jdbc.Driver();
    }

    /** The driver's kind of socket factory. */
    protected Class<?> sockets() {
        return MySqlSockets.class;
    }

    /** Driver options beyond those that both drivers share. */
    protected Map<String, String> driverOptions(boolean loopback) {
        // On loopback, encryption only costs time, and nobody can swap the server's key.
        return Map.of(
                "characterEncoding",
                "UTF-8",
                "sslMode",
                loopback ? "DISABLED" : "PREFERRED",
                "allowPublicKeyRetrieval",
                String.valueOf(loopback),
                "allowLoadLocalInfile",
                "false",
                "jdbcCompliantTruncation",
                "false",
                "useLocalSessionState",
                "true",
                "useReadAheadInput",
                "false",
                "useUnbufferedInput",
                "false",
                "maintainTimeStats",
                "false");
    }

    @Override
    public Connection connect(Endpoint endpoint, Limits limits) throws SQLException {
        String host = endpoint.hostOr("localhost");
        Properties options = new Properties();
        options.putAll(driverOptions(endpoint.url().isEmpty()
                && Set.of("localhost", Endpoint.LOOPBACK, "::1").contains(host)));
        options.putAll(UrlOptions.NEEDED);
        options.putAll(Map.of(
                "connectTimeout",
                "5000",
                "socketTimeout",
                String.valueOf(limits.socketTime().toMillis())));
        if (!endpoint.username().isEmpty() || !endpoint.url().matches("(?i).*(user=|@).*")) {
            options.put("user", endpoint.usernameOr(defaultUsername()));
        }
        // A URL may ask for another kind of socket.
        if (endpoint.url().isEmpty()) {
            options.put("socketFactory", sockets().getName());
        }
        if (!endpoint.password().isEmpty()) {
            options.put("password", endpoint.password());
        }
        new UrlOptions(endpoint.url()).overrule(options);
        String url = endpoint.url().isEmpty()
                ? scheme() + "//" + endpoint.address(defaultPort()) + "/"
                : endpoint.url().replaceFirst("^(jdbc:)?(mysql|mariadb):", scheme());
        Connection connection = driver().connect(url, options);
        if (connection == null) {
            throw new SQLException("the URL must start with " + scheme() + "//");
        }
        return connection;
    }

    @Override
    public String version(Session session) throws SQLException {
        List<String> identity = List.of(
                session.value("SELECT VERSION()"),
                session.valueIfAny("SELECT @@version_comment").orElse(""));
        String description = String.join(" ", identity).toLowerCase(Locale.ROOT);
        String kind = Stream.of("mariadb", "tidb", "oceanbase", "percona")
                .filter(description::contains)
                .findFirst()
                .orElse("mysql");
        if (!kind.equals(engine()) && !(kind.equals("mysql") && isUnbranded(session))) {
            throw new ToolException("the server is " + kind + " " + identity.get(0) + ", not " + title() + "; name "
                    + kind + " as the DBMS");
        }
        return Product.appendedTo(identity.get(0)).map(Product::version).orElse(identity.get(0));
    }

    @Override
    public Optional<String> sibling() {
        return Optional.of(List.of("mysql", "percona").contains(name()) ? "mariadb" : "mysql");
    }

    /** Whether a server that calls itself MySQL is of this DBMS all the same. */
    protected boolean isUnbranded(Session session) throws SQLException {
        return false;
    }

    /** The session variables that each turn one optimisation on, where {@code optimizer_switch} does nothing. */
    protected Optional<List<String>> switchVariables() {
        return Optional.empty();
    }

    /** The code base that the server must have. */
    protected String engine() {
        return name();
    }

    @Override
    public List<String> sessionSettings() {
        // The row limit steers the optimizer, so a script needs the one that its case was confirmed under.
        return List.of(
                "SET NAMES utf8mb4",
                "SET time_zone = '+00:00'",
                "SET sql_select_limit = " + (Limits.REPLAY.rows() + 1));
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        return List.of(
                "SET sql_select_limit = " + (limits.rows() + 1),
                "SET lock_wait_timeout = " + limits.statementTime().toSeconds(),
                timeLimit(limits.statementTime()));
    }

    @Override
    @Internal
    public List<String> restoration(Limits limits) {
        return List.of(
                "SET character_set_client = utf8mb4, character_set_results = utf8mb4, lock_wait_timeout = "
                        + limits.statementTime().toSeconds(),
                timeLimit(limits.statementTime()));
    }

    protected String timeLimit(Duration limit) {
        return "SET max_execution_time = " + limit.toMillis();
    }

    @Override
    public String createDatabase(String name) {
        return "CREATE DATABASE " + name + " CHARACTER SET utf8mb4";
    }

    @Override
    public String useDatabase(String name) {
        return "USE " + name;
    }

    @Override
    public String dropDatabase(String name) {
        return "DROP DATABASE IF EXISTS " + name;
    }

    @Override
    public String listDatabases() {
        return "SHOW DATABASES";
    }

    @Override
    public ErrorKind classify(SQLException error) {
        return MySqlErrors.classify(error);
    }

    @Override
    public boolean deniesAccess(String errorCode) {
        return MySqlErrors.deniesAccess(errorCode);
    }

    @Override
    public CrashReport crashReport(String log) {
        return MySqlErrors.crashReport(log);
    }

    /** Most generated tables have no key, and no stored copy has one. A generated key would change plans unseen. */
    @Override
    public List<String> accommodations(Session session) throws SQLException {
        return session
                .text(
                        "SHOW VARIABLES WHERE Variable_name IN ('sql_require_primary_key', 'sql_generate_invisible_primary_key')")
                .stream()
                .filter(row -> row.get(1).equals("ON"))
                .map(row -> "SET " + row.get(0) + " = OFF")
                .toList();
    }

    @Override
    public boolean batchesStatements() {
        return true;
    }

    @Override
    public long uptime(Session session) throws SQLException {
        // A server that does not say is taken never to have restarted.
        return session.text("SHOW GLOBAL STATUS LIKE 'Uptime'").stream()
                .mapToLong(row -> Long.parseLong(row.get(1)))
                .findFirst()
                .orElseGet(() -> System.nanoTime() / 1_000_000_000 + 1);
    }

    @Override
    public Optional<String> killStatement(Session session) throws SQLException {
        return Optional.of("KILL " + session.value("SELECT CONNECTION_ID()"));
    }

    @Override
    public List<Representation> representations(Probe.Trial server, boolean paper) {
        storage = server.accepts("CREATE TABLE probe_stored AS SELECT 1 AS c", "DROP TABLE probe_stored")
                ? Storage.CREATE_AS
                : new DeclaredStorage();
        List<Representation> representations = new ArrayList<>(List.of(new View(), new Cte()));
        if (server.accepts("CREATE TEMPORARY TABLE IF NOT EXISTS probe_twice (c INT)")) {
            boolean reopens = server.accepts("SELECT 1 FROM probe_twice AS a JOIN probe_twice AS b");
            representations.add(new TemporaryTable(!reopens && !paper, storage()));
        }
        representations.addAll(List.of(new DerivedTable(), StoredRelation.table(storage())));
        if (hasViewAlgorithms()) {
            representations.addAll(List.of(View.merged(), View.materialized()));
        }
        return representations;
    }

    @Override
    public Optional<String> hinted(String way, String query) {
        return switchVariables().isPresent()
                ? Optional.empty()
                : Hints.modified(way, query).or(() -> withSettings(way, query));
    }

    /** The query under the way's settings for the optimizer, which hold for this statement alone. */
    protected Optional<String> withSettings(String way, String query) {
        return Optional.ofNullable(HINTED_SWITCHES.get(way))
                .map(switches -> Hints.afterSelects(query, "/*+ SET_VAR(optimizer_switch = '" + switches + "') */", 1));
    }

    @Override
    public List<Database.Setting> hintedSettings(String way) {
        return switchVariables().isPresent()
                ? List.of()
                : Hints.settings(hintedSwitches().getOrDefault(way, ""));
    }

    /** By way, the flags of {@code optimizer_switch}, and other variables with a number as their value. */
    @Internal
    protected Map<String, String> hintedSwitches() {
        return HINTED_SWITCHES;
    }

    /** Compressed and partitioned tables need files of their own. */
    @Override
    @Internal
    public Optional<String> allowingEveryTable() {
        return Optional.of("SET GLOBAL innodb_file_per_table = ON");
    }

    protected boolean hasViewAlgorithms() {
        return true;
    }

    /** An installation has its daemon in {@code bin} or {@code sbin}, and a build tree in the third place. */
    @Override
    public Installation installedAt(Path home, List<String> options) {
        return new MySqlInstallation(
                home,
                Installation.find(home, "bin/mysqld", "sbin/mysqld", "runtime_output_directory/mysqld"),
                Optional.empty(),
                options);
    }

    @Override
    public Introspection introspection() {
        return new MySqlIntrospection(comparesByContext(), switchVariables());
    }

    /** See {@link Introspection#comparesByContext}. */
    protected boolean comparesByContext() {
        return false;
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.of(Catalog.of(new DataFile(MySqlFamily.class, "catalog.txt")));
    }
}
