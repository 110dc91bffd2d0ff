package eriq.triage.group;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.support.Cases;
import eriq.text.CaseFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which findings are one follows from what is stored in them, so no server is needed. */
class GrouperTest {
    private static final String FIELD =
            "CREATE TABLE t0 (c0 INT); INSERT INTO t0 VALUES (1) | SELECT c0 AS vc_0 FROM t0 | SELECT FIELD(vc_0, 1, 1) FROM x";
    private static final List<String> MERGED = List.of("VIEW", "CTE");

    private final Grouper grouper = new Grouper();

    private static Finding finding(String line, List<String> wrong, List<String> cures, History.Entry... releases) {
        CaseFile file = Cases.line(line);
        return new Finding(
                1,
                Finding.digest(line + wrong + cures + List.of(releases)),
                "wrong-result",
                "VIEW=CTE!=TEMPT",
                "bug",
                1,
                0,
                "",
                "",
                new Finding.Source("mysql", "MySQL 8.0.25", "ERIQ", 0, ""),
                new Finding.Script(
                        List.of(), file.setup(), file.intermediate(), file.referencing(), "", true, 0, 0, 0, List.of()),
                new Diagnosis(
                        List.of(), wrong, "", cures, new Evidence(List.of(), List.of(), List.of(releases), List.of())),
                List.of(),
                List.of(),
                List.of(),
                List.of());
    }

    private static Finding on(String version, String pattern) {
        return finding(FIELD, MERGED, List.of(), new History.Entry(version, pattern, null));
    }

    @Test
    void routesToOneRoutineAreOne() {
        assertThat(grouper.areOne(
                        finding(FIELD, MERGED, List.of("derived_merge=off")),
                        finding(
                                "CREATE TABLE t0 (c0 DATE) | SELECT FIELD(a1.c0, 1, 1) AS vc_0 FROM t0 AS a0 LEFT JOIN t0 AS a1 ON 0 | SELECT 1 FROM x WHERE vc_0 + 1",
                                List.of(),
                                List.of())))
                .isTrue();
    }

    @Test
    void anotherRoutineARareConstructOrWithoutScriptsAnotherSideKeepsCasesApart() {
        assertThat(List.of(
                        finding(FIELD, List.of("TEMPT"), List.of()),
                        finding(FIELD.replace("FIELD(", "COUNT(*) OVER () + FIELD("), MERGED, List.of()),
                        finding(FIELD.replace("FIELD", "INTERVAL"), MERGED, List.of())))
                .noneMatch(other -> grouper.areOne(finding(FIELD, MERGED, List.of()), other));
    }

    @ParameterizedTest
    @ValueSource(strings = {"8.0.15", "9.6.0"})
    void anotherFateKeepsCasesApartButAnUnknownOneDoesNot(String release) {
        assertThat(grouper.areOne(on(release, "consistent"), on(release, "all_diff")))
                .isFalse();
        assertThat(grouper.areOne(on(release, "consistent"), on(release, "error")))
                .isTrue();
        assertThat(grouper.signature(on(release, "consistent"))).isEqualTo("needs FIELD; right on " + release);
    }
}
