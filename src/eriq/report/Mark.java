package eriq.report;

import eriq.Internal;
import java.util.List;

/**
 * What a person has done about a finding.
 *
 * @param markedAt when, as an ISO instant; empty if nobody has marked it
 * @param cameBack whether it was seen again after it was marked fixed
 */
public record Mark(String status, String link, String note, String markedAt, boolean cameBack) {
    public static final List<String> STATUSES = List.of("new", "filed", "duplicate", "not-a-bug", "fixed");

    @Internal
    public static final Mark NONE = new Mark("new", "", "", "", false);

    @Internal
    public boolean isFixed() {
        return status.equals("fixed") && !cameBack;
    }

    @Internal
    public boolean isDismissed() {
        return status.equals("duplicate") || status.equals("not-a-bug");
    }

    /** Whether the finding still needs someone to look at it. */
    @Internal
    public boolean isOpen() {
        return status.equals("new") || cameBack;
    }

    /** The status in a word or two. */
    @Internal
    public String words() {
        return cameBack ? "fixed, but back" : status;
    }
}
