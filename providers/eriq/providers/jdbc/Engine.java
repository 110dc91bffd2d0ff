package eriq.providers.jdbc;

import eriq.db.Session;
import eriq.db.ToolException;
import eriq.providers.hosted.DriverChannel;
import eriq.providers.standard.Space;
import eriq.text.Lexer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What probing has found out about an engine.
 *
 * @param shared whether all connections work in one database, so that each must give its tables names of their own
 * @param explain what goes before a query for its plan; empty if nothing is known to
 */
record Engine(
        String name, Lexer lexer, Space space, boolean shared, Spelling spelling, Storing storing, String explain) {
    static final Engine UNKNOWN =
            new Engine("the engine", Lexer.STANDARD, Space.NONE, false, Spelling.USUAL, Storing.NONE, "");

    private static final List<String> ONE_ROW = List.of(
            "(VALUES (0)) AS one_row (zero)", "(VALUES (0)) AS one_row", "DUAL", "SYSIBM.SYSDUMMY1", "RDB$DATABASE");
    private static final List<String> EXPLAINS = List.of("EXPLAIN QUERY PLAN ", "EXPLAIN ", "EXPLAIN PLAN FOR ");

    /** Opens a session that sends its statements as they are. */
    interface Sessions {
        Session open() throws SQLException;
    }

    /** All that it makes has the name {@code scratch} or starts with it, and is dropped. */
    static Engine probe(Sessions sessions, String scratch, Overrides given) throws SQLException {
        Optional<Space> space = given.space();
        try (Session session = sessions.open()) {
            space = space.or(() -> Space.find(session, scratch));
        }
        try (Session session = sessions.open()) {
            List<String> product = session.text(DriverChannel.PRODUCT).get(0);
            if (space.isEmpty()) {
                requireEmpty(session);
            }
            Space own = space.orElse(Space.NONE);
            session.execute(Space.named(own.create(), scratch));
            try {
                session.execute(Space.named(own.use(), scratch));
                session.execute("CREATE TABLE " + scratch + " (c INT)");
                session.execute("INSERT INTO " + scratch + " VALUES (1)");
                String query = "SELECT c FROM " + scratch;
                return new Engine(
                        product.get(0),
                        product.get(2).equals("`") ? Lexer.MYSQL : Lexer.STANDARD,
                        own,
                        space.isEmpty() && isSeenByAnother(sessions, query),
                        spelling(session, scratch, given),
                        Storing.find(session, scratch, given.values("store")),
                        EXPLAINS.stream()
                                .filter(prefix ->
                                        session.valueIfAny(prefix + query).isPresent())
                                .findFirst()
                                .orElse(""));
            } finally {
                session.accepts("DROP TABLE " + scratch);
                session.accepts(Space.named(own.drop(), scratch));
            }
        }
    }

    /** What a killed run has left does not count. */
    private static void requireEmpty(Session session) throws SQLException {
        for (List<String> relation : session.text(DriverChannel.RELATIONS)) {
            if (!relation.get(1).matches("(?i)\\w+_[0-9a-f]{8}_\\w+")) {
                throw new ToolException(
                        "the engine gives ERIQ no schema or database of its own, and this one is not empty (it has "
                                + relation.get(1) + "); name an empty database in --url");
            }
        }
    }

    private static boolean isSeenByAnother(Sessions sessions, String query) throws SQLException {
        try (Session other = sessions.open()) {
            return other.accepts(query);
        }
    }

    private static Spelling spelling(Session session, String table, Overrides given) {
        String query = "SELECT c FROM " + table + " ORDER BY c";
        boolean fetch = given.value("limit")
                .map(word -> word.equalsIgnoreCase("FETCH"))
                .orElseGet(() -> !session.accepts(query + " LIMIT 1 OFFSET 1")
                        && session.accepts(query + " FETCH FIRST 1 ROWS ONLY"));
        String oneRow = given.value("one-row")
                .orElseGet(() -> session.accepts("SELECT 1")
                        ? ""
                        : ONE_ROW.stream()
                                .filter(source -> session.accepts("SELECT 1 FROM " + source))
                                .findFirst()
                                .orElse(""));
        return new Spelling(fetch, oneRow, session.accepts("DROP TABLE IF EXISTS " + table + "_absent"));
    }

    List<String> describe() {
        List<String> found = new ArrayList<>();
        found.add(
                space.equals(Space.NONE)
                        ? shared
                                ? "It has no private space, so ERIQ works in the empty database, under names of its own."
                                : "Each connection has a database of its own."
                        : "Private space: " + space.describe() + ".");
        found.add("Names are quoted as " + lexer.quoteName("name") + ", rows are limited with "
                + (spelling.fetch() ? "FETCH FIRST" : "LIMIT") + ", and a SELECT without a table "
                + (spelling.oneRow().isEmpty() ? "is sent as it is." : "reads " + spelling.oneRow() + "."));
        if (!storing.table().isEmpty()) {
            found.add("Rows are stored with " + String.join("; ", storing.table()) + ".");
        }
        return found;
    }
}
