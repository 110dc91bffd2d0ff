package eriq.db;

import eriq.gen.ColumnHint;
import eriq.parse.Vocabulary;
import eriq.result.ResultReader;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Expr;
import eriq.sql.Type;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What a server says about a relation: its size, and the type and some values of each column.
 *
 * @param rowCount one more than the limit if there are too many rows
 */
public record Samples(int rowCount, List<ColumnHint> columns) {
    private static final int PER_COLUMN = 6;
    private static final Pattern QUOTABLE = Pattern.compile("[\\w .,:%-]{0,40}");

    public static Samples read(Session session, String query, Vocabulary vocabulary, int limit) throws SQLException {
        return session.query(query, result -> {
            ResultSetMetaData metadata = result.getMetaData();
            List<Type> types = new ArrayList<>();
            for (int i = 1; i <= metadata.getColumnCount(); i++) {
                types.add(vocabulary.type(metadata.getColumnTypeName(i)));
            }
            Rows rows = ResultReader.read(result, limit + 1, session.raw());
            return new Samples(
                    rows.size(),
                    IntStream.range(0, types.size())
                            .mapToObj(i -> new ColumnHint(types.get(i), constants(rows, i, types.get(i))))
                            .toList());
        });
    }

    /** Sorted, so that the order in which rows arrive does not change what is generated. */
    private static List<Expr> constants(Rows rows, int column, Type type) {
        return rows.list().stream()
                .map(row -> row.get(column))
                .filter(value -> value.kind() != Value.Kind.NULL
                        && type != Type.BIT
                        && QUOTABLE.matcher(value.content()).matches())
                .distinct()
                .sorted(Comparator.comparing(Value::content))
                .limit(PER_COLUMN)
                .map(Samples::constant)
                .toList();
    }

    private static Expr constant(Value value) {
        if (!value.kind().isNumber()) {
            return new Expr.Literal("'" + value.content() + "'", Type.TEXT);
        }
        String digits = value.content();
        return new Expr.Literal(
                digits, digits.contains("E") ? Type.DOUBLE : digits.contains(".") ? Type.DECIMAL : Type.INTEGER);
    }
}
