package eriq.cli;

import eriq.db.ConnectionLostException;
import eriq.db.Provider;
import eriq.db.ToolException;
import eriq.run.Console;
import eriq.run.Host;
import eriq.run.Interruption;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The entry point of {@code eriq.jar}. */
public final class Main {
    static final String PREFIX = "eriq: ";
    static final List<String> COMMANDS =
            List.of("triage", "versions", "history", "check", "compare", "report", "mark", "catalogue", "queries");

    /** After a signal, how long the run may take to save its results and clean up. */
    private static final long SHUTDOWN_SECONDS = 20;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(inThisProcess(List.of(arguments), Optional.empty()));
    }

    /** Runs the campaign of a command line on the host's threads. Call {@link System#exit} with the result. */
    public static int runHosted(List<String> arguments, Host host) {
        return inThisProcess(arguments, Optional.of(host));
    }

    private static int inThisProcess(List<String> arguments, Optional<Host> host) {
        Interruption interruption = new Interruption();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        // Ctrl-C is the usual way to end a campaign, so the status says what was found, not that there was a signal.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            interruption.request();
            int reached = status.completeOnTimeout(Invocation.FAILED, SHUTDOWN_SECONDS, TimeUnit.SECONDS)
                    .join();
            // A host has hooks and statuses of its own.
            if (host.isEmpty()) {
                Runtime.getRuntime().halt(reached);
            }
        }));
        Console console = new Console(
                new PrintStream(System.out, true, StandardCharsets.UTF_8),
                new PrintStream(System.err, true, StandardCharsets.UTF_8),
                isTerminal());
        try {
            int own = run(arguments, console, interruption, host);
            status.complete(host.map(present -> present.status(own != Invocation.NOTHING_FOUND))
                    .orElse(own));
        } finally {
            status.complete(Invocation.FAILED);
        }
        return status.join();
    }

    /** On Java 17 there is a console exactly if there is a terminal. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        return System.console() != null;
    }

    /** Runs a command line and returns its exit status. */
    public static int run(List<String> arguments, Console console, Interruption interruption) {
        return run(arguments, console, interruption, Optional.empty());
    }

    private static int run(List<String> arguments, Console console, Interruption interruption, Optional<Host> host) {
        try {
            Options options = CommandLine.parse(arguments, console::notice);
            if (options.help || options.version) {
                console.result(
                        options.help
                                ? help()
                                : "ERIQ "
                                        + Objects.requireNonNullElse(
                                                Main.class.getPackage().getImplementationVersion(),
                                                "(not built as a jar)"));
                return Invocation.NOTHING_FOUND;
            }
            // Java would take a folder that it cannot spell for another one, and create that.
            Stream.of("user.dir", "java.io.tmpdir").map(System::getProperty).forEach(Invocation::path);
            return dispatch(new Invocation(options, console, interruption), options.words, host);
        } catch (ToolException e) {
            console.notice(PREFIX + e.getMessage());
        } catch (ConnectionLostException e) {
            console.notice(PREFIX + "the connection to the server was lost: " + e.getMessage());
        } catch (InvalidPathException e) {
            console.notice(PREFIX + new ToolException(e).getMessage());
        } catch (UncheckedIOException e) {
            console.notice(PREFIX + ToolException.describe(Objects.requireNonNull(e.getCause())));
        } catch (OutOfMemoryError full) {
            console.notice(PREFIX + "the Java heap is full; -Xmx sets its size");
        }
        return Invocation.FAILED;
    }

    private static int dispatch(Invocation invocation, List<String> words, Optional<Host> host) {
        String command = words.isEmpty() ? "" : words.get(0).toLowerCase(Locale.ROOT);
        // A filter that is ignored in silence would make the output say something else than the user thinks.
        if (invocation.options().against != null
                && List.of("history", "report", "versions", "mark", "catalogue").contains(command)) {
            throw new ToolException(
                    "--against is for a campaign, check, triage, queries and compare, not for " + command);
        }
        if (invocation.options().versions != null && !command.equals("history")) {
            throw new ToolException("--versions is for history; --server-version starts one release");
        }
        if (!invocation.options().corpus.isEmpty() && COMMANDS.contains(command)) {
            throw new ToolException("--corpus is for a campaign, not for " + command);
        }
        if ((invocation.options().link != null || invocation.options().note != null) && !command.equals("mark")) {
            throw new ToolException("--link and --note are for mark");
        }
        if (invocation.options().data != null && !command.equals("queries")) {
            throw new ToolException("--data is for queries; --corpus gives a campaign its SQL");
        }
        return switch (command) {
            case "queries" -> QueriesCommand.run(invocation, words.subList(1, words.size()));
            case "triage" -> TriageCommand.run(invocation, words.subList(1, words.size()));
            case "versions" -> VersionsCommand.run(invocation, words.subList(1, words.size()));
            case "history" -> HistoryCommand.run(invocation, words.subList(1, words.size()));
            case "check" -> CheckCommand.run(invocation, words.subList(1, words.size()));
            case "compare" -> CompareCommand.run(invocation, words.subList(1, words.size()));
            case "report" -> ReportCommand.run(invocation, words.subList(1, words.size()));
            case "mark" -> MarkCommand.run(invocation, words.subList(1, words.size()));
            case "catalogue" -> CatalogueCommand.run(invocation, words.subList(1, words.size()));
            default -> CampaignCommand.run(invocation, words, host);
        };
    }

    private static String help() {
        try (InputStream in = Objects.requireNonNull(Main.class.getResourceAsStream("help.txt"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .stripTrailing()
                    .replace(
                            "{dbms}",
                            Provider.all().stream().map(Provider::name).collect(Collectors.joining(", ")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
