package eriq.providers.hosted;

import eriq.Internal;
import eriq.db.Endpoint;
import eriq.db.Limits;
import eriq.result.Value;
import eriq.sql.Lists;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.Driver;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs statements on a JDBC driver's own connection, within limits. It also answers questions from the driver's metadata. */
@Internal
public final class DriverChannel implements Channel {
    /** The engine's name, its version and its quote for names. */
    public static final String PRODUCT = "ERIQ PRODUCT";

    /** The names of its schemas and catalogs. */
    public static final String SPACES = "ERIQ SPACES";

    /** The kind and name of each table and view that is not the engine's own, in the space that follows or in any. */
    public static final String RELATIONS = "ERIQ RELATIONS ";

    /** The name and type of each column of the query that follows. */
    public static final String COLUMNS = "ERIQ COLUMNS ";

    /** The state that an error gets if the engine's own code has failed. */
    public static final String INTERNAL = "XX000";

    private static final Pattern DEFECT = Pattern.compile(
            "java\\.(?:lang|util)\\.(?:NullPointer|\\w*IndexOutOfBounds|ClassCast|NegativeArraySize|NoSuchElement|ConcurrentModification)Exception|java\\.lang\\.(?:Assertion|NoSuchMethod|Verify)Error");
    /** The JDK's classes, those that only make exceptions, and those that an engine generates under a new name each time. */
    private static final String UNTELLING = "(?:java|jdk)\\..*|.*(?:Error|Exception)|.*\\p{XDigit}{8}.*";

    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    /** The running statements. One thread looks at them now and then, since a timer for each would wake it for each. */
    private static final Map<Statement, Long> DEADLINES = new ConcurrentHashMap<>();

    static {
        Thread watchdog = new Thread(DriverChannel::cancelOverdue, "eriq-statement-watchdog");
        watchdog.setDaemon(true);
        watchdog.start();
    }

    private final Connection connection;
    private final Limits limits;
    private final boolean unfamiliar;
    private boolean timesOut;

    /** An {@code unfamiliar} engine may lack cancelling, and says in no known words that it is at fault. */
    public DriverChannel(Connection connection, Limits limits, boolean unfamiliar) {
        this.connection = connection;
        this.limits = limits;
        this.unfamiliar = unfamiliar;
        this.timesOut = unfamiliar;
    }

    /** Through the first of the loader's drivers that takes the URL. */
    public static Connection connect(ClassLoader drivers, Endpoint login) throws SQLException {
        Properties options = new Properties();
        if (!login.username().isEmpty()) {
            options.put("user", login.username());
        }
        if (!login.password().isEmpty()) {
            options.put("password", login.password());
        }
        try {
            for (Driver driver : ServiceLoader.load(Driver.class, drivers)) {
                Connection connection = driver.acceptsURL(login.url()) ? driver.connect(login.url(), options) : null;
                if (connection != null) {
                    return connection;
                }
            }
        } catch (ServiceConfigurationError | LinkageError | RuntimeException broken) {
            throw new SQLException(
                    "the driver cannot run: " + Objects.requireNonNullElse(broken.getCause(), broken), broken);
        }
        throw new SQLException("the driver does not take this URL");
    }

    private static void cancelOverdue() {
        while (true) {
            LockSupport.parkNanos(ROUND_NANOS);
            DEADLINES.forEach((statement, deadline) -> {
                try {
                    if (System.nanoTime() - deadline > 0 && DEADLINES.remove(statement) != null) {
                        statement.cancel();
                    }
                } catch (SQLException | RuntimeException finished) {
                    // It ended just in time, or the driver cannot cancel.
                }
            });
        }
    }

    @Override
    public Result run(String sql) throws SQLException {
        try {
            return sql.startsWith("ERIQ ") ? metadata(sql) : execute(sql);
        } catch (SQLException | RuntimeException | AssertionError | StackOverflowError error) {
            throw described(error);
        }
    }

    private SQLException described(Throwable error) {
        // DuckDB's driver puts the cause below a line that is the same for all errors.
        String message = String.valueOf(error.getMessage()).replaceFirst("^.*pending query result\\s+Error: ", "");
        for (Throwable cause = error; unfamiliar && cause != null; cause = cause.getCause()) {
            // A bare RuntimeException is what engines throw where they should never get to.
            if (DEFECT.matcher(cause.getClass().getName()).matches()
                    || (cause.getClass() == RuntimeException.class
                            && cause.getCause() == null
                            && error instanceof SQLException)) {
                String place = Stream.of(cause.getStackTrace())
                        .filter(frame -> !frame.getClassName().matches(UNTELLING))
                        .findFirst()
                        .map(frame ->
                                " in " + frame.getClassName().replaceFirst(".*\\.", "") + "." + frame.getMethodName())
                        .orElse("");
                return new SQLException(cause.getClass().getSimpleName() + place, INTERNAL, error);
            }
        }
        if (unfamiliar && DEFECT.matcher(message).find()) {
            return new SQLException(message, INTERNAL, error);
        }
        return error instanceof SQLException own
                ? new SQLException(message, own.getSQLState(), own.getErrorCode(), own)
                : new SQLException(message, error);
    }

