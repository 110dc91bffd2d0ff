package eriq.providers.mysql;

import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.protocol.StandardSocketFactory;
import eriq.db.WatchedSocket;
import java.net.Socket;

/** Has MySQL's driver use a {@link WatchedSocket}. The driver makes one of these from its name. */
public final class MySqlSockets extends StandardSocketFactory {
    @Override
    protected Socket createSocket(PropertySet properties) {
        return new WatchedSocket();
    }
}
