package eriq.render;

import eriq.db.Provider;
import eriq.db.Tracker;
import eriq.db.Version;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.Frames;
import eriq.report.History;
import eriq.report.PublicReport;
import eriq.report.WrongStatement;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A finding for its vendor: one script, what it returns and should return, and where. It has none of the tool's own terms. */
final class TrackerReport {
    private static final List<Provider> PROVIDERS = Provider.all();

    private final Finding finding;
    private final Tracker tracker;
    private final TrackerText out;

    private TrackerReport(Finding finding) {
        this.finding = finding;
        // A server that only imitates the DBMS has another vendor.
        this.tracker = PROVIDERS.stream()
                .filter(provider -> provider.name().equals(finding.source().dbms())
                        && finding.source().server().startsWith(provider.title()))
                .map(Provider::tracker)
                .findFirst()
                .orElse(Tracker.MARKDOWN);
        this.out = new TrackerText(tracker);
    }

    static String of(Finding finding, List<PublicReport> reports) {
        return new TrackerReport(finding).write(reports);
    }

    private String write(List<PublicReport> reports) {
        fields();
        finding.explanations().forEach(why -> out.paragraph("Probably not a bug: " + why.reason() + "."));
        WrongStatement statement = finding.diagnosis().statement();
        if (statement != null) {
            wrongResult(statement);
        } else if (finding.kind().equals(Finding.WRONG_RESULT)) {
            contradiction();
        } else {
            failure();
        }
        releases();
        reports.forEach(report -> out.link("Possibly reported as " + report.words() + ":", report.link()));
        if (tracker == Tracker.FORM) {
            out.section("How to repeat");
            out.block("sql", SqlScripts.forVendor(finding));
        }
        return out.toString();
    }

    private void fields() {
        String affected = versions(this::shows);
        switch (tracker) {
            case POSTGRES_FORM -> {
                out.field(
                        "PostgreSQL version",
                        Version.in(finding.source().server()).toString());
                out.field(
                        "Operating system",
                        Objects.requireNonNullElse(finding.script().system(), "not known"));
                // The form takes 100 characters, which only a title of an earlier release exceeds.
                out.field(
                        "Short description",
                        finding.title()
                                .substring(0, Math.min(100, finding.title().length())));
            }
            case FORM -> {
                out.field("Synopsis", finding.title());
                out.field("Version", affected);
            }
            case JIRA -> {
                out.field("Summary", finding.title());
                out.field("Affects Version/s", affected);
            }
            case MARKDOWN -> {
                out.field("Title", finding.title());
                out.field(
                        "Version",
                        PROVIDERS.stream()
                                        .anyMatch(provider ->
                                                finding.source().server().startsWith(provider.title()))
                                ? affected
                                : finding.source().server());
            }
        }
        out.section(tracker == Tracker.POSTGRES_FORM ? "Details" : "Description");
    }

    /** MySQL's form has a field of its own for it. */
    private void script(String sentence) {
        out.paragraph(sentence.replace(
                "SCRIPT", tracker == Tracker.FORM ? "the script under \"How to repeat\"" : "this script"));
        if (tracker != Tracker.FORM) {
            out.block("sql", SqlScripts.forVendor(finding));
        }
    }

    private void wrongResult(WrongStatement statement) {
        script("The last statement of SCRIPT returns a wrong result.");
        boolean psql = tracker == Tracker.POSTGRES_FORM;
        out.paragraph("Actual result:");
        out.block("", ClientTable.of(statement.actual().printed(), psql));
        out.paragraph("Expected result:");
        out.block("", ClientTable.of(statement.right().printed(), psql));
        if (Stream.of(statement.actual(), statement.right())
                .flatMap(result -> result.rows().stream())
                .anyMatch(row -> row.matches("(.*[( ])0x\\p{XDigit}+[,)].*"))) {
            out.paragraph("Bytes that are not text are shown in hexadecimal.");
        }
        if (!statement.plan().isEmpty()) {
            out.paragraph("Plan:");
            out.block("", String.join("\n", statement.plan()));
        }
        if (!statement.curedBy().isEmpty()) {
            out.paragraph("The result is right with " + String.join(", or with ", statement.curedBy()) + ".");
        }
    }

    private void contradiction() {
        Diagnosis diagnosis = finding.diagnosis();
        script("The queries of SCRIPT mean the same, but return different results.");
        out.paragraph("The results, in that order:");
        out.block(
                "",
                SqlScripts.contradicting(finding).stream()
                        .map(shown -> MarkdownReport.rows(shown)
                                .substring(shown.name().length() + 2))
                        .collect(Collectors.joining("\n")));
        diagnosis
                .right()
                .ifPresentOrElse(
                        right -> {
                            out.paragraph("Expected from each:");
                            out.block(
                                    "",
                                    MarkdownReport.rows(right)
                                            .substring(right.name().length() + 2));
                        },
                        () -> out.paragraph(finding.isBug() ? "It is not known which is right." : "Each is allowed."));
    }

    private void failure() {
        boolean crash = finding.kind().equals(Finding.CRASH);
        List<String> trace = finding.stackTrace();
        String signal = trace.stream()
                .flatMap(line -> Pattern.compile("signal \\d+").matcher(line).results())
                .map(found -> " with " + found.group())
                .findFirst()
                .orElse("");
        script(crash ? "The server dies" + signal + " on SCRIPT." : "The server reports an internal error on SCRIPT.");
        out.paragraph(finding.diagnosis().reason().replace("this case", "the script"));
        finding.diagnosis().variants().stream()
                .filter(variant -> finding.diagnosis().wrong().contains(variant.name()))
                .forEach(variant -> {
                    out.paragraph("Its log names this statement:");
                    out.block("", SqlScripts.query(variant));
                });
        if (!trace.isEmpty()) {
            out.block("", trace.stream().map(Frames::demangled).collect(Collectors.joining("\n")));
        }
    }

    /** Whether the script has been seen to do there what the text says. Of several results, that is known only where they were measured. */
    private boolean shows(History.Entry release) {
        if (finding.diagnosis().statement() != null) {
            return WrongStatement.WRONG.equals(release.script());
        }
        return finding.kind().equals(Finding.WRONG_RESULT)
                ? release.version().equals(Version.in(finding.source().server()).toString())
                : release.pattern().equals(finding.pattern());
    }

    private boolean isSpared(History.Entry release) {
        return release.passes()
                && (finding.kind().equals(Finding.WRONG_RESULT)
                        ? WrongStatement.RIGHT.equals(release.script())
                        : release.result() != null);
    }

    private void releases() {
        out.paragraph("Affected: " + versions(this::shows) + ".");
        String spared = versions(this::isSpared);
        if (!spared.isEmpty()) {
            out.paragraph("Not affected: " + spared + ".");
        }
        String crashing = versions(release -> release.crashes() && !shows(release));
        if (!crashing.isEmpty()) {
            out.paragraph("An equivalent query crashes " + crashing + ".");
        }
        if (finding.releasesTried().size() == 1) {
            out.paragraph("No other release was tried.");
        }
    }

    private String versions(Predicate<History.Entry> wanted) {
        return finding.releasesTried().stream()
                .filter(wanted)
                .map(History.Entry::version)
                .collect(Collectors.joining(", "));
    }
}
