package eriq.db;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The databases that a run has created on a server, and the sessions that are in them. */
final class Databases {
    private static final int ATTEMPTS = 10;

    private final Provider provider;
    private final String namespace;
    private final AtomicInteger count = new AtomicInteger();
    private final Set<String> created = ConcurrentHashMap.newKeySet();
    private final Set<String> abandoned = ConcurrentHashMap.newKeySet();
    private final Map<String, String> killsOfOpen = new ConcurrentHashMap<>();
    private final Queue<String> pendingKills = new ConcurrentLinkedQueue<>();

    Databases(Provider provider, String namespace) {
        this.provider = provider;
        this.namespace = namespace;
    }

    String namespace() {
        return namespace;
    }

    /** Puts the session into a new database, and returns its name. */
    String enter(Session session) {
        String name = namespace + count.getAndIncrement();
        // Noted first: if the connection breaks, the database may exist all the same.
        created.add(name);
        try {
            Optional<String> kill = killStatement(session);
            create(session, name);
            session.execute(provider.useDatabase(name));
            kill.ifPresent(statement -> killsOfOpen.put(name, statement));
            return name;
        } catch (SQLException e) {
            throw new ToolException(
                    "cannot create the database " + name + " (--database-prefix sets how its name starts)", e);
        }
    }

    /** Without one, a statement that is given up runs on until it ends. */
    private Optional<String> killStatement(Session session) {
        try {
            return provider.killStatement(session);
        } catch (SQLException unknown) {
            return Optional.empty();
        }
    }

    private void create(Session session, String name) throws SQLException {
        for (int attempt = 1; ; attempt++) {
            try {
                session.execute(provider.createDatabase(name));
                return;
            } catch (SQLException notOurs) {
                // Some engines lock their whole catalog while another worker changes it.
                if (attempt == ATTEMPTS
                        || !String.valueOf(notOurs.getSQLState()).matches("HYT00|40...")) {
                    created.remove(name);
                    throw notOurs;
                }
            }
        }
    }

    /** Drops the session's database and ends the session. */
    void leave(Session session, String name) {
        Optional<String> kill = Optional.ofNullable(killsOfOpen.remove(name));
        try (session) {
            session.execute(provider.dropDatabase(name));
            created.remove(name);
        } catch (SQLException | ConnectionLostException broken) {
            // The server may still be running this session's last query.
            kill.ifPresent(pendingKills::add);
            abandoned.add(name);
        }
    }

    /** After a restart, a session's number may belong to someone else. */
    void forgetSessions() {
        pendingKills.clear();
        killsOfOpen.clear();
    }

    void abandonOpenSessions() {
        pendingKills.addAll(killsOfOpen.values());
    }

    boolean hasAbandoned() {
        return !pendingKills.isEmpty() || !abandoned.isEmpty();
    }

    /** Ends the sessions that were given up, and drops their databases. */
    void dropAbandoned(Session session) {
        for (String kill = pendingKills.poll(); kill != null; kill = pendingKills.poll()) {
            try {
                session.execute(kill);
            } catch (SQLException alreadyGone) {
                // That is what was wanted.
            }
        }
        drop(session, abandoned);
        // What is still in use would cost each later try its time limit.
        abandoned.clear();
    }

    void dropAll(Session session) {
        dropAbandoned(session);
        drop(session, created);
    }

    /** Returns whether none of the earlier run's is left. */
    boolean dropThoseOf(String earlier, Session session) throws SQLException {
        Set<String> names = session.text(provider.listDatabases()).stream()
                .map(row -> row.get(0))
                .filter(name -> name.matches("(?i)" + Pattern.quote(earlier) + "\\d+"))
                .collect(Collectors.toCollection(HashSet::new));
        drop(session, names);
        return names.isEmpty();
    }

    private void drop(Session session, Set<String> names) {
        for (String name : List.copyOf(names)) {
            try {
                session.execute(provider.dropDatabase(name));
                names.remove(name);
                created.remove(name);
            } catch (SQLException stillInUse) {
                // It is tried again at the end of the run.
            }
        }
    }

    List<String> left() {
        return created.stream().sorted().toList();
    }
}
