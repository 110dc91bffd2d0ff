package eriq.providers.mysql;

import eriq.db.Session;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Writes the values of a result as constants that have the type and the collation which the server reports. */
final class MySqlConstants {
    /** For each expression: its text, its bytes, its collation, how firmly it holds that, and whether MariaDB takes it for JSON. */
    private static final String FACETS = "%1$s, CONCAT(%1$s), HEX(CONCAT(%1$s)), COLLATION(%1$s), COERCIBILITY(%1$s),"
            + " 0 /*M! + (HEX(JSON_ARRAY(%1$s)) <> HEX(JSON_ARRAY(CONCAT(%1$s)))) */";

    private static final int FACET_COUNT = 6;
    private static final int WEAK_COLLATION = 4;

    private MySqlConstants() {}

    static List<List<Optional<String>>> read(Session session, List<String> expressions, String rest)
            throws SQLException {
        String facets = expressions.stream().map(FACETS::formatted).collect(Collectors.joining(", "));
        return session.query("SELECT @@collation_connection, @@version, " + facets + rest, result -> {
            List<List<Optional<String>>> rows = new ArrayList<>();
            while (result.next()) {
                List<Optional<String>> row = new ArrayList<>();
                for (int i = 0; i < expressions.size(); i++) {
                    row.add(constant(result, 3 + FACET_COUNT * i));
                }
                rows.add(row);
            }
            return rows;
        });
    }

    private static Optional<String> constant(ResultSet row, int column) throws SQLException {
        String text = row.getString(column + 1);
        String hex = row.getString(column + 2);
        if (text == null || hex == null) {
            return Optional.of("NULL");
        }
        String type = row.getMetaData().getColumnTypeName(column).toUpperCase(Locale.ROOT);
        return switch (type.replaceFirst(" .*", "")) {
            case "TINYINT", "SMALLINT", "MEDIUMINT", "INT", "INTEGER", "BIGINT", "DECIMAL" ->
                Optional.of(
                                type.contains("UNSIGNED") && text.matches("\\d{1,18}")
                                        ? "CAST(" + text + " AS UNSIGNED)"
                                        : text)
                        .filter(number -> text.matches("-?\\d+(\\.\\d+)?"));
            case "DOUBLE" -> Optional.of(text.contains("e") ? text : text + "e0");
            case "DATE", "TIME" -> Optional.of(type + " " + quoted(text));
            case "DATETIME", "TIMESTAMP" -> Optional.of("TIMESTAMP " + quoted(text));
            case "JSON" -> json(text, row.getString(2).contains("MariaDB"));
            case "BIT", "YEAR", "FLOAT", "ENUM", "SET" -> Optional.empty();
            default ->
                row.getBoolean(column + 5) && !"binary".equals(row.getString(column + 3))
                        ? json(text, true)
                        : Optional.of(string(row, column, text, hex));
        };
    }

    /** MariaDB's JSON is text with a mark. A scalar is read as the function that made it says, so no constant is like it.
     * In MySQL, a fraction's text does not say whether it is a decimal or a double.
     */
    private static Optional<String> json(String text, boolean mariadb) {
        return Optional.of((mariadb ? "JSON_QUERY(%s, '$')" : "CAST(%s AS JSON)").formatted(quoted(text)))
                .filter(constant ->
                        isPlain(text) && (mariadb ? text.matches("(?s)[\\[{].*") : !text.matches("-?\\d+\\.\\d+")));
    }

    private static String string(ResultSet row, int column, String text, String hex) throws SQLException {
        String collation = row.getString(column + 3);
        if (collation.equals("binary")) {
            return "UNHEX('" + hex + "')";
        }
        boolean likeLiteral = collation.equals(row.getString(1)) || row.getInt(column + 4) >= WEAK_COLLATION;
        return likeLiteral && isPlain(text)
                ? quoted(text)
                : "(_" + collation.replaceFirst("_.*", "") + " x'" + hex + "' COLLATE " + collation + ")";
    }

    private static boolean isPlain(String text) {
        return text.chars().noneMatch(letter -> letter == '\\' || Character.isISOControl(letter));
    }

    private static String quoted(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
