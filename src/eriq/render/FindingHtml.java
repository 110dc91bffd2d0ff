package eriq.render;

import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.Ranked;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The details that a finding unfolds in the report. */
final class FindingHtml {
    private static final Set<String> KEYWORDS = Set.of(
            ("SELECT FROM WHERE GROUP BY HAVING ORDER LIMIT OFFSET AS ON JOIN LEFT RIGHT FULL CROSS LATERAL UNION ALL INTERSECT EXCEPT"
                            + " DISTINCT WITH RECURSIVE ROLLUP CREATE TEMPORARY TABLE VIEW INDEX INSERT INTO VALUES SET KEY PRIMARY UNIQUE NOT NULL AND OR IN IS EXISTS BETWEEN LIKE"
                            + " CASE WHEN THEN ELSE END OVER PARTITION DESC TRUE FALSE")
                    .split(" ", -1));

    private FindingHtml() {}

    static String details(Ranked ranked) {
        Finding finding = ranked.finding();
        Diagnosis diagnosis = finding.diagnosis();
        StringBuilder html = new StringBuilder("<p class=\"actions\">" + copy("Copy script", SqlScripts.repro(finding))
                + copy("Copy as Markdown", MarkdownReport.markdown(finding, ranked.reports()))
                + copy("Copy for the vendor&#39;s tracker", TrackerReport.of(finding, ranked.reports()))
                + "<span class=\"quiet\">"
                + Markup.text(finding.pattern() + " on " + finding.source().server()) + "</span></p>");
        Lexer lexer = finding.script().mysqlTest() ? Lexer.MYSQL : Lexer.STANDARD;
        Stream.concat(
                        SqlScripts.shortest(finding).stream(),
                        Stream.of(finding.caseWithAnswer().text()))
                .forEach(script ->
                        html.append("<pre>").append(highlighted(script, lexer)).append("</pre>"));
        String others = finding.otherCases().isEmpty()
                ? folded("Queries that were counted here", finding.examples())
                : folded(
                        "Other cases (" + finding.otherCases().size() + ")",
                        finding.otherCases().stream().map(SqlScripts::otherCase).toList());
        Optional.ofNullable(finding.against())
                .ifPresent(against -> html.append("<p>" + Markup.text(against.sentence()) + "</p>"));
        Optional.ofNullable(finding.history())
                .ifPresent(history -> html.append(folded("Releases tried", history.lines())));
        if (!finding.kind().equals(Finding.WRONG_RESULT)) {
            return html + "<p>" + Markup.text(finding.failure()) + "</p>" + folded("Stack trace", finding.stackTrace())
                    + others;
        }
        html.append("<div class=\"variants\">");
        diagnosis.variants().forEach(variant -> html.append(result(variant, diagnosis)));
        diagnosis
                .right()
                .filter(any -> diagnosis.isEveryVariantWrong())
                .ifPresent(right -> html.append(result(right, diagnosis)));
        html.append("</div>");
        finding.explanations()
                .forEach(why -> html.append("<p><b>" + Markup.text(why.name()) + ":</b> "
                        + Markup.text(why.reason() + ". " + why.evidence()) + "</p>"));
        if (finding.isBug()) {
            html.append("<p><b>Verdict:</b> " + Markup.text(diagnosis.verdict()) + "</p>");
            html.append(
                    diagnosis.evidence() == null && !diagnosis.wrong().isEmpty()
                            ? "<p>" + Diagnosis.UNWEIGHED + "</p>"
                            : "");
            html.append(folded("Evidence", diagnosis.evidenceLines()));
        }
        diagnosis
                .notRun()
                .forEach((experiment, why) ->
                        html.append("<p><b>Not run:</b> " + Markup.text(experiment + ": " + why) + "</p>"));
        if (!diagnosis.curedBy().isEmpty()) {
            html.append(
                    "<p><b>Cured by:</b> <code>" + Markup.text(String.join(", ", diagnosis.curedBy())) + "</code></p>");
        }
        return html
                + folded(
                        "Column types, warnings and plans",
                        diagnosis.variants().stream()
                                .flatMap(variant -> Stream.concat(
                                        Stream.of(variant.name()),
                                        Stream.of(variant.columns(), variant.warnings(), variant.plan())
                                                .flatMap(List::stream)
                                                .map(line -> "  " + line)))
                                .toList())
                + others;
    }

    private static String copy(String title, String content) {
        return "<button class=\"copy\">" + title + "</button><template>" + Markup.text(content) + "</template>";
    }

    private static String folded(String title, List<String> lines) {
        return lines.isEmpty()
                ? ""
                : "<details><summary>" + title + "</summary><pre>" + Markup.text(String.join("\n", lines))
                        + "</pre></details>";
    }

    /** A row is marked if another variant has it less often or, in a sequence, in another place. */
    private static String result(Diagnosis.Observation variant, Diagnosis diagnosis) {
        StringBuilder html = new StringBuilder("<div><h4>" + Markup.text(variant.name()) + " <span class=\"quiet\">"
                + variant.rowCount() + (variant.rowCount() == 1 ? " row" : " rows")
                + (diagnosis.wrong().contains(variant.name()) ? ", probably wrong" : "") + "</span></h4><pre>");
        for (int i = 0; i < variant.rows().size(); i++) {
            String row = variant.rows().get(i);
            int position = i;
            int occurrence = Collections.frequency(variant.rows().subList(0, i + 1), row);
            boolean differs = diagnosis.variants().stream()
                    .map(Diagnosis.Observation::rows)
                    .anyMatch(other -> variant.ordered()
                            ? position >= other.size() || !other.get(position).equals(row)
                            : Collections.frequency(other, row) < occurrence);
            html.append(differs ? "<mark>" + Markup.text(row) + "</mark>" : Markup.text(row))
                    .append('\n');
        }
        return html + "</pre></div>";
    }

    private static String highlighted(String sql, Lexer lexer) {
        StringBuilder html = new StringBuilder();
        int copied = 0;
        for (Token token : lexer.tokens(sql)) {
            String style = switch (token.kind()) {
                case STRING, NUMBER -> "literal";
                case COMMENT -> "quiet";
                case WORD -> KEYWORDS.contains(token.upper()) ? "keyword" : "";
                default -> "";
            };
            html.append(Markup.text(sql.substring(copied, token.start())))
                    .append(
                            style.isEmpty()
                                    ? Markup.text(token.text())
                                    : "<span class=\"" + style + "\">" + Markup.text(token.text()) + "</span>");
            copied = token.end();
        }
        return html.toString();
    }
}
