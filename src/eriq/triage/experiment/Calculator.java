package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Table;
import eriq.sql.Type;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Has the server evaluate expressions over single values. A value is the SQL of a constant, or one of the {@link Cells}. */
final class Calculator {
    static final String NULL = "NULL";

    /** Stands for a value that can be neither written nor stored. It is no valid SQL, so any use of it fails. */
    private static final String OPAQUE = "?";

    private static final Set<Type> WITHOUT_CONSTANTS = EnumSet.of(Type.ENUM, Type.SET, Type.UNKNOWN);

    /** A reduced case needs a few dozen. */
    private static final int MOST_STEPS = 3_000;

    private final Session session;
    private final Introspection introspection;
    private final Cells cells;
    private final Map<String, String> values = new HashMap<>();
    private final Map<String, String> truths = new HashMap<>();
    private final Set<String> enumerated = new HashSet<>();
    private final Map<Boolean, Boolean> nullsFirst = new HashMap<>();
    private int steps;

    /** The case needs something that single values cannot express. */
    static final class Unanswerable extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    Calculator(Session session, Introspection introspection, Cells cells) {
        this.session = session;
        this.introspection = introspection;
        this.cells = cells;
    }

    /** Counts a piece of work, so that a large case is given up quickly. */
    void step() {
        if (++steps > MOST_STEPS) {
            throw new Unanswerable();
        }
    }

    List<List<String>> select(List<String> expressions, String rest) {
        return select(expressions, rest, position -> true);
    }

    private List<List<String>> select(List<String> expressions, String rest, IntPredicate hasConstants) {
        step();
        try {
            List<List<String>> rows = new ArrayList<>();
            try {
                for (List<Optional<String>> constants : introspection.constants(session, expressions, rest)) {
                    rows.add(completed(constants, hasConstants, expressions, rest, rows.size()));
                }
            } catch (SQLFeatureNotSupportedException noConstants) {
                int count = session.rows("SELECT " + String.join(", ", expressions) + rest)
                        .size();
                while (rows.size() < count) {
                    rows.add(cells.hold(expressions, rest, rows.size()));
                }
            }
            return rows;
        } catch (SQLException refused) {
            throw new Unanswerable();
        }
    }

    /** Text has constants, so a cell of text would hold a value that has lost its type on the way, as MariaDB's JSON does. */
    private List<String> completed(
            List<Optional<String>> constants,
            IntPredicate hasConstants,
            List<String> expressions,
            String rest,
            int position)
            throws SQLException {
        List<String> row = new ArrayList<>();
        List<String> held = List.of();
        for (int i = 0; i < constants.size(); i++) {
            if (constants.get(i).isPresent()
                    && (hasConstants.test(i) || constants.get(i).get().equals(NULL))) {
                row.add(constants.get(i).get());
                continue;
            }
            held = held.isEmpty() ? cells.hold(expressions, rest, position) : held;
            String declared = cells.declared(held.get(i));
            if (declared.matches("(?is)(enum|set)\\(.*")) {
                enumerated.add(held.get(i));
            }
            row.add(declared.matches("(?is)\\w*(text|char|blob|binary)\\b.*") ? OPAQUE : held.get(i));
        }
        return row;
    }

    /**
     * The table's rows as the server has stored them.
     *
     * @param withYears whether the case has a YEAR, which turns a constant number that it is compared with into a year
     */
    List<List<String>> read(Table table, boolean withYears) {
        List<Table.Column> columns = table.columns();
        List<String> names = columns.stream().map(Table.Column::name).toList();
        // Each column of a view is read by a plan of its own, and all must meet the rows in one order.
        String order = introspection.storingLosesCollation() ? " ORDER BY " + String.join(", ", names) : "";
        return select(
                names,
                " FROM " + table.name() + order,
                i -> hasConstants(columns.get(i))
                        && !(withYears && columns.get(i).type().family() == Type.Family.NUMBER));
    }

