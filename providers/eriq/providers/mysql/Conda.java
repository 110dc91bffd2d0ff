package eriq.providers.mysql;

import eriq.db.ToolException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The user's own conda client. Only the channel is named, so its mirrors, proxies and checksums apply. */
record Conda(Path program) {
    private static final int SECONDS_PER_MESSAGE = 2;
    private static final int LINES_OF_CAUSE = 3;
    private static final Pattern CAUSE =
            Pattern.compile("(?i)error|critical|not exist|not available|nothing provides|checksum|sha256");

    /** A shell's set-up often defines the client as a function, and names the program in a variable. */
    static Optional<Conda> find() {
        List<String> folders =
                List.of(Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1));
        Stream<Path> onPath = Stream.of("micromamba", "mamba", "conda")
                .flatMap(name ->
                        folders.stream().filter(folder -> !folder.isEmpty()).map(folder -> Path.of(folder, name)));
        Stream<Path> named = Stream.of("MAMBA_EXE", "CONDA_EXE")
                .map(System::getenv)
                .filter(Objects::nonNull)
                .map(Path::of);
        return Stream.concat(onPath, named)
                .filter(program -> Files.isRegularFile(program) && Files.isExecutable(program))
                .findFirst()
                .map(Conda::new);
    }

    /** Creates the folder as an environment with one package, given as {@code name==version}. The advice ends a failure's message. */
    void create(Path folder, String specification, Consumer<String> progress, String advice) throws IOException {
        Path log = folder.resolveSibling("conda.log");
        Process client = new ProcessBuilder(
                        program.toString(),
                        "create",
                        "--yes",
                        "--prefix",
                        folder.toString(),
                        "--override-channels",
                        "--channel",
                        "conda-forge",
                        specification)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            client.getOutputStream().close();
            String task = "fetching " + specification + " from conda-forge with " + program.getFileName();
            progress.accept(task);
            for (int rounds = 1; !client.waitFor(SECONDS_PER_MESSAGE, TimeUnit.SECONDS); rounds++) {
                progress.accept(task + ", " + rounds * SECONDS_PER_MESSAGE + " s");
            }
            if (client.exitValue() != 0) {
                // It throws if the client failed only because it got the user's Ctrl-C too.
                progress.accept(task + " failed");
                throw new ToolException(program.getFileName() + " cannot install " + specification
                        + " from conda-forge: " + cause(log) + advice);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ToolException("interrupted");
        } finally {
            client.descendants().forEach(ProcessHandle::destroyForcibly);
            client.destroyForcibly().onExit().join();
        }
    }

    /** The client's own words, without the credentials that a mirror's address may hold. */
    private static String cause(Path log) throws IOException {
        List<String> lines = new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
                .replaceAll("\\e\\[[\\d;?]*[A-Za-z]|[└├│─]", "")
                .replaceAll("//[^/\\s]*@", "//***@")
                .replaceAll("/t/[^/\\s]+/", "/t/***/")
                .lines()
                .map(line -> line.strip().replaceAll("\\s+", " "))
                .filter(line -> !line.isEmpty())
                .toList();
        String telling = lines.stream()
                .filter(CAUSE.asPredicate())
                .distinct()
                .limit(LINES_OF_CAUSE)
                .collect(Collectors.joining(" "));
        return !telling.isEmpty() ? telling : lines.isEmpty() ? "it wrote nothing" : lines.get(lines.size() - 1);
    }
}
