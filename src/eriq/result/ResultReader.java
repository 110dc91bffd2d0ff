package eriq.result;

import eriq.Internal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a JDBC result as text or bytes, never as objects: drivers bend zero dates, long times and TINYINT(1). */
public final class ResultReader {
    private static final Map<Integer, Value.Kind> NUMBERS = Map.of(
            Types.TINYINT,
            Value.Kind.EXACT,
            Types.SMALLINT,
            Value.Kind.EXACT,
            Types.INTEGER,
            Value.Kind.EXACT,
            Types.BIGINT,
            Value.Kind.EXACT,
            Types.DECIMAL,
            Value.Kind.EXACT,
            Types.NUMERIC,
            Value.Kind.EXACT,
            Types.DOUBLE,
            Value.Kind.DOUBLE,
            Types.REAL,
            Value.Kind.FLOAT,
            Types.FLOAT,
            Value.Kind.FLOAT);
    private static final Set<Integer> TEMPORAL = Set.of(Types.DATE, Types.TIME, Types.TIMESTAMP);

    private static final Map<Class<?>, Value.Kind> KINDS =
            Map.of(Double.class, Value.Kind.DOUBLE, Float.class, Value.Kind.FLOAT);

    private ResultReader() {}

    // Reads at most limit rows.
    public static Rows read(ResultSet result, int limit) throws SQLException {
        return read(result, limit, false);
    }

    // With raw, the driver's getBytes is trusted to return what the server sent.
    public static Rows read(ResultSet result, int limit, boolean raw) throws SQLException {
        return read(result, limit, raw ? ResultSet::getBytes : RawValues.THROUGH_DRIVER);
    }

    @Internal
    public static Rows read(ResultSet result, int limit, RawValues raw) throws SQLException {
        List<List<Value>> rows = new ArrayList<>();
        if (!result.next()) {
            return new Rows(rows);
        }
        ResultSetMetaData metadata = result.getMetaData();
        int[] types = new int[metadata.getColumnCount()];
        for (int i = 0; i < types.length; i++) {
            types[i] = metadata.getColumnType(i + 1);
        }
        do {
            List<Value> row = new ArrayList<>(types.length);
            for (int i = 0; i < types.length; i++) {
                row.add(value(result, i + 1, types[i], raw));
            }
            rows.add(row);
        } while (rows.size() < limit && result.next());
        return new Rows(rows);
    }

    private static Value value(ResultSet result, int column, int type, RawValues raw) throws SQLException {
        if (type == Types.JAVA_OBJECT) {
            return ofObject(Optional.ofNullable(result.getObject(column)));
        }
        byte[] bytes = raw.bytes(result, column);
        if (bytes == null) {
            return Value.NULL;
        }
        Value plain = Value.bytes(bytes);
        if (plain.kind() == Value.Kind.BYTES) {
            return plain;
        }
        Value.Kind number = NUMBERS.get(type);
        if (number != null) {
            return Value.number(number, plain.content());
        }
        return TEMPORAL.contains(type) ? Value.temporal(plain.content()) : plain;
    }

    // For engines in which each value has a type of its own.
    private static Value ofObject(Optional<Object> cell) {
        return cell.filter(byte[].class::isInstance)
                .map(bytes -> Value.bytes((byte[]) bytes))
                .or(() -> cell.filter(Number.class::isInstance)
                        .map(number -> Value.number(
                                KINDS.getOrDefault(number.getClass(), Value.Kind.EXACT), number.toString())))
                .or(() -> cell.map(text -> Value.text(text.toString())))
                .orElse(Value.NULL);
    }

    public static List<String> labels(ResultSet result) throws SQLException {
        List<String> names = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            names.add(result.getMetaData().getColumnLabel(i));
        }
        return names;
    }
}
