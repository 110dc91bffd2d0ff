package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.report.Diagnosis;
import eriq.result.RawValues;
import eriq.result.ResultReader;
import eriq.result.Value;
import eriq.sql.Lists;
import eriq.variant.Fixture;
import eriq.variant.Variant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;

/** A result as the server spells it, which a test's result file must match to the byte. */
final class Printed {

    private Printed() {}

    /** The labels and then the rows, with tabs between the values. Empty if the spelling is not certain. */
    static List<String> of(Bench bench, Variant variant, int mostRows) {
        if (!bench.introspection().usesMysqlTest()
                || variant.fixtures().stream().anyMatch(Fixture::isSetting)) {
            return List.of();
        }
        try {
            List<String> lines = bench.session()
                    .query(
                            variant.query(),
                            result -> read(result, bench.session().raw(), mostRows));
            return lines.stream().allMatch(line -> line.matches("[\\t -~]*")) ? lines : List.of();
        } catch (SQLException failedThisTime) {
            return List.of();
        }
    }

    private static List<String> read(ResultSet result, RawValues raw, int mostRows) throws SQLException {
        List<String> lines = new ArrayList<>(List.of(String.join("\t", ResultReader.labels(result))));
        while (result.next()) {
            if (lines.size() > mostRows) {
                return List.of();
            }
            StringJoiner line = new StringJoiner("\t");
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                line.add(Objects.requireNonNullElse(raw.text(result, i), "NULL"));
            }
            lines.add(line.toString());
        }
        return lines;
    }

    /** The labels and then the rows. Bytes that are no text are given in hexadecimal. */
    static List<List<String>> cells(Session session, String query) throws SQLException {
        return session.query(query, result -> {
            List<List<String>> rows = new ArrayList<>(List.of(ResultReader.labels(result)));
            while (result.next() && rows.size() <= Diagnosis.MOST_EXPECTED_ROWS) {
                List<String> row = new ArrayList<>();
                for (int i = 1; i <= rows.get(0).size(); i++) {
                    Value value = spelled(result, i, session.raw());
                    row.add(value.toString().startsWith("0x") ? value.toString() : value.content());
                }
                rows.add(row);
            }
            return rows;
        });
    }

    /** In SQLite each value has a type of its own, and comes as an object. */
    private static Value spelled(ResultSet result, int column, RawValues raw) throws SQLException {
        Object cell = result.getMetaData().getColumnType(column) == Types.JAVA_OBJECT
                ? result.getObject(column)
                : raw.bytes(result, column);
        if (cell == null) {
            return Value.NULL;
        }
        return cell instanceof byte[] bytes ? Value.bytes(bytes) : Value.text(cell.toString());
    }

    /** The rows alone, unless the query fails. */
    static Optional<List<List<String>>> rows(Session session, String query) {
        try {
            return Optional.of(Lists.without(cells(session, query), 0));
        } catch (SQLException failed) {
            return Optional.empty();
        }
    }

    /** The same for values of the {@link Calculator}. */
    static Optional<List<List<String>>> values(Session session, List<List<String>> values) {
        List<List<String>> rows = values.stream()
                .flatMap(row -> rows(session, Calculator.query(row)).stream())
                .flatMap(List::stream)
                .toList();
        return Optional.of(rows).filter(all -> all.size() == values.size());
    }

    /** None for a statement that the server cannot explain, such as a call. */
    static List<String> plan(Introspection introspection, Session session, String query) {
        try {
            return introspection.plan(session, query);
        } catch (SQLException unexplainable) {
            return List.of();
        }
    }
}
