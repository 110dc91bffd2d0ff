package eriq.db;

import eriq.sql.Lists;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs a server in a temporary folder, starts it again when it dies, and leaves nothing behind. */
final class Supervisor implements AutoCloseable {
    private static final Pattern MISSING_LIBRARY = Pattern.compile("error while loading shared libraries: ([^:]+)");
    /** Outlives a killed JVM: when its input closes, it ends the process last named there and removes the folder. */
    private static final String WATCHDOG = "trap '' INT TERM HUP; while read -r line; do pid=$line; done;"
            + " [ -n \"$pid\" ] && kill -9 \"$pid\" && sleep 1; rm -rf \"$0\"";

    /** The system property that names where set-up folders are kept for copying, since the tests start dozens of servers. */
    private static final String TEMPLATES = "eriq.templates";

    private static final int KILLED = 128 + 9;
    private static final long SILENCE_MILLIS = 500;

    private final Installation installation;
    private final Path folder;
    private final int port;
    private final Process watchdog;
    private Optional<Process> server = Optional.empty();
    private boolean closed;
    private volatile boolean endedStuck;

    Supervisor(Installation installation) throws IOException {
        this.installation = installation;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            this.port = free.getLocalPort();
        }
        this.folder = Files.createTempDirectory(Server.FOLDER_PREFIX);
        this.watchdog = new ProcessBuilder(detached(List.of("sh", "-c", WATCHDOG, folder.toString())))
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    /** In a session of its own, a process does not get the Ctrl-C of the user's terminal, which would pass for a crash. */
    private static List<String> detached(List<String> command) {
        return Lists.concat(
                Stream.of("/usr/bin/setsid", "/bin/setsid")
                        .filter(program -> Files.isExecutable(Path.of(program)))
                        .limit(1)
                        .toList(),
                command);
    }

    int port() {
        return port;
    }

    Path folder() {
        return folder;
    }

    /** Whether something else ended the server with SIGKILL, which is no crash. */
    boolean wasKilled() {
        return server.filter(process -> !process.isAlive() && process.exitValue() == KILLED)
                .isPresent();
    }

    /** Whether the server had crashed without ending, so that it had to be killed. */
    boolean wasStuck() {
        return endedStuck;
    }

    Installation installation() {
        return installation;
    }

    void initialize() throws IOException {
        String templates = System.getProperty(TEMPLATES);
        if (templates == null) {
            run(installation.initialize(folder));
            return;
        }
        String recipe = installation.initialize(folder).toString().replace(folder.toString(), "");
        Path template = Files.createDirectories(Path.of(templates)).resolve(DigestUtils.sha1Hex(recipe));
        if (Files.exists(template)) {
            run(List.of(List.of("cp", "-a", template + "/.", ".")));
            return;
        }
        run(installation.initialize(folder));
        // Another process may make the same one, and neither must see half of it.
        String draft = template + "." + folder.getFileName();
        run(List.of(List.of(
                "sh",
                "-c",
                "cp -a --sparse=always . \"$0\" && mv -T \"$0\" \"$1\" || rm -rf \"$0\"",
                draft,
                template.toString())));
    }

    private void run(List<List<String>> commands) throws IOException {
        for (List<String> command : commands) {
            if (launch(command).onExit().join().exitValue() != 0) {
                throw failure("could not be set up");
            }
        }
    }

    void start() throws IOException {
        stop();
        endedStuck = false;
        Process process = launch(installation.start(folder, port));
        Thread watcher = new Thread(() -> endIfStuck(process), "eriq-server-watcher");
        watcher.setDaemon(true);
        watcher.start();
    }

    /** Otherwise every worker would wait for its socket's time limit, and the crash would pass for a frozen server. */
    private void endIfStuck(Process process) {
        long previous = 0;
        long examined = 0;
        try {
            while (!process.waitFor(SILENCE_MILLIS, TimeUnit.MILLISECONDS)) {
                long length = log().toFile().length();
                if (length == previous && length != examined) {
                    examined = length;
                    if (installation.mayHangAfter(output())) {
                        endedStuck = true;
                        process.destroyForcibly();
                    }
                }
                previous = length;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized Process launch(List<String> command) throws IOException {
        if (closed) {
            throw new ToolException("the server has been shut down");
        }
        Process process = new ProcessBuilder(detached(command))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log().toFile())
                .start();
        server = Optional.of(process);
        tellWatchdog(String.valueOf(process.pid()));
        return process;
    }

    boolean isAlive() {
        return server.map(Process::isAlive).orElse(false);
    }

    /** What the server wrote since it was last started. */
    String output() {
        try {
            return new String(Files.readAllBytes(log()), StandardCharsets.UTF_8);
        } catch (IOException unreadable) {
            return "";
        }
    }

    ToolException failure(String what) {
        String output = output();
        Matcher missing = MISSING_LIBRARY.matcher(output);
        if (missing.find()) {
            String name = missing.group(1).replaceFirst("\\.so\\.?", "");
            return new ToolException("the server needs the system library " + missing.group(1)
                    + ": install it (on Debian, apt-get install " + name
                    + "), or pass --host and --port to use a server of your own");
        }
        List<String> lines = output.lines().filter(line -> !line.isBlank()).toList();
        String reason = lines.stream()
                .filter(line -> line.contains("ERROR") || line.contains("FATAL"))
                .findFirst()
                .orElse(lines.isEmpty() ? "it wrote nothing" : lines.get(lines.size() - 1));
        return new ToolException("the server " + what + ": " + reason);
    }

    private Path log() {
        return folder.resolve("server.log");
    }

    /** The data is thrown away, so there is no point in a clean shutdown. */
    private synchronized void stop() throws IOException {
        server.ifPresent(process -> {
            List<ProcessHandle> children = process.descendants().toList();
            if (installation.needsShutdown()) {
                process.destroy();
                process.onExit().completeOnTimeout(process, 3, TimeUnit.SECONDS).join();
            }
            process.destroyForcibly().onExit().join();
            children.forEach(ProcessHandle::destroyForcibly);
        });
        tellWatchdog("");
    }

    private void tellWatchdog(String pid) throws IOException {
        if (watchdog.isAlive()) {
            watchdog.getOutputStream().write((pid + "\n").getBytes(StandardCharsets.US_ASCII));
            watchdog.getOutputStream().flush();
        }
    }

    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            stop();
            watchdog.getOutputStream().close();
            watchdog.onExit().join();
            Folders.delete(folder);
        } catch (IOException e) {
            throw new ToolException("cannot remove " + folder, e);
        }
    }
}
