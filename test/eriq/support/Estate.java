package eriq.support;

import eriq.db.Server;
import eriq.db.Session;
import eriq.sql.Lists;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** A server as a user has it: with data, accounts and logs that ERIQ must leave alone. */
public final class Estate implements AutoCloseable {
    /** It owns the data, but may make neither accounts nor databases on PostgreSQL. */
    public static final String OWNER = "keeper";

    private static final String PASSWORD = "Kept-1-secret";

    private final String dbms;
    private final Server server;

    public Estate(String dbms) throws SQLException {
        this.dbms = dbms;
        List<String> options = dbms.equals("postgres")
                ? List.of("--log_statement=ddl")
                : List.of("--log-bin=binlog", "--server-id=1", "--general-log=1", "--general-log-file=general.log");
        this.server =
                Server.start(Servers.provider(dbms), Servers.release(dbms).install(line -> {}, options), "estate");
        try (Session admin = admin()) {
            for (String statement : dbms.equals("postgres") ? ofPostgres() : ofMySql()) {
                admin.execute(statement);
            }
        }
    }

    private List<String> ofMySql() {
        return List.of(
                "CREATE DATABASE other",
                "CREATE TABLE other.kept (a INT)",
                "INSERT INTO other.kept VALUES (1)",
                "CREATE TABLE other.kept2 (a INT)",
                "CREATE FUNCTION other.wipe() RETURNS INT DETERMINISTIC BEGIN DELETE FROM other.kept; RETURN 1; END",
                "CREATE DATABASE test",
                "CREATE TABLE test.open_to_all (a INT)",
                "INSERT INTO test.open_to_all VALUES (1)",
                dbms.equals("mysql") ? "SET PERSIST max_connections = 150" : "GRANT ALL ON test.* TO PUBLIC",
                "CREATE USER " + OWNER + "@localhost IDENTIFIED BY '" + PASSWORD + "'",
                "GRANT SELECT, DELETE, DROP, CREATE, INSERT, UPDATE, ALTER, INDEX, CREATE VIEW, SHOW VIEW, CREATE TEMPORARY TABLES, CREATE ROUTINE, EXECUTE, EVENT, RELOAD, SUPER ON *.* TO "
                        + OWNER + "@localhost",
                "FLUSH BINARY LOGS");
    }

    private static List<String> ofPostgres() {
        return List.of(
                "CREATE ROLE " + OWNER + " LOGIN PASSWORD '" + PASSWORD + "'",
                "GRANT CREATE ON DATABASE postgres TO " + OWNER,
                "GRANT ALL ON SCHEMA public TO " + OWNER,
                "SET ROLE " + OWNER,
                "CREATE TABLE public.orders (id int GENERATED ALWAYS AS IDENTITY (START WITH 500), total int)",
                "INSERT INTO public.orders (total) VALUES (1)",
                "CREATE SCHEMA other",
                "CREATE TABLE other.kept AS SELECT 1 AS a");
    }

    public Session admin() throws SQLException {
        return Servers.admin(server);
    }

    public Server server() {
        return server;
    }

    public List<String> asAdministrator() {
        return Servers.options(server);
    }

    public List<String> asOwner() {
        return Lists.concat(asAdministrator(), List.of("--username", OWNER, "--password", PASSWORD));
    }

    /** All that lies outside ERIQ's databases, and whatever ERIQ has left behind. */
    public List<String> snapshot() throws SQLException {
        List<String> queries = dbms.equals("postgres")
                ? List.of(
                        "SELECT * FROM public.orders",
                        "SELECT * FROM other.kept",
                        "SELECT last_value, is_called FROM public.orders_id_seq",
                        "SELECT * FROM pg_authid ORDER BY oid",
                        "SELECT datname, datacl FROM pg_database ORDER BY oid",
                        "SELECT nspname FROM pg_namespace WHERE nspname !~ 'temp' ORDER BY oid",
                        "SELECT * FROM pg_db_role_setting",
                        "SELECT name, setting FROM pg_file_settings",
                        "SELECT COUNT(*) FROM pg_largeobject_metadata",
                        "SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace ORDER BY oid")
                : List.of(
                        "SELECT * FROM other.kept",
                        "SELECT * FROM other.kept2",
                        "SELECT * FROM test.open_to_all",
                        "SHOW DATABASES",
                        "SELECT * FROM mysql.user ORDER BY user, host",
                        "SELECT * FROM mysql.db ORDER BY user, db",
                        "SHOW GLOBAL VARIABLES WHERE variable_name NOT LIKE 'gtid%'",
                        "SELECT event_name FROM information_schema.events",
                        "XA RECOVER");
        List<String> state = new ArrayList<>();
        try (Session admin = admin()) {
            for (String query : queries) {
                admin.text(query).forEach(row -> state.add(row.toString()));
            }
            if (!dbms.equals("postgres")) {
                admin.text("SHOW BINARY LOGS").forEach(log -> state.add(log.get(0)));
            }
        }
        state.add(file("data/mysqld-auto.cnf"));
        return state;
    }

    /** A file in the server's folder; empty if there is none. */
    public String file(String name) {
        Path file = server.folder().orElseThrow().resolve(name);
        try {
            return Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
