package eriq.cli;

import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.db.ToolException;
import eriq.render.MarkdownReport;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.report.Json;
import eriq.run.CaseChecker;
import eriq.run.Console;
import eriq.run.Remains;
import eriq.triage.Triage;
import eriq.triage.experiment.WitnessServers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code eriq check DBMS PATH...}: runs case files or a campaign's findings. */
final class CheckCommand {
    private CheckCommand() {}

    static int run(Invocation invocation, List<String> words) {
        Console console = invocation.console();
        Provider provider = Invocation.provider(words);
        List<Path> files = Invocation.files("check", words.subList(1, words.size()));
        List<CaseChecker.Report> reports = new ArrayList<>();
        WitnessChoice witnesses = invocation.witnesses(provider);
        try (Lineup lineup = invocation.servers(provider).lineup();
                WitnessServers others = witnesses.forCommand(lineup.tested())) {
            lineup.endStatementsOn(invocation.interruption());
            Target target = invocation.target(lineup.tested(), false);
            console.notice("Checking on " + lineup.describe());
            CaseChecker checker = new CaseChecker(
                    target,
                    new Triage.Others(invocation.baseline(lineup, target), others),
                    console::notice,
                    Invocation.path(invocation.options().outputDir));
            for (List<Path> together : CaseChecker.byFinding(files)) {
                if (invocation.interruption().isRequested()) {
                    throw new ToolException("interrupted before " + together.get(0));
                }
                Heartbeat.during(console, together.get(0).toString(), () -> {
                    checker.check(together, report -> {
                        reports.add(report);
                        if (report.problem() != null) {
                            console.notice(Main.PREFIX + report.problem());
                        }
                        console.result(invocation.options().json ? Json.line(report) : describe(report));
                    });
                    return reports;
                });
            }
            lineup.all().forEach(server -> Remains.report(server, console));
        }
        if (!invocation.options().json) {
            console.result(totals(reports));
        }
        return reports.stream().anyMatch(report -> report.problem() != null)
                ? Invocation.FAILED
                : invocation.status(reports.stream().anyMatch(report -> report.isInconsistent() && !report.isOld()));
    }

    private static String describe(CaseChecker.Report report) {
        List<String> lines = new ArrayList<>();
        Diagnosis diagnosis = report.diagnosis();
        Explanation explanation = report.explanation();
        Against against = report.against();
        if (against != null) {
            if (against.fails()) {
                return report.place() + ": old; " + against.brief() + "\n";
            }
            lines.add(against.sentence());
        }
        if (report.error() != null) {
            lines.add(report.error());
        }
        if (diagnosis != null) {
            diagnosis.variants().forEach(variant -> lines.add(MarkdownReport.rows(variant)));
            diagnosis
                    .right()
                    .filter(any -> diagnosis.isEveryVariantWrong())
                    .ifPresent(right -> lines.add(MarkdownReport.rows(right)));
        }
        if (explanation != null) {
            lines.add(explanation.name() + ": " + explanation.reason() + ". " + explanation.evidence());
        } else if (diagnosis != null && report.isInconsistent()) {
            lines.add("Verdict: " + diagnosis.verdict());
            diagnosis.evidenceLines().forEach(line -> lines.add("  " + line));
            if (!diagnosis.curedBy().isEmpty()) {
                lines.add("Cured by: " + String.join(", ", diagnosis.curedBy()));
            }
            diagnosis.variants().stream()
                    .filter(variant -> !variant.columns().isEmpty())
                    .forEach(
                            variant -> lines.add(variant.name() + " columns: " + String.join(", ", variant.columns())));
            diagnosis
                    .variants()
                    .forEach(variant ->
                            variant.warnings().forEach(warning -> lines.add(variant.name() + ": " + warning)));
            diagnosis.notRun().forEach((experiment, why) -> lines.add("Not run: " + experiment + ": " + why));
        }
        String notes = Stream.of(report.label(), report.status())
                .filter(Objects::nonNull)
                .collect(Collectors.joining(", "));
        return report.place() + ": " + report.pattern() + (notes.isEmpty() ? "" : " (" + notes + ")") + "\n"
                + String.join("\n", lines).indent(2);
    }

    private static String totals(List<CaseChecker.Report> reports) {
        Map<String, Long> counts = reports.stream()
                .collect(Collectors.groupingBy(
                        report -> report.isOld()
                                ? "old"
                                : Objects.requireNonNullElse(
                                        report.status(), Objects.requireNonNullElse(report.label(), report.pattern())),
                        TreeMap::new,
                        Collectors.counting()));
        return reports.size()
                + (reports.size() == 1 ? " case" : " cases")
                + counts.entrySet().stream()
                        .map(count -> ", " + count.getKey() + ": " + count.getValue())
                        .collect(Collectors.joining());
    }
}
