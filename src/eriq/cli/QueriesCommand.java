package eriq.cli;

import eriq.campaign.Budget;
import eriq.campaign.Plan;
import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.db.ToolException;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.QueryVerdict;
import eriq.report.Workload;
import eriq.run.CampaignRun;
import eriq.run.Console;
import eriq.run.Remains;
import eriq.run.Tables;
import eriq.script.Dump;
import eriq.text.CaseFile;
import eriq.triage.Triage;
import eriq.triage.experiment.WitnessServers;
import eriq.workload.WorkloadRun;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** {@code eriq queries DBMS --data DUMP PATH...}: says of each query whether the server gets it wrong. */
final class QueriesCommand {
    private static final int MOST_PROBLEMS = 20;
    private static final int MOST_PLACES = 8;

    private final Invocation invocation;
    private final Console console;
    private final List<QueryVerdict> verdicts = new ArrayList<>();
    private final List<String> notLoaded = new ArrayList<>();

    private QueriesCommand(Invocation invocation) {
        this.invocation = invocation;
        this.console = invocation.console();
    }

    static int run(Invocation invocation, List<String> words) {
        Provider provider = Invocation.provider(words);
        if (invocation.options().data == null || words.size() < 2) {
            throw new ToolException("queries needs --data DUMP and a file or folder of queries");
        }
        Path data = Invocation.path(invocation.options().data);
        Dump.requireReadable(data);
        List<Path> files = Invocation.files("queries", words.subList(1, words.size())).stream()
                .filter(file -> !file.toAbsolutePath()
                        .normalize()
                        .equals(data.toAbsolutePath().normalize()))
                .toList();
        for (Path file : files) {
            if (!Files.isReadable(file)) {
                throw new ToolException("cannot read " + file);
            }
        }
        return new QueriesCommand(invocation).run(provider, data, files);
    }

    private int run(Provider provider, Path data, List<Path> files) {
        Options options = invocation.options();
        options.noFeedback = true;
        options.threads = 1;
        Plan plan = invocation.plan(invocation.oracles(List.of(CaseFile.DEFAULT_ORACLE)));
        List<Finding> known = invocation.known();
        WitnessChoice witnesses = invocation.witnesses(provider);
        try (OutputFolder folder = OutputFolder.open(Invocation.path(options.outputDir));
                Lineup lineup = invocation.servers(provider).lineup();
                Remains remains = new Remains(folder, lineup.all());
                WitnessServers asked = witnesses.forCommand(lineup.tested())) {
            lineup.endStatementsOn(invocation.interruption());
            Target target = invocation.target(lineup.tested(), true);
            Triage.Others others = new Triage.Others(invocation.baseline(lineup, target), asked);
            console.notice("Loading " + data + " into " + lineup.describe());
            Budget budget = new Budget(plan.time());
            // A wrong query is wrong even if it was on the other release too, so triage gets no baseline.
            CampaignRun.Result result = new CampaignRun(
                            target,
                            new Triage.Others(Optional.empty(), asked),
                            plan,
                            folder,
                            invocation.preferences(known, finding -> {}),
                            console)
                    .lending(invocation.interruption(), (triage, counters) -> {
                        try (WorkloadRun run = new WorkloadRun(
                                data,
                                target,
                                others,
                                triage,
                                counters,
                                () -> budget.isSpent()
                                        || invocation.interruption().isRequested())) {
                            test(run, files);
                        } finally {
                            new Workload(Finding.FORMAT, notLoaded, verdicts).addTo(folder);
                        }
                    });
            remains.report(console);
            if (verdicts.isEmpty()) {
                throw new ToolException("there is no query in " + (files.size() == 1 ? files.get(0) : "the files"));
            }
            Consumer<String> text = options.json ? console::notice : console::result;
            text.accept(closing(folder.root()));
            if (with(QueryVerdict.UNTESTED).size() == verdicts.size()) {
                throw new ToolException("no query could be tested");
            }
            return invocation.status(!with(QueryVerdict.WRONG).isEmpty(), result.summary());
        }
    }

    private void test(WorkloadRun run, List<Path> files) {
        notLoaded.addAll(Heartbeat.during(console, "loading", run::load));
        notLoaded.stream().limit(MOST_PROBLEMS).forEach(problem -> console.notice("Warning: " + problem));
        console.notice("Loaded " + run.tableCount() + (run.tableCount() == 1 ? " table" : " tables"));
        for (Path file : files) {
            Heartbeat.during(console, file.toString(), () -> {
                run.test(file, this::take, console::notice);
                return file;
            });
        }
    }

    private void take(QueryVerdict verdict) {
        verdicts.add(verdict);
        if (invocation.options().json) {
            console.result(Json.line(verdict));
            return;
        }
        console.result(verdict.place() + ": " + verdict.verdict() + ". " + verdict.reason()
                + (verdict.ran() == null || verdict.difference() != null
                        ? ""
                        : " It ran as: " + verdict.ran().replaceAll("\\s+", " ") + ";")
                + (verdict.findings().isEmpty()
                        ? ""
                        : " See the finding " + String.join(" and ", verdict.findings()) + "."));
        if (verdict.difference() != null) {
            console.result(String.join("\n", verdict.details()).indent(4).stripTrailing());
        }
    }

    private List<QueryVerdict> with(String verdict) {
        return verdicts.stream()
                .filter(query -> query.verdict().equals(verdict))
                .toList();
    }

    private String closing(Path folder) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("Verdict", "Queries", "Where")));
        for (String verdict : QueryVerdict.VERDICTS) {
            List<QueryVerdict> own = with(verdict);
            String places = own.stream()
                    .limit(MOST_PLACES)
                    .map(query -> Path.of(query.file()).getFileName() + ":" + query.line())
                    .collect(Collectors.joining(", "));
            rows.add(List.of(
                    verdict,
                    String.valueOf(own.size()),
                    verdict.equals(QueryVerdict.AGREES) ? "" : places + (own.size() > MOST_PLACES ? " and more" : "")));
        }
        return "\n" + Tables.table(rows) + "\n\n"
                + (notLoaded.isEmpty()
                        ? ""
                        : "The dump did not load unchanged: " + notLoaded.size()
                                + (notLoaded.size() == 1 ? " warning. " : " warnings. "))
                + "The report is " + folder.resolve("report.html");
    }
}
