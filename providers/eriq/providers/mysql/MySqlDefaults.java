package eriq.providers.mysql;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.gen.dialect.DataFile;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the global values in which a server departs from its vendor's defaults. */
final class MySqlDefaults {
    private static final String SWITCHES = "optimizer_switch";

    /** MariaDB lists its defaults. What every session sets anyway is left out. */
    private static final String OF_MARIADB = "SELECT LOWER(VARIABLE_NAME), GLOBAL_VALUE, DEFAULT_VALUE"
            + " FROM information_schema.SYSTEM_VARIABLES WHERE VARIABLE_SCOPE = 'SESSION' AND READ_ONLY = 'NO'"
            + " AND GLOBAL_VALUE <> DEFAULT_VALUE AND GLOBAL_VALUE_ORIGIN NOT IN ('COMPILE-TIME', 'AUTO')"
            + " AND VARIABLE_NAME NOT RLIKE '^(character_set|collation|time_zone|sql_select_limit|max_statement|.*timeout|.*log_|max_allowed|max_user|net_)'"
            + " ORDER BY 1";

    /** MySQL does not, so these are its defaults for the variables that bear on results. */
    private static final DataFile OF_MYSQL = new DataFile(MySqlDefaults.class, "defaults.txt");

    private MySqlDefaults() {}

    static List<Introspection.Inherited> departures(Session session) throws SQLException {
        List<List<String>> variables =
                session.value("SELECT VERSION()").contains("MariaDB") ? session.text(OF_MARIADB) : ofMySql(session);
        return variables.stream()
                // The values go into statements.
                .filter(row -> String.join("", row).matches("[\\w,=.-]*"))
                .flatMap(row -> departures(row.get(0), row.get(1), row.get(2)))
                .toList();
    }

    private static List<List<String>> ofMySql(Session session) throws SQLException {
        Map<String, String> global = new HashMap<>();
        session.text("SHOW GLOBAL VARIABLES").forEach(row -> global.put(row.get(0), row.get(1)));
        return OF_MYSQL.rows("defaults").stream()
                .map(row -> List.of(row.get(0), global.getOrDefault(row.get(0), row.get(1)), row.get(1)))
                .toList();
    }

    /** Each flag of the optimizer is a variable of its own, since setting one leaves the others alone. */
    private static Stream<Introspection.Inherited> departures(String name, String value, String standard) {
        if (!name.equals(SWITCHES)) {
            return value.equalsIgnoreCase(standard)
                    ? Stream.empty()
                    : Stream.of(new Introspection.Inherited(name, sql(value), sql(standard)));
        }
        Set<String> off = Stream.of(standard.split(",", -1))
                .filter(flag -> flag.endsWith("=off"))
                .collect(Collectors.toSet());
        return Stream.of(value.split(",", -1))
                .filter(flag -> flag.endsWith("=off") ? !off.contains(flag) : off.contains(flipped(flag)))
                .map(flag -> new Introspection.Inherited(name, sql(flag), sql(flipped(flag))));
    }

    private static String flipped(String flag) {
        return flag.endsWith("=off") ? flag.replace("=off", "=on") : flag.replace("=on", "=off");
    }

    private static String sql(String value) {
        return value.matches("\\d+(\\.\\d+)?") ? value : "'" + value + "'";
    }
}
