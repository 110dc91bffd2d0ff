package eriq.report;

import eriq.Internal;
import eriq.sql.Lists;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What experiments showed about a wrong result.
 *
 * @param missing the witnesses that could not be asked, and why
 * @param releases how the case fares on the releases of its own DBMS that were witnesses
 * @param restatements ways to get a variant's result from base tables alone, plainest first
 * @param notRun the experiments that could not run, or not all of them, and why
 */
public record Evidence(
        List<Testimony> testimonies,
        List<String> missing,
        List<History.Entry> releases,
        List<Restatement> restatements,
        @Nullable Map<String, String> notRun) {
    public static final String SWITCHES = "optimizer switches";
    public static final String WARNINGS = "warnings";
    public static final String PLANS = "plans";
    public static final String COLUMNS = "column types";
    public static final String RULES = "literal rows, and some rules for legitimate differences";

    public static final Evidence NONE = new Evidence(List.of(), List.of(), List.of(), List.of());

    /** From experiments that all ran. */
    public Evidence(
            List<Testimony> testimonies,
            List<String> missing,
            List<History.Entry> releases,
            List<Restatement> restatements) {
        this(testimonies, missing, releases, restatements, null);
    }

    public Evidence withNotRun(Map<String, String> reasons) {
        return new Evidence(
                testimonies, missing, releases, restatements, reasons.isEmpty() ? null : new TreeMap<>(reasons));
    }

    @Internal
    public Evidence withReleases(List<History.Entry> judged) {
        return new Evidence(testimonies, missing, judged, restatements, notRun);
    }

    @Internal
    public Evidence withTestimonies(List<Testimony> more) {
        return new Evidence(Lists.concat(testimonies, more), missing, releases, restatements, notRun);
    }

    /** Kinds of evidence. Two testimonies of one kind tend to err together, so they count once. */
    public enum Witness {
        /** A rule of SQL that a result breaks, such as that DISTINCT returns no row twice. */
        RULE,
        /** The queries worked out row by row, with the server evaluating only expressions over constants. */
        LITERAL_ROWS,
        /** The same, where it only repeats the merged variants, since those are expressions over constants already, or where it converts types and matches no variant. */
        SAME_CONSTANTS,
        SIBLING,
        /** The sibling on a case with ENUM or SET, which the two read as text and as numbers in different places. */
        SIBLING_ON_ENUMS,
        NEWER_RELEASE,
        OLDER_RELEASE,
        /** The same queries with another plan. */
        OTHER_PLAN,
        /** The intermediate query on its own. */
        INTERMEDIATE,
        /** A JSON column turned into text, which is what storing it does on some servers. */
        STORED_AS_TEXT,
        /** The rows that the case itself carries. */
        @Internal
        EXPECTED
    }

    /**
     * What one witness says.
     *
     * @param statement what was changed and what came back, in a sentence
     * @param wrong the variants that it speaks against; all of them if it gives a result of its own
     * @param rows that result of its own
     */
    public record Testimony(
            Witness witness,
            String statement,
            List<String> wrong,
            @Internal @Nullable List<String> rows) {
        public Testimony(Witness witness, String statement, List<String> wrong) {
            this(witness, statement, wrong, null);
        }
    }

    /**
     * Statements that follow the set-up, of which the last is a query.
     *
     * @param variants those whose result it returned
     */
    public record Restatement(List<String> statements, List<String> variants) {}
}
