package eriq.render;

import eriq.Internal;
import eriq.campaign.Way;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.Frames;
import eriq.report.History;
import eriq.report.PublicReport;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A finding as Markdown for the vendor's tracker. Whatever came from a user or a server stays text. */
@Internal
public final class MarkdownReport {
    private static final Pattern MARKUP = Pattern.compile("[\\\\`*\\[\\]<>&|~#]|(?<!\\w)_|_(?!\\w)");

    private final Finding finding;
    private final StringBuilder out = new StringBuilder();

    private MarkdownReport(Finding finding) {
        this.finding = finding;
    }

    public static String markdown(Finding finding, List<PublicReport> reports) {
        return new MarkdownReport(finding).write(reports);
    }

    private String write(List<PublicReport> reports) {
        out.append("# ").append(text(finding.title())).append("\n\n");
        paragraph("Version: " + finding.source().server());
        if (finding.isRegression()) {
            paragraph("Regression: an earlier release is not affected.");
        }
        finding.releaseNotes().forEach(this::paragraph);
        reports.forEach(report -> paragraph("Possibly reported as " + report.words() + ": " + report.link()));
        paragraph("Settings: the server's defaults, and the SET statements of the script.");
        finding.explanations()
                .forEach(why ->
                        paragraph("Probably not a bug. " + why.name() + ": " + why.reason() + ". " + why.evidence()));
        heading("How to repeat");
        Optional<String> shortest = SqlScripts.shortest(finding);
        shortest.ifPresent(script -> {
            code("sql", script);
            paragraph("The same with each variant:");
        });
        code("sql", SqlScripts.bare(finding));
        if (!finding.kind().equals(Finding.WRONG_RESULT)) {
            crash();
        } else {
            results();
            diagnosis();
        }
        History history = finding.history();
        if (history != null) {
            heading("Releases tried");
            code("", String.join("\n", history.lines()));
        }
        if (!finding.otherCases().isEmpty()) {
            heading("Other cases");
            paragraph("These behave like the case above in every experiment, but may have another cause.");
            finding.otherCases().forEach(other -> code("sql", SqlScripts.otherCase(other)));
        }
        // An earlier release kept only the queries of other cases.
        if (finding.otherCases().isEmpty() && finding.examples().size() > 1) {
            heading("Other queries that were counted here");
            code("sql", String.join("\n", finding.examples()));
        }
        out.append("---\n\n");
        paragraph("Found by ERIQ as " + finding.id() + " (" + finding.source().origin() + "). Occurrences: "
                + finding.occurrences() + ".");
        return out.toString().stripTrailing() + "\n";
    }

    private void crash() {
        heading("Actual result");
        paragraph(finding.failure());
        if (!finding.stackTrace().isEmpty()) {
            code("", finding.stackTrace().stream().map(Frames::demangled).collect(Collectors.joining("\n")));
        }
        heading("Expected result");
        paragraph("No crash and no internal error: rows, or an ordinary error about the query.");
    }

    private void results() {
        Diagnosis diagnosis = finding.diagnosis();
        heading("Actual result");
        paragraph("Pattern: " + finding.pattern());
        code("", diagnosis.variants().stream().map(MarkdownReport::rows).collect(Collectors.joining("\n")));
        if (finding.caseFile().comparesRepresentations()) {
            paragraph("VIEW, CTE and TEMPT read a view, a CTE and a temporary table."
                    + Way.named(finding.source().oracle())
                            .map(way -> " " + way.variantName() + " stands for " + way.title() + ".")
                            .orElse(""));
        }
        heading("Expected result");
        paragraph(
                finding.caseFile().comparesRepresentations()
                        ? "The same rows from all variants: each runs the same query on the same intermediate result."
                        : "The same rows from all variants: they are equivalent queries.");
        diagnosis
                .right()
                .ifPresentOrElse(
                        right -> code("", rows(right)),
                        () -> paragraph(
                                finding.isBug()
                                        ? "The results above cannot both be right. Which one is wrong is undecided."
                                        : "Each of the results above is allowed."));
    }

    private void diagnosis() {
        Diagnosis diagnosis = finding.diagnosis();
        heading("Diagnosis");
        paragraph("Verdict: " + diagnosis.verdict());
        if (diagnosis.evidence() == null && !diagnosis.wrong().isEmpty()) {
            paragraph(Diagnosis.UNWEIGHED);
        }
        if (!diagnosis.evidenceLines().isEmpty()) {
            paragraph("Evidence:");
            diagnosis
                    .evidenceLines()
                    .forEach(line -> out.append("- ").append(text(line)).append('\n'));
            out.append('\n');
        }
        if (!diagnosis.curedBy().isEmpty()) {
            paragraph("The result is right with any one of these optimizer switches:  "
                    + String.join(", ", diagnosis.curedBy()) + ".");
        } else if (diagnosis.isDecided() && !diagnosis.notRun().containsKey(Evidence.SWITCHES)) {
            paragraph("No single optimizer switch makes all of these results right.");
        }
        details("Column types", Evidence.COLUMNS, Diagnosis.Observation::columns);
        details("Warnings", Evidence.WARNINGS, Diagnosis.Observation::warnings);
        details("Plans", Evidence.PLANS, Diagnosis.Observation::plan);
        diagnosis.notRun().forEach((experiment, why) -> paragraph("Not run: " + experiment + ": " + why));
    }

    private void details(String title, String experiment, Function<Diagnosis.Observation, List<String>> lines) {
        String text = finding.diagnosis().variants().stream()
                .filter(variant -> !lines.apply(variant).isEmpty())
                .map(variant -> variant.name() + "\n"
                        + String.join("\n", lines.apply(variant)).indent(2))
                .collect(Collectors.joining());
        if (!text.isEmpty()) {
            paragraph(title + ":");
            code("", text);
        } else if (!finding.diagnosis().notRun().containsKey(experiment)) {
            paragraph(title + ": none.");
        }
    }

    /** A variant's name, row count and rows. */
    public static String rows(Diagnosis.Observation variant) {
        int hidden = variant.rowCount() - variant.rows().size();
        return variant.name() + ": " + variant.rowCount() + (variant.rowCount() == 1 ? " row" : " rows")
                + (variant.ordered() && variant.rowCount() > 1 ? ", in this order" : "")
                + variant.rows().stream().map(row -> "\n  " + row).collect(Collectors.joining())
                + (hidden > 0 ? "\n  and " + hidden + " more" : "");
    }

    private void heading(String title) {
        out.append("## ").append(title).append("\n\n");
    }

    private void paragraph(String content) {
        out.append(text(content)).append("\n\n");
    }

    private void code(String language, String content) {
        out.append(fenced(language, content)).append("\n\n");
    }

    static String fenced(String language, String content) {
        String fence = "```";
        while (content.contains(fence)) {
            fence += "`";
        }
        return fence + language + "\n" + content.stripTrailing() + "\n" + fence;
    }

    static String text(String content) {
        return MARKUP.matcher(content.replaceAll("\\v", " ")).replaceAll("\\\\$0");
    }
}
