package eriq.render;

import eriq.db.Tracker;
import java.util.regex.Pattern;

/** Text in a tracker's own markup. Whatever came from a user or a server stays text. */
final class TrackerText {
    private static final Pattern JIRA_MARKUP = Pattern.compile("[{}\\[\\]*_^~+|!#?-]");

    private final Tracker tracker;
    private final StringBuilder out = new StringBuilder();

    TrackerText(Tracker tracker) {
        this.tracker = tracker;
    }

    /** A field of one line takes no markup in any tracker. */
    void field(String name, String value) {
        out.append(name).append(": ").append(value.replaceAll("\\v", " ")).append('\n');
    }

    /** Starts a field of many lines. */
    void section(String name) {
        out.append(out.toString().endsWith("\n\n") ? "" : "\n").append(name).append(":\n");
    }

    void paragraph(String content) {
        String line = content.replaceAll("\\v", " ");
        out.append(
                        switch (tracker) {
                            case JIRA -> JIRA_MARKUP.matcher(line).replaceAll("\\\\$0");
                            case MARKDOWN -> MarkdownReport.text(line);
                            default -> line;
                        })
                .append("\n\n");
    }

    /** An address that is no plain one is escaped like any text, and then is no link. */
    void link(String words, String address) {
        paragraph(words + (address.matches("[\\w:/.?=&%-]+") ? "" : " " + address));
        if (address.matches("[\\w:/.?=&%-]+")) {
            out.insert(out.length() - 2, " " + address);
        }
    }

    void block(String language, String content) {
        String text = content.stripTrailing();
        if (tracker == Tracker.JIRA) {
            // A block ends at its own tag, and has no escape for it.
            boolean code = text.contains("{noformat") || (!language.isEmpty() && !text.contains("{code"));
            text = code
                    ? "{code:sql}\n" + text.replace("{code", "{ code") + "\n{code}"
                    : "{noformat}\n" + text + "\n{noformat}";
        }
        out.append(tracker == Tracker.MARKDOWN ? MarkdownReport.fenced(language, text) : text)
                .append("\n\n");
    }

    @Override
    public String toString() {
        return out.toString().stripTrailing() + "\n";
    }
}
