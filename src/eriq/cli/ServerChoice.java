package eriq.cli;

import eriq.db.DriverChoice;
import eriq.db.Endpoint;
import eriq.db.Installation;
import eriq.db.Provider;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.run.Console;
import eriq.run.Interruption;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Starts, or connects to, the servers that the options name. */
record ServerChoice(Provider provider, Options options, Console console, Interruption interruption) {
    private static final Pattern URL = Pattern.compile("(?i)^jdbc:|://");
    private static final Pattern USER_IN_URL = Pattern.compile("(?i)\\buser=|@");
    private static final Pattern PASSWORD_IN_URL = Pattern.compile("(?i)password\\d?=|pwd=|:[^/]+@");

    /** With the provider for the engine that {@code --driver} and {@code --url} name, if they name one. */
    ServerChoice withDriver() {
        if (options.driver == null && options.dialect == null) {
            return this;
        }
        Endpoint login = new Endpoint("", 0, orEmpty(options.username), password(), orEmpty(options.url));
        DriverChoice choice = new DriverChoice(
                orEmpty(options.driver),
                login,
                Optional.ofNullable(options.dialect).map(Invocation::path),
                options.databasePrefix,
                this::progress);
        return new ServerChoice(provider.withDriver(choice), options, console, interruption);
    }

    /** What is wrong with {@code --against} is found before a server is started. */
    Lineup lineup() {
        Optional<Supplier<Server>> baseline =
                Optional.ofNullable(options.against).map(this::baseline);
        Server tested = tested();
        try {
            return new Lineup(tested, baseline.map(Supplier::get).map(other -> distinct(tested, other)));
        } catch (RuntimeException failure) {
            tested.close();
            throw failure;
        }
    }

    /** Against itself, a server has no new fault, which would pass for good news. */
    private Server distinct(Server tested, Server baseline) {
        if (tested.isSameAs(baseline)) {
            baseline.close();
            throw new ToolException("--against names the server under test itself, so nothing could be new");
        }
        if (!connects()
                && options.serverHome == null
                && Version.parse(orEmpty(options.against)).isPresent()
                && tested.version().equals(baseline.version())) {
            console.notice(
                    "Warning: --against names the release under test, so nothing can be new. --server-home or --server-version names what to test");
        }
        return baseline;
    }

    boolean connects() {
        // The URL of an in-process engine says what to start.
        return !(options.driver != null && provider.isLibrary())
                && Stream.of(options.host, options.port, options.username, options.password, options.url)
                        .anyMatch(Objects::nonNull);
    }

    /** The user's server if any connection option is given, otherwise one that this run starts. */
    Server tested() {
        if (!connects()) {
            if (options.serverLog != null) {
                throw new ToolException(
                        "--server-log is for a running server; the log of one that the tool starts is read anyway");
            }
            return own();
        }
        requireServer("leave out the connection options");
        boolean startsBaseline =
                options.against != null && !URL.matcher(options.against).find();
        if (options.serverHome != null || (!options.serverOptions.isEmpty() && !startsBaseline)) {
            throw new ToolException(
                    "--server-home and --server-option are for a server that the tool starts, not with connection options");
        }
        if (options.serverVersion != null) {
            throw new ToolException(
                    "--server-version starts a server, so it cannot be combined with connection options");
        }
        Endpoint endpoint = new Endpoint(
                orEmpty(options.host),
                Objects.requireNonNullElse(options.port, 0),
                orEmpty(options.username),
                password(),
                orEmpty(options.url));
        return Server.connect(
                        provider,
                        endpoint,
                        options.databasePrefix,
                        Optional.ofNullable(options.serverLog).map(Invocation::path))
                .reportingTo(console::notice);
    }

    /** A server that this run starts and supervises. */
    Server own() {
        if (options.serverHome != null && options.serverVersion != null) {
            throw new ToolException("--server-home and --server-version each name a server; give one of them");
        }
        if (options.serverHome != null) {
            return start(installedAt(options.serverHome));
        }
        if (options.serverVersion != null) {
            return start(release("--server-version", options.serverVersion));
        }
        return provider.releases()
                .map(releases -> start(releases.standard(console::notice)))
                .orElseGet(() -> start(provider.embedded(this::progress, options.serverOptions)));
    }

    private Supplier<Server> baseline(String named) {
        if (URL.matcher(named).find()) {
            requireServer("give --against a release");
            Endpoint endpoint = new Endpoint(
                    "",
                    0,
                    USER_IN_URL.matcher(named).find() ? "" : orEmpty(options.username),
                    PASSWORD_IN_URL.matcher(named).find() ? "" : password(),
                    named);
            return () ->
                    Server.connect(provider, endpoint, options.databasePrefix).reportingTo(console::notice);
        }
        if (Version.parse(named).isPresent()) {
            Release release = release("--against", named);
            return () -> start(release);
        }
        if (named.isEmpty() || !Files.isDirectory(Invocation.path(named))) {
            // A mistyped URL may hold a password.
            throw new ToolException("--against needs a release, an installation's folder or a JDBC URL"
                    + (named.matches("[\\w./~ -]*") ? ", not '" + named + "'" : ""));
        }
        if (options.serverHome != null && isSameFolder(Invocation.path(options.serverHome), Invocation.path(named))) {
            throw new ToolException("--against names the installation under test itself, so nothing could be new");
        }
        Installation installation = installedAt(named);
        return () -> start(installation);
    }

    private static boolean isSameFolder(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException missing) {
            return false;
        }
    }

    Releases releases() {
        return provider.releases()
                .orElseThrow(() -> new ToolException("no registry has releases of " + provider.title()
                        + " that the tool can start; there are some of "
                        + Provider.all().stream()
                                .filter(other -> other.releases().isPresent())
                                .map(Provider::name)
                                .collect(Collectors.joining(", "))));
    }

    Release release(String option, String number) {
        Release release = releases()
                .named(Version.parse(number)
                        .orElseThrow(() -> new ToolException(
                                option + " needs a release's number, such as 8.4.2, not '" + number + "'")));
        if (!release.isAvailable()) {
            throw new ToolException("cannot start " + provider.title() + " " + release.version() + ": "
                    + release.obstacle().orElseThrow());
        }
        return release;
    }

    Server start(Release release) {
        return start(release.install(this::progress, options.serverOptions));
    }

    private Server start(Installation installation) {
        return Server.start(provider, installation, options.databasePrefix).reportingTo(console::notice);
    }

    private Installation installedAt(String home) {
        return provider.installedAt(Invocation.path(home).toAbsolutePath(), options.serverOptions);
    }

    private void progress(String line) {
        if (interruption.isRequested()) {
            throw new ToolException("interrupted; the next run fetches the server again");
        }
        console.status(line);
    }

    private void requireServer(String advice) {
        if (provider.isLibrary()) {
            throw new ToolException(provider.title() + " is a library with no server to connect to; " + advice);
        }
    }

    private String password() {
        return options.password == null
                ? CommandLine.requireReadable(orEmpty(System.getenv("ERIQ_PASSWORD")), "ERIQ_PASSWORD")
                : options.password;
    }

    private static String orEmpty(@Nullable String text) {
        return text == null ? "" : text;
    }
}
