package eriq.report;

import eriq.Internal;
import eriq.db.Answer;
import eriq.db.ReplayResult;
import eriq.db.Version;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of cases that the measured facts do not tell apart, with the best of them in front. This is {@code finding.json}.
 *
 * @param cause the signature from which the id is derived
 * @param explanations why the label is {@code explained}; none for a bug
 * @param examples other pairs of queries that came down to this cause
 * @param triggers the features of those pairs, by which a repeat is recognised
 * @param history of the case that is shown, once {@code history} has run
 * @param against how that case fared on the baseline, if the campaign had one
 * @param cases the other cases, each described like a finding of its own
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
        @Nullable Against against,
        @Nullable List<Finding> cases) {
    public static final int FORMAT = 1;
    public static final String WRONG_RESULT = "wrong-result";
    public static final String CRASH = "crash";
    public static final String INTERNAL_ERROR = "internal-error";
    public static final String BUG = "bug";
    public static final String EXPLAINED = "explained";

    /** How many cases a finding keeps, the one in front included. */
    public static final int MAX_CASES = 20;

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
     * @param system the server's operating system, where its tracker asks for that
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
            List<String> features,
            @Internal @Nullable String system) {
        public Script(
                List<String> opening,
                List<String> setup,
                String intermediate,
                String referencing,
                String closing,
                boolean mysqlTest,
                int rows,
                int characters,
                double reductionSeconds,
                List<String> features) {
            this(
                    opening,
                    setup,
                    intermediate,
                    referencing,
                    closing,
                    mysqlTest,
                    rows,
                    characters,
                    reductionSeconds,
                    features,
                    null);
        }
    }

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

    /** The case with its right rows, as its file holds it. */
    @Internal
    public CaseFile caseWithAnswer() {
        return caseFile().withExpected(diagnosis.rightRows());
    }

    /** What replays of the case in front are judged by. */
    @Internal
    public Answer answer() {
        return kind.equals(WRONG_RESULT) ? diagnosis.answer() : Answer.NO_CRASH;
    }

    /** Whether the newest release that each case has run on is not affected by it. */
    @Internal
    public boolean isFixedOnNewest() {
        return isBug()
                && allCases().stream().allMatch(held -> {
                    History tried = History.of("", held.releasesTried());
                    return tried.fixedIn() != null && !tried.remains();
                });
    }

    /** Whether this is a bug whose case passes on a release before one where it fails. */
    public boolean isRegression() {
        // A build under development has the number of the release that it grew from.
        boolean sinceBaseline = against != null
                && against.passes()
                && Version.in(against.server()).equals(Version.in(source.server()));
        return isBug() && (sinceBaseline || History.of("", releasesTried()).isRegression());
    }

    /** What happens in a crash or an internal error, in sentences. */
    @Internal
    public String failure() {
        return (kind.equals(CRASH) ? "The server dies. " : "") + diagnosis.reason();
    }

    /** Every release that the case has run on, oldest first: its own, the witnesses, the baseline and those of its history. */
    @Internal
    public List<History.Entry> releasesTried() {
        Map<Version, History.Entry> tried = new TreeMap<>();
        Stream.of(
                        diagnosis.witnessReleases().stream(),
                        Optional.ofNullable(against).stream().map(Against::asRelease),
                        Optional.ofNullable(history).stream().flatMap(known -> known.releases().stream()),
                        Stream.of(ownRelease()))
                .flatMap(releases -> releases)
                .forEach(release -> tried.put(
                        Version.in(release.version()),
                        new History.Entry(
                                Version.in(release.version()).toString(),
                                release.pattern(),
                                release.error(),
                                null,
                                release.result(),
                                release.script())));
        return List.copyOf(tried.values());
    }

    private History.Entry ownRelease() {
        return new History.Entry(
                source.server(),
                pattern,
                null,
                null,
                ReplayResult.FAILS.word(),
                diagnosis.statement() == null ? null : WrongStatement.WRONG);
    }

    /** What is known about other releases, in sentences. */
    @Internal
    public List<String> releaseNotes() {
        List<String> notes = new ArrayList<>();
        if (history != null) {
            notes.add("Releases: " + history.summary() + ".");
        }
        if (against != null) {
            notes.add(against.sentence());
        }
        return notes;
    }

    /** The cases behind the one in front. */
    public List<Finding> otherCases() {
        return cases == null ? List.of() : cases;
    }

    /** Every case as a finding without others, the one in front first. */
    public List<Finding> allCases() {
        return Lists.concat(List.of(copy(id, cause, script, history, List.of())), otherCases());
    }

    /** Whether some case of each differs in label, or in whether a later release fixed it. Without statements, in which variants are wrong too. */
    public boolean contradicts(Finding other) {
        List<Finding> theirs = other.allCases();
        return allCases().stream().anyMatch(own -> theirs.stream().anyMatch(own::caseContradicts));
    }

    private boolean caseContradicts(Finding other) {
        Map<Version, Boolean> theirs = other.laterResults();
        return !label.equals(other.label)
                || (diagnosis.statement() == null
                        && other.diagnosis.statement() == null
                        && diagnosis.isDecided()
                        && other.diagnosis.isDecided()
                        && !diagnosis.wrong().equals(other.diagnosis.wrong()))
                || (isBug()
                        && laterResults().entrySet().stream()
                                .anyMatch(result -> !theirs.getOrDefault(result.getKey(), result.getValue())
                                        .equals(result.getValue())));
    }

    /** For each release after the one that the case was found on, whether the case passes there. */
    private Map<Version, Boolean> laterResults() {
        Version foundOn = Version.in(source.server());
        Map<Version, Boolean> results = new TreeMap<>();
        for (History.Entry release :
                Lists.concat(diagnosis.witnessReleases(), history == null ? List.of() : history.releases())) {
            if (release.affected() != null && Version.in(release.version()).compareTo(foundOn) > 0) {
                results.put(Version.in(release.version()), release.passes());
            }
        }
        return results;
    }

    /** The first release after the one that it was found on where the case passes. */
    public Optional<String> passesOnNewer() {
        return laterResults().entrySet().stream()
                .filter(Map.Entry::getValue)
                .map(result -> result.getKey().toString())
                .findFirst();
    }

    public Finding under(String otherId, String otherCause) {
        return copy(
                otherId,
                otherCause,
                script,
                history,
                otherCases().stream()
                        .map(other -> other.under(otherId, otherCause))
                        .toList());
    }

    public Finding withScript(Script changed) {
        return copy(id, cause, changed, history, otherCases());
    }

    public Finding withTriggers(List<List<String>> only) {
        return counted(occurrences, firstSeenSeconds, examples, only);
    }

    @Internal
    public Finding withCases(List<Finding> others) {
        return copy(id, cause, script, history, others);
    }

    /** With these results added to the history of the case in front. */
    @Internal
    public Finding withHistory(List<History.Entry> releases) {
        History earlier = history == null ? History.of(OutputFolder.CASE_SQL, List.of()) : history;
        return copy(id, cause, script, earlier.updatedBy(releases), otherCases());
    }

    private Finding copy(
            String newId, String newCause, Script newScript, @Nullable History newHistory, List<Finding> others) {
        return new Finding(
                format,
                newId,
                kind,
                pattern,
                label,
                occurrences,
                firstSeenSeconds,
                title,
                newCause,
                source,
                newScript,
                diagnosis,
                explanations,
                stackTrace,
                examples,
                triggers,
                newHistory,
                against,
                others.isEmpty() ? null : others);
    }

    @Internal
    public Finding counted(long count, double seenSeconds, List<String> allExamples, List<List<String>> allTriggers) {
        return new Finding(
                format,
                id,
                kind,
                pattern,
                label,
                count,
                seenSeconds,
                title,
                cause,
                source,
                script,
                diagnosis,
                explanations,
                stackTrace,
                allExamples.stream().distinct().limit(MAX_EXAMPLES).toList(),
                allTriggers.stream().distinct().limit(MAX_TRIGGERS).toList(),
                history,
                against,
                cases);
    }
}
