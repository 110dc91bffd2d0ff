package eriq.triage.judge;

import eriq.campaign.Attempt;
import eriq.db.Answer;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.triage.experiment.CaseFacts;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Weighs the evidence about a case. Each kind of witness has one vote, for the one result that it does not speak against. */
public final class Verdict {
    /** Plans and older releases often share the fault, so even together they do not decide. */
    private static final int MARGIN = 3;

    /** A result that may be the right one: that of some variants or, if there are none, rows of its own. */
    private record Candidate(List<String> variants, Optional<Rows> own) {
        boolean isSpared(Evidence.Testimony testimony) {
            List<String> rows = testimony.rows();
            return own.isEmpty()
                    ? Collections.disjoint(variants, testimony.wrong())
                    : rows != null && own.get().matches(RowText.rows(rows));
        }
    }

    private final CaseFacts facts;
    private final List<Evidence.Testimony> testimonies;
    private final List<Candidate> candidates = new ArrayList<>();

    private Verdict(CaseFacts facts) {
        this.facts = facts;
        this.testimonies = facts.evidence().testimonies();
        facts.groups().forEach(group -> candidates.add(new Candidate(group, Optional.empty())));
        // Another server's result of its own may only be another dialect's.
        for (Evidence.Testimony testimony : testimonies) {
            List<String> rows = testimony.rows();
            if (rows != null
                    && (weight(testimony.witness()) > MARGIN
                            || testimony.witness() == Evidence.Witness.SAME_CONSTANTS)) {
                candidates.add(new Candidate(List.of(), Optional.of(RowText.rows(rows))));
            }
        }
    }

    public static String label(CaseFacts facts) {
        return facts.legitimate().isPresent() ? Finding.EXPLAINED : Finding.BUG;
    }

    public static Diagnosis of(CaseFacts facts) {
        if (!facts.fails()) {
            return new Diagnosis(facts.variants(), List.of(), "", List.of());
        }
        if (facts.legitimate().isPresent()) {
            return new Diagnosis(facts.variants(), List.of(), "Each result is allowed.", List.of(), facts.evidence());
        }
        return new Verdict(facts).diagnosis();
    }

    private Diagnosis diagnosis() {
        Optional<Candidate> winner =
                candidates.stream().max(Comparator.comparingInt(this::lead)).filter(best -> lead(best) >= MARGIN);
        if (winner.isEmpty()) {
            String reason = testimonies.isEmpty()
                    ? "No witness shows which result is right."
                    : "The witnesses are too weak, or contradict each other.";
            return new Diagnosis(facts.variants(), List.of(), reason, List.of(), judgedBy(Answer.UNDECIDED));
        }
        Candidate right = winner.get();
        List<String> wrong = facts.variants().stream()
                .map(Diagnosis.Observation::name)
                .filter(name -> !right.variants().contains(name))
                .toList();
        Map<String, Rows> byVariant = facts.returned().byVariant();
        Optional<Rows> rows = right.own()
                .or(() -> Optional.ofNullable(byVariant.get(right.variants().get(0))));
        String reason = testimonies.stream()
                .filter(testimony -> supports(testimony, right))
                .max(Comparator.comparingInt(testimony -> weight(testimony.witness())))
                .orElseThrow()
                .statement();
        List<String> cures = facts.curedBy().stream()
                .filter(name -> rows.isPresent()
                        && Optional.ofNullable(facts.returned().bySwitch().get(name))
                                .filter(rows.get()::matches)
                                .isPresent())
                .toList();
        Answer answer = new Answer(
                rows,
                wrong.stream().map(byVariant::get).filter(Objects::nonNull).toList(),
                false);
        List<String> expected = rows.filter(known -> known.size() <= Diagnosis.MOST_EXPECTED_ROWS)
                .map(known -> right.own().isPresent() ? known.lines() : RowText.lines(known))
                .orElse(null);
        return new Diagnosis(facts.variants(), wrong, reason, cures, judgedBy(answer), expected, null);
    }

    private Evidence judgedBy(Answer answer) {
        List<History.Entry> releases = new ArrayList<>();
        for (History.Entry release : facts.evidence().releases()) {
            Attempt attempt = facts.returned().byRelease().get(release.version());
            releases.add(attempt == null ? release : release.judged(attempt.judgedBy(answer)));
        }
        return facts.evidence().withReleases(releases);
    }

    /** The weight of the witnesses for the result, less that of those against it. */
    private int lead(Candidate candidate) {
        int lead = 0;
        for (Evidence.Witness witness : Evidence.Witness.values()) {
            List<Evidence.Testimony> said = testimonies.stream()
                    .filter(testimony -> testimony.witness() == witness)
                    .toList();
            boolean supports = said.stream().anyMatch(testimony -> supports(testimony, candidate));
            // A rule is checked on the variants alone, and so says nothing of other rows.
            List<Evidence.Testimony> against = said.stream()
                    .filter(testimony -> !candidate.isSpared(testimony)
                            && (witness != Evidence.Witness.RULE
                                    || candidate.own().isEmpty()))
                    .toList();
            boolean prefersAnother =
                    against.stream().anyMatch(testimony -> !spared(testimony).isEmpty());
            if (supports != prefersAnother) {
                lead += supports ? weight(witness) : -weight(witness);
            } else if (!supports && !against.isEmpty()) {
                lead -= witness == Evidence.Witness.RULE ? weight(witness) : weight(witness) / 2;
            }
        }
        return lead;
    }

    private boolean supports(Evidence.Testimony testimony, Candidate candidate) {
        return candidate.own().isPresent()
                ? candidate.isSpared(testimony)
                : spared(testimony).equals(List.of(candidate));
    }

    private List<Candidate> spared(Evidence.Testimony testimony) {
        return candidates.stream()
                .filter(candidate -> candidate.isSpared(testimony))
                .toList();
    }

    private static int weight(Evidence.Witness witness) {
        return switch (witness) {
            case EXPECTED -> 100;
            case RULE, LITERAL_ROWS -> 5;
            case SIBLING, NEWER_RELEASE, INTERMEDIATE, STORED_AS_TEXT -> 3;
            case SIBLING_ON_ENUMS -> 2;
            case OTHER_PLAN, OLDER_RELEASE, SAME_CONSTANTS -> 1;
        };
    }
}
