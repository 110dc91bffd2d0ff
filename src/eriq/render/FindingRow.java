package eriq.render;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Mark;
import eriq.report.PublicReport;
import eriq.report.Ranked;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One finding in the report's list. Its details stay text until it is unfolded, which keeps a long list quick. */
@Internal
public final class FindingRow {
    /** The other filters are left out where they would have a single choice. */
    static final Set<String> ALWAYS_OFFERED = Set.of("Kind", "Status", "History");

    public static final String END = "</article>\n";

    private FindingRow() {}

    /** What a finding's entry in the page starts with. */
    public static String start(String id) {
        return "<article id=\"" + Markup.text(id) + "\"";
    }

    /** By filter, the choices that show the finding. */
    static Map<String, List<String>> facets(Ranked ranked) {
        Finding finding = ranked.finding();
        Map<String, List<String>> facets = new LinkedHashMap<>();
        facets.put("Kind", List.of(finding.kind()));
        facets.put("Status", List.of(ranked.mark().words()));
        facets.put("History", history(finding));
        facets.put("Label", List.of(finding.label()));
        facets.put("DBMS", List.of(finding.source().dbms()));
        facets.put("Pattern", List.of(finding.pattern()));
        facets.put("Feature", finding.script().features());
        return facets;
    }

    private static List<String> history(Finding finding) {
        List<String> traits = new ArrayList<>(List.of(finding.isRegression() ? "regression" : "no known regression"));
        if (finding.isFixedOnNewest()) {
            traits.add("fixed");
        } else if (finding.isBug()
                && finding.allCases().stream()
                        .anyMatch(held -> History.of("", held.releasesTried()).remains())) {
            traits.add("fails on the newest release tried");
        }
        return traits;
    }

    public static String html(Ranked ranked) {
        Finding finding = ranked.finding();
        String id = Markup.text(finding.id());
        StringBuilder html = new StringBuilder(start(finding.id()));
        facets(ranked)
                .forEach((name, values) -> html.append(data(name.toLowerCase(Locale.ROOT), String.join("|", values))));
        return html + data("rank", ranked.rank()) + data("seen", finding.firstSeenSeconds())
                + data("count", -finding.occurrences())
                + data("text", searchable(ranked)) + "><h3><span class=\"rank\">" + ranked.rank()
                + "</span><button class=\"unfold\" aria-expanded=\"false\">" + Markup.text(finding.title())
                + "</button></h3><p class=\"facts\">"
                + (finding.kind().equals(Finding.WRONG_RESULT)
                        ? tag(finding.isBug() ? "" : "quiet", finding.label())
                        : tag("alarm", finding.kind()))
                + (finding.isRegression() ? tag("alarm", "regression") : "")
                + (ranked.mark().markedAt().isEmpty()
                        ? ""
                        : tag(
                                ranked.mark().cameBack() ? "alarm" : "marked",
                                ranked.mark().words()))
                + "<a href=\"#" + id + "\"><code>" + id + "</code></a>" + strip(finding) + "<span class=\"quiet\">seen "
                + finding.occurrences() + "&times;</span></p>"
                + "<p class=\"quiet\">" + Markup.text(ranked.reason()) + "</p>" + remarks(ranked)
                + "<script type=\"text/html\">" + FindingHtml.details(ranked) + "</script>" + END;
    }

    private static String searchable(Ranked ranked) {
        return Stream.concat(
                        Stream.of(ranked.finding().id(), ranked.mark().note(), ranked.possiblyReported()),
                        ranked.finding().allCases().stream()
                                .flatMap(held -> Stream.concat(
                                        Stream.of(
                                                held.title(),
                                                held.script().intermediate(),
                                                held.script().referencing()),
                                        held.script().setup().stream())))
                .collect(Collectors.joining(" "))
                .toLowerCase(Locale.ROOT);
    }

    private static String remarks(Ranked ranked) {
        Mark mark = ranked.mark();
        return (ranked.reports().isEmpty()
                        ? ""
                        : ranked.reports().stream()
                                .map(report -> link(report.link(), report.words()))
                                .collect(Collectors.joining(", ", "<p>Possibly reported as ", "</p>")))
                + (mark.link().isEmpty() && mark.note().isEmpty()
                        ? ""
                        : "<p>" + link(mark.link(), mark.link()) + " " + Markup.text(mark.note()) + "</p>");
    }

    /** A folder may come from anyone, so an address is checked here too. */
    private static String link(String address, String text) {
        return PublicReport.isLink(address)
                ? "<a rel=\"noreferrer\" href=\"" + Markup.text(address) + "\">" + Markup.text(text) + "</a>"
                : Markup.text(text);
    }

    /** One cell for each release, oldest first. */
    private static String strip(Finding finding) {
        List<History.Entry> releases = finding.releasesTried();
        if (releases.size() < 2) {
            return "";
        }
        // A witness release or two say nothing of the releases between them.
        String summary = Markup.text(
                finding.history() != null
                        ? History.of("", releases).summary()
                        : releases.stream()
                                .filter(History.Entry::isApplicable)
                                .map(release -> release.version() + ": "
                                        + release.words().replaceFirst(" \\(.*", ""))
                                .collect(Collectors.joining(", ")));
        return releases.stream()
                .map(release -> "<i class=\"" + (release.fails() ? "fails" : release.passes() ? "passes" : "unable")
                        + "\" title=\"" + Markup.text(release.version() + ": " + release.words()) + "\"></i>")
                .collect(Collectors.joining(
                        "",
                        "<span class=\"strip\" aria-hidden=\"true\">",
                        "</span><span class=\"quiet\">" + summary + "</span>"));
    }

    private static String tag(String style, String text) {
        return "<span class=\"tag " + style + "\">" + Markup.text(text) + "</span>";
    }

    private static String data(String name, Object value) {
        return " data-" + name + "=\"" + Markup.text(value) + "\"";
    }
}
