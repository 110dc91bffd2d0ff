package eriq.support;

import static org.junit.jupiter.api.Assumptions.abort;

import eriq.campaign.Target;
import eriq.db.Endpoint;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.Server;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.db.Version;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The embedded servers that the tests share. Each starts on first use and ends with the JVM. */
public final class Servers {
    private static final Map<String, Server> RUNNING = new HashMap<>();
    private static final Map<String, Target> TARGETS = new HashMap<>();

    /** The one release of MySQL that needs no conda client. */
    public static final String OLD_MYSQL = "mysql:8.0.15";

    private Servers() {}

    public static Provider provider(String dbms) {
        return Provider.named(dbms).orElseThrow();
    }

    /** The release that {@code DBMS:VERSION} names, or else the newest. Skips the test if it cannot be had, except in CI. */
    public static Release release(String name) {
        String[] parts = name.split(":");
        Releases releases = provider(parts[0]).releases().orElseThrow();
        Release release = parts.length > 1
                ? releases.named(Version.in(parts[1]))
                : releases.known().stream()
                        .filter(Release::listed)
                        .reduce((older, newer) -> newer)
                        .orElseThrow();
        return release.isAvailable()
                ? release
                : skip(name, new ToolException(release.obstacle().orElseThrow()));
    }

    private static <T> T skip(String name, ToolException reason) {
        if (System.getenv("CI") != null) {
            throw reason;
        }
        System.err.println("SKIPPED on " + name + ": " + reason.getMessage());
        return abort(reason.getMessage());
    }

    /** Skips the test where a system library is missing, except in CI. */
    public static synchronized Server server(String dbms) {
        try {
            Server server = RUNNING.computeIfAbsent(dbms, Servers::open);
            // An earlier test's campaign may have crashed it.
            server.recover(() -> false);
            return server;
        } catch (ToolException e) {
            if (e.getMessage().contains("system library")) {
                return skip(dbms, e);
            }
            throw e;
        }
    }

    private static Server open(String dbms) {
        Provider provider = provider(dbms.split(":")[0]);
        String url = System.getProperty("eriq.url");
        if (url == null || !dbms.equals(System.getProperty("eriq.dbms"))) {
            return Server.start(provider, release(dbms).install(line -> {}, List.of()), "eriq");
        }
        return Server.connect(
                provider,
                new Endpoint(
                        "",
                        0,
                        System.getProperty("eriq.username", ""),
                        System.getenv().getOrDefault("ERIQ_PASSWORD", ""),
                        url),
                "eriq");
    }

    /** The server with its probed dialect and the paper's three representations. */
    public static synchronized Target target(String dbms) {
        Server server = server(dbms);
        return TARGETS.computeIfAbsent(dbms, name -> Target.probe(server, List.of(), false, true));
    }

    /** The options that make the command line use the shared server as if it were the user's. */
    public static List<String> options(String dbms) {
        return options(server(dbms));
    }

    public static List<String> options(Server server) {
        Endpoint endpoint = server.endpoint();
        if (!endpoint.url().isEmpty()) {
            return List.of("--url", endpoint.url(), "--username", endpoint.username());
        }
        return List.of(
                "--host",
                endpoint.host(),
                "--port",
                String.valueOf(endpoint.port()),
                "--username",
                endpoint.username(),
                "--password",
                endpoint.password());
    }

    /** The server's address with the user and the password in it. */
    public static String url(String name) {
        Endpoint endpoint = server(name).endpoint();
        return "jdbc:mysql://" + endpoint.address(0) + "/?user=" + endpoint.username() + "&password="
                + endpoint.password();
    }

    /** A session with all rights and no database. */
    public static Session admin(Server server) throws SQLException {
        return new Session(
                server.provider(), server.provider().connect(server.endpoint(), Limits.REPLAY), Limits.REPLAY);
    }
}
