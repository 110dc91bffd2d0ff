package eriq.db;

import eriq.Internal;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.result.RawValues;
import eriq.sql.Database;
import eriq.text.Lexer;
import eriq.variant.Representation;
import eriq.variant.Storage;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;

/** Everything that is particular to one DBMS. Implementations are found through {@link ServiceLoader}. */
public interface Provider {
    /** The name on the command line. */
    String name();

    /** Other names that the command line accepts. */
    default List<String> aliases() {
        return List.of();
    }

    /** The name in reports. */
    String title();

    /** All that can be generated, before a server has been probed. */
    Dialect dialect();

    /** The dialect's lexer. Reading the whole dialect for it is slow. */
    @Internal
    default Lexer lexer() {
        return dialect().vocabulary().lexer();
    }

    Connection connect(Endpoint endpoint, Limits limits) throws SQLException;

    /** The server's version. Throws a {@link ToolException} if it is a server of another kind. */
    String version(Session session) throws SQLException;

    /** Statements that every session starts with, and every script that reproduces a finding. */
    List<String> sessionSettings();

    /** Statements that enforce the limits, for this session only. */
    List<String> limitSettings(Limits limits);

    /** Enforces the limits that no setting can. */
    default void limit(Statement statement, Limits limits) throws SQLException {}

    /** Creates the database, and fails if it exists. */
    String createDatabase(String name);

    String useDatabase(String name);

    String dropDatabase(String name);

    /** A query for the names of all databases. */
    String listDatabases();

    ErrorKind classify(SQLException error);

    default String errorCode(SQLException error) {
        return String.valueOf(error.getErrorCode());
    }

    /** Whether several statements can be sent in one round trip. */
    boolean batchesStatements();

    /** Whether the driver's {@code getBytes} returns a date or time, and a number too, as the server spelled it. */
    default boolean givesTimesAsBytes() {
        return false;
    }

    /** How to get at the bytes that the server sent for a value. */
    @Internal
    default RawValues rawValues() {
        return givesTimesAsBytes() ? ResultSet::getBytes : RawValues.THROUGH_DRIVER;
    }

    /** The seconds since the server started, which tell a crash from a broken connection. */
    long uptime(Session session) throws SQLException;

    /** Reads what a server wrote to its log as it died. */
    default CrashReport crashReport(String log) {
        return CrashReport.NONE;
    }

    /** Statements without which a session cannot run cases under this server's configuration. */
    default List<String> accommodations(Session session) throws SQLException {
        return List.of();
    }

    /** Whether the error code says that the user lacks a right. */
    default boolean deniesAccess(String errorCode) {
        return false;
    }

    /** A statement with which another session ends this one. */
    Optional<String> killStatement(Session session) throws SQLException;

    default Storage storage() {
        return Storage.CREATE_AS;
    }

    /** What goes in front of a batch of queries; the server must ignore it. */
    default String batchPrefix() {
        return "";
    }

    /** The representations that the server has. With {@code paper}, they behave as in the paper. */
    List<Representation> representations(Probe.Trial server, boolean paper);

    /** The query with the hints of a way such as {@code JOIN_ORDER}, if the DBMS has any for it. For {@code NO_INDEX}, it is a table in FROM. */
    default Optional<String> hinted(String way, String query) {
        return Optional.empty();
    }

    /** The session's settings that do what the way's hint does, if there are such. */
    @Internal
    default List<Database.Setting> hintedSettings(String way) {
        return List.of();
    }

    /** The operating system that the server was built for, if its tracker asks for that. */
    @Internal
    default Optional<String> system(Session session) throws SQLException {
        return Optional.empty();
    }

    default Tracker tracker() {
        return Tracker.MARKDOWN;
    }

    /** SQLancer's name for the DBMS. */
    default String sqlancerName() {
        return name();
    }

    /** SQLancer's own oracles that {@code compare} runs on this DBMS. */
    default List<String> sqlancerOracles() {
        return List.of();
    }

    /** How to read tables back from the server, if it can be done. */
    default Optional<Catalog> catalog() {
        return Optional.empty();
    }

    /** Statements after which a session cannot reach files or other servers, where the DBMS has such. */
    default List<String> confinement() {
        return List.of();
    }

    /** How to make an account with rights on the run's databases alone, if the DBMS has accounts. */
    @Internal
    default Optional<Accounts> accounts() {
        return Optional.empty();
    }

    /** For a DBMS without {@link #accounts}: what a session can reach after {@link #confinement}. */
    @Internal
    default Reach reach(Session session) throws SQLException {
        return Reach.ANYTHING;
    }

    /** Statements that put back the limits and the like after a statement such as {@code RESET ALL}, and leave a case's own settings. */
    @Internal
    default List<String> restoration(Limits limits) {
        return List.of();
    }

    /** How to look inside the server when a finding is explained. */
    Introspection introspection();

    /** The name of another DBMS that has the same dialect but not the same code, and so can be asked as a witness. */
    default Optional<String> sibling() {
        return Optional.empty();
    }

    /** The releases that {@code --server-version} can start, if a registry has any. */
    default Optional<Releases> releases() {
        return Optional.empty();
    }

    /** The server that is started when the user names none. Throws a {@link ToolException} if there is none. */
    default Installation embedded(Consumer<String> progress, List<String> options) {
        throw new ToolException(
                "there is no embedded " + title() + ": pass --host, --port and --username for a server of your own");
    }

    /** The user's own build or installation, to be started with the given options. */
    default Installation installedAt(Path home, List<String> options) {
        throw new ToolException("--server-home cannot start " + title());
    }

    /** What makes a server that the tool has started take kinds of table that it refuses for the sake of speed. */
    @Internal
    default Optional<String> allowingEveryTable() {
        return Optional.empty();
    }

    /** The provider for the engine behind a driver. Throws a {@link ToolException} if it has an engine of its own. */
    @Internal
    default Provider withDriver(DriverChoice choice) {
        throw new ToolException("--driver and --dialect are for jdbc, not for " + name());
    }

    /** This or, if the server only imitates the DBMS, a provider for what it is. It may make and drop a database of the given name. */
    @Internal
    default Provider adaptedTo(Session session, String scratch) throws SQLException {
        return this;
    }

    /** For an engine that is known only by probing, what has been found, in sentences. None for any other. */
    @Internal
    default List<String> probed() {
        return List.of();
    }

    /** The tool's own SQL as the engine takes it. */
    @Internal
    default String spelled(String sql) {
        return sql;
    }

    /** For a DBMS without {@link #accounts}: see {@link Accounts#unsafeFunctions}. */
    @Internal
    default Set<String> unsafeFunctions() {
        return Set.of();
    }

    /** Whether the DBMS is a library, so that there is no server to connect to. */
    default boolean isLibrary() {
        return false;
    }

    static List<Provider> all() {
        return ServiceLoader.load(Provider.class).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(Provider::name))
                .toList();
    }

    static Optional<Provider> named(String name) {
        return all().stream()
                .filter(provider -> provider.name().equalsIgnoreCase(name)
                        || provider.aliases().stream().anyMatch(name::equalsIgnoreCase))
                .findFirst();
    }
}
