package eriq.cli;

import eriq.catalogue.Catalogue;
import eriq.db.ToolException;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.report.Workload;
import eriq.run.Tables;
import eriq.store.FolderMerge;
import eriq.store.FolderRepair;
import eriq.store.Store;
import eriq.triage.group.Grouper;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** {@code eriq report --output-dir OUT DIR...}: merges campaign folders and writes the report. */
final class ReportCommand {
    private ReportCommand() {}

    static int run(Invocation invocation, List<String> words) {
        Path output = Invocation.path(invocation.options().outputDir);
        List<Path> sources = words.stream().map(Invocation::path).toList();
        for (Path source : sources.isEmpty() ? List.of(output) : sources) {
            if (!OutputFolder.isOne(source)) {
                throw new ToolException(source + " is not the output folder of a campaign");
            }
        }
        Grouper grouper = new Grouper();
        Map<String, List<Finding>> known = invocation.known().stream().collect(Collectors.groupingBy(grouper::subject));
        try (OutputFolder folder = OutputFolder.open(output)) {
            Consumer<String> warning = text -> invocation.console().notice("Warning: " + text);
            FolderRepair.of(folder, warning);
            Store store = new Store(folder, new Ranking());
            if (!sources.isEmpty()) {
                FolderMerge.into(store, sources, grouper, damage -> warning.accept(damage + "; it is skipped"));
            }
            sources.forEach(source -> OutputFolder.unlessDamaged(() -> Workload.in(source), warning)
                    .flatMap(found -> found)
                    .ifPresent(workload -> workload.addTo(folder)));
            List<Ranked> findings = rewrite(store, invocation.catalogue());
            Summary summary = OutputFolder.summary(output);
            invocation
                    .console()
                    .result(
                            invocation.options().json
                                    ? Json.line(summary)
                                    : findings.stream()
                                                    .map(ranked -> Tables.finding(ranked.finding()) + "\n")
                                                    .collect(Collectors.joining())
                                            + Tables.totals(summary, output)
                                            + Tables.top(findings));
            return invocation.status(findings.stream()
                    .anyMatch(ranked -> ranked.fails()
                            && known.getOrDefault(grouper.subject(ranked.finding()), List.of()).stream()
                                    .noneMatch(other -> grouper.areOne(other, ranked.finding()))));
        }
    }

    /** Links and ranks the folder's findings afresh. */
    static List<Ranked> rewrite(Store store, Catalogue catalogue) {
        store.linkBy(catalogue::reportsLike);
        return store.publish();
    }
}
