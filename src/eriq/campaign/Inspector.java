package eriq.campaign;

import eriq.Internal;
import eriq.db.Outcome;
import eriq.sql.Case;
import eriq.text.CaseFile;
import java.util.List;
import java.util.Map;

/** Takes over what a campaign comes across. */
public interface Inspector {
    /** Called before a generated case runs. A lost connection here counts like one on the case itself. */
    default void preview(Oracle oracle, Case test) {}

    /** Whether the mismatch is of no interest. It is then not inspected, and the campaign does not steer away from it. */
    default boolean dismisses(Mismatch mismatch) {
        return false;
    }

    /** Called with the runner on which the mismatch has just been seen. */
    void inspect(Mismatch mismatch, Runner runner);

    /** Called for a case from a corpus that is inconsistent or gives an internal error. */
    default void inspect(CaseFile file, String origin, Outcome seen, Runner runner) {}

    /** Called when the server answers a case by saying that it is at fault itself. */
    default void inspectInternalError(Mismatch seen, Outcome.Failed error, Runner runner) {}

    /** Called between databases, and with {@code last} when there are no more, to catch up on work put off. */
    void catchUp(Runner runner, boolean last);

    /** Called after a lost connection, while no worker runs, with the cases that were running. Brings the server back. */
    void recover(List<CaseFile> suspects);

    /** The same, with the place in a corpus that each case came from. */
    default void recover(List<CaseFile> suspects, Map<CaseFile, String> origins) {
        recover(suspects);
    }

    /** Called when the tool itself has failed. The text is the case's, or a comment that says what was being done. */
    @Internal
    default void keepFault(String text, Throwable fault) {}
}
