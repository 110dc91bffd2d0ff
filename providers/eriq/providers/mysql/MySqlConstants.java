package eriq.providers.mysql;

import eriq.db.Session;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Writes the values of a result as constants that have the type and the collation which the server reports. */
final class MySqlConstants {
    /** For each expression: its text, its bytes, its collation, how firmly it holds that, and whether MariaDB takes it for JSON. */
    private static final String FACETS = "%1$s, CONCAT(%1$s), HEX(CONCAT(%1$s)), COLLATION(%1$s), COERCIBILITY(%1$s),"
            + " 0 /*M! + (HEX(JSON_ARRAY(%1$s)) <> HEX(JSON_ARRAY(CONCAT(%1$s)))) */";

    private static final int FACET_COUNT = 6;

    /** Stands for NULL. It is no hexadecimal number, which a value has beside it. */
    private static final String ABSENT = "NULL";

    private static final String WEAK_COLLATIONS = "[4-9]";

    private MySqlConstants() {}

    static List<List<Optional<String>>> read(Session session, List<String> expressions, String rest)
            throws SQLException {
        String facets = expressions.stream().map(FACETS::formatted).collect(Collectors.joining(", "));
        return session.query("SELECT @@collation_connection, @@version, " + facets + rest, result -> {
            List<List<Optional<String>>> rows = new ArrayList<>();
            while (result.next()) {
                // Numbered from 1, like the columns.
                List<String> cells = new ArrayList<>(List.of(""));
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    cells.add(Objects.requireNonNullElse(session.raw().text(result, column), ABSENT));
                }
                List<Optional<String>> row = new ArrayList<>();
                for (int i = 0; i < expressions.size(); i++) {
                    int column = 3 + FACET_COUNT * i;
                    row.add(constant(
                            result.getMetaData().getColumnTypeName(column).toUpperCase(Locale.ROOT), cells, column));
                }
                rows.add(row);
            }
            return rows;
        });
    }

    private static Optional<String> constant(String type, List<String> row, int column) {
        String text = row.get(column + 1);
        String hex = row.get(column + 2);
        if (hex.equals(ABSENT)) {
            return Optional.of("NULL");
        }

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
            case "JSON" -> json(text, row.get(2).contains("MariaDB"));
            case "BIT", "YEAR", "FLOAT", "ENUM", "SET" -> Optional.empty();
            default ->
                row.get(column + 5).equals("1") && !"binary".equals(row.get(column + 3))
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

    private static String string(List<String> row, int column, String text, String hex) {
        String collation = row.get(column + 3);
        if (collation.equals("binary")) {
            return "UNHEX('" + hex + "')";
        }
        boolean explicit = row.get(column + 4).equals("0");
        boolean likeLiteral = (collation.equals(row.get(1)) && !explicit)
                || row.get(column + 4).matches(WEAK_COLLATIONS);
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
