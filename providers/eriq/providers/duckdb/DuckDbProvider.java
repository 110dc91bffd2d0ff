package eriq.providers.duckdb;

import com.google.auto.service.AutoService;
import eriq.db.Catalog;
import eriq.db.ErrorKind;
import eriq.db.Introspection;
import eriq.db.Provider;
import eriq.db.Releases;
import eriq.db.Session;
import eriq.gen.dialect.DataFile;
import eriq.gen.dialect.Dialect;
import eriq.providers.hosted.HostedProvider;
import eriq.providers.standard.QueriedIntrospection;
import eriq.text.Lexer;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** DuckDB, through its JDBC driver's own build. */
@AutoService(Provider.class)
public final class DuckDbProvider extends HostedProvider {
    @Override
    public String name() {
        return "duckdb";
    }

    @Override
    public String title() {
        return "DuckDB";
    }

    @Override
    public Dialect dialect() {
        return Dialect.read(
                new DataFile(
                        DuckDbProvider.class,
                        "/eriq/providers/standard/functions.txt",
                        "/eriq/providers/standard/typed.txt",
                        "dialect.txt"),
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

    /** A second thread lets races show. No extension is ever downloaded. */
    @Override
    protected String inMemoryUrl() {
        return "jdbc:duckdb:;threads=2;memory_limit=512MB;autoinstall_known_extensions=false";
    }

    @Override
    protected boolean hasTypedColumns() {
        return true;
    }

    @Override
    protected boolean isSyntaxError(String message) {
        return message.contains("syntax error");
    }

    /** After an internal error, some releases refuse all else on that connection. */
    @Override
    public ErrorKind classify(SQLException error) {
        return String.valueOf(error.getMessage()).contains("database has been invalidated")
                ? ErrorKind.CONNECTION_LOST
                : super.classify(error);
    }

    @Override
    protected boolean isInternalError(String message) {
        return message.contains("INTERNAL Error:");
    }

    /** DuckDB has no numeric codes, but starts each message with the error's class. */
    @Override
    public String errorCode(SQLException error) {
        return Pattern.compile("([A-Za-z ]+) Error:")
                .matcher(String.valueOf(error.getMessage()))
                .results()
                .reduce((first, last) -> last)
                .map(match -> match.group(1).strip())
                .orElse("unknown");
    }

    @Override
    public String version(Session session) throws SQLException {
        return session.value("SELECT version()");
    }

    @Override
    public Introspection introspection() {
        return new QueriedIntrospection(
                "SELECT name || '=off', 'SET disabled_optimizers = ''' || name || '''', 'RESET disabled_optimizers' FROM duckdb_optimizers()",
                "EXPLAIN ",
                "SELECT column_name || ' ' || column_type FROM (DESCRIBE %s)",
                false);
    }

    @Override
    public Optional<Catalog> catalog() {
        return Optional.of(Catalog.of(new DataFile(DuckDbProvider.class, "catalog.txt")));
    }

    /** It cannot be turned on again, and also keeps extensions from being installed or loaded. */
    @Override
    public List<String> confinement() {
        return List.of("SET enable_external_access = false");
    }

    @Override
    public boolean deniesAccess(String errorCode) {
        return errorCode.equals("Permission");
    }
}
