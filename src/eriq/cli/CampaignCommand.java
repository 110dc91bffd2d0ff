package eriq.cli;

import eriq.campaign.Plan;
import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.db.ToolException;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.CampaignRun;
import eriq.run.Console;
import eriq.run.Host;
import eriq.run.Remains;
import eriq.run.Tables;
import eriq.script.Corpus;
import eriq.text.CaseFile;
import eriq.triage.Triage;
import eriq.triage.experiment.WitnessServers;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** {@code eriq DBMS}: runs a campaign. */
final class CampaignCommand {
    private CampaignCommand() {}

    static int run(Invocation invocation, List<String> words, Optional<Host> host) {
        Options options = invocation.options();
        Console console = invocation.console();
        Provider provider = Invocation.soleProvider(words);
        Plan wanted = invocation.plan(invocation.oracles(List.of(CaseFile.DEFAULT_ORACLE)));
        List<Finding> known = invocation.known();
        Optional<Corpus> corpus = invocation.corpus(provider, wanted);
        WitnessChoice witnesses = invocation.witnesses(provider);
        try (OutputFolder folder = OutputFolder.open(Invocation.path(options.outputDir));
                Lineup lineup = invocation.servers(provider).lineup();
                Remains remains = new Remains(folder, lineup.all());
                WitnessServers others = witnesses.forCampaign(lineup.tested())) {
            Plan plan = resumed(wanted, options.seed == -1, provider, OutputFolder.summary(folder.root()));
            Target target = invocation.target(lineup.tested(), true);
            Consumer<String> text = options.json ? console::notice : console::result;
            text.accept("Testing " + lineup.describe()
                    + corpus.map(files -> " on " + files.size() + (files.size() == 1 ? " file" : " files"))
                            .orElse("") + " with seed " + plan.seed()
                    + (plan.firstDatabase() > 0 ? ", going on from database " + plan.firstDatabase() : "")
                    + (host.isEmpty() && plan.time().isEmpty() && plan.maxDatabases() < 0
                            ? "; Ctrl-C ends the run"
                            : ""));
            Consumer<Finding> announce = finding -> {
                text.accept(Tables.finding(finding));
                host.ifPresent(present -> present.found(finding));
            };
            CampaignRun run = new CampaignRun(
                    target,
                    new Triage.Others(invocation.baseline(lineup, target), others),
                    plan,
                    folder,
                    invocation.preferences(known, announce),
                    console);
            CampaignRun.Result result = host.isPresent()
                    ? run.runIn(host.get(), invocation.interruption())
                    : run.run(corpus, invocation.interruption());
            console.result(
                    options.json
                            ? Json.line(result.summary())
                            : "\n" + Tables.closing(result.summary(), folder.root()) + Tables.top(run.ranked()));
            remains.report(console);
            if (result.summary().checks() == 0 && result.summary().discarded() >= 100) {
                throw new ToolException("every case failed, for example with: "
                        + result.summary().discardExamples().values().iterator().next());
            }
            return invocation.status(result.summary().bugs() > 0, result.summary());
        }
    }

    /** If the folder's last run died, this one takes up its seed where it stopped, unless it was given another. */
    private static Plan resumed(Plan plan, boolean anySeed, Provider provider, Summary earlier) {
        return earlier.runs().stream()
                .reduce((first, last) -> last)
                .filter(last -> !last.finished()
                        && last.dbms().equals(provider.name())
                        && last.shard().equals(plan.shard().toString())
                        && (anySeed || last.seed() == plan.seed()))
                .map(last -> plan.resuming(last.seed(), last.nextDatabase()))
                .orElse(plan);
    }
}
