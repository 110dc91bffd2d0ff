package eriq.report;

import eriq.Internal;
import java.util.List;

/**
 * A report in a vendor's tracker.
 *
 * @param verdict the vendor's, one of {@link #VERDICTS}
 */
public record PublicReport(String name, String link, String verdict, String summary) {
    public static final List<String> VERDICTS =
            List.of("open", "confirmed", "fixed", "duplicate", "not-a-bug", "unknown");

    /** Whether the text is an address that a page may link to. */
    public static boolean isLink(String text) {
        return text.matches("https?://[^\\s\\p{Cntrl}]+");
    }

    @Internal
    public String words() {
        return name + (verdict.equals("unknown") ? "" : " (" + verdict + ")");
    }
}
