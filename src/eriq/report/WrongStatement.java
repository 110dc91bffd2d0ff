package eriq.report;

import eriq.Internal;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A bug as a plain script whose last statement returns wrong rows. It follows the opening of its finding's script.
 *
 * @param plainQuery the query without its hint; absent if the script needs more than tables and settings
 * @param through what else it needs, in words, such as "a view"; empty if nothing
 * @param curedBy the single switches under which this script returns the right rows
 */
@Internal
public record WrongStatement(
        List<String> setup,
        String query,
        @Nullable String plainQuery,
        String through,
        boolean ordered,
        Result actual,
        Result right,
        List<String> plan,
        List<String> curedBy) {
    /** The values of {@link History.Entry#script}. */
    public static final String WRONG = "wrong";

    public static final String RIGHT = "right";
    public static final String OTHER = "other";

    /**
     * All rows of a result.
     *
     * @param rows as the tool compares them
     * @param printed the column labels and then the rows, as the server spells them
     */
    public record Result(List<String> rows, List<List<String>> printed) {}

    /** Which of the two results the script has returned on some server, given its rows if it ran. */
    public String classify(Optional<Rows> returned) {
        Optional<Rows> rows = returned.map(own -> ordered ? own.inOrder() : own);
        if (rows.filter(RowText.rows(actual.rows())::matches).isPresent()) {
            return WRONG;
        }
        return rows.filter(RowText.rows(right.rows())::matches).isPresent() ? RIGHT : OTHER;
    }

    /** The script as a case whose Q is the query. It reads no x. */
    public CaseFile asCase() {
        return new CaseFile(CaseFile.DEFAULT_ORACLE, setup, "SELECT 1", query);
    }

    WrongStatement spelled(UnaryOperator<String> spelling) {
        return new WrongStatement(
                setup.stream().map(spelling).toList(),
                spelling.apply(query),
                plainQuery,
                through,
                ordered,
                actual,
                right,
                plan,
                curedBy);
    }
}
