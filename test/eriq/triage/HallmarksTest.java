package eriq.triage;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.Diagnosis;
import eriq.sql.Case;
import eriq.support.Cases;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reduced cases from MySQL 9.7, which the embedded MySQL does not get wrong in the same way. */
class HallmarksTest {
    private static final Symptoms STORED_DIFFERS = new Symptoms(
            "VIEW=CTE!=TEMPT",
            new Diagnosis(
                    List.of(row("VIEW", "(1)"), row("CTE", "(1)"), row("TEMPT", "(0)")), List.of(), "", List.of()));

    private static Diagnosis.Observation row(String variant, String row) {
        return new Diagnosis.Observation(
                variant, List.of(), List.of(), false, 1, List.of(row), List.of(), List.of(), List.of());
    }

    /** The routes to each mechanism are followed by a case that is like them, and is none. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            known to hold one row | true  | c0 INT, PRIMARY KEY (c0) | 0 | c0 AS vc_0 FROM t0 WHERE NOT c0 | MIN(vc_0) OVER () IS NULL FROM x
            known to hold one row | true  | c0 INT, PRIMARY KEY (c0) | 0 | COUNT(*) OVER (PARTITION BY c0) AS vc_0, c0 AS vc_1 FROM t0 | vc_0 FROM x WHERE NOT vc_1
            known to hold one row | false | c0 INT, KEY (c0)         | 0 | c0 AS vc_0 FROM t0 WHERE NOT c0 | MIN(vc_0) OVER () IS NULL FROM x
            returned as the integer | true  | c0 BIGINT | 1 | COALESCE(c0) AS vc_0 FROM t0 | NULLIF('a', vc_0) FROM x
            returned as the integer | true  | c0 BIGINT | 1 | COALESCE(c0) AS vc_0 FROM t0 | STRCMP(vc_0, 'a') FROM x
            returned as the integer | false | c0 BIGINT | 1 | COALESCE(c0) AS vc_0 FROM t0 | STRCMP(vc_0, vc_0) FROM x
            among dates | true  | c0 DATE, c1 TIME | '1970-01-01', '10:11:12' | COALESCE(c1) AS vc_0 FROM t0 | (SELECT c0 FROM t0) FROM x UNION ALL SELECT vc_0 FROM x
            among dates | true  | c0 DATE          | '1970-01-01' | (SELECT TIME '-01:02:03' FROM t0) AS vc_0 FROM t0 | c0 FROM t0 UNION ALL SELECT vc_0 FROM x
            among dates | false | c0 TIME          | '10:11:12'   | COALESCE(c0) AS vc_0 FROM t0 | c0 FROM t0 UNION ALL SELECT vc_0 FROM x
            an integer that is printed | true  | c0 CHAR(4) CHARACTER SET utf16 | '1' | LOCATE(1, c0) AS vc_0 FROM t0 | ASCII(vc_0) FROM x
            an integer that is printed | true  | c0 CHAR(4) CHARACTER SET utf16 | 'a' | FIELD(c0, 'a', 'A') AS vc_0 FROM t0 | ASCII(vc_0) FROM x
            an integer that is printed | false | c0 CHAR(4) CHARACTER SET utf16 | 'a' | QUOTE(c0) AS vc_0 FROM t0 | ASCII(vc_0) FROM x
            """)
    void aMechanismIsKnownByItsParts(
            String words, boolean fits, String columns, String row, String intermediate, String referencing) {
        Case test = Cases.tree("CREATE TABLE t0 (" + columns + "); INSERT INTO t0 VALUES (" + row + ") | SELECT "
                + intermediate + " | SELECT " + referencing);
        Anatomy anatomy = new Anatomy(test);
        ValueHallmarks values = new ValueHallmarks(test, anatomy, STORED_DIFFERS);
        String mechanism = Wording.first(
                values.damage(), new PlanHallmarks(test, anatomy, STORED_DIFFERS).mechanism(), values.conversion());
        assertThat(mechanism.contains(words)).as(mechanism).isEqualTo(fits);
    }
}