    private Result execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            limitTime(statement);
            DEADLINES.put(statement, System.nanoTime() + limits.statementTime().toNanos());
            try {
                // SQLite's driver has commands of its own that read and write files, and knows them by their first
                // letters.
                return statement.execute(" " + sql) ? read(statement.getResultSet()) : Result.NONE;
            } finally {
                DEADLINES.remove(statement);
            }
        }
    }

    private void limitTime(Statement statement) {
        try {
            if (timesOut) {
                statement.setQueryTimeout((int) limits.statementTime().toSeconds());
            }
        } catch (SQLException | UnsupportedOperationException notOffered) {
            timesOut = false;
        }
    }

    private Result read(ResultSet result) throws SQLException {
        ResultSetMetaData metadata = result.getMetaData();
        List<String> labels = new ArrayList<>();
        List<String> types = new ArrayList<>();
        for (int i = 1; i <= metadata.getColumnCount(); i++) {
            labels.add(metadata.getColumnLabel(i));
            types.add(String.valueOf(metadata.getColumnTypeName(i)));
        }
        List<List<Optional<Object>>> rows = new ArrayList<>();
        while (rows.size() <= limits.rows() && result.next()) {
            List<Optional<Object>> row = new ArrayList<>();
            for (int i = 1; i <= labels.size(); i++) {
                row.add(Optional.ofNullable(value(result, i)));
            }
            rows.add(row);
        }
        return new Result(labels, types, rows);
    }

    private @Nullable Object value(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value == null || value instanceof Number || value instanceof byte[]) {
            return value;
        }
        if (unfamiliar && value instanceof java.sql.Clob text) {
            return text.getSubString(1, (int) text.length());
        }
        if (unfamiliar && value instanceof java.sql.Array array) {
            return Arrays.deepToString(new Object[] {array.getArray()});
        }
        if (unfamiliar && (value instanceof java.util.Date || value instanceof java.time.temporal.Temporal)) {
            return Value.temporal(result.getString(column)).content();
        }
        // SQLite's text may hold any bytes, and its driver replaces those that are not UTF-8.
        boolean damaged = value instanceof String text
                && text.indexOf('\uFFFD') >= 0
                && result.getClass().getName().startsWith("org.sqlite.");
        return value instanceof java.sql.Blob || damaged ? result.getBytes(column) : result.getString(column);
    }

    private Result metadata(String question) throws SQLException {
        DatabaseMetaData engine = connection.getMetaData();
        if (question.equals(PRODUCT)) {
            return Result.of(
                    3,
                    List.of(List.of(
                            engine.getDatabaseProductName(),
                            engine.getDatabaseProductVersion(),
                            String.valueOf(engine.getIdentifierQuoteString()))));
        }
        if (question.equals(SPACES)) {
            return Result.of(
                    1,
                    Lists.concat(names(engine.getSchemas()), names(engine.getCatalogs())).stream()
                            .map(List::of)
                            .toList());
        }
        if (question.startsWith(COLUMNS)) {
            Result result = execute(question.substring(COLUMNS.length()));
            return Result.of(
                    1,
                    IntStream.range(0, result.labels().size())
                            .mapToObj(i -> List.of(result.labels().get(i) + " "
                                    + result.types().get(i)))
                            .toList());
        }
        return relations(engine, question.substring(RELATIONS.length()));
    }

    private static List<String> names(ResultSet listing) throws SQLException {
        try (listing) {
            List<String> names = new ArrayList<>();
            while (listing.next()) {
                names.add(String.valueOf(listing.getString(1)));
            }
            return names;
        }
    }

    private static Result relations(DatabaseMetaData engine, String space) throws SQLException {
        List<List<String>> found = new ArrayList<>();
        try (ResultSet listing = engine.getTables(null, null, "%", null)) {
            while (listing.next()) {
                String catalog = String.valueOf(listing.getString(1));
                String schema = String.valueOf(listing.getString(2));
                String name = listing.getString(3);
                String kind = String.valueOf(listing.getString(4));
                boolean wanted = space.isEmpty()
                        ? !schema.matches("(?i)information_schema|pg_catalog")
                        : space.equalsIgnoreCase(schema) || space.equalsIgnoreCase(catalog);
                if (wanted && !kind.contains("SYSTEM") && kind.matches(".*(?:TABLE|VIEW|TEMPORARY)")) {
                    found.add(List.of(kind.endsWith("VIEW") ? "VIEW" : "TABLE", name));
                }
            }
        }
        return Result.of(2, found);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
