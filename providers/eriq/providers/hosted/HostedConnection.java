package eriq.providers.hosted;

import eriq.Internal;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The few methods of JDBC that the tool uses, answered through a {@link Channel}. */
@Internal
public final class HostedConnection {
    private final Channel channel;
    private final boolean typedColumns;

    /** Answers a call by its method's name and first argument. */
    private interface Answers {
        @Nullable
        Object to(String method, Object argument) throws SQLException;
    }

    private HostedConnection(Channel channel, boolean typedColumns) {
        this.channel = channel;
        this.typedColumns = typedColumns;
    }

    /** Without {@code typedColumns}, the types that the engine reports for a result are withheld as meaningless. */
    public static Connection over(Channel channel, boolean typedColumns) {
        return new HostedConnection(channel, typedColumns).connection();
    }

    private Connection connection() {
        return facade(Connection.class, (method, argument) -> switch (method) {
            case "close" -> {
                channel.close();
                yield null;
            }
            // Every break is reported with the state LOST, so none is left to be found this way.
            case "isClosed" -> false;
            case "createStatement" -> statement();
            default -> unsupported(method);
        });
    }

    private Statement statement() {
        return facade(Statement.class, (method, argument) -> switch (method) {
            case "setEscapeProcessing", "close" -> null;
            case "execute" -> !channel.run((String) argument).labels().isEmpty();
            case "executeQuery" -> result(channel.run((String) argument));
            default -> unsupported(method);
        });
    }

    private ResultSet result(Channel.Result table) {
        AtomicInteger row = new AtomicInteger(-1);
        return facade(ResultSet.class, (method, argument) -> switch (method) {
            case "next" -> row.incrementAndGet() < table.rows().size();
            case "getObject" ->
                table.rows().get(row.get()).get((Integer) argument - 1).orElse(null);
            case "getMetaData" -> metadata(table);
            case "close" -> null;
            default -> unsupported(method);
        });
    }

    private ResultSetMetaData metadata(Channel.Result table) {
        return facade(ResultSetMetaData.class, (method, argument) -> switch (method) {
            case "getColumnCount" -> table.labels().size();
            case "getColumnLabel" -> table.labels().get((Integer) argument - 1);
            case "getColumnTypeName" -> typedColumns ? table.types().get((Integer) argument - 1) : "";
            case "getColumnType" -> Types.JAVA_OBJECT;
            default -> unsupported(method);
        });
    }

    private static Object unsupported(String method) {
        throw new UnsupportedOperationException(method);
    }

    private static <T> T facade(Class<T> type, Answers answers) {
        return type.cast(Proxy.newProxyInstance(
                HostedConnection.class.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> answers.to(method.getName(), arguments == null ? "" : arguments[0])));
    }
}
