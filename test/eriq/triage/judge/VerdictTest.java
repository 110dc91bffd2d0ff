package eriq.triage.judge;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Explanation;
import eriq.support.Cases;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.reduce.Needs;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Label, verdict and title follow from recorded facts, so no server is needed. */
class VerdictTest {
    private static final Map<String, List<String>> SIDES = Map.of(
            "merged", List.of("VIEW", "CTE"), "stored", List.of("TEMPT"), "all", List.of("VIEW", "CTE", "TEMPT"));

    private static Diagnosis.Observation returning(String name, List<String> rows) {
        return new Diagnosis.Observation(
                name, List.of("SELECT 1"), List.of(), false, rows.size(), rows, List.of(), List.of(), List.of());
    }

    /** Each testimony is a kind of witness and the side that it speaks against. */
    private static CaseFacts facts(
            String testimonies, List<String> merged, List<String> stored, Optional<Explanation> legitimate) {
        return new CaseFacts(
                "VIEW=CTE!=TEMPT",
                List.of(returning("VIEW", merged), returning("CTE", merged), returning("TEMPT", stored)),
                List.of(SIDES.get("merged"), SIDES.get("stored")),
                legitimate,
                List.of(),
                new Evidence(
                        Stream.of(testimonies.split(", "))
                                .filter(testimony -> !testimony.isEmpty())
                                .map(testimony -> testimony.split(" "))
                                .map(words -> new Evidence.Testimony(
                                        Evidence.Witness.valueOf(words[0]), words[0], SIDES.get(words[1])))
                                .toList(),
                        List.of(),
                        List.of(),
                        List.of()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                          |
            LITERAL_ROWS merged                                         | merged
            SIBLING stored                                              | stored
            OTHER_PLAN merged, OTHER_PLAN merged, OLDER_RELEASE merged  |
            LITERAL_ROWS stored, OTHER_PLAN merged, OLDER_RELEASE merged | stored
            LITERAL_ROWS merged, SIBLING stored                         |
            LITERAL_ROWS merged, SIBLING all                            | merged
            SIBLING merged, LITERAL_ROWS all                            |
            LITERAL_ROWS merged, RULE all                               |
            SIBLING_ON_ENUMS stored, OLDER_RELEASE stored, OTHER_PLAN merged |
            SAME_CONSTANTS stored                                       |
            SAME_CONSTANTS stored, SIBLING merged, OLDER_RELEASE merged | merged
            """)
    void onlyGoodEvidenceDecides(String testimonies, String wrong) {
        Diagnosis diagnosis = Verdict.of(facts(testimonies, List.of("(1)"), List.of("(2)"), Optional.empty()));
        assertThat(diagnosis.wrong()).isEqualTo(wrong == null ? List.of() : SIDES.get(wrong));
        assertThat(diagnosis.right().isPresent()).isEqualTo(wrong != null);
    }

    @Test
    void anAllowedDifferenceBlamesNoVariant() {
        CaseFacts facts = facts(
                "SIBLING merged",
                List.of("(1)"),
                List.of("(2)"),
                Optional.of(new Explanation("Row order", "it is unspecified", "")));
        assertThat(Verdict.label(facts)).isEqualTo("explained");
        assertThat(Verdict.of(facts).wrong()).isEmpty();
        assertThat(Title.of(facts, Verdict.of(facts), Needs.UNKNOWN))
                .isEqualTo("Row order: a query may give either result");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SIBLING merged | ''     | (1)      | and YEAR loses rows
            SIBLING stored | ''     | (1)      | and YEAR returns extra rows
            SIBLING merged | (NULL) | (1)      | and YEAR returns NULL, not 1
            SIBLING merged | (1)    | ('NULL') | and YEAR returns 1, not 'NULL'
            ''             | (1)    | (2)      | and YEAR gives results that contradict each other
            """)
    void theTitleSaysWhatWasSeenAndNamesOnlyWhatTheCaseHolds(
            String testimonies, String merged, String stored, String end) {
        CaseFacts facts =
                facts(testimonies, merged.isEmpty() ? List.of() : List.of(merged), List.of(stored), Optional.empty());
        Needs needs = Needs.of(
                Cases.tree(
                        "CREATE TABLE t0 (c0 YEAR, KEY (c0)); INSERT INTO t0 VALUES (2000)"
                                + " | SELECT RPAD(a1.c0, 1, 1) AS vc_0 FROM t0 AS a0 LEFT JOIN t0 AS a1 ON 0 | SELECT DISTINCT vc_0 FROM x"));
        assertThat(Title.of(facts, Verdict.of(facts), needs)).isEqualTo("RPAD() with an outer join " + end);
    }
}
