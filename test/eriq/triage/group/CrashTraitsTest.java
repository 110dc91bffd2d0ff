package eriq.triage.group;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.support.Cases;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CrashTraitsTest {
    private final CrashTraits traits = new CrashTraits(Cases.MYSQL);

    private Set<String> afterCrashes(int count, String... features) {
        return Stream.generate(() -> traits.toAvoid(String.join(" ", features), Set.of(features)))
                .limit(count)
                .reduce((earlier, last) -> last)
                .orElseThrow();
    }

    @Test
    void commonerFeaturesAreAvoidedOnlyIfTheCrashKeepsComingBack() {
        String[] features = {"Q GROUP BY", "Q HAVING", "Q call logic"};
        assertThat(afterCrashes(1, features)).isEmpty();
        assertThat(afterCrashes(9, features)).contains("HAVING");
    }

    @Test
    void whatManyCasesHaveIsNeverAvoided() {
        assertThat(afterCrashes(100, "Q WHERE", "Q call comparison")).isEmpty();
    }
}
