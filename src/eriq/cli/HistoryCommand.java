package eriq.cli;

import eriq.campaign.OneCase;
import eriq.db.Cache;
import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Json;
import eriq.report.OutputFolder;
import eriq.run.Console;
import eriq.run.Exhibit;
import eriq.run.HistoryRun;
import eriq.sql.Lists;
import eriq.store.Store;
import eriq.store.ToolFaults;
import eriq.text.CaseFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** {@code eriq history DBMS PATH...}: replays cases on every release, and stores what it learns in their findings. */
final class HistoryCommand {
    private final Invocation invocation;
    private final Options options;
    private final Console console;
    private final Map<Path, OutputFolder> folders = new LinkedHashMap<>();
    private Optional<Server> reading = Optional.empty();
    private boolean incomplete;

    private HistoryCommand(Invocation invocation) {
        this.invocation = invocation;
        this.options = invocation.options();
        this.console = invocation.console();
    }

    static int run(Invocation invocation, List<String> words) {
        Provider provider = Invocation.provider(words);
        HistoryCommand command = new HistoryCommand(invocation);
        try {
            return command.run(provider, Invocation.files("history", words.subList(1, words.size())));
        } finally {
            command.folders.values().forEach(OutputFolder::close);
        }
    }

    private int run(Provider provider, List<Path> files) {
        List<HistoryRun.Contender> contenders = contenders(invocation.servers(provider));
        List<Exhibit> cases;
        try {
            cases = read(files, provider, () -> {
                // A script is read on the user's server or else the newest release, which knows most of its SQL.
                reading = reading.or(() -> Optional.of(contenders
                        .get(
                                invocation.servers(provider).connects() || options.serverHome != null
                                        ? 0
                                        : contenders.size() - 1)
                        .start()
                        .get()));
                return reading.orElseThrow();
            });
        } finally {
            reading.ifPresent(Server::close);
        }
        if (cases.isEmpty()) {
            console.notice("There is no case to replay.");
            return incomplete ? Invocation.FAILED : Invocation.NOTHING_FOUND;
        }
        HistoryRun.Result result = new HistoryRun(
                        cases,
                        server -> invocation.target(server, false),
                        console,
                        invocation.interruption(),
                        Invocation.path(options.outputDir))
                .run(contenders, options.threads);
        result.failures().forEach(this::complain);
        if (invocation.interruption().isRequested()) {
            complain("interrupted; only the releases that had finished are given");
        }
        if (result.histories().get(0).releases().isEmpty()) {
            throw new ToolException("no release could be run");
        }
        if (options.json) {
            result.histories().forEach(history -> console.result(Json.line(history)));
        } else {
            console.result(HistoryMatrix.of(result));
        }
        folders.forEach((root, folder) -> store(folder, cases, result.histories()));
        return incomplete
                ? Invocation.FAILED
                : invocation.status(result.histories().stream().anyMatch(History::remains));
    }

    private void complain(String problem) {
        console.notice(Main.PREFIX + problem);
        incomplete = true;
    }

    private List<HistoryRun.Contender> contenders(ServerChoice servers) {
        if (options.serverVersion != null) {
            throw new ToolException("history starts several releases; name them with --versions, not --server-version");
        }
        String title = servers.provider().title();
        Map<String, HistoryRun.Contender> contenders = new LinkedHashMap<>();
        for (Release release : releases(servers)) {
            String number = release.version().toString();
            contenders.put(
                    number,
                    new HistoryRun.Contender(title + " " + number, () -> servers.start(release), server -> number));
        }
        if (!servers.connects() && options.serverHome == null) {
            return List.copyOf(contenders.values());
        }
        // The user's build may differ from the release whose number it has.
        Function<Server, String> version = server -> Version.in(server.version())
                + (servers.releases().known().stream()
                                .anyMatch(release -> release.version().equals(Version.in(server.version())))
                        ? "+own"
                        : "");
        return Lists.concat(
                List.of(new HistoryRun.Contender("your " + title, servers::tested, version)),
                List.copyOf(contenders.values()));
    }

    private List<Release> releases(ServerChoice servers) {
        if (options.versions != null) {
            return Stream.of(options.versions.split(",", -1))
                    .map(number -> servers.release("--versions", number))
                    .toList();
        }
        List<Release> known = servers.releases().known();
        List<Release> unavailable =
                known.stream().filter(release -> !release.isAvailable()).toList();
        if (!unavailable.isEmpty()) {
            console.notice(unavailable.size() + " of " + known.size() + " releases are left out: "
                    + unavailable.get(0).obstacle().orElseThrow());
        }
        List<Release> available = known.stream().filter(Release::isAvailable).toList();
        long missing = available.stream().filter(release -> !release.isCached()).count();
        if (missing > 0) {
            console.notice(missing + " of " + available.size() + " releases must be fetched into " + Cache.root()
                    + " first; --versions names fewer");
        }
        return available;
    }

    /** Locks the output folders first, so that no campaign replaces a case while it is replayed. */
    private List<Exhibit> read(List<Path> files, Provider provider, Supplier<Server> server) {
        files.forEach(file ->
                Exhibit.outputFolder(file).ifPresent(root -> folders.computeIfAbsent(root, OutputFolder::open)));
        // A damaged folder is better found now than when the results are to be stored.
        folders.keySet().forEach(root -> {
            OutputFolder.findings(root);
            OutputFolder.summary(root);
        });
        List<Exhibit> cases = new ArrayList<>();
        for (Path file : files) {
            try {
                List<Exhibit> own =
                        OneCase.attempt(() -> Exhibit.readAll(file, provider, server, console::notice), fault -> {
                            throw new ToolException(file + ": "
                                    + ToolFaults.keep(
                                            Invocation.path(options.outputDir),
                                            CaseFile.comment("While reading " + file.getFileName()),
                                            fault));
                        });
                if (own.get(0).finding().isEmpty() && Exhibit.outputFolder(file).isPresent()) {
                    console.notice(file + " has been edited or is from another DBMS, so its history is not stored");
                }
                cases.addAll(own);
            } catch (ToolException unreadable) {
                complain(String.valueOf(unreadable.getMessage()));
            }
        }
        return cases;
    }

    private void store(OutputFolder folder, List<Exhibit> cases, List<History> histories) {
        Store store = new Store(folder, new Ranking());
        int stored = 0;
        for (int i = 0; i < cases.size(); i++) {
            Optional<Finding> finding = cases.get(i).finding();
            if (finding.isPresent() && Exhibit.outputFolder(cases.get(i).path()).equals(Optional.of(folder.root()))) {
                store.addHistory(finding.get(), histories.get(i).releases());
                stored++;
            }
        }
        if (stored > 0) {
            store.split()
                    .forEach((id, parent) -> console.notice(
                            id + " was split from " + parent + ", since a later release fixed only one of them"));
            store.publish();
            console.notice(
                    "Stored the history of " + stored + (stored == 1 ? " case in " : " cases in ") + folder.root());
        }
    }
}
