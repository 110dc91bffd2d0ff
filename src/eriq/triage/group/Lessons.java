package eriq.triage.group;

import eriq.campaign.Steering;
import eriq.gen.Features;
import eriq.gen.dialect.Dialect;
import eriq.report.Finding;
import eriq.sql.Case;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells a campaign's steering what triage has found. */
public final class Lessons {
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(20);
    private static final int MOST_DOUBLINGS = 4;

    private final Steering steering;
    private final CrashTraits crashTraits;
    private final Map<String, Integer> returnsOfOldCrashes = new HashMap<>();

    public Lessons(Steering steering, Dialect dialect) {
        this.steering = steering;
        this.crashTraits = new CrashTraits(dialect);
    }

    void learn(Finding finding) {
        for (List<String> trigger : finding.triggers()) {
            if (finding.kind().equals(Finding.CRASH)) {
                steering.forbid(crashTraits.toAvoid(finding.id(), features(trigger)));
            } else {
                learn(trigger);
            }
        }
    }

    void learn(List<String> triggerOfWrongResult) {
        steering.learn(features(triggerOfWrongResult));
    }

    private static Set<String> features(List<String> trigger) {
        return trigger.stream().filter(Features::isFeature).collect(Collectors.toSet());
    }

    public void avoidHang(Case test) {
        steering.forbid(crashTraits.toAvoid("hang", Features.of(test)));
    }

    /** Each return of an old crash costs two restarts, so the pause doubles. It stays short of hiding its like for good. */
    public void pauseOldCrash(Case test, List<String> trace) {
        String crash =
                "old " + CrashCause.ofTrace(trace).map(CrashCause::signature).orElse("crash");
        int returns = returnsOfOldCrashes.merge(crash, 1, Integer::sum) - 1;
        steering.suspend(
                crashTraits.toAvoid(crash, Features.of(test)),
                FIRST_PAUSE.multipliedBy(1L << Math.min(returns, MOST_DOUBLINGS)));
    }

    /** The cause of a crash that left no stack trace. */
    public CrashCause crashCause(Case test) {
        Set<String> features = Features.of(test);
        Set<String> rarest = crashTraits.rarest(features);
        return CrashCause.ofFeatures(rarest.isEmpty() ? features : rarest);
    }
}
