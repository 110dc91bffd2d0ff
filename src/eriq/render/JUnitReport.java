package eriq.render;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.Ranked;
import eriq.report.Summary;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The findings as JUnit XML: a bug is a failed test, one that is fixed passes, and what is explained or dismissed is skipped. */
@Internal
public final class JUnitReport {
    public static final String END = "</testcase>\n";

    private JUnitReport() {}

    /** In pieces, since a long list of findings would fill the heap. */
    public static Stream<String> xml(Summary summary, List<Ranked> findings) {
        String head = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuite name=\"eriq\" tests=\""
                + (findings.size() + 1) + "\" "
                + totals(
                        findings.stream().filter(Ranked::fails).count(),
                        findings.stream().filter(JUnitReport::isSkipped).count())
                + " time=\"" + String.format(Locale.ROOT, "%.3f", summary.seconds()) + "\">\n"
                // CI systems take a report without tests for a broken run.
                + "  <testcase classname=\"eriq\" name=\"campaign\"><system-out>" + summary.checks()
                + " checks</system-out>" + END;
        return Stream.concat(
                Stream.concat(Stream.of(head), findings.stream().map(JUnitReport::entry)), Stream.of("</testsuite>\n"));
    }

    public static String totals(long failures, long skipped) {
        return "failures=\"" + failures + "\" errors=\"0\" skipped=\"" + skipped + "\"";
    }

    /** What a finding's entry starts with. */
    public static String start(Finding finding) {
        return "  <testcase classname=\"eriq." + Markup.text(finding.source().dbms()) + "\" name=\""
                + Markup.text(finding.id()) + "\">";
    }

    public static String entry(Ranked ranked) {
        Finding finding = ranked.finding();
        if (!ranked.fails() && !isSkipped(ranked)) {
            return start(finding) + END;
        }
        String element = ranked.fails() ? "failure" : "skipped";
        String status =
                ranked.mark().markedAt().isEmpty() ? "" : " [" + ranked.mark().words() + "]";
        return start(finding) + "<" + element + " message=\"" + Markup.text(finding.title() + status) + "\">"
                + Markup.text(MarkdownReport.markdown(finding, ranked.reports())) + "</" + element + ">" + END;
    }

    private static boolean isSkipped(Ranked ranked) {
        return !ranked.finding().isBug() || ranked.mark().isDismissed();
    }
}
