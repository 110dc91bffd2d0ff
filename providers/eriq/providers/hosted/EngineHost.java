package eriq.providers.hosted;

import eriq.Internal;
import eriq.db.Endpoint;
import eriq.db.Limits;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.TimeUnit;

/**
 * Runs an in-process engine in a JVM of its own, so that a native crash ends this process and not the campaign.
 * {@link HostedConnection} is the other end.
 */
public final class EngineHost {
    static final String SET_PASSWORD = "SET PASSWORD ";
    static final String UPTIME = "SHOW UPTIME";

    /** The user's URL may hold a password, so the command line has only its hash, after this. The client sends the rest. */
    private static final String HASHED = "sha256:";

    private final String url;
    private final Properties options = new Properties();
    private final long start = System.nanoTime();
    private volatile String password = "";

    /** A database in memory may go with its last connection. */
    private Optional<Connection> keeper = Optional.empty();

    /** Options follow the URL after semicolons. They become properties, since an old driver takes them for a file's name. */
    private EngineHost(String urlAndOptions) {
        List<String> parts = List.of(urlAndOptions.split(";", -1));
        this.url = parts.get(0);
        parts.stream().skip(1).map(option -> option.split("=", 2)).forEach(pair -> options.put(pair[0], pair[1]));
    }

    /** What stands for the user's URL among the arguments. */
    @Internal
    public static String hashed(String url) {
        try {
            return HASHED
                    + HexFormat.of()
                            .formatHex(
                                    MessageDigest.getInstance("SHA-256").digest(url.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The arguments are the JDBC URL and the port. */
    public static void main(String[] arguments) throws IOException, SQLException {
        EngineHost host = new EngineHost(arguments[0]);
        if (!host.url.startsWith(HASHED)) {
            // A missing system library shows here, where it ends the process.
            host.connect().close();
        }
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
        try (Wire wire = new Wire(client)) {
            boolean admitted = MessageDigest.isEqual(
                    wire.readText().getBytes(StandardCharsets.UTF_8), password.getBytes(StandardCharsets.UTF_8));
            Limits limits =
                    new Limits(Duration.ofMillis(wire.in().readInt()), wire.in().readInt());
            if (admitted) {
                try (Connection connection = url.startsWith(HASHED) ? connectAsTold(wire) : connect()) {
                    Channel engine = new DriverChannel(connection, limits, url.startsWith(HASHED));
                    while (!client.isClosed()) {
                        answer(wire, engine, wire.readText());
                    }
                }
            }
        } catch (IOException | SQLException closed) {
            // The client has gone.
        }
    }

    private synchronized Connection connectAsTold(Wire wire) throws IOException, SQLException {
        Endpoint login = new Endpoint("", 0, wire.readText(), wire.readText(), wire.readText());
        try {
            if (!hashed(login.url()).equals(url)) {
                throw new SQLException("this process was started for another URL");
            }
            if (keeper.isEmpty()) {
                keeper = Optional.of(DriverChannel.connect(ClassLoader.getSystemClassLoader(), login));
            }
            Connection connection = DriverChannel.connect(ClassLoader.getSystemClassLoader(), login);
            wire.write(Channel.Result.NONE);
            return connection;
        } catch (SQLException refused) {
            wire.writeError(refused);
            throw refused;
        } finally {
            wire.out().flush();
        }
    }

    private void answer(Wire wire, Channel engine, String sql) throws IOException {
        try {
            if (sql.startsWith(SET_PASSWORD) && password.isEmpty()) {
                password = sql.substring(SET_PASSWORD.length());
                wire.write(Channel.Result.NONE);
            } else if (sql.equals(UPTIME)) {
                wire.write(Channel.Result.of(
                        1,
                        List.of(List.of(String.valueOf(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start))))));
            } else {
                wire.write(engine.run(sql));
            }
        } catch (SQLException error) {
            wire.writeError(error);
        }
        wire.out().flush();
    }
}
