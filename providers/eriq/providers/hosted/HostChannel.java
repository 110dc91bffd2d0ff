package eriq.providers.hosted;

import eriq.Internal;
import eriq.db.Endpoint;
import eriq.db.Limits;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.SQLException;

/** The way to an {@link EngineHost}. */
@Internal
public final class HostChannel implements Channel {
    /** The state of the error when the host does not answer. */
    public static final String LOST = "08006";

    /** Returns the host's age in seconds. */
    public static final String UPTIME = EngineHost.UPTIME;

    private final Wire wire;

    public HostChannel(Endpoint host, Limits limits) throws SQLException {
        try {
            Socket socket = new Socket(InetAddress.getLoopbackAddress(), host.port());
            socket.setSoTimeout((int) limits.socketTime().toMillis());
            wire = new Wire(socket);
            wire.writeText(host.password());
            wire.out().writeInt((int) limits.statementTime().toMillis());
            wire.out().writeInt(limits.rows());
        } catch (IOException e) {
            throw new SQLException(e.getMessage(), LOST, e);
        }
    }

    /** For a host that was started with {@link EngineHost#hashed}. */
    public HostChannel loggedIn(Endpoint login) throws SQLException {
        try {
            wire.writeText(login.username());
            wire.writeText(login.password());
            run(login.url());
            return this;
        } catch (IOException e) {
            throw lost(e);
        } catch (SQLException refused) {
            close();
            throw refused;
        }
    }

    @Override
    public Result run(String sql) throws SQLException {
        try {
            wire.writeText(sql);
            wire.out().flush();
            return wire.read();
        } catch (IOException e) {
            throw lost(e);
        }
    }

    private static SQLException lost(IOException cause) {
        return new SQLException("the engine's process does not answer", LOST, cause);
    }

    @Override
    public void close() throws SQLException {
        try {
            wire.close();
        } catch (IOException e) {
            throw lost(e);
        }
    }
}
