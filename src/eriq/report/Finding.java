package eriq.report;

import eriq.db.Version;
import eriq.text.CaseFile;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One cause, with the smallest case that shows it. This is {@code finding.json}.
 *
 * @param cause the signature from which the id is derived
 * @param explanations why the label is {@code explained}; none for a bug
 * @param examples other pairs of queries that came down to this cause
 * @param triggers the features of those pairs, by which a repeat is recognised
 * @param history of the case that is shown, once {@code history} has run
 * @param against how that case fared on the baseline, if the campaign had one
 */
public record Finding(
        int format,
        String id,
        String kind,
        String pattern,
        String label,
        long occurrences,
        double firstSeenSeconds,
        String title,
        String cause,
        Source source,
        Script script,
        Diagnosis diagnosis,
        List<Explanation> explanations,
        List<String> stackTrace,
        List<String> examples,
        List<List<String>> triggers,
        @Nullable History history,
        @Nullable Against against) {
    public static final int FORMAT = 1;
    public static final String WRONG_RESULT = "wrong-result";
    public static final String CRASH = "crash";
    public static final String BUG = "bug";
    public static final String EXPLAINED = "explained";

    private static final int MAX_EXAMPLES = 20;
    private static final int MAX_TRIGGERS = 200;

    /** Where a finding comes from. */
    public record Source(String dbms, String server, String oracle, long seed, String origin) {}

    /**
     * The reduced case.
     *
     * @param opening the statements that make a new database and session like the one that the case ran in
     * @param closing the statement that drops that database
     * @param features the paper's categories of SQL features that the case uses
     */
    public record Script(
            List<String> opening,
            List<String> setup,
            String intermediate,
            String referencing,
            String closing,
            boolean mysqlTest,
            int rows,
            int characters,
            double reductionSeconds,
            List<String> features) {}

    /** A finding that has been tried on no other server. */
    public Finding(
            int format,
            String id,
            String kind,
            String pattern,
            String label,
            long occurrences,
            double firstSeenSeconds,
            String title,
            String cause,
            Source source,
            Script script,
            Diagnosis diagnosis,
            List<Explanation> explanations,
            List<String> stackTrace,
            List<String> examples,
            List<List<String>> triggers) {
        this(
                format,
                id,
                kind,
                pattern,
                label,
                occurrences,
                firstSeenSeconds,
                title,
                cause,
                source,
                script,
                diagnosis,
                explanations,
                stackTrace,
                examples,
                triggers,
                null,
                null);
    }

    /** The same cause gets the same id on every machine. */
    public static String id(String dbms, String cause) {
        return dbms + "-" + digest(dbms + "\n" + cause);
    }

    public static String digest(String text) {
        try {
            return HexFormat.of()
                    .formatHex(
                            MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)), 0, 5);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public boolean isBug() {
        return label.equals(BUG);
    }

    public CaseFile caseFile() {
        return new CaseFile(source.oracle(), script.setup(), script.intermediate(), script.referencing());
    }

    /** Whether this is a bug whose case passes on a release before one where it fails. */
    public boolean isRegression() {
        Version foundOn = Version.in(source.server());
        // A build under development has the number of the release that it grew from.
        boolean sinceBaseline = against != null
                && against.passes()
                && Version.in(against.server()).compareTo(foundOn) <= 0;
        return isBug()
                && (sinceBaseline || (history != null && (history.isRegression() || history.passesBefore(foundOn))));
    }

    /** What is known about other releases, in sentences. */
    List<String> releaseNotes() {
        List<String> notes = new ArrayList<>();
        if (history != null) {
            notes.add("Releases: " + history.summary() + ".");
        }
        if (against != null) {
            notes.add(against.sentence());
        }
        return notes;
    }

    /** The smaller case is the better one to show, but a history holds only for the case that it was measured with. */
    boolean supersedes(Finding other) {
        return (history == null) == (other.history == null)
                ? script.characters() < other.script.characters()
                : history != null;
    }

    /** Both as one finding, which shows the better case. */
    Finding merge(Finding other) {
        Finding shown = other.supersedes(this) ? other : this;
        Finding rest = other.supersedes(this) ? this : other;
        Finding both = shown.plus(rest.occurrences, rest.firstSeenSeconds, rest.examples, rest.triggers);
        return rest.history != null
                        && rest.caseFile().text().equals(shown.caseFile().text())
                ? both.withHistory(rest.history.releases())
                : both;
    }

    /** With these results added to its history. */
    Finding withHistory(List<History.Entry> releases) {
        History earlier = history == null ? History.of(OutputFolder.CASE_SQL, List.of()) : history;
        return new Finding(
                format,
                id,
                kind,
                pattern,
                label,
                occurrences,
                firstSeenSeconds,
                title,
                cause,
                source,
                script,
                diagnosis,
                explanations,
                stackTrace,
                examples,
                triggers,
                earlier.updatedBy(releases),
                against);
    }

    /** The same finding under the given id, without the occurrences that have been counted there already. */
    Finding remainder(String under, long counted) {
        return plus(under, -counted, firstSeenSeconds, List.of(), List.of());
    }

    Finding plus(long count, double seenSeconds, List<String> moreExamples, List<List<String>> moreTriggers) {
        return plus(id, count, seenSeconds, moreExamples, moreTriggers);
    }

    private Finding plus(
            String under, long count, double seenSeconds, List<String> moreExamples, List<List<String>> moreTriggers) {
        return new Finding(
                format,
                under,
                kind,
                pattern,
                label,
                occurrences + count,
                Math.min(firstSeenSeconds, seenSeconds),
                title,
                cause,
                source,
                script,
                diagnosis,
                explanations,
                stackTrace,
                Stream.concat(examples.stream(), moreExamples.stream())
                        .distinct()
                        .limit(MAX_EXAMPLES)
                        .toList(),
                Stream.concat(triggers.stream(), moreTriggers.stream())
                        .distinct()
                        .limit(MAX_TRIGGERS)
                        .toList(),
                history,
                against);
    }
}
