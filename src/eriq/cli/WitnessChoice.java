package eriq.cli;

import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.run.Console;
import eriq.run.Interruption;
import eriq.triage.experiment.WitnessServers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What {@code --witnesses} means. A list is checked at once, although its servers start only when they are needed. */
final class WitnessChoice {
    private static final String AUTO = "auto";
    private static final String NONE = "none";
    private static final int MOST_TRIED = 3;

    /** A campaign has other work to do than to wait for a slow download. */
    private static final Duration CAMPAIGN_PATIENCE = Duration.ofSeconds(30);

    private static final Duration COMMAND_PATIENCE = Duration.ofMinutes(10);

    private final Provider tested;
    private final Console console;
    private final Interruption interruption;
    private final boolean auto;
    private final boolean none;
    private final List<WitnessServers.Summons> named = new ArrayList<>();

    WitnessChoice(Provider tested, String list, Console console, Interruption interruption) {
        this.tested = tested;
        this.console = console;
        this.interruption = interruption;
        List<String> items = Stream.of(list.split(",", -1))
                .map(item -> item.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        this.auto = items.contains(AUTO);
        this.none = items.equals(List.of(NONE));
        if (!none) {
            items.stream().filter(item -> !item.equals(AUTO)).forEach(item -> named.add(summons(item)));
        }
    }

    private WitnessServers.Summons summons(String item) {
        String[] parts = item.split(":", 2);
        Provider provider = Provider.named(parts[0])
                .filter(found -> found.releases().isPresent())
                .orElseThrow(() ->
                        new ToolException("--witnesses needs auto, none, or a list such as mariadb,mysql:8.0.19; '"
                                + parts[0] + "' is no DBMS that the tool can start"));
        Releases releases = provider.releases().orElseThrow();
        return summons(
                provider,
                parts.length == 1
                        ? releases.standard(notice -> {})
                        : releases.named(Version.parse(parts[1])
                                .orElseThrow(() -> new ToolException(
                                        "--witnesses needs a release's number after " + parts[0] + ":"))));
    }

    private WitnessServers.Summons summons(Provider provider, Release release) {
        return new WitnessServers.Summons(
                provider,
                release.version(),
                checkpoint -> Server.start(
                        provider,
                        release.install(
                                line -> {
                                    checkpoint.run();
                                    console.status(line);
                                },
                                List.of()),
                        "eriq"));
    }

    /** The sibling, and the oldest and the newest release of the DBMS itself unless the server is as old or as new. */
    private List<WitnessServers.Summons> wanted(Server server) {
        List<WitnessServers.Summons> wanted = new ArrayList<>(named);
        if (auto && server.provider().probed().isEmpty()) {
            tested.sibling().map(this::summons).ifPresent(wanted::add);
            Version own = Version.in(server.version());
            List<Release> releases = tested.releases().stream()
                    .flatMap(all -> all.known().stream())
                    .filter(release -> release.listed() && release.isAvailable())
                    .toList();
            firstToStart(releases.stream().filter(release -> release.version().compareTo(own) < 0))
                    .ifPresent(wanted::add);
            firstToStart(releases.stream()
                            .filter(release -> release.version().compareTo(own) > 0)
                            .sorted(Comparator.comparing(Release::version).reversed()))
                    .ifPresent(wanted::add);
        }
        Set<String> seen = new HashSet<>();
        return wanted.stream()
                .filter(summons -> seen.add(summons.provider().name() + summons.version()))
                .toList();
    }

    /** A release may need a system library that the next one does not. */
    private Optional<WitnessServers.Summons> firstToStart(Stream<Release> releases) {
        List<Release> tried = releases.limit(MOST_TRIED).toList();
        Optional<WitnessServers.Summons> chain = Optional.empty();
        for (int i = tried.size() - 1; i >= 0; i--) {
            chain = Optional.of(new WitnessServers.Summons(
                    tested,
                    tried.get(i).version(),
                    summons(tested, tried.get(i)).starter(),
                    chain));
        }
        return chain;
    }

    /** For a running server: the release whose number has most in common with its own, and of those the next older one. */
    private Optional<WitnessServers.Summons> twin(Server server) {
        Version own = Version.in(server.version());
        ToLongFunction<Release> sharedParts =
                release -> IntStream.rangeClosed(1, own.parts().size())
                        .filter(count -> release.version().belongsTo(own.first(count)))
                        .count();
        Comparator<Release> nearness = Comparator.comparingLong(sharedParts)
                .thenComparing(release -> release.version().compareTo(own) <= 0)
                .thenComparing((one, other) -> one.version().compareTo(other.version())
                        * (one.version().compareTo(own) <= 0 ? 1 : -1));
        return tested.releases().stream()
                .filter(any -> !none
                        && !server.isSupervised()
                        && server.provider().probed().isEmpty())
                .flatMap(all -> all.known().stream())
                .filter(Release::isAvailable)
                .max(nearness)
                .map(release -> summons(tested, release));
    }

    WitnessServers forCampaign(Server server) {
        return new WitnessServers(
                wanted(server), twin(server), console::notice, CAMPAIGN_PATIENCE, interruption::isRequested);
    }

    WitnessServers forCommand(Server server) {
        return new WitnessServers(
                wanted(server), twin(server), console::notice, COMMAND_PATIENCE, interruption::isRequested);
    }
}