    private static boolean hasConstants(Table.Column column) {
        return !WITHOUT_CONSTANTS.contains(column.type())
                && !column.declared().toUpperCase(Locale.ROOT).contains("ZEROFILL");
    }

    /** Whether it is an ENUM or a SET, which sorts by its number, and turns into text in a list of rows. */
    boolean isEnumerated(String value) {
        return enumerated.contains(value);
    }

    String value(String expression) {
        return values.computeIfAbsent(
                expression,
                absent -> select(List.of(expression), Cells.from(List.of(expression)))
                        .get(0)
                        .get(0));
    }

    /** TRUE, FALSE or NULL. The AND makes MySQL read a JSON value as its WHERE does. */
    String truth(String condition) {
        return truths.computeIfAbsent(condition, absent -> switch (text(
                "CASE WHEN (" + condition + ") AND 1 = 1 THEN 1 WHEN NOT (" + condition + ") THEN 0 END")) {
            case "1" -> "TRUE";
            case "0" -> "FALSE";
            default -> NULL;
        });
    }

    boolean holds(String condition) {
        return truth(condition).equals("TRUE");
    }

    private String text(String expression) {
        return rows(List.of(List.of(expression))).list().get(0).get(0).content();
    }

    boolean isNull(String value) {
        return value.equals(NULL) || (Cells.occurIn(value) && holds(value + " IS NULL"));
    }

    /** Compares as ORDER BY does. */
    int order(String left, String right, boolean descending) {
        if (isNull(left) || isNull(right)) {
            return Boolean.compare(isNull(right), isNull(left)) * (nullsComeFirst(descending) ? 1 : -1);
        }
        String form = isEnumerated(left) && isEnumerated(right) ? " + 0" : "";
        if (equal(left, right)) {
            return 0;
        }
        boolean less = holds("(" + left + form + ") < (" + right + form + ")");
        return less == descending ? 1 : -1;
    }

    private boolean nullsComeFirst(boolean descending) {
        return nullsFirst.computeIfAbsent(
                descending,
                absent -> text("(SELECT n FROM (SELECT 0 AS n, 1 AS k UNION ALL SELECT 1, NULL) AS r ORDER BY k"
                                + (descending ? " DESC" : "") + " LIMIT 1)")
                        .equals("1"));
    }

    private boolean equal(String left, String right) {
        if (isNull(left) || isNull(right)) {
            return isNull(left) && isNull(right);
        }
        return holds("(" + left + ") = (" + right + ")");
    }

    /** Compares as grouping does: NULL equals itself. */
    boolean same(List<String> left, List<String> right) {
        step();
        return IntStream.range(0, left.size()).allMatch(i -> equal(left.get(i), right.get(i)));
    }

    /** The rows as a FROM clause with the columns n, k0, k1 and so on, where n counts them. */
    static String table(List<List<String>> rows, int width) {
        List<List<String>> written = rows.isEmpty() ? List.of(Collections.nCopies(width, NULL)) : rows;
        return IntStream.range(0, written.size())
                        .mapToObj(n -> "SELECT " + n + " AS n"
                                + IntStream.range(0, width)
                                        .mapToObj(i -> ", " + written.get(n).get(i) + " AS k" + i)
                                        .collect(Collectors.joining())
                                + Cells.from(written.get(n)))
                        .collect(Collectors.joining(" UNION ALL ", " FROM (", ") AS r"))
                + (rows.isEmpty() ? " WHERE n < 0" : "");
    }

    /** The query that returns one row of values. */
    static String query(List<String> row) {
        return "SELECT " + String.join(", ", row) + Cells.from(row);
    }

    /** The values as a client receives them. */
    Rows rows(List<List<String>> constants) {
        try {
            List<List<Value>> rows = new ArrayList<>();
            for (List<String> row : constants) {
                step();
                rows.addAll(session.rows(query(row)).list());
            }
            return new Rows(rows);
        } catch (SQLException refused) {
            throw new Unanswerable();
        }
    }
}
