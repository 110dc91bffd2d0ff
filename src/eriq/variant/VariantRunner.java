package eriq.variant;

import eriq.Internal;
import eriq.result.Comparison;
import eriq.result.RawValues;
import eriq.result.ResultReader;
import eriq.result.Rows;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Runs variants on a connection that belongs to someone else, and drops their views and tables when it is closed. */
public final class VariantRunner implements AutoCloseable {
    private static final int MAX_ROWS = 100_000;

    private final Statement statement;
    private final Consumer<String> log;
    private final RawValues raw;
    private final Map<String, Fixture> fixtures = new LinkedHashMap<>();

    // Takes over the statement. Each piece of SQL goes to the log before it runs.
    public VariantRunner(Statement statement, Consumer<String> log) throws SQLException {
        this(statement, log, RawValues.THROUGH_DRIVER);
    }

    @Internal
    public VariantRunner(Statement statement, Consumer<String> log, RawValues raw) throws SQLException {
        this.raw = raw;
        this.statement = statement;
        this.log = log;
        statement.setEscapeProcessing(false);
    }

    public void execute(String sql) throws SQLException {
        log.accept(sql);
        statement.execute(sql);
    }

    public Rows rows(String query) throws SQLException {
        log.accept(query);
        try (ResultSet result = statement.executeQuery(query)) {
            Rows rows = ResultReader.read(result, MAX_ROWS, raw);
            if (rows.size() == MAX_ROWS) {
                throw new SQLException("too many rows to compare");
            }
            return rows;
        }
    }

    // The JDBC type of each column of a table or view, by name.
    public Map<String, Integer> columns(String relation) throws SQLException {
        Map<String, Integer> columns = new LinkedHashMap<>();
        try (ResultSet result = statement.executeQuery("SELECT * FROM " + relation + " LIMIT 0")) {
            ResultSetMetaData metadata = result.getMetaData();
            for (int i = 1; i <= metadata.getColumnCount(); i++) {
                columns.put(metadata.getColumnLabel(i), metadata.getColumnType(i));
            }
        }
        return columns;
    }

    // Creates what the variant reads, unless that has been done.
    public void install(Variant variant) throws SQLException {
        for (Fixture fixture : variant.fixtures()) {
            if (!fixtures.containsKey(fixture.name())) {
                for (String sql : fixture.create()) {
                    execute(sql);
                    fixtures.put(fixture.name(), fixture);
                }
            }
        }
    }

    public Comparison compare(List<Variant> variants) throws SQLException {
        Map<String, Rows> results = new LinkedHashMap<>();
        for (Variant variant : variants) {
            install(variant);
            results.put(variant.name(), rows(variant.query()));
        }
        return new Comparison(results, List.of());
    }

    @Override
    public void close() throws SQLException {
        try (Statement own = statement) {
            List<SQLException> refusals = new ArrayList<>();
            List<Fixture> newestFirst = new ArrayList<>(fixtures.values());
            Collections.reverse(newestFirst);
            for (Fixture fixture : newestFirst) {
                try {
                    own.execute(fixture.drop());
                } catch (SQLException refused) {
                    refusals.add(refused);
                }
            }
            if (!refusals.isEmpty()) {
                throw refusals.get(0);
            }
        }
    }
}
