package eriq.cli;

import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.OracleComparison;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.CampaignRun;
import eriq.run.Console;
import eriq.run.PaperAnalyses;
import eriq.run.Remains;
import eriq.run.SqlancerRun;
import eriq.run.Tables;
import eriq.store.FolderMerge;
import eriq.store.Store;
import eriq.triage.Triage;
import eriq.triage.experiment.WitnessServers;
import eriq.triage.group.Grouper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** {@code eriq compare DBMS}: gives each oracle the same server, seed, threads and time. */
final class CompareCommand {
    private static final int DEFAULT_SECONDS = 60;

    private final Invocation invocation;
    private final Console console;
    private final List<OracleComparison.Row> rows = new ArrayList<>();
    private final List<Finding> found = new ArrayList<>();
    private Summary counted = Summary.EMPTY;

    private CompareCommand(Invocation invocation) {
        this.invocation = invocation;
        this.console = invocation.console();
    }

    static int run(Invocation invocation, List<String> words) {
        return new CompareCommand(invocation).run(Invocation.soleProvider(words));
    }

    private int run(Provider provider) {
        Options options = invocation.options();
        if (options.timeoutSeconds < 0 && (options.maxDatabases < 0 || options.sqlancerJar != null)) {
            options.timeoutSeconds = DEFAULT_SECONDS;
        }
        Plan plan = invocation.plan(
                invocation.oracles(Oracle.all().stream().map(Oracle::name).toList()));
        Optional<SqlancerRun> sqlancer =
                Optional.ofNullable(options.sqlancerJar).map(Invocation::path).map(SqlancerRun::new);
        if (sqlancer.isPresent() && provider.sqlancerOracles().isEmpty()) {
            throw new ToolException("--sqlancer-jar is for mysql, percona and mariadb");
        }
        if (sqlancer.isPresent() && options.against != null) {
            throw new ToolException(
                    "--against cannot filter what SQLancer finds, so it cannot be combined with --sqlancer-jar");
        }
        List<Finding> known = invocation.known();
        WitnessChoice witnesses = invocation.witnesses(provider);
        try (OutputFolder folder = OutputFolder.open(Invocation.path(options.outputDir))) {
            OracleComparison comparison;
            try (Lineup lineup = invocation.servers(provider).lineup();
                    Remains remains = new Remains(folder, lineup.all());
                    WitnessServers asked = witnesses.forCampaign(lineup.tested())) {
                Target target = invocation.target(lineup.tested(), true);
                Triage.Others others = new Triage.Others(invocation.baseline(lineup, target), asked);
                console.notice("Comparing on " + lineup.describe() + " with seed " + plan.seed());
                plan.oracles().forEach(oracle -> campaign(target, others, plan.with(oracle), folder, known));
                comparison = new PaperAnalyses(target, found).comparison(plan, rows);
                remains.report(console);
            }
            sqlancer.ifPresent(
                    jar -> provider.sqlancerOracles().forEach(oracle -> stock(jar, oracle, provider, plan, folder)));
            folder.write(OracleComparison.FILE, Json.pretty(comparison));
            ReportCommand.rewrite(new Store(folder, new Ranking()), invocation.catalogue());
            console.result(
                    options.json
                            ? Json.line(comparison)
                            : comparison.tables().entrySet().stream()
                                    .map(table -> table.getKey() + "\n"
                                            + Tables.table(table.getValue()).indent(2))
                                    .collect(Collectors.joining("\n"))
                                    .stripTrailing());
        }
        return invocation.status(found.stream().anyMatch(Finding::isBug), counted);
    }

    /** Each oracle starts in an empty folder, so that none profits from what another has learnt. */
    private void campaign(Target target, Triage.Others others, Plan plan, OutputFolder folder, List<Finding> known) {
        if (invocation.interruption().isRequested()) {
            return;
        }
        String oracle = plan.oracles().get(0).name();
        console.notice("Running " + oracle);
        // The last oracle may have ended while the server was restarting.
        target.server().recover(invocation.interruption()::isRequested);
        Path own =
                folder.root().resolve("compare").resolve(target.server().namespace() + oracle.toLowerCase(Locale.ROOT));
        CampaignRun.Result result;
        try (OutputFolder empty = OutputFolder.open(own)) {
            result = new CampaignRun(target, others, plan, empty, invocation.preferences(known, finding -> {}), console)
                    .run(invocation.interruption());
        }
        Store store = new Store(folder, new Ranking());
        FolderMerge.into(store, List.of(own), new Grouper(), OutputFolder::refuse);
        store.publish();
        found.addAll(result.added());
        List<Finding> bugs = result.added().stream().filter(Finding::isBug).toList();
        Summary summary = result.summary();
        counted = counted.plus(summary);
        rows.add(new OracleComparison.Row(
                oracle,
                target.title(),
                summary.seconds(),
                summary.checks(),
                Math.round(summary.checksPerSecond()),
                bugs.size(),
                bugs.stream().filter(bug -> bug.kind().equals(Finding.CRASH)).count(),
                bugs.stream().mapToDouble(Finding::firstSeenSeconds).min().orElse(-1)));
    }

    private void stock(SqlancerRun jar, String oracle, Provider provider, Plan plan, OutputFolder folder) {
        if (invocation.interruption().isRequested()) {
            return;
        }
        console.notice("Running SQLancer's " + oracle);
        try (Server own = invocation.servers(provider).own()) {
            rows.add(jar.run(
                    oracle,
                    own,
                    plan,
                    folder.root().resolve("compare").resolve(own.namespace() + "sqlancer"),
                    invocation.interruption()));
        }
    }
}
