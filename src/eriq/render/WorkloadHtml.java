package eriq.render;

import eriq.report.QueryVerdict;
import eriq.report.Workload;
import java.util.Comparator;
import java.util.stream.Collectors;

/** The page's table of the user's queries, the wrong ones first. */
final class WorkloadHtml {
    private WorkloadHtml() {}

    static String of(Workload workload) {
        boolean servers =
                workload.queries().stream().map(QueryVerdict::server).distinct().count() > 1;
        StringBuilder html = new StringBuilder("<h2>Your queries</h2>");
        workload.notLoaded()
                .forEach(problem ->
                        html.append("<p>").append(Markup.text(problem)).append("</p>"));
        html.append("<table class=\"counts queries\"><tr><th>Place</th><th>Verdict</th><th>Query</th></tr>");
        workload.queries().stream()
                .sorted(Comparator.comparingInt(query -> QueryVerdict.VERDICTS.indexOf(query.verdict())))
                .forEach(query -> html.append(row(query, servers)));
        return html + "</table>";
    }

    private static String row(QueryVerdict query, boolean withServer) {
        String links = query.findings().stream()
                .map(id -> " <a href=\"#" + Markup.text(id) + "\">" + Markup.text(id) + "</a>")
                .collect(Collectors.joining());
        return "<tr><td>" + Markup.text(query.place() + (withServer ? " on " + query.server() : ""))
                + "</td><td><span class=\"tag" + (query.verdict().equals(QueryVerdict.WRONG) ? " alarm" : "") + "\">"
                + Markup.text(query.verdict())
                + "</span></td><td><details" + (query.difference() == null ? "" : " open") + "><summary>"
                + Markup.text(query.reason()) + links
                + "</summary><pre>" + Markup.text(String.join("\n", query.details())) + "</pre></details></td></tr>";
    }
}
