package eriq.report;

import eriq.Internal;
import eriq.db.Answer;
import eriq.result.RowText;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the server revealed about a case.
 *
 * @param wrong the variants that are probably wrong; none if that is undecided
 * @param curedBy the single switches under which all variants return the right rows
 * @param evidence what the verdict rests on; absent from a crash, and from a finding of a release that weighed none
 * @param expected the right rows, where they are decided and not too many
 * @param statement the bug as a plain script
 */
public record Diagnosis(
        List<Observation> variants,
        List<String> wrong,
        String reason,
        List<String> curedBy,
        @Nullable Evidence evidence,
        @Internal @Nullable List<String> expected,
        @Internal @Nullable WrongStatement statement) {
    /** A case carries no more. */
    @Internal
    public static final int MOST_EXPECTED_ROWS = 2_000;

    @Internal
    public static final String UNWEIGHED =
            "This verdict is from an earlier release, whose rules were weaker. The command triage judges the case again.";

    public Diagnosis(List<Observation> variants, List<String> wrong, String reason, List<String> curedBy) {
        this(variants, wrong, reason, curedBy, null);
    }

    public Diagnosis(
            List<Observation> variants,
            List<String> wrong,
            String reason,
            List<String> curedBy,
            @Nullable Evidence evidence) {
        this(variants, wrong, reason, curedBy, evidence, null, null);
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

    /** With its SQL as an engine takes it. */
    @Internal
    public Diagnosis spelled(UnaryOperator<String> spelling) {
        List<Observation> own = variants.stream()
                .map(variant -> new Observation(
                        variant.name(),
                        variant.statements().stream().map(spelling).toList(),
                        variant.cleanup().stream().map(spelling).toList(),
                        variant.ordered(),
                        variant.rowCount(),
                        variant.rows(),
                        variant.columns(),
                        variant.warnings(),
                        variant.plan(),
                        variant.printed()))
                .toList();
        return new Diagnosis(
                own,
                wrong,
                reason,
                curedBy,
                evidence,
                expected,
                statement == null ? null : statement.spelled(spelling));
    }

    /** Whether weighed evidence says which variants are wrong. */
    public boolean isDecided() {
        return evidence != null && !wrong.isEmpty();
    }

    /** A variant with the expected result. Where every variant is wrong, it is one that stands for that result alone. */
    public Optional<Observation> right() {
        Optional<Observation> own = variants.stream()
                .filter(variant -> isDecided() && !wrong.contains(variant.name()))
                .findFirst();
        if (own.isPresent() || expected == null) {
            return own;
        }
        return Optional.of(new Observation(
                "right rows",
                List.of(),
                List.of(),
                variants.get(0).ordered(),
                expected.size(),
                expected,
                List.of(),
                List.of(),
                List.of()));
    }

    /** An earlier release kept them only as the rows of a variant. */
    @Internal
    public Optional<List<String>> rightRows() {
        return Optional.ofNullable(expected).or(() -> right().flatMap(Diagnosis::allRows));
    }

    private static Optional<List<String>> allRows(Observation variant) {
        return Optional.of(variant.rows())
                .filter(rows -> rows.size() == variant.rowCount()
                        && rows.stream().allMatch(row -> RowText.row(row).isPresent()));
    }

    /** What replays of a wrong result are judged by. */
    @Internal
    public Answer answer() {
        List<Optional<List<String>>> seen = variants.stream()
                .filter(variant -> wrong.contains(variant.name()))
                .map(Diagnosis::allRows)
                .toList();
        return new Answer(
                rightRows().map(RowText::rows),
                seen.contains(Optional.<List<String>>empty())
                        ? List.of()
                        : seen.stream()
                                .flatMap(Optional::stream)
                                .map(RowText::rows)
                                .toList(),
                false);
    }

    @Internal
    public boolean isEveryVariantWrong() {
        return isDecided() && wrong.size() == variants.size();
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
        return (wrong.isEmpty() ? "undecided" : "probably wrong: " + String.join(", ", wrong)) + ". "
                + (isEveryVariantWrong() ? "Every variant is wrong. " : "") + reason;
    }
}
