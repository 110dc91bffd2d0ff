package eriq.triage.judge;

import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.triage.experiment.CaseFacts;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Weighs the evidence about a case. Each kind of witness has one vote, for the one result that it does not speak against. */
public final class Verdict {
    /** Plans and older releases often share the fault, so even together they do not decide. */
    private static final int MARGIN = 3;

    private Verdict() {}

    public static String label(CaseFacts facts) {
        return facts.legitimate().isPresent() ? Finding.EXPLAINED : Finding.BUG;
    }

    public static Diagnosis of(CaseFacts facts) {
        if (!facts.isInconsistent()) {
            return new Diagnosis(facts.variants(), List.of(), "", List.of());
        }
        if (facts.legitimate().isPresent()) {
            return new Diagnosis(
                    facts.variants(), List.of(), "Each result is allowed.", facts.curedBy(), facts.evidence());
        }
        List<Evidence.Testimony> testimonies = facts.evidence().testimonies();
        Optional<List<String>> right = facts.groups().stream()
                .filter(group -> lead(group, facts) >= MARGIN)
                .findFirst();
        List<String> wrong = facts.variants().stream()
                .map(Diagnosis.Observation::name)
                .filter(name -> right.filter(group -> !group.contains(name)).isPresent())
                .toList();
        String reason = right.flatMap(group -> testimonies.stream()
                        .filter(testimony -> survivors(testimony, facts).equals(List.of(group)))
                        .max(Comparator.comparingInt(testimony -> weight(testimony.witness()))))
                .map(Evidence.Testimony::statement)
                .orElse(
                        testimonies.isEmpty()
                                ? "No witness shows which result is right."
                                : "The witnesses are too weak, or contradict each other.");
        return new Diagnosis(facts.variants(), wrong, reason, facts.curedBy(), facts.evidence());
    }

    /** The weight of the witnesses for the group's result, less that of those against it. */
    private static int lead(List<String> group, CaseFacts facts) {
        int lead = 0;
        for (Evidence.Witness witness : Evidence.Witness.values()) {
            List<List<List<String>>> said = facts.evidence().testimonies().stream()
                    .filter(testimony -> testimony.witness() == witness)
                    .map(testimony -> survivors(testimony, facts))
                    .toList();
            boolean supports = said.contains(List.of(group));
            boolean prefersAnother = said.stream().anyMatch(left -> !left.isEmpty() && !left.contains(group));
            if (supports != prefersAnother) {
                lead += supports ? weight(witness) : -weight(witness);
            } else if (!supports && said.contains(List.of())) {
                // A third result suggests that all variants are wrong, but may only be another dialect's.
                lead -= witness == Evidence.Witness.RULE ? weight(witness) : weight(witness) / 2;
            }
        }
        return lead;
    }

    private static List<List<String>> survivors(Evidence.Testimony testimony, CaseFacts facts) {
        return facts.groups().stream()
                .filter(group -> Collections.disjoint(group, testimony.wrong()))
                .toList();
    }

    private static int weight(Evidence.Witness witness) {
        return switch (witness) {
            case RULE, LITERAL_ROWS -> 5;
            case SIBLING, NEWER_RELEASE, INTERMEDIATE, STORED_AS_TEXT -> 3;
            case SIBLING_ON_ENUMS -> 2;
            case OTHER_PLAN, OLDER_RELEASE, SAME_CONSTANTS -> 1;
        };
    }
}
