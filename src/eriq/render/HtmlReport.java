package eriq.render;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.Mark;
import eriq.report.OracleComparison;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.report.Workload;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code report.html}: one file that needs nothing else. */
@Internal
public final class HtmlReport {
    private static final int DISCARDS_SHOWN = 8;
    /** Throughput is averaged over this many samples, which hides the pauses for single reductions. */
    private static final int SMOOTHING = 4;

    private HtmlReport() {}

    /** In pieces, since a long list of findings would fill the heap. */
    public static Stream<String> html(
            Summary summary, List<Ranked> ranked, Optional<OracleComparison> comparison, Optional<Workload> workload) {
        List<Finding> findings = ranked.stream().map(Ranked::finding).toList();
        String servers =
                summary.runs().stream().map(Summary.Run::server).distinct().collect(Collectors.joining(", "));
        boolean running = !summary.runs().isEmpty()
                && !summary.runs().get(summary.runs().size() - 1).finished();
        String head =
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
                        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">"
                        + "<title>ERIQ: " + summary.bugs() + " bugs</title><style>" + resource("report.css")
                        + "</style></head><body><main>"
                        + "<h1>ERIQ <span class=\"quiet\">" + Markup.text(servers) + "</span></h1><p>"
                        + String.format(
                                Locale.ROOT,
                                "<b>%,d</b> findings labelled bug and %,d explained, from %,d inconsistencies in %,d checks over %,.0f seconds.",
                                summary.bugs(),
                                summary.findings() - summary.bugs(),
                                summary.inconsistencies(),
                                summary.checks(),
                                summary.seconds())
                        + (summary.count("old") == 0
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        " %,d cases fail on the baseline too, and are only counted.",
                                        summary.count("old")))
                        + (summary.count("toolFaults") == 0
                                ? ""
                                : String.format(
                                        Locale.ROOT,
                                        " ERIQ itself failed on %,d cases; see the folder faults.",
                                        summary.count("toolFaults")))
                        + (running ? " The last run has not finished; reload for more." : "") + "</p>"
                        + workload.map(WorkloadHtml::of).orElse("") + filters(ranked);
        String foot = (ranked.isEmpty() ? "" : "</div>") + plots(summary) + counts(summary, findings)
                + comparison
                        .map(found -> "<h2>Oracles side by side</h2><div class=\"panels\">"
                                + found.tables().entrySet().stream()
                                        .map(table -> Markup.table(table.getKey(), table.getValue()))
                                        .collect(Collectors.joining())
                                + "</div>")
                        .orElse("")
                + "</main><script>" + resource("report.js") + "</script></body></html>\n";
        return Stream.concat(Stream.concat(Stream.of(head), ranked.stream().map(FindingRow::html)), Stream.of(foot));
    }

    private static String filters(List<Ranked> findings) {
        if (findings.isEmpty()) {
            return "<h2>Findings</h2><p>None.</p>";
        }
        Map<String, Set<String>> offered = new LinkedHashMap<>();
        findings.forEach(ranked -> FindingRow.facets(ranked)
                .forEach((name, values) ->
                        offered.computeIfAbsent(name, absent -> new TreeSet<>()).addAll(values)));
        // A later mark may replace a single entry.
        offered.computeIfAbsent("Status", absent -> new TreeSet<>()).addAll(Mark.STATUSES);
        return "<h2>Findings</h2><p class=\"actions\"><input type=\"search\" id=\"search\" aria-label=\"Search\" placeholder=\"Search titles, SQL and ids\">"
                + offered.entrySet().stream()
                        .filter(facet ->
                                facet.getValue().size() > 1 || FindingRow.ALWAYS_OFFERED.contains(facet.getKey()))
                        .map(facet -> filter(facet.getKey(), facet.getValue().stream()))
                        .collect(Collectors.joining())
                + "<label>Order <select id=\"order\"><option value=\"rank\">rank</option><option value=\"seen\">first seen</option><option value=\"count\">most seen</option></select></label>"
                + "<span id=\"status\" class=\"quiet\" role=\"status\"></span></p><div id=\"findings\">\n";
    }

    private static String filter(String name, Stream<String> values) {
        return "<label>" + name + " <select name=\"" + name.toLowerCase(Locale.ROOT)
                + "\"><option value=\"\">all</option>"
                + values.distinct()
                        .sorted()
                        .map(value -> "<option>" + Markup.text(value) + "</option>")
                        .collect(Collectors.joining())
                + "</select></label>";
    }

    private static String plots(Summary summary) {
        List<List<Summary.Sample>> timelines =
                summary.runs().stream().map(Summary.Run::timeline).toList();
        return "<h2>Over time" + (timelines.size() > 1 ? " <span class=\"quiet\">one line per run</span>" : "")
                + "</h2><div class=\"panels\">"
                + Plot.figure(
                        "Distinct findings",
                        timelines.stream()
                                .map(line -> line.stream()
                                        .map(sample -> new Plot.Point(sample.seconds(), (double) sample.findings()))
                                        .toList())
                                .toList())
                + Plot.figure(
                        "Checks per second",
                        timelines.stream().map(HtmlReport::throughput).toList()) + "</div>";
    }

    private static List<Plot.Point> throughput(List<Summary.Sample> timeline) {
        return IntStream.range(1, timeline.size())
                .mapToObj(i -> {
                    Summary.Sample from = timeline.get(Math.max(0, i - SMOOTHING));
                    Summary.Sample to = timeline.get(i);
                    return new Plot.Point(
                            to.seconds(),
                            (to.checks() - from.checks()) / Math.max(0.001, to.seconds() - from.seconds()));
                })
                .toList();
    }

    private static String counts(Summary summary, List<Finding> findings) {
        Map<String, Long> byFeature = findings.stream()
                .flatMap(finding -> finding.script().features().stream())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
        Function<String, String> withPattern = pattern -> String.valueOf(findings.stream()
                .filter(finding -> finding.pattern().equals(pattern))
                .count());
        // Crashes and cases left by an earlier run are findings, but not inconsistencies of this one.
        Map<String, Long> patterns = new TreeMap<>(summary.patterns());
        findings.forEach(finding -> patterns.putIfAbsent(finding.pattern(), 0L));
        return "<h2>Counts</h2><div class=\"panels\">"
                + ranked(
                        "Patterns",
                        List.of("Pattern", "Inconsistencies", "Findings"),
                        patterns,
                        Integer.MAX_VALUE,
                        withPattern)
                + ranked(
                        "Features of the reduced cases",
                        List.of("Feature", "Findings", ""),
                        byFeature,
                        Integer.MAX_VALUE,
                        name -> "")
                + ranked(
                        "Commonest reasons for discarding a case",
                        List.of("Code", "Cases", "Example"),
                        summary.discards(),
                        DISCARDS_SHOWN,
                        code -> summary.discardExamples().getOrDefault(code, ""))
                + "</div>";
    }

    private static String ranked(
            String caption,
            List<String> heading,
            Map<String, Long> counts,
            int limit,
            Function<String, String> remark) {
        Stream<List<String>> rows = counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(limit)
                .map(count -> List.of(
                        count.getKey(),
                        String.format(Locale.ROOT, "%,d", count.getValue()),
                        remark.apply(count.getKey())));
        return Markup.table(caption, Stream.concat(Stream.of(heading), rows).toList());
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
