package eriq.providers.mysql;

import eriq.db.Accounts;
import eriq.db.Endpoint;
import eriq.db.Provider;
import eriq.db.Reach;
import eriq.db.Session;
import eriq.text.Lexer;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** An account with all rights on the databases whose names start with the run's namespace, and no others. */
final class MySqlAccounts implements Accounts {
    private static final String SESSION_RIGHT = "SESSION_VARIABLES_ADMIN";
    private static final Pattern RUNS_DATABASE = Pattern.compile("\\w+_([0-9a-f]{8})_\\w+");
    private static final Pattern GRANT = Pattern.compile("GRANT (.+?) ON (\\S+) TO (\\S+).*");
    private static final Set<String> SEEN_BY_ALL = Set.of("information_schema", "performance_schema");

    private final Provider provider;

    MySqlAccounts(Provider provider) {
        this.provider = provider;
    }

    @Override
    public Made create(Session owner, Request request) throws SQLException {
        String account = account(request.name(), ownHost(owner));
        // MariaDB writes the statement to its logs as it came, so it only gets a hash.
        owner.execute("CREATE USER " + account + " IDENTIFIED BY "
                + (owner.value("SELECT VERSION()").contains("MariaDB")
                        ? "PASSWORD '*"
                                + DigestUtils.sha1Hex(DigestUtils.sha1(request.password()))
                                        .toUpperCase(Locale.ROOT) + "'"
                        : "'" + request.password() + "'"));
        List<String> objects = List.of("the temporary account " + request.name());
        try {
            owner.execute("GRANT ALL ON `" + request.namespace().replace("_", "\\_") + "%`.* TO " + account);
        } catch (SQLException refused) {
            return new Made(List.of(), objects, Optional.of(refused));
        }
        if (request.throwaway() || !provider.accommodations(owner).isEmpty()) {
            tryTo(owner, "GRANT " + SESSION_RIGHT + " ON *.* TO " + account);
        }
        Endpoint at = request.owner();
        // The account may not enter a database that the URL names.
        String url = at.urlWithoutLogin().replaceFirst("(//[^/?]*)/[^?]*", "$1/");
        return new Made(
                List.of(new Endpoint(at.host(), at.port(), request.name(), request.password(), url)),
                objects,
                Optional.empty());
    }

    /** An account for any host would lose to an anonymous one for this host. */
    private static String ownHost(Session owner) throws SQLException {
        return owner.value("SELECT SUBSTRING_INDEX(USER(), '@', -1)");
    }

    private static String account(String name, String host) {
        return Lexer.MYSQL.quoteName(name) + "@" + Lexer.MYSQL.quoteName(host);
    }

    @Override
    public void remove(Session owner, String name) throws SQLException {
        List<String> hosts = column(owner, "SELECT host FROM mysql.user WHERE user = '" + name + "'");
        String account = account(name, hosts.isEmpty() ? ownHost(owner) : hosts.get(0));
        // It fails if there is no such account. The databases are then another run's business.
        owner.execute("REVOKE ALL PRIVILEGES, GRANT OPTION FROM " + account);
        for (String session :
                column(owner, "SELECT id FROM information_schema.processlist WHERE user = '" + name + "'")) {
            tryTo(owner, "KILL " + session);
        }
        for (String database : column(owner, provider.listDatabases())) {
            if (accountOf(database).equals(name)) {
                owner.execute(provider.dropDatabase(database));
            }
        }
        owner.execute("DROP USER " + account);
    }

    private static String accountOf(String database) {
        Matcher own = RUNS_DATABASE.matcher(database);
        return own.matches() ? PREFIX + own.group(1) : "";
    }

    /** Who may make accounts need not be allowed to list them, but sees their databases. */
    @Override
    public List<String> existing(Session owner) throws SQLException {
        try {
            return owner.text("SELECT user FROM mysql.user WHERE user LIKE '" + PREFIX + "%'").stream()
                    .map(row -> row.get(0))
                    .toList();
        } catch (SQLException hidden) {
            return column(owner, provider.listDatabases()).stream()
                    .map(MySqlAccounts::accountOf)
                    .distinct()
                    .toList();
        }
    }

    @Override
    public void claim(Session owner, String name) throws SQLException {
        owner.value("SELECT GET_LOCK('" + name + "', 0)");
    }

    @Override
    public boolean isClaimed(Session owner, String name) throws SQLException {
        return !owner.value("SELECT IS_FREE_LOCK('" + name + "')").equals("1");
    }

    @Override
    public Reach reach(Session session, Request request) throws SQLException {
        // The user's own account could change its password, or a database of another run.
        boolean sealed = session.value("SELECT CURRENT_USER()").startsWith(request.name() + "@");
        String prefix = request.namespace().replaceFirst("[0-9a-f]{8}_$", "");
        for (List<String> row : session.text("SHOW GRANTS")) {
            Matcher grant = GRANT.matcher(row.get(0));
            if (!grant.matches()) {
                return Reach.ANYTHING;
            }
            boolean global = grant.group(2).equals("*.*");
            if (grant.group(1).equals(SESSION_RIGHT)) {
                sealed &= request.throwaway();
            } else if (!global && grant.group(3).replace("`", "").equals("PUBLIC")) {
                sealed = false;
            } else if (!grant.group(1).equals("USAGE")
                    && !grant.group(2).replace("\\", "").startsWith("`" + prefix)) {
                return Reach.ANYTHING;
            }
        }
        // MariaDB's set-up opens the database test to everyone.
        sealed &= column(session, provider.listDatabases()).stream()
                .allMatch(name ->
                        name.startsWith(request.namespace()) || SEEN_BY_ALL.contains(name.toLowerCase(Locale.ROOT)));
        return sealed ? Reach.OWN_DATABASES : Reach.WHAT_IT_NAMES;
    }

    /** A loadable function can do anything. */
    @Override
    public Set<String> unsafeFunctions(Session session) {
        return Stream.of(
                        List.of("load_file"),
                        column(session, "SELECT name FROM mysql.func"),
                        column(session, "SELECT udf_name FROM performance_schema.user_defined_functions"))
                .flatMap(List::stream)
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    /** Empty if the session may not ask. */
    private static List<String> column(Session session, String query) {
        try {
            return session.text(query).stream().map(row -> row.get(0)).toList();
        } catch (SQLException refused) {
            return List.of();
        }
    }

    private static void tryTo(Session session, String statement) {
        try {
            session.execute(statement);
        } catch (SQLException refused) {
            // The run can do without.
        }
    }
}
