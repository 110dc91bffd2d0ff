package eriq.providers.oceanbase;

import com.google.auto.service.AutoService;
import eriq.db.Endpoint;
import eriq.db.ErrorKind;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.providers.mysql.MySqlFamily;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** OceanBase in MySQL mode. Its version starts with 5.7.25 whatever it can do, so everything is probed. */
@AutoService(Provider.class)
public class OceanBaseProvider extends MySqlFamily {
    private static final String SYSTEM_TENANT = "sys";

    /** "Internal error", and a failed defensive check. */
    private static final Set<Integer> INTERNAL = Set.of(4016, 4377);
    /** DDL is distributed and obeys no limit that a session can set, so only the socket gives up on it. */
    private static final Duration DDL_TIME = Duration.ofSeconds(60);

    @Override
    public String name() {
        return "oceanbase";
    }

    @Override
    public String title() {
        return "OceanBase";
    }

    @Override
    protected int defaultPort() {
        return 2881;
    }

    /** Without a tenant, a user logs in to the system tenant. */
    @Override
    protected String defaultUsername() {
        return "root@test";
    }

    @Override
    public Connection connect(Endpoint endpoint, Limits limits) throws SQLException {
        return super.connect(endpoint, new Limits(DDL_TIME, limits.rows()));
    }

    @Override
    public String version(Session session) throws SQLException {
        String version = super.version(session);
        if (SYSTEM_TENANT.equalsIgnoreCase(tenant(session))) {
            throw new ToolException(
                    "the sys tenant runs the cluster and is never tested; pass --username USER@TENANT for a MySQL-mode tenant");
        }
        return version;
    }

    protected String tenant(Session session) throws SQLException {
        return session.value("SELECT effective_tenant()");
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        return List.of("SET sql_select_limit = " + (limits.rows() + 1), timeLimit(limits.statementTime()));
    }

    @Override
    protected String timeLimit(Duration limit) {
        return "SET ob_query_timeout = " + limit.toNanos() / 1_000;
    }

    /** OceanBase parses ALGORITHM but ignores it. */
    @Override
    protected boolean hasViewAlgorithms() {
        return false;
    }

    @Override
    protected Optional<List<String>> switchVariables() {
        return Optional.of(List.of());
    }

    @Override
    public ErrorKind classify(SQLException error) {
        return INTERNAL.contains(error.getErrorCode()) ? ErrorKind.INTERNAL : super.classify(error);
    }
}
