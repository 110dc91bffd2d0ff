package eriq.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefusalsTest {
    private final Counters counters = new Counters();
    private final Refusals refusals = new Refusals(true, counters);

    @Test
    void onlyTheConstructThatAlwaysFailsIsGivenUp() {
        for (int database = 0; database < 5; database++) {
            refusals.succeeded(Set.of("join"));
            refusals.failed(Set.of("join", "window", "window in the select list"), database);
        }

        assertThat(counters.refused()).containsExactly("window");
        assertThat(refusals.avoids(Set.of("join"))).isFalse();
        assertThat(refusals.avoids(Set.of("join", "window"))).isTrue();
    }

    @Test
    void oneBrokenDatabaseTeachesNothing() {
        IntStream.range(0, 100).forEach(query -> refusals.failed(Set.of("join"), 7));

        assertThat(counters.refused()).isEmpty();
    }
}
