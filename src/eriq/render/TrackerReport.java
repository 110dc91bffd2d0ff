package eriq.render;

import eriq.db.Provider;
import eriq.db.Tracker;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.History;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A finding for a tracker that does not take Markdown. Whatever came from a user or a server stays text. */
final class TrackerReport {
    private static final Pattern JIRA_MARKUP = Pattern.compile("[{}\\[\\]*_^~+|!#?-]");
    private static final Map<String, Tracker> TRACKERS =
            Provider.all().stream().collect(Collectors.toMap(Provider::name, Provider::tracker));

    private final Finding finding;
    private final boolean jira;
    private final StringBuilder out = new StringBuilder();

    private TrackerReport(Finding finding, boolean jira) {
        this.finding = finding;
        this.jira = jira;
    }

    /** Empty where {@code report.md} is the text to paste. */
    static Optional<String> of(Finding finding) {
        return Optional.ofNullable(TRACKERS.get(finding.source().dbms()))
                .filter(tracker -> tracker != Tracker.MARKDOWN)
                .map(tracker -> new TrackerReport(finding, tracker == Tracker.JIRA).write());
    }

    private String write() {
        List<History.Entry> releases = finding.releasesTried();
        field(jira ? "Summary" : "Synopsis", finding.title());
        field(jira ? "Affects Version/s" : "Version", versions(releases, History.Entry::fails));
        out.append("\nDescription:\n");
        paragraph(
                finding.kind().equals(Finding.WRONG_RESULT)
                        ? "These queries must return the same rows, but do not: " + finding.pattern() + "."
                        : finding.failure());
        finding.explanations()
                .forEach(why -> paragraph("Probably not a bug. " + why.name() + ": " + why.reason() + "."));
        paragraph("Affected: " + versions(releases, History.Entry::fails) + ".");
        paragraph(
                releases.stream().anyMatch(History.Entry::passes)
                        ? "Not affected: " + versions(releases, History.Entry::passes) + "."
                        : releases.size() > 1
                                ? "No release that was tried is unaffected."
                                : "No other release was tried.");
        if (finding.kind().equals(Finding.WRONG_RESULT)) {
            results();
        } else if (!finding.stackTrace().isEmpty()) {
            block("", String.join("\n", finding.stackTrace()));
        }
        out.append(jira ? "h3. How to repeat\n" : "How to repeat:\n");
        SqlScripts.shortest(finding).ifPresent(script -> {
            block("sql", script);
            paragraph("The same with each variant:");
        });
        block("sql", SqlScripts.bare(finding));
        paragraph("Found by ERIQ as " + finding.id() + ".");
        return out.toString().stripTrailing() + "\n";
    }

    private static String versions(List<History.Entry> releases, Predicate<History.Entry> wanted) {
        return releases.stream().filter(wanted).map(History.Entry::version).collect(Collectors.joining(", "));
    }

    private void results() {
        Diagnosis diagnosis = finding.diagnosis();
        paragraph("Actual result:");
        block("", diagnosis.variants().stream().map(MarkdownReport::rows).collect(Collectors.joining("\n")));
        paragraph(diagnosis
                .right()
                .map(right -> "Expected: the result of " + right.name() + " from all. " + diagnosis.reason())
                .orElse("Expected: one result from all. Which is right is undecided."));
        if (!diagnosis.curedBy().isEmpty()) {
            paragraph("The results agree with any one of these optimizer switches: "
                    + String.join(", ", diagnosis.curedBy()) + ".");
        }
    }

    /** A field of one line takes no markup in any tracker. */
    private void field(String name, String value) {
        out.append(name).append(": ").append(value.replaceAll("\\v", " ")).append('\n');
    }

    private void paragraph(String content) {
        String line = content.replaceAll("\\v", " ");
        out.append(jira ? JIRA_MARKUP.matcher(line).replaceAll("\\\\$0") : line).append("\n\n");
    }

    private void block(String language, String content) {
        String text = content.stripTrailing();
        if (!jira) {
            out.append(text).append("\n\n");
            return;
        }
        // A block ends at its own tag, and has no escape for it.
        boolean code = text.contains("{noformat") || (!language.isEmpty() && !text.contains("{code"));
        out.append(
                        code
                                ? "{code:sql}\n" + text.replace("{code", "{ code") + "\n{code}"
                                : "{noformat}\n" + text + "\n{noformat}")
                .append("\n\n");
    }
}
