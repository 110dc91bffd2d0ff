package eriq.triage.group;

import eriq.campaign.Steering;
import eriq.gen.Features;
import eriq.gen.dialect.Dialect;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.triage.reduce.Needs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells a campaign's steering what triage has found. */
public final class Lessons {
    private static final Duration FIRST_PAUSE = Duration.ofSeconds(20);
    private static final int MOST_DOUBLINGS = 4;
    private static final int TRIGGERS_PER_FINDING = 20;
    private static final int TRIGGERS_PER_CRASH = 20;
    private static final int TRIGGERS_OF_WRONG_RESULTS = 1_000;

    private final Steering steering;
    private final CrashRules crashRules;
    private final Map<String, Integer> returnsOfOldCrashes = new HashMap<>();

    public Lessons(Steering steering, Dialect dialect) {
        this.steering = steering;
        this.crashRules = new CrashRules(dialect);
    }

    /** The findings of earlier runs, cut down to the triggers that are worth what each costs every check. */
    List<Finding> mostTelling(List<Finding> earlier) {
        Map<String, Set<List<String>>> taken = new HashMap<>();
        List<Finding> telling = new ArrayList<>();
        for (Finding finding : earlier.stream()
                .sorted(Comparator.comparingLong(Finding::occurrences).reversed())
                .toList()) {
            boolean crash = finding.kind().equals(Finding.CRASH);
            Set<List<String>> own =
                    taken.computeIfAbsent(crash ? Grouper.ofCrash(finding) : "", absent -> new HashSet<>());
            int most = crash ? TRIGGERS_PER_CRASH : TRIGGERS_OF_WRONG_RESULTS;
            telling.add(finding.withTriggers(finding.triggers().stream()
                    .limit(TRIGGERS_PER_FINDING)
                    .filter(trigger -> own.size() < most && own.add(trigger))
                    .toList()));
        }
        return telling;
    }

    void learn(Finding finding) {
        for (List<String> trigger : finding.triggers()) {
            if (finding.kind().equals(Finding.CRASH)) {
                avoid(Grouper.ofCrash(finding), features(trigger));
            } else if (finding.kind().equals(Finding.WRONG_RESULT)) {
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
        avoid("hang", Features.of(test));
    }

    /** For a crash that has no finding, since no case brings it about on its own. */
    public void avoid(CrashCause cause, Case test) {
        avoid(cause.signature(), Features.of(test));
    }

    private void avoid(String crash, Set<String> features) {
        steering.forbid(crash, crashRules.learn(crash, features));
    }

    /** Whether the case is like one that crashed. */
    public boolean warnsOf(Case test) {
        return steering.forbids(Features.of(test));
    }

    /** Each return of an old crash costs two restarts, so the pause doubles. It stays short of hiding its like for good. */
    public void pauseOldCrash(Case test, List<String> trace) {
        String crash =
                "old " + CrashCause.ofTrace(trace).map(CrashCause::signature).orElse("crash");
        pause(crash, Features.of(test));
    }

    void pause(Finding earlier) {
        if (earlier.kind().equals(Finding.CRASH)) {
            earlier.triggers().forEach(trigger -> pause("old " + Grouper.ofCrash(earlier), features(trigger)));
        }
    }

    private void pause(String crash, Set<String> features) {
        int returns = returnsOfOldCrashes.merge(crash, 1, Integer::sum) - 1;
        Duration pause = FIRST_PAUSE.multipliedBy(1L << Math.min(returns, MOST_DOUBLINGS));
        crashRules.learn(crash, features).forEach(rule -> steering.suspend(rule, pause));
    }

    /** The cause of a crash that left no stack trace. */
    public CrashCause crashCause(Case test) {
        return CrashCause.ofNeeds(Needs.of(test));
    }
}
