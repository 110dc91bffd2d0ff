package eriq.gen.sound;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.sql.Case;
import eriq.support.Cases;
import eriq.text.CaseFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SoundnessTest {
    private static List<Hazard> hazards(Case test) {
        return Soundness.analyze(test).violations().stream()
                .map(Violation::hazard)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({
        "div_hidden_digits,HIDDEN_DIGITS",
        "avg_hidden_digits,HIDDEN_DIGITS",
        "decimal_scale_cap,HIDDEN_DIGITS",
        "double_fixed_scale,HIDDEN_DIGITS",
        "pi_fixed_scale,HIDDEN_DIGITS",
        "float_text,NUMBERS_AS_TEXT",
        "decimal_scale_text,NUMBERS_AS_TEXT",
        "year_zero_text,NUMBERS_AS_TEXT",
        "float_sum_cancel,SUMMATION_ORDER",
        "float_sum_order,SUMMATION_ORDER",
        "negative_zero_stored,SIGNED_ZERO",
        "ci_limit,EQUAL_STRINGS",
        "limit_ties,ROW_CHOICE",
        "inner_order_by,ROW_CHOICE",
        "max_sort_length,ROW_CHOICE",
        "window_row_number,WINDOW_TIES",
        "group_concat_order,ORDERED_AGGREGATE",
        "index_order,ORDERED_AGGREGATE",
        "json_objectagg_keys,ORDERED_AGGREGATE",
        "any_value,ORDERED_AGGREGATE",
        "bare_column,ARBITRARY_MEMBER",
        "distinct_hidden_sort_key,ARBITRARY_MEMBER",
        "coercibility,COERCIBILITY",
        "collation_explicit,COERCIBILITY",
        "collation_json_function,COERCIBILITY",
        "collation_literal,COERCIBILITY",
        "hex_literal,UNTYPED_LITERAL",
        "null_literal,UNTYPED_LITERAL",
        "constant_date_format,CONSTANT_BECOMES_COLUMN",
        "constant_round_scale,CONSTANT_BECOMES_COLUMN",
        "constant_vs_bigint,CONSTANT_BECOMES_COLUMN",
        "constant_vs_date,CONSTANT_BECOMES_COLUMN",
        "constant_vs_year,CONSTANT_BECOMES_COLUMN",
        "year_expression,COLUMN_ONLY_RULE",
        "zero_date_is_null,COLUMN_ONLY_RULE",
        "bit_wire_format,BIT_ENCODING"
    })
    void legitimateDifferencesAreNotGenerated(String name, Hazard hazard) {
        assertThat(hazards(Cases.MYSQL.parser().parse(Cases.file("legitimate/" + name))))
                .contains(hazard);
    }

    static List<String> realBugs() {
        return Cases.names("paper", "public", "suspected");
    }

    @ParameterizedTest
    @MethodSource("realBugs")
    void realBugsGetThrough(String name) {
        // An unordered JSON_ARRAYAGG is not generated; JSON_ARRAY reaches the same defect.
        CaseFile file = Cases.file(name);
        CaseFile ordered = new CaseFile(
                file.oracle(),
                file.setup(),
                file.intermediate(),
                file.referencing().replace("JSON_ARRAYAGG(vc_0)", "JSON_ARRAY(vc_0)"));
        assertThat(hazards(Cases.MYSQL.parser().parse(ordered))).isEmpty();
    }

    /** Each line is a barred use, then the nearest use that is allowed. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            c0 / 3                   | vc_0 * 3                | vc_0                  | HIDDEN_DIGITS
            c0 > 1                   | JSON_ARRAY(vc_0)        | vc_0 + 1              | TRUTH_VALUE
            COALESCE(y)              | vc_0 = 5                | vc_0 = 2005           | COLUMN_ONLY_RULE
            COALESCE(y)              | CAST(vc_0 AS DATE)      | vc_0 / 2              | COLUMN_ONLY_RULE
            COALESCE(t)              | vc_0 = '10:11:12'       | vc_0 = TIME '10:11:12' | COLUMN_ONLY_RULE
            COALESCE(b)              | JSON_ARRAY(vc_0)        | HEX(vc_0)             | COLUMN_ONLY_RULE
            ADDTIME(t, t)            | CONCAT(vc_0)            | vc_0 + 0              | NUMBERS_AS_TEXT
            y                        | CAST(vc_0 AS DATE)      | vc_0 = 5              | COLUMN_ONLY_RULE
            e / 7                    | vc_0 + 1                | vc_0                  | HIDDEN_DIGITS
            (SELECT COUNT(*) FROM t0) | vc_0 < y               | vc_0 < c0             | CONSTANT_BECOMES_COLUMN
            CONCAT(c0)               | vc_0 < DATE '2020-01-02' | vc_0 < 'a'           | CONSTANT_BECOMES_COLUMN
            c0                       | 0 IN (vc_0, JSON_ARRAY(1)) | vc_0 = JSON_ARRAY(1) | JSON_LIST
            1                        | (SELECT vc_0 UNION ALL SELECT b) | (SELECT vc_0 UNION ALL SELECT c0) | DECLARED_WIDTH
            c0 + 0.5                 | vc_0 / 3                | vc_0 * 3              | HIDDEN_DIGITS
            NULLIF(0, y)             | CONCAT(vc_0)            | vc_0 + 1              | NUMBERS_AS_TEXT
            c0                       | BIT_OR(FROM_BASE64(vc_0)) | BIT_OR(vc_0)        | DECLARED_WIDTH
            CONCAT(t)                | ADDTIME(vc_0, t)        | HOUR(vc_0)            | COLUMN_ONLY_RULE
            HEX(c0)                  | SEC_TO_TIME(vc_0)       | FROM_DAYS(vc_0)       | COLUMN_ONLY_RULE
            STR_TO_DATE(c0, '%s.%f') | vc_0 = '00:00:02.5'     | vc_0 = TIME '10:11:12' | COLUMN_ONLY_RULE
            CONCAT(c0)               | UNHEX('01') < UPPER(vc_0) | 'a' < UPPER(vc_0)   | COERCIBILITY
            CONCAT(BIT_AND(c0))      | JSON_ARRAY(vc_0)        | vc_0 + 1              | COLUMN_ONLY_RULE
            NULLIF(0, y)             | vc_0 = 0.001            | vc_0 = 2005           | COLUMN_ONLY_RULE
            IF(c0, 1e0, 9223372036854775807) | CAST(vc_0 AS DECIMAL(30,0)) | vc_0      | HIDDEN_DIGITS
            IF(c0, -t, 9223372036854775807) | vc_0 + 1         | vc_0                  | HIDDEN_DIGITS
            IF(c0, 1, 0.5)           | DATE_ADD(t, INTERVAL vc_0 DAY_SECOND) | DATE_ADD(t, INTERVAL vc_0 HOUR) | NUMBERS_AS_TEXT
            c0                       | (SELECT 1 UNION SELECT 0.5 UNION ALL SELECT 'a') | (SELECT 0.5 UNION ALL SELECT 'a') | NUMBERS_AS_TEXT
            c0                       | (SELECT t UNION SELECT DATE '2020-01-02' UNION ALL SELECT 1) | (SELECT 'a' UNION SELECT t UNION ALL SELECT 1) | NUMBERS_AS_TEXT
            HEX(c0)                  | SEC_TO_TIME(vc_0 + 1)   | vc_0 + 1              | COLUMN_ONLY_RULE
            ROUND(c0 + 1e0, 1) * 2.5 | vc_0 + 1                | vc_0                  | HIDDEN_DIGITS
            e                        | COALESCE(vc_0, UNHEX('FF')) | COALESCE(vc_0, b) | COERCIBILITY
            c0                       | COALESCE(e, UNHEX('FF')) | COALESCE(e, b)       | COERCIBILITY
            'a'                      | (SELECT vc_0 UNION ALL SELECT 1e10) | (SELECT vc_0 UNION ALL SELECT 10) | NUMBERS_AS_TEXT
            ~b                       | JSON_ARRAY(vc_0)        | HEX(vc_0)             | COLUMN_ONLY_RULE
            SEC_TO_TIME(c0)          | vc_0 - 1e0              | vc_0 - 1              | HIDDEN_DIGITS
            c0                       | (SELECT PI() UNION SELECT 'a') | (SELECT PI() UNION SELECT 1) | HIDDEN_DIGITS
            c0 + 0.5                 | (SELECT vc_0 UNION ALL SELECT i) | (SELECT vc_0 UNION ALL SELECT c0) | NUMBERS_AS_TEXT
            -t                       | FORMAT(vc_0, 1)         | vc_0 + 1              | SIGNED_ZERO
            c0                       | EXTRACT(WEEK FROM vc_0) | EXTRACT(MONTH FROM vc_0) | UNSUPPORTED
            FROM_DAYS(c0)            | YEAR(vc_0)              | MONTH(vc_0)           | UNSUPPORTED
            c0                       | YEAR(DATE '0099-03-04') | YEAR(DATE '1000-01-01') | UNSUPPORTED
            COALESCE(t)              | SUM(DISTINCT vc_0)      | MIN(vc_0)             | UNSUPPORTED
            c0                       | AVG(1 / vc_0)           | AVG(1 + vc_0)         | HIDDEN_DIGITS
            c0 IS NULL               | JSON_ARRAY(ROUND(vc_0)) | JSON_ARRAY(ABS(vc_0)) | TRUTH_VALUE
            c0                       | JSON_ARRAYAGG((c0 IS NULL) ORDER BY (c0 IS NULL)) | JSON_ARRAY(c0 IS NULL) | TRUTH_VALUE
            HEX(c0) / e              | vc_0 + 1                | vc_0                  | HIDDEN_DIGITS
            JSON_UNQUOTE(c0)         | JSON_ARRAY(vc_0) < 'a'  | JSON_ARRAY(vc_0)      | COERCIBILITY
            CEIL(c0 * 1e0) / 6       | vc_0 + 1                | vc_0                  | HIDDEN_DIGITS
            CEIL(c0 * 1e0)           | POINT(1, -vc_0)         | NOT vc_0              | SIGNED_ZERO
            COALESCE(y)              | CAST(IF(c0, vc_0, 1) AS DATE) | CAST(vc_0 + 0 AS DATE) | COLUMN_ONLY_RULE
            b                        | JSON_ARRAY(CONCAT(vc_0)) | JSON_ARRAY(vc_0)     | COLUMN_ONLY_RULE
            TIME('10:11:12.99')      | vc_0 / 255              | vc_0 * 255            | HIDDEN_DIGITS
            CONCAT(c0)               | COALESCE(MIN(vc_0), BIT_OR(1)) | COALESCE(MIN(vc_0), COUNT(*)) | COERCIBILITY
            CAST(c0 AS DOUBLE)       | ADDTIME(vc_0, t)        | CAST(vc_0 AS TIME(3)) | COLUMN_ONLY_RULE
            t                        | EXTRACT(WEEK FROM vc_0) | EXTRACT(HOUR FROM vc_0) | UNSUPPORTED
            IF(c0, 0.5, 1)           | EXTRACT(SECOND FROM vc_0) | SECOND(vc_0)        | NUMBERS_AS_TEXT
            FROM_UNIXTIME(c0)        | FIELD('a', 'b', vc_0)   | vc_0 = 'a'            | NUMBERS_AS_TEXT
            '9223372036854775808'    | CHAR(vc_0)              | vc_0 + 1              | UNSUPPORTED
            5                        | vc_0 = y                | vc_0 = c0             | CONSTANT_BECOMES_COLUMN
            """)
    void eachGuardIsNarrow(String output, String barred, String allowed, Hazard hazard) {
        String start = "CREATE TABLE t0 (c0 INT, y YEAR, t TIME, b BLOB, e ENUM('a'), i BIT(8)) | SELECT " + output
                + " AS vc_0 FROM t0 | SELECT ";
        assertThat(hazards(Cases.tree(start + barred + " FROM x JOIN t0"))).contains(hazard);
        assertThat(hazards(Cases.tree(start + allowed + " FROM x JOIN t0"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            JSON_TYPE(c0)       | true
            JSON_UNQUOTE(c0)    | true
            JSON_VALUE(c0, '$') | true
            JSON_PRETTY(c0)     | false
            """)
    void someJsonFunctionsHaveACollationOfTheirOwn(String output, boolean competes) {
        assertThat(hazards(Cases.tree("SET collation_connection = utf8mb4_bin; CREATE TABLE t0 (c0 JSON) | SELECT "
                                + output + " AS vc_0 FROM t0 | SELECT vc_0 < 'a' FROM x"))
                        .contains(Hazard.COERCIBILITY))
                .isEqualTo(competes);
    }

    @ParameterizedTest
    @CsvSource({"COLLATE latin1_bin, true", "CHARACTER SET utf16, true", "COLLATE utf8mb4_bin, false"})
    void bitsDoNotStandBesideTextOfAnotherCharacterSet(String collation, boolean barred) {
        assertThat(hazards(Cases.tree("CREATE TABLE t0 (c0 VARCHAR(5) " + collation + ", c1 BIT(8))"
                                + " | SELECT COALESCE(c0, c1) AS vc_0 FROM t0 | SELECT HEX(vc_0) FROM x"))
                        .contains(Hazard.BIT_ENCODING))
                .isEqualTo(barred);
    }

    @Test
    void everyDatabaseIsStrictAndPinsTheClock() {
        assertThat(Cases.generated(Cases.MYSQL, 3, 20))
                .allSatisfy(test -> assertThat(String.join("\n", test.database().statements()))
                        .contains(
                                "STRICT_ALL_TABLES",
                                "ONLY_FULL_GROUP_BY",
                                "NO_ZERO_DATE",
                                "SET timestamp",
                                "SET max_sort_length")
                        .doesNotContain("@"));
    }
}
