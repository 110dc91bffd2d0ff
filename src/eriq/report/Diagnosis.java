package eriq.report;

import eriq.Internal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the server revealed about a case.
 *
 * @param wrong the variants that are probably wrong; none if that is undecided
 * @param curedBy the single switches under which all variants agree
 * @param evidence what the verdict rests on; absent from a crash, and from a finding of a release that weighed none
 */
public record Diagnosis(
        List<Observation> variants,
        List<String> wrong,
        String reason,
        List<String> curedBy,
        @Nullable Evidence evidence) {
    @Internal
    public static final String UNWEIGHED =
            "This verdict is from an earlier release, whose rules were weaker. The command triage judges the case again.";

    public Diagnosis(List<Observation> variants, List<String> wrong, String reason, List<String> curedBy) {
        this(variants, wrong, reason, curedBy, null);
    }

    /**
     * One variant: how it is run and undone, what it returned, and how the server went about it.
     *
     * @param printed the column labels and then the rows, as mysqltest prints them, where that is known
     */
    public record Observation(
            String name,
            List<String> statements,
            List<String> cleanup,
            boolean ordered,
            int rowCount,
            List<String> rows,
            List<String> columns,
            List<String> warnings,
            List<String> plan,
            @Nullable List<String> printed) {
        public Observation(
                String name,
                List<String> statements,
                List<String> cleanup,
                boolean ordered,
                int rowCount,
                List<String> rows,
                List<String> columns,
                List<String> warnings,
                List<String> plan) {
            this(name, statements, cleanup, ordered, rowCount, rows, columns, warnings, plan, null);
        }

        public Observation withPrinted(List<String> lines) {
            return new Observation(
                    name,
                    statements,
                    cleanup,
                    ordered,
                    rowCount,
                    rows,
                    columns,
                    warnings,
                    plan,
                    lines.isEmpty() ? null : lines);
        }
    }

    /** Whether weighed evidence says which variants are wrong. */
    public boolean isDecided() {
        return evidence != null && !wrong.isEmpty();
    }

    /** The variant with the expected result. */
    public Optional<Observation> right() {
        return variants.stream()
                .filter(variant -> isDecided() && !wrong.contains(variant.name()))
                .findFirst();
    }

    /** The evidence as a list for the reader, each item with whose side it takes. */
    public List<String> evidenceLines() {
        if (evidence == null) {
            return List.of();
        }
        return Stream.concat(
                        evidence.testimonies().stream()
                                .map(testimony -> "Against "
                                        + (testimony.wrong().size() == variants.size()
                                                ? "every variant"
                                                : String.join(", ", testimony.wrong()))
                                        + ": " + testimony.statement()),
                        evidence.missing().stream())
                .toList();
    }

    /** See {@link Evidence#releases}. */
    @Internal
    public List<History.Entry> witnessReleases() {
        return evidence == null ? List.of() : evidence.releases();
    }

    /** See {@link Evidence#notRun}. */
    public Map<String, String> notRun() {
        return Optional.ofNullable(evidence).map(Evidence::notRun).orElse(Map.of());
    }

    public String verdict() {
        return (wrong.isEmpty() ? "undecided" : "probably wrong: " + String.join(", ", wrong)) + ". " + reason;
    }
}
