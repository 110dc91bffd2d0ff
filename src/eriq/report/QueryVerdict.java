package eriq.report;

import eriq.Internal;
import eriq.result.Rows;
import eriq.result.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of one of the user's queries. This is a line of {@code queries --json}.
 *
 * @param sql as it was written
 * @param ran with its placeholders filled in, if it has any
 * @param findings the ids of those that it led to, whether or not the query itself is wrong
 */
@Internal
public record QueryVerdict(
        String file,
        int line,
        String verdict,
        String reason,
        String server,
        String sql,
        @Nullable String ran,
        List<String> findings,
        @Nullable Difference difference) {
    public static final String WRONG = "wrong";
    public static final String SUSPECT = "suspect";
    public static final String AGREES = "agrees";
    public static final String UNTESTED = "untested";
    public static final List<String> VERDICTS = List.of(WRONG, SUSPECT, AGREES, UNTESTED);

    /** A result: how many rows it has, and the first of those that the other result lacks. */
    public record Result(int rowCount, List<String> rows) {
        private static final int SHOWN = 5;

        public static Result of(Rows own, Rows other) {
            List<List<Value>> telling =
                    own.size() <= SHOWN || own.without(other).isEmpty() ? own.list() : own.without(other);
            return new Result(
                    own.size(), telling.stream().limit(SHOWN).map(Rows::line).toList());
        }

        String describe() {
            return rowCount == 0
                    ? "no rows"
                    : rowCount
                            + (rowCount == 1 ? " row" : " rows")
                            + (rows.size() < rowCount ? ", among them " : ": ")
                            + String.join(", ", rows);
        }
    }

    /**
     * The result as written, and another.
     *
     * @param other the right rows if the query is wrong
     * @param statements a setting or a rewrite that gives the other rows; none if only another release does
     */
    public record Difference(Result returned, Result other, List<String> statements) {}

    public String place() {
        return file + ":" + line;
    }

    /** The text, both results and how to get the other one. */
    public List<String> details() {
        List<String> lines = new ArrayList<>(List.of(sql));
        if (ran != null) {
            lines.add("Run as:     " + ran);
        }
        if (difference != null) {
            lines.add("It returns: " + difference.returned().describe());
            lines.add((verdict.equals(WRONG) ? "Right:      " : "Other form: ")
                    + difference.other().describe());
            if (!difference.statements().isEmpty()) {
                lines.add(verdict.equals(WRONG) ? "This gives the right rows:" : "This gives the other rows:");
            }
            difference.statements().forEach(statement -> lines.add("  " + statement + ";"));
        }
        return lines;
    }
}
