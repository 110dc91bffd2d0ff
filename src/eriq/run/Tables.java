package eriq.run;

import com.google.errorprone.annotations.FormatMethod;
import eriq.report.Against;
import eriq.report.Finding;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.store.ToolFaults;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Counts and findings as text for a terminal. */
public final class Tables {
    private static final int DISCARDS_SHOWN = 4;
    private static final int TOP = 5;

    private Tables() {}

    static String progress(Summary summary) {
        return format(
                "%.0f s: %,d checks (%,.0f/s), %.1f%% discarded, findings: %d",
                summary.seconds(),
                summary.checks(),
                summary.checksPerSecond(),
                100 * summary.discardedShare(),
                summary.findings());
    }

    public static String finding(Finding finding) {
        Against against = finding.against();
        return format("%-9s %s  %s  %s", finding.label(), finding.id(), finding.pattern(), finding.title())
                + (against == null ? "" : "  [" + against.brief() + "]");
    }

    /** The bugs to read first, as the end of a summary. Empty if there is none. */
    public static String top(List<Ranked> findings) {
        String top = findings.stream()
                .filter(Ranked::fails)
                .limit(TOP)
                .map(ranked -> format(
                                "%n%d. %s  %s%n   %s",
                                ranked.rank(),
                                ranked.finding().id(),
                                ranked.finding().title(),
                                ranked.reason())
                        + (ranked.reports().isEmpty() ? "" : " It is " + ranked.possiblyReported() + "."))
                .collect(Collectors.joining());
        return top.isEmpty() ? "" : "\n\nRead first" + top;
    }

    public static String closing(Summary summary, Path folder) {
        return closing(summary, folder, "New findings");
    }

    /** The same for all that a folder holds. */
    public static String totals(Summary summary, Path folder) {
        return closing(summary, folder, "Findings");
    }

    private static String closing(Summary summary, Path folder, String findings) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "Checks",
                format(
                        "%,d in %.1f s (%,.0f per second), %.1f%% of them without rows",
                        summary.checks(), summary.seconds(), summary.checksPerSecond(), 100 * summary.emptyShare())));
        rows.add(List.of(
                "Discarded",
                format(
                        "%,d (%.1f%%)%s",
                        summary.discarded(),
                        100 * summary.discardedShare(),
                        commonest("error code", summary.discards(), DISCARDS_SHOWN))));
        rows.add(List.of(
                "Inconsistencies",
                format(
                        "%,d%s",
                        summary.inconsistencies(),
                        commonest(
                                "which variants agree",
                                summary.patterns(),
                                summary.patterns().size()))));
        rows.add(List.of(
                findings,
                format(
                        "%d: %d labelled bug, %d explained as legitimate",
                        summary.findings(), summary.bugs(), summary.findings() - summary.bugs())));
        rows.addAll(lesserCounts(summary));
        rows.add(List.of("Output", folder.toString()));
        return table(rows);
    }

    /** Those that are not zero. */
    private static List<List<String>> lesserCounts(Summary summary) {
        List<List<String>> rows = new ArrayList<>();
        if (summary.counts().containsKey("corpusQueries")) {
            rows.add(List.of(
                    "Corpus",
                    format(
                            "queries that run: %,d; used as I: %,d (for errors only: %,d); not deterministic: %,d; failing: %,d",
                            summary.count("corpusQueries"),
                            summary.count("corpusUsed"),
                            summary.count("corpusOrderBound"),
                            summary.count("corpusVolatile"),
                            summary.count("corpusFailing"))));
        }
        new TreeMap<>(Map.of(
                        "known",
                        "Already known",
                        "flaky",
                        "Did not fail again",
                        "old",
                        "Fail on the baseline too",
                        "pending",
                        "Left for the next run",
                        "restarts",
                        "Server restarts",
                        "twinRestarts",
                        "Second server's restarts",
                        "internalErrors",
                        "Internal errors",
                        "syntaxErrors",
                        "Syntax errors",
                        "untriaged",
                        "Not reduced or judged"))
                .forEach((count, title) -> {
                    if (summary.count(count) > 0) {
                        rows.add(List.of(title, format("%,d", summary.count(count))));
                    }
                });
        if (summary.count("refusedConstructs") > 0) {
            rows.add(List.of(
                    "No longer sent",
                    format(
                            "%,d of ERIQ's constructs, which the engine refuses; see notGenerated in summary.json",
                            summary.count("refusedConstructs"))));
        }
        if (summary.count("corpusSkipped") > 0) {
            rows.add(List.of(
                    "Skipped",
                    format(
                            "%,d statements of the corpus; %s says which and why",
                            summary.count("corpusSkipped"), CampaignRun.SKIPPED)));
        }
        if (summary.count("toolFaults") > 0) {
            rows.add(List.of(
                    "ERIQ's own faults",
                    format("%,d cases were lost to them; see %s/", summary.count("toolFaults"), ToolFaults.FOLDER)));
        }
        return rows;
    }

    private static String commonest(String key, Map<String, Long> counts, int limit) {
        return counts.isEmpty()
                ? ""
                : counts.entrySet().stream()
                        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                        .limit(limit)
                        .map(entry -> format("%s: %,d", entry.getKey(), entry.getValue()))
                        .collect(Collectors.joining(", ", "; by " + key + ", ", ""));
    }

    /** The rows with their columns aligned. */
    public static String table(List<List<String>> rows) {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        rows.forEach(row -> IntStream.range(0, row.size())
                .forEach(i -> widths[i] = Math.max(widths[i], row.get(i).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(i ->
                                row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }

    @FormatMethod
    public static String format(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }
}
