package eriq.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SteeringTest {
    private static final Set<String> GROUPED_ABS = Set.of("I call ABS", "I call ABS YEAR", "I GROUP BY", "I type YEAR");

    private static long skipped(Steering steering, Set<String> features) {
        return IntStream.range(0, 101)
                .filter(i -> steering.isWellTrodden(features))
                .count();
    }

    @Test
    void triedPairsRunLessOftenAndUntriedOnesAlways() {
        Steering steering = new Steering(true);
        assertThat(skipped(steering, GROUPED_ABS)).isEqualTo(60);
        assertThat(IntStream.range(0, 20))
                .noneMatch(i -> steering.isWellTrodden(Set.of("I call ABS", "I construct " + i)));
    }

    @Test
    void aSuspensionEndsByItself() {
        Steering steering = new Steering(true);
        steering.suspend(Set.of("call ABS"), Duration.ofHours(1));
        assertThat(steering.course(GROUPED_ABS).avoidsIntermediate()).isTrue();
        steering.suspend(Set.of("call ABS"), Duration.ZERO);
        assertThat(steering.course(GROUPED_ABS).avoidsIntermediate()).isFalse();
    }

    @Test
    void withoutFeedbackNothingIsSkipped() {
        assertThat(skipped(new Steering(false), GROUPED_ABS)).isZero();
    }

    @Test
    void aTriggerThatKeepsFailingIsThrottledButOthersAreNot() {
        Steering steering = new Steering(true);
        steering.learn(Set.of("I call ABS", "I GROUP BY"));
        steering.setThrottling(true);
        IntStream.range(0, 10).forEach(i -> steering.course(GROUPED_ABS).record(new FeatureSet(Set.of()), true));
        assertThat(IntStream.range(0, 100)
                        .filter(i -> !steering.course(GROUPED_ABS).avoidsIntermediate())
                        .count())
                .isBetween(1L, 5L);
        assertThat(steering.course(Set.of("I call ABS")).avoidsIntermediate()).isFalse();
    }
}
