package eriq.providers.sqlite;

import com.google.auto.service.AutoService;
import eriq.db.Catalog;
import eriq.db.Introspection;
import eriq.db.Provider;
import eriq.db.Releases;
import eriq.db.Session;
import eriq.gen.dialect.DataFile;
import eriq.gen.dialect.Dialect;
import eriq.providers.hosted.HostedProvider;
import eriq.providers.standard.QueriedIntrospection;
import eriq.text.Lexer;
import eriq.text.Token;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQLite, through its JDBC driver's own build. */
@AutoService(Provider.class)
public final class SqliteProvider extends HostedProvider {
    @Override
    public String name() {
        return "sqlite3";
    }

    @Override
    public List<String> aliases() {
        return List.of("sqlite");
    }

    @Override
    public String title() {
        return "SQLite";
    }

    @Override
    public Dialect dialect() {
        return Dialect.read(
                new DataFile(SqliteProvider.class, "/eriq/providers/standard/functions.txt", "dialect.txt"),
                Lexer.STANDARD);
    }

    @Override
    protected String driver() {
        return driverReleases().newest();
    }

    @Override
    public Optional<Releases> releases() {
        return Optional.of(driverReleases());
    }

    /** Without a database to attach, no statement opens a file. Loading extensions is off anyway. */
    @Override
    protected String inMemoryUrl() {
        return "jdbc:sqlite::memory:;limit_attached=0";
    }

    @Override
    public boolean deniesAccess(String errorCode) {
        return errorCode.startsWith("too many attached") || errorCode.equals("not authorized");
    }

    @Override
    protected boolean hasTypedColumns() {
        return false;
    }

    /** SQLite has one code for most errors, so only the message tells. */
    @Override
    protected boolean isSyntaxError(String message) {
        return message.contains("syntax error")
                || message.contains("unrecognized token")
                || message.contains("incomplete input");
    }

    @Override
    protected boolean isInternalError(String message) {
        return message.startsWith("[SQLITE_CORRUPT") || message.startsWith("[SQLITE_INTERNAL");
    }

    @Override
    public String errorCode(SQLException error) {
        String message = String.valueOf(error.getMessage());
        Matcher parts =
                Pattern.compile("\\[(\\w+)][^(]*(?:\\(([A-Za-z ]{1,24}))?").matcher(message);
        return !parts.find()
                ? "unknown"
                : isSyntaxError(message)
                        ? "syntax"
                        : parts.group(1).equals("SQLITE_ERROR") && parts.group(2) != null
                                ? parts.group(2).strip()
                                : parts.group(1);
    }

    @Override
    public String version(Session session) throws SQLException {
        return session.value("SELECT sqlite_version()");
    }

    /** SQLite never reorders a CROSS JOIN, which may have a condition. */
    @Override
    public Optional<String> hinted(String way, String query) {
        return switch (way) {
            case "NO_INDEX" -> Optional.of(query + " NOT INDEXED");
            case "JOIN_ORDER" -> Optional.of(forcedOrder(query)).filter(forced -> !forced.equals(query));
            default -> Optional.empty();
        };
    }

    private static String forcedOrder(String query) {
        List<Token> tokens = Lexer.STANDARD.code(query);
        StringBuilder forced = new StringBuilder(query);
        for (int i = tokens.size() - 1; i > 0; i--) {
            if (tokens.get(i).is("JOIN")
                    && !tokens.get(i - 1).upper().matches("LEFT|RIGHT|FULL|OUTER|INNER|CROSS|NATURAL")) {
                forced.insert(tokens.get(i).start(), "CROSS ");
            }
        }
        return forced.toString();
    }

    @Override
    public Introspection introspection() {
        return new QueriedIntrospection(
                "SELECT 'automatic_index=off', 'PRAGMA automatic_index = off', 'PRAGMA automatic_index = on'",
                "EXPLAIN QUERY PLAN ",
                "SELECT name || ' ' || type FROM pragma_table_info('%s')",
                true);
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.of(Catalog.of(new DataFile(SqliteProvider.class, "catalog.txt")));
    }
}
