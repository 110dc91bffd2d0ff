package eriq.db;

import eriq.Internal;
import eriq.result.RawValues;
import eriq.result.ResultReader;
import eriq.result.Rows;
import eriq.result.Value;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One connection. A broken connection is a {@link ConnectionLostException}, never an ordinary SQL error. */
public final class Session implements AutoCloseable {
    private final Provider provider;
    private final Connection connection;
    private final Statement statement;
    private final int rowLimit;
    private boolean timedOut;

    /** Reads one result. */
    public interface Reader<T> {
        T read(ResultSet result) throws SQLException;
    }

    public Session(Provider provider, Connection connection, Limits limits) throws SQLException {
        this.provider = provider;
        this.connection = connection;
        this.statement = connection.createStatement();
        this.rowLimit = limits.rows();
        // JSON text is full of braces, which are not JDBC escapes.
        statement.setEscapeProcessing(false);
        provider.limit(statement, limits);
    }

    static Session open(Provider provider, Endpoint endpoint, Limits limits) throws SQLException {
        return new Session(provider, provider.connect(endpoint, limits), limits);
    }

    /** The server's own words. */
    static String message(Throwable error) {
        return ToolException.describe(error).replaceFirst("^\\(conn=\\d+\\) ", "");
    }

    /** The way to read a value in a {@link #query}. */
    @Internal
    public RawValues raw() {
        return provider.rawValues();
    }

    /** Runs a statement. The empty one stands for a step that this DBMS does not need. */
    public void execute(String sql) throws SQLException {
        try {
            if (!sql.isEmpty()) {
                statement.execute(sql);
            }
        } catch (SQLException error) {
            throw unlessLost(error);
        }
    }

    /** Runs a statement that the server need not know. */
    @Internal
    public boolean accepts(String sql) {
        try {
            execute(sql);
            return true;
        } catch (SQLException refused) {
            return false;
        }
    }

    /** The first value of a query that the server need not know. */
    @Internal
    public Optional<String> valueIfAny(String sql) {
        try {
            return text(sql).stream().findFirst().map(row -> row.get(0));
        } catch (SQLException refused) {
            return Optional.empty();
        }
    }

    public <T> T query(String sql, Reader<T> reader) throws SQLException {
        try (ResultSet result = statement.executeQuery(sql)) {
            return reader.read(result);
        } catch (SQLException error) {
            throw unlessLost(error);
        } catch (OutOfMemoryError full) {
            throw abandoned();
        }
    }

    /** The rows of a query; one more than the limit if there are too many. */
    public Rows rows(String sql) throws SQLException {
        return query(sql, this::read);
    }

    /** The rows of a query as text, for questions about the server itself. */
    public List<List<String>> text(String sql) throws SQLException {
        return rows(sql).list().stream()
                .map(row -> row.stream().map(Value::content).toList())
                .toList();
    }

    public String value(String sql) throws SQLException {
        return text(sql).get(0).get(0);
    }

    /** The results of the queries, in one round trip where the server allows it. */
    List<Rows> rows(List<String> queries) throws SQLException {
        List<Rows> results = new ArrayList<>(queries.size());
        if (!provider.batchesStatements()) {
            for (String query : queries) {
                results.add(rows(query));
            }
            return results;
        }
        String batch = provider.batchPrefix() + String.join(";", queries);
        try {
            for (boolean more = statement.execute(batch); more; more = statement.getMoreResults()) {
                results.add(read(statement.getResultSet()));
            }
        } catch (SQLException error) {
            throw unlessLost(error);
        } catch (OutOfMemoryError full) {
            throw abandoned();
        }
        if (results.size() != queries.size()) {
            throw new SQLException("the statement is not a query");
        }
        return results;
    }

    private Rows read(ResultSet result) throws SQLException {
        return ResultReader.read(result, rowLimit + 1, raw());
    }

    boolean exceedsLimit(Rows rows) {
        return rows.size() > rowLimit;
    }

    private SQLException unlessLost(SQLException error) throws SQLException {
        // Connector/J gives a break in the middle of a result no state of its own, but closes the connection.
        if (provider.classify(error) == ErrorKind.CONNECTION_LOST || connection.isClosed()) {
            ConnectionLostException lost = new ConnectionLostException(error);
            timedOut |= lost.isTimeout();
            throw lost;
        }
        return error;
    }

    /** For connections without a {@link WatchedSocket}. The rest of the answer is still on its way, so none can go on. */
    private ConnectionLostException abandoned() {
        close();
        return new ConnectionLostException(new SQLException(new ResultTooLargeException()));
    }

    boolean hasTimedOut() {
        return timedOut;
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException alreadyBroken) {
            // Nothing is left to release.
        }
    }
}
