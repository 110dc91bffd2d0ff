package eriq.providers.mysql;

import eriq.variant.Storage;
import java.util.List;

/**
 * Stores a query's rows without CREATE TABLE AS. The server writes the declaration itself, from a view of the query, so
 * that a finding's script needs nothing but a client.
 */
final class DeclaredStorage implements Storage {
    private static final String NAME = "CONCAT('`', REPLACE(column_name, '`', '``'), '`')";

    /** TiDB lists types that are no valid DDL, such as var_string(5), and makes up the lengths that it does not know. */
    private static final String TYPE = "CASE WHEN data_type IN ('char', 'varchar', 'var_string') THEN 'longtext'"
            + " WHEN data_type IN ('binary', 'varbinary', 'null') THEN 'longblob'"
            + " WHEN data_type IN ('year', 'float', 'double') THEN data_type"
            + " WHEN data_type = 'decimal' THEN CONCAT('decimal(65,', LEAST(numeric_scale, 30), ')') ELSE column_type END";

    /** It lists no collation for an expression, so the view is asked. An aggregate answers even without a row. */
    private static final String COLLATION =
            "IF(data_type RLIKE 'char|text|var_string|enum|set', CONCAT(', '' COLLATE '', COLLATION(MAX(', " + NAME
                    + ", '))'), '')";

    @Override
    public List<String> statements(String kind, String name, String query) {
        String shape = name + "_shape";
        return List.of(
                "CREATE OR REPLACE VIEW " + shape + " AS " + query,
                "SET @own_limit = @@group_concat_max_len, group_concat_max_len = 1000000",
                "SET @asking = (SELECT CONCAT('SET @declaration = (SELECT CONCAT(''CREATE " + kind + " " + name
                        + " ('', ', GROUP_CONCAT(CONCAT(QUOTE(CONCAT("
                        + NAME + ", ' ', " + TYPE + ")), " + COLLATION
                        + ") ORDER BY ordinal_position SEPARATOR ', '', '', '), ', '')'', LEFT(COUNT(*), 0)) FROM "
                        + shape
                        + " WHERE FALSE)') FROM information_schema.columns WHERE table_schema = DATABASE() AND table_name = '"
                        + shape + "')",
                "SET group_concat_max_len = @own_limit",
                "PREPARE asking FROM @asking",
                "EXECUTE asking",
                "DROP VIEW " + shape,
                "PREPARE declaration FROM @declaration",
                "EXECUTE declaration",
                "INSERT INTO " + name + " " + query);
    }
}
