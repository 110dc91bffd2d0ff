package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Table;
import eriq.sql.Type;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Has the server evaluate expressions over constants. A value is the SQL of a constant. */
final class Calculator {
    static final String NULL = "NULL";

    /** Stands for a value that no constant behaves like, such as an ENUM. It is no valid SQL, so any use of it fails. */
    private static final String OPAQUE = "?";

    private static final Set<Type> WITHOUT_CONSTANTS = EnumSet.of(Type.ENUM, Type.SET, Type.UNKNOWN);

    /** A reduced case needs a few dozen. */
    private static final int MOST_STEPS = 3_000;

    private final Session session;
    private final Introspection introspection;
    private final Map<String, String> answers = new HashMap<>();
    private int steps;

    /** The case needs something that constants cannot express. */
    static final class Unanswerable extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    Calculator(Session session, Introspection introspection) {
        this.session = session;
        this.introspection = introspection;
    }

    /** Counts a piece of work, so that a large case is given up quickly. */
    void step() {
        if (++steps > MOST_STEPS) {
            throw new Unanswerable();
        }
    }

    List<List<String>> select(List<String> expressions, String rest) {
        step();
        try {
            return introspection.constants(session, expressions, rest).stream()
                    .map(row -> row.stream().map(value -> value.orElse(OPAQUE)).toList())
                    .toList();
        } catch (SQLException refused) {
            throw new Unanswerable();
        }
    }

    /** The table's rows as the server has stored them. */
    List<List<String>> read(Table table) {
        List<Table.Column> columns = table.columns();
        return select(columns.stream().map(Table.Column::name).toList(), " FROM " + table.name()).stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i -> row.get(i).equals(NULL) || hasConstants(columns.get(i)) ? row.get(i) : OPAQUE)
                        .toList())
                .toList();
    }

    private static boolean hasConstants(Table.Column column) {
        return !WITHOUT_CONSTANTS.contains(column.type())
                && !column.declared().toUpperCase(Locale.ROOT).contains("ZEROFILL");
    }

    String value(String expression) {
        return answers.computeIfAbsent(
                expression, absent -> select(List.of(expression), "").get(0).get(0));
    }

    boolean holds(String condition) {
        return value("CASE WHEN " + condition + " THEN 1 ELSE 0 END").equals("1");
    }

    /** Compares as sorting and grouping do: NULL comes first, and equals itself. */
    int compare(String left, String right) {
        if (left.equals(NULL) || right.equals(NULL)) {
            return Boolean.compare(right.equals(NULL), left.equals(NULL));
        }
        return holds("(" + left + ") = (" + right + ")") ? 0 : holds("(" + left + ") < (" + right + ")") ? -1 : 1;
    }

    boolean same(List<String> left, List<String> right) {
        step();
        return IntStream.range(0, left.size()).allMatch(i -> compare(left.get(i), right.get(i)) == 0);
    }

    /** The rows as a FROM clause with the columns n, k0, k1 and so on, where n counts them. */
    static String table(List<List<String>> rows, int width) {
        List<List<String>> written = rows.isEmpty() ? List.of(Collections.nCopies(width, NULL)) : rows;
        return IntStream.range(0, written.size())
                        .mapToObj(n -> "SELECT " + n + " AS n"
                                + IntStream.range(0, width)
                                        .mapToObj(i -> ", " + written.get(n).get(i) + " AS k" + i)
                                        .collect(Collectors.joining()))
                        .collect(Collectors.joining(" UNION ALL ", " FROM (", ") AS r"))
                + (rows.isEmpty() ? " WHERE n < 0" : "");
    }

    /** The constants as a client receives them. */
    Rows rows(List<List<String>> constants) {
        try {
            List<List<Value>> rows = new ArrayList<>();
            for (List<String> row : constants) {
                step();
                rows.addAll(session.rows("SELECT " + String.join(", ", row)).list());
            }
            return new Rows(rows);
        } catch (SQLException refused) {
            throw new Unanswerable();
        }
    }
}
