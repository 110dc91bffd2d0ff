package eriq.providers.mysql;

import eriq.db.Introspection;
import eriq.db.Session;
import eriq.sql.Database;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Plans, columns, warnings and {@code optimizer_switch} flags of the MySQL family. */
final class MySqlIntrospection implements Introspection {
    private static final Pattern NON_DATE = Pattern.compile(
            "(?i)Warning \\d+ ((truncated )?incorrect (date|time|datetime|year) value: |invalid JSON value for CAST)");
    private static final Pattern READ_AS_NUMBER = Pattern.compile(
            "(?:incorrect (INTEGER|DECIMAL|DOUBLE) value: |overflow when converting )'-?(\\d+(\\.\\d+)?([eE]\\+?\\d+)?)");
    private static final Map<String, Double> LARGEST = Map.of("DECIMAL", 1e65, "DOUBLE", Double.MAX_VALUE);

    private static final int MOST_WARNINGS = 5;
    private static final String NO_ROW_LIMIT = "SET sql_select_limit = 18446744073709551615";

    private final boolean comparesByContext;

    private final Optional<List<String>> switchVariables;

    MySqlIntrospection(boolean comparesByContext, Optional<List<String>> switchVariables) {
        this.switchVariables = switchVariables;
        this.comparesByContext = comparesByContext;
    }

    @Override
    public boolean comparesByContext() {
        return comparesByContext;
    }

    @Override
    public List<Switch> switches(Session session) throws SQLException {
        if (switchVariables.isPresent()) {
            return session.text("SHOW SESSION VARIABLES").stream()
                    .filter(row -> switchVariables.get().contains(row.get(0))
                            && row.get(1).matches("ON|1"))
                    .map(row -> new Switch(
                            row.get(0) + "=off", "SET " + row.get(0) + " = OFF", "SET " + row.get(0) + " = ON"))
                    .toList();
        }
        return Arrays.stream(session.value("SELECT @@optimizer_switch").split(",", -1))
                .filter(flag -> flag.matches("\\w+=on"))
                .map(flag -> new Switch(flag.replace("=on", "=off"), set(flag.replace("=on", "=off")), set(flag)))
                .toList();
    }

    private static String set(String flag) {
        return "SET optimizer_switch = '" + flag + "'";
    }

    @Override
    public List<String> plan(Session session, String query) throws SQLException {
        if (query.startsWith("EXECUTE ") || query.startsWith("CALL ")) {
            // EXPLAIN would take the keyword for the name of a table.
            throw new SQLException("The server shows no plan for EXECUTE or CALL.");
        }
        return session.text("EXPLAIN " + query).stream()
                .flatMap(row -> String.join(" | ", row).lines())
                .toList();
    }

    @Override
    public List<String> columns(Session session, String relation) throws SQLException {
        return session.text("SHOW COLUMNS FROM " + relation).stream()
                .map(row -> row.get(0) + " " + row.get(1) + (row.get(2).equals("NO") ? " NOT NULL" : ""))
                .toList();
    }

    @Override
    public List<String> warnings(Session session) throws SQLException {
        // TiDB takes no LIMIT here.
        return session.text("SHOW WARNINGS").stream()
                .limit(MOST_WARNINGS)
                .map(row -> String.join(" ", row))
                .toList();
    }

    @Override
    public boolean isClipping(String warning) {
        // TiDB gives the second for INSERT ... SELECT.
        return warning.startsWith("Warning 1264 ") || warning.startsWith("Warning 1690 ");
    }

    @Override
    public boolean isNonDate(String warning) {
        return NON_DATE.matcher(warning).lookingAt();
    }

    @Override
    public boolean isOverflow(String warning) {
        return exceeds(warning, 0x1p64);
    }

    @Override
    public boolean isSignedOverflow(String warning) {
        return exceeds(warning, Math.nextDown(0x1p63));
    }

    private static boolean exceeds(String warning, double largestInteger) {
        return READ_AS_NUMBER
                .matcher(warning)
                .results()
                .anyMatch(number -> Double.parseDouble(number.group(2))
                        > LARGEST.getOrDefault(Objects.requireNonNullElse(number.group(1), "INTEGER"), largestInteger));
    }

    @Override
    public boolean isUnsupportedJson(String warning) {
        return warning.startsWith("Warning 1235 ") && warning.contains("JSON");
    }

    @Override
    public Optional<String> freezingStatistics() {
        return Optional.of("STATS_AUTO_RECALC=0");
    }

    @Override
    public Optional<Switch> acceptingZeroDates(Session session) throws SQLException {
        return withoutModes(session, "NO_ZERO_", "NO_ZERO_DATE and NO_ZERO_IN_DATE");
    }

    @Override
    public Optional<Switch> storingDespiteWarnings(Session session) throws SQLException {
        return withoutModes(session, "STRICT_", "strict mode");
    }

    private static Optional<Switch> withoutModes(Session session, String prefix, String name) throws SQLException {
        String mode = session.value("SELECT @@sql_mode");
        String lenient = Arrays.stream(mode.split(",", -1))
                .filter(flag -> !flag.startsWith(prefix))
                .collect(Collectors.joining(","));
        return lenient.equals(mode) || !mode.matches("[\\w,]*")
                ? Optional.empty()
                : Optional.of(new Switch(name, "SET sql_mode = '" + lenient + "'", "SET sql_mode = '" + mode + "'"));
    }

    @Override
    public boolean onlyEstimates(String name) {
        return name.contains("_cost_based=") || name.startsWith("condition_fanout_filter=");
    }

    @Override
    public boolean onlyStores(String name) {
        return name.equals("derived_merge=off") || name.equals("block_nested_loop=off");
    }

    @Override
    public List<Inherited> inherited(Session session) throws SQLException {
        return MySqlDefaults.departures(session);
    }

    @Override
    public Optional<String> otherThan(String sessionSetting) {
        // MariaDB's driver refuses another character set for the client itself.
        return Map.of(
                        "SET NAMES ",
                        "SET character_set_connection = latin1",
                        "SET time_zone ",
                        "SET time_zone = '+05:30'",
                        "SET sql_select_limit ",
                        NO_ROW_LIMIT)
                .entrySet()
                .stream()
                .filter(other -> sessionSetting.startsWith(other.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    @Override
    public List<List<Optional<String>>> constants(Session session, List<String> expressions, String rest)
            throws SQLException {
        return MySqlConstants.read(session, expressions, rest);
    }

    @Override
    public boolean usesMysqlTest() {
        return true;
    }

    @Override
    public List<String> withoutRowLimit() {
        return List.of(NO_ROW_LIMIT);
    }

    @Override
    public List<Database.Setting> flipped(Session session) throws SQLException {
        return switchVariables.isPresent()
                ? List.of()
                : Arrays.stream(session.value("SELECT @@optimizer_switch").split(",", -1))
                        .filter(flag -> flag.matches("\\w+=(on|off)"))
                        .map(flag -> new Database.Setting(
                                "optimizer_switch",
                                "'" + flag.replaceFirst("=.*", flag.endsWith("=on") ? "=off'" : "=on'")))
                        .toList();
    }
}
