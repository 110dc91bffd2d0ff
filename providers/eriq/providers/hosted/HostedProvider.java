package eriq.providers.hosted;

import eriq.Internal;
import eriq.db.Downloads;
import eriq.db.Endpoint;
import eriq.db.ErrorKind;
import eriq.db.Installation;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Reach;
import eriq.db.Session;
import eriq.gen.dialect.Probe;
import eriq.providers.standard.MavenReleases;
import eriq.text.Lexer;
import eriq.variant.Cte;
import eriq.variant.DerivedTable;
import eriq.variant.Representation;
import eriq.variant.Storage;
import eriq.variant.StoredRelation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** An engine that is a library. It runs in an {@link EngineHost}, where a connection is a database. */
public abstract class HostedProvider implements Provider {

    /** The driver, as {@code group:name:version}. */
    protected abstract String driver();

    protected abstract String inMemoryUrl();

    /** Whether a result's columns have types, as opposed to its values. */
    protected abstract boolean hasTypedColumns();

    protected abstract boolean isSyntaxError(String message);

    /** Whether the engine says that it is at fault itself. */
    protected boolean isInternalError(String message) {
        return false;
    }

    @Override
    @Internal
    public Lexer lexer() {
        return Lexer.STANDARD;
    }

    /** An old driver may ignore the switch against files, so it is tried. The file would lie in the engine's temporary folder. */
    @Override
    @Internal
    public Reach reach(Session session) throws SQLException {
        for (String statement : confinement()) {
            session.execute(statement);
        }
        try {
            session.execute("ATTACH 'trial.db' AS trial");
            return Reach.ANYTHING;
        } catch (SQLException refused) {
            return Reach.OWN_DATABASES;
        }
    }

    @Override
    public boolean isLibrary() {
        return true;
    }

    @Override
    public Connection connect(Endpoint endpoint, Limits limits) throws SQLException {
        return HostedConnection.over(new HostChannel(endpoint, limits), hasTypedColumns());
    }

    @Override
    public List<String> sessionSettings() {
        return List.of();
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        return List.of();
    }

    @Override
    public String createDatabase(String name) {
        return "";
    }

    @Override
    public String useDatabase(String name) {
        return "";
    }

    @Override
    public String dropDatabase(String name) {
        return "";
    }

    @Override
    public String listDatabases() {
        return "SELECT 1 WHERE FALSE";
    }

    @Override
    public ErrorKind classify(SQLException error) {
        if (HostChannel.LOST.equals(error.getSQLState())) {
            return ErrorKind.CONNECTION_LOST;
        }
        String message = String.valueOf(error.getMessage());
        if (isInternalError(message)) {
            return ErrorKind.INTERNAL;
        }
        return isSyntaxError(message) ? ErrorKind.SYNTAX : ErrorKind.OTHER;
    }

    @Override
    public boolean batchesStatements() {
        return false;
    }

    @Override
    public long uptime(Session session) throws SQLException {
        return Long.parseLong(session.value(EngineHost.UPTIME));
    }

    @Override
    public Optional<String> killStatement(Session session) {
        return Optional.empty();
    }

    @Override
    public List<Representation> representations(Probe.Trial server, boolean paper) {
        return List.of(
                new View(),
                new Cte(),
                new TemporaryTable(false),
                new DerivedTable(),
                StoredRelation.table(Storage.CREATE_AS),
                Cte.materialized(),
                Cte.inlined());
    }

    @Override
    public Installation embedded(Consumer<String> progress, List<String> options) {
        return install(driver(), progress);
    }

    /** The versions of the driver that {@code releases.txt} beside the provider names. Their first three parts are the engine's. */
    protected final MavenReleases driverReleases() {
        return new MavenReleases(
                getClass(),
                version -> version.first(3),
                Optional.empty(),
                (coordinates, progress, options) -> install(coordinates, progress));
    }

    private Installation install(String coordinates, Consumer<String> progress) {
        Path driver = Downloads.unpacked(
                        coordinates, progress, (jar, folder) -> Files.copy(jar, folder.resolve("driver.jar")))
                .resolve("driver.jar");
        return new HostProcess(List.of(driver), inMemoryUrl());
    }
}
