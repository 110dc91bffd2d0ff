package eriq.providers.postgres;

import eriq.db.Accounts;
import eriq.db.Endpoint;
import eriq.db.Reach;
import eriq.db.Session;
import eriq.db.ToolException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.postgresql.util.PasswordUtil;

/** A role without any attribute, in a database of the same name. Either is used alone if only that can be made. */
final class PostgresAccounts implements Accounts {
    @Override
    public Made create(Session owner, Request request) throws SQLException {
        String name = request.name();
        Endpoint at = request.owner();
        List<Endpoint> logins = new ArrayList<>();
        List<String> objects = new ArrayList<>();
        Optional<SQLException> refusal = Optional.empty();
        Optional<String> ownUrl = Optional.empty();
        try {
            owner.execute(
                    "CREATE DATABASE " + name + " TEMPLATE template0 "
                            + owner.value(
                                    "SELECT format('ENCODING %L LC_COLLATE %L LC_CTYPE %L',"
                                            + " pg_encoding_to_char(encoding), datcollate, datctype) FROM pg_database WHERE datname = current_database()"));
            objects.add("the database " + name);
            ownUrl = Optional.of(PostgresProvider.url(at)
                    .replaceFirst(
                            "^(jdbc:postgresql:(?://[^/?]*)?)[^?]*",
                            "$1" + (PostgresProvider.url(at).contains("//") ? "/" : "") + name));
            logins.add(new Endpoint(at.host(), at.port(), at.username(), at.password(), ownUrl.get()));
            owner.execute("REVOKE ALL ON DATABASE " + name + " FROM PUBLIC");
        } catch (SQLException refused) {
            refusal = Optional.of(refused);
        }
        try {
            // The server may log the statement, so it only gets a hash.
            owner.execute("CREATE ROLE " + name + " LOGIN PASSWORD '"
                    + PasswordUtil.encodeScramSha256(request.password().toCharArray()) + "'");
            objects.add(0, "the temporary role " + name);
            // Only a member may end the role's sessions and drop what it owns.
            owner.execute("GRANT " + name + " TO CURRENT_USER");
            owner.execute("GRANT CONNECT, CREATE, TEMPORARY ON DATABASE "
                    + (ownUrl.isPresent() ? name : owner.value("SELECT quote_ident(current_database())")) + " TO "
                    + name);
            String url = new Endpoint("", 0, "", "", ownUrl.orElse(PostgresProvider.url(at))).urlWithoutLogin();
            logins.add(0, new Endpoint(at.host(), at.port(), name, request.password(), url));
        } catch (SQLException refused) {
            refusal = Optional.of(refused);
        }
        return new Made(logins, objects, refusal);
    }

    @Override
    public void remove(Session owner, String name) throws SQLException {
        owner.execute(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type = 'client backend' AND '"
                        + name + "' IN (usename, datname)");
        owner.execute("DROP DATABASE IF EXISTS " + name);
        if (!owner.text("SELECT 1 FROM pg_roles WHERE rolname = '" + name + "'").isEmpty()) {
            owner.execute("DROP OWNED BY " + name);
            owner.execute("DROP ROLE " + name);
        }
    }

    @Override
    public List<String> existing(Session owner) throws SQLException {
        return owner.text("SELECT rolname FROM pg_roles UNION SELECT datname FROM pg_database").stream()
                .map(row -> row.get(0))
                .filter(name -> name.startsWith(PREFIX))
                .toList();
    }

    /** Unlike an advisory lock, the name shows in every database. */
    @Override
    public void claim(Session owner, String name) throws SQLException {
        owner.execute("SET application_name = " + name);
    }

    @Override
    public boolean isClaimed(Session owner, String name) throws SQLException {
        return !owner.text("SELECT 1 FROM pg_stat_activity WHERE application_name = '" + name + "'")
                .isEmpty();
    }

    /** In any other database, there may be tables and functions that everyone may use. */
    @Override
    public Reach reach(Session session, Request request) throws SQLException {
        return session.text("SELECT session_user, current_database()")
                        .get(0)
                        .equals(List.of(request.name(), request.name()))
                ? Reach.OWN_DATABASES
                : Reach.ANYTHING;
    }

    /** Only a volatile function may change anything. Those of other schemas cannot be called without naming the schema. */
    @Override
    public Set<String> unsafeFunctions(Session session) {
        try {
            return session
                    .text(
                            "SELECT proname FROM pg_proc WHERE provolatile = 'v' AND pronamespace = 'pg_catalog'::regnamespace"
                                    + " AND proname !~ '^(random|gen_random_uuid|uuidv|clock_timestamp|timeofday|pg_sleep|bernoulli|system)'")
                    .stream()
                    .map(row -> row.get(0))
                    .collect(Collectors.toSet());
        } catch (SQLException hidden) {
            throw new ToolException("cannot ask the server which of its functions may change data", hidden);
        }
    }
}
