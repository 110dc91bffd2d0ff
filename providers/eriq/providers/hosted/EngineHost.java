package eriq.providers.hosted;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.Map;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Runs an in-process engine in a JVM of its own, so that a native crash ends this process and not the campaign. Each
 * connection gets its own in-memory database. {@link HostedConnection} is the other end.
 */
public final class EngineHost {
    static final String SET_PASSWORD = "SET PASSWORD ";
    static final String UPTIME = "SHOW UPTIME";

    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

private final String url;
    private final Properties options = new Properties();
    /** The running statements. One thread looks at them now and then, since a timer for each would wake it for each. */
private final Map<Statement, Long> deadlines = new ConcurrentHashMap<>();

    private final long start = System.nanoTime();
    private volatile String password = "";

    /** Options follow the URL after semicolons. They become properties, since an old driver takes them for a file's name. */
    private EngineHost(String urlAndOptions) {
        List<String> parts = List.of(urlAndOptions.split(";", -1));
        this.url = parts.get(0);
        parts.stream().skip(1).map(option -> option.split("=", 2)).forEach(pair -> options.put(pair[0], pair[1]));
    }

    /** The arguments are the JDBC URL and the port. */
    public static void main(String[] arguments) throws IOException, SQLException {
        EngineHost host = new EngineHost(arguments[0]);
        // A missing system library shows here, where it ends the process.
        host.connect().close();
Thread watchdog = new Thread(host::cancelOverdue);
watchdog.setDaemon(true);
watchdog.start();
        try (ServerSocket listener =
                new ServerSocket(Integer.parseInt(arguments[1]), 50, InetAddress.getLoopbackAddress())) {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                new Thread(() -> host.serve(client)).start();
            }
        }
    }

    /** A driver may remove what it has read from the properties. */
    private Connection connect() throws SQLException {
        return DriverManager.getConnection(url, (Properties) options.clone());
    }

    private void serve(Socket client) {
        try (Wire wire = new Wire(client);
                Connection connection = connect()) {
            boolean admitted = MessageDigest.isEqual(
                    wire.readText().getBytes(StandardCharsets.UTF_8), password.getBytes(StandardCharsets.UTF_8));
            int milliseconds = wire.in().readInt();
            int rowLimit = wire.in().readInt();
            while (admitted) {
                answer(wire, connection, wire.readText(), milliseconds, rowLimit);
                wire.out().flush();
            }
        } catch (IOException | SQLException closed) {
            // The client has gone, and its database with it.
        }
    }

    private void answer(Wire wire, Connection connection, String sql, int milliseconds, int rowLimit)
            throws IOException {
        if (sql.startsWith(SET_PASSWORD) && password.isEmpty()) {
            password = sql.substring(SET_PASSWORD.length());
            wire.write(Wire.Table.NONE);
            return;
        }
        if (sql.equals(UPTIME)) {
            long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start);
            wire.write(new Wire.Table(List.of("uptime"), List.of(""), List.of(List.of(Optional.of(seconds)))));
            return;
        }
        try (Statement statement = connection.createStatement()) {
            deadlines.put(statement, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(milliseconds));
            try {
                // SQLite's driver has commands of its own that read and write files, and knows them by their first
                // letters.
                wire.write(statement.execute(" " + sql) ? read(statement.getResultSet(), rowLimit) : Wire.Table.NONE);
            } finally {
                deadlines.remove(statement);
            }
        } catch (SQLException | RuntimeException error) {
            // DuckDB's driver puts the cause below a line that is the same for all errors.
            wire.writeError(String.valueOf(error.getMessage()).replaceFirst("^.*pending query result\\s+Error: ", ""));
        }
    }

    private void cancelOverdue() {
while (true) {
LockSupport.parkNanos(ROUND_NANOS);
deadlines.forEach((statement, deadline) -> {
if (System.nanoTime() - deadline > 0 && deadlines.remove(statement) != null) { cancel(statement); }
});
}
}

private static void cancel(Statement statement) {
        try {
            statement.cancel();
        } catch (SQLException finished) {
            // It ended just in time.
        }
    }

    private Wire.Table read(ResultSet result, int rowLimit) throws SQLException {
        ResultSetMetaData metadata = result.getMetaData();
        List<String> labels = new ArrayList<>();
        List<String> types = new ArrayList<>();
        for (int i = 1; i <= metadata.getColumnCount(); i++) {
            labels.add(metadata.getColumnLabel(i));
            types.add(String.valueOf(metadata.getColumnTypeName(i)));
        }
        List<List<Optional<Object>>> rows = new ArrayList<>();
        while (rows.size() <= rowLimit && result.next()) {
            List<Optional<Object>> row = new ArrayList<>();
            for (int i = 1; i <= labels.size(); i++) {
                row.add(Optional.ofNullable(value(result, i)));
            }
            rows.add(row);
        }
        return new Wire.Table(labels, types, rows);
    }

    private @Nullable Object value(ResultSet result, int column) throws SQLException {
        Object value = result.getObject(column);
        if (value == null || value instanceof Number || value instanceof byte[]) {
            return value;
        }
        // SQLite's text may hold any bytes, and its driver replaces those that are not UTF-8.
        boolean damaged = value instanceof String text && text.indexOf('\uFFFD') >= 0 && url.startsWith("jdbc:sqlite:");
        return value instanceof java.sql.Blob || damaged ? result.getBytes(column) : result.getString(column);
    }
}
