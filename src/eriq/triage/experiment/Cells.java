package eriq.triage.experiment;

import eriq.db.Provider;
import eriq.db.Session;
import eriq.variant.Storage;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Relations of one row, which hold the values that no constant behaves like. A value is written as a column of one. */
final class Cells implements AutoCloseable {
    private static final String PREFIX = "eriq_cell_";
    private static final Pattern NAME = Pattern.compile(PREFIX + "\\d+");

    /** A reduced case needs about ten. */
    private static final int MOST = 150;

    private final Session session;
    private final Provider provider;
    private final Deque<String> names = new ArrayDeque<>();

    /** Where a table forgets its columns' collations, a view keeps them. */
    private final boolean views;

    Cells(Session session, Provider provider) {
        this.session = session;
        this.provider = provider;
        this.views = provider.introspection().storingLosesCollation();
    }

    /** The values of one row of {@code SELECT expressions rest}. */
    List<String> hold(List<String> expressions, String rest, int row) throws SQLException {
        if (names.size() >= MOST) {
            throw new Calculator.Unanswerable();
        }
        String name = PREFIX + names.size();
        String query = IntStream.range(0, expressions.size())
                .mapToObj(i -> expressions.get(i) + " AS v" + i)
                .collect(Collectors.joining(", ", "SELECT ", rest + " LIMIT 1 OFFSET " + row));
        names.push(name);
        for (String statement : (views ? Storage.CREATE_AS : provider.storage()).statements(kind(), name, query)) {
            session.execute(statement);
        }
        return IntStream.range(0, expressions.size())
                .mapToObj(i -> name + ".v" + i)
                .toList();
    }

    private String kind() {
        return views ? "VIEW" : "TABLE";
    }

    /** The type that the server has given a value's column. */
    String declared(String value) throws SQLException {
        String[] parts = value.split("\\.v", -1);
        return provider.introspection()
                .columns(session, parts[0])
                .get(Integer.parseInt(parts[1]))
                .replaceFirst("\\S+ ", "");
    }

    static boolean occurIn(String sql) {
        return sql.contains(PREFIX);
    }

    /** The FROM clause that the expressions need; empty if they read no cell. */
    static String from(List<String> expressions) {
        String read = NAME.matcher(String.join(" ", expressions))
                .results()
                .map(MatchResult::group)
                .distinct()
                .collect(Collectors.joining(", "));
        return read.isEmpty() ? "" : " FROM " + read;
    }

    @Override
    public void close() throws SQLException {
        while (!names.isEmpty()) {
            session.execute("DROP " + kind() + " IF EXISTS " + names.pop());
        }
    }
}
