package eriq.providers.standard;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.sql.Database;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Introspection that is nothing but queries.
 *
 * @param switchQuery returns a switch's name, the statement that turns it off, and the one that undoes that
 * @param planPrefix goes before a query to explain it; the plan is the last column
 * @param columnQuery returns one line per column of the relation that stands for {@code %s}
 * @param inheritedQuery returns the parts of each {@link Introspection.Inherited}; empty where there is no configuration
 */
public record QueriedIntrospection(
        String switchQuery, String planPrefix, String columnQuery, boolean storingLosesCollation, String inheritedQuery)
        implements Introspection {
    public QueriedIntrospection(
            String switchQuery, String planPrefix, String columnQuery, boolean storingLosesCollation) {
        this(switchQuery, planPrefix, columnQuery, storingLosesCollation, "");
    }

    @Override
    public List<Inherited> inherited(Session session) throws SQLException {
        return inheritedQuery.isEmpty()
                ? List.of()
                : session.text(inheritedQuery).stream()
                        .map(row -> new Inherited(row.get(0), row.get(1), row.get(2)))
                        .toList();
    }

    @Override
    public List<Switch> switches(Session session) throws SQLException {
        return switchQuery.isEmpty()
                ? List.of()
                : session.text(switchQuery).stream()
                        .map(row -> new Switch(row.get(0), row.get(1), row.get(2)))
                        .toList();
    }

    @Override
    public List<String> plan(Session session, String query) throws SQLException {
        if (planPrefix.isEmpty()) {
            throw new SQLFeatureNotSupportedException("no way to ask for a plan is known");
        }
        return session.text(planPrefix + query).stream()
                .flatMap(row -> row.get(row.size() - 1).lines())
                .toList();
    }

    @Override
    public List<String> columns(Session session, String relation) throws SQLException {
        return session.text(columnQuery.replace("%s", relation)).stream()
                .map(row -> row.get(0))
                .toList();
    }

    @Override
    public List<String> warnings(Session session) {
        return List.of();
    }

    @Override
    public boolean readsWarnings() {
        return false;
    }

    @Override
    public List<Database.Setting> flipped(Session session) throws SQLException {
        Pattern assignment = Pattern.compile("SET (\\w+) = (.+)");
        return switches(session).stream()
                .map(option -> assignment.matcher(option.statement()))
                .filter(Matcher::matches)
                .map(set -> new Database.Setting(set.group(1), set.group(2)))
                .toList();
    }
}
