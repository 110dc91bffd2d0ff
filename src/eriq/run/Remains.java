package eriq.run;

import eriq.db.Folders;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.sql.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a run would leave behind if it were killed. It is noted in the output folder while the run lasts, so the next
 * run there, which holds the folder's lock, can clear away exactly that and nothing else.
 */
public final class Remains implements AutoCloseable {
    private static final String FILE = ".running";
    private static final Pattern NAMESPACE = Pattern.compile("\\w+_\\p{XDigit}{8}_");

    private final OutputFolder folder;
    private final List<Server> servers;
    /** Namespaces on other servers, which only a run on those servers can clear. */
    private final List<String> inherited = new ArrayList<>();

    /** Clears away what dead runs left, and notes this run. */
    public Remains(OutputFolder folder, Server server) {
        this(folder, List.of(server));
    }

    /** The same for a run with several servers. */
    public Remains(OutputFolder folder, List<Server> servers) {
        this.folder = folder;
        this.servers = List.copyOf(servers);
        for (String line : read()) {
            List<String> parts = List.of(line.split("\t", -1));
            // A copy of the folder may hold the note of a run that is still alive.
            if (parts.size() == 4
                    && parts.get(3).equals(identity())
                    && NAMESPACE.matcher(parts.get(0)).matches()) {
                clear(line, parts.get(0), parts.get(1), parts.get(2));
            }
        }
        write(Lists.concat(inherited, servers.stream().map(this::note).toList()));
    }

    private void clear(String line, String namespace, String place, String temporary) {
        if (!temporary.isEmpty()) {
            removeServer(Path.of(temporary));
        } else if (servers.stream()
                .noneMatch(server -> place.equals(server.place()) && server.dropDatabasesOf(namespace))) {
            inherited.add(line);
        }
    }

    /** Needed only if the server's watchdog was killed together with the run. */
    private static void removeServer(Path temporary) {
        if (!String.valueOf(temporary.getFileName()).matches(Server.FOLDER_PREFIX + "\\d+")) {
            return;
        }
        try (Stream<ProcessHandle> processes = ProcessHandle.allProcesses()) {
            processes
                    .filter(process -> process.info().commandLine().orElse("").contains(temporary + "/"))
                    .forEach(ProcessHandle::destroyForcibly);
            Folders.delete(temporary);
        } catch (IOException beingRemoved) {
            // The watchdog is at it too.
        }
    }

    private String note(Server server) {
        return server.namespace() + "\t" + server.place() + "\t"
                + server.folder().map(Path::toString).orElse("") + "\t" + identity();
    }

    private String identity() {
        return Finding.digest(folder.root().toAbsolutePath().normalize().toString());
    }

    private List<String> read() {
        Path file = folder.root().resolve(FILE);
        try {
            return Files.exists(file) ? Files.readAllLines(file) : List.of();
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    private void write(List<String> lines) {
        if (lines.isEmpty()) {
            folder.delete(FILE);
        } else {
            folder.write(FILE, String.join("\n", lines) + "\n");
        }
    }

    /** Says which of the run's databases are still on the user's server. */
    public static void report(Server server, Console console) {
        List<String> left = server.isSupervised() ? List.of() : server.dropLeftovers();
        if (!left.isEmpty()) {
            console.notice("These databases could not be dropped: " + String.join(", ", left));
        }
    }

    public void report(Console console) {
        servers.forEach(server -> report(server, console));
    }

    /** The note stays for a server that is away and still has databases of this run. */
    @Override
    public void close() {
        write(Lists.concat(
                inherited,
                servers.stream()
                        .filter(server -> !server.isSupervised()
                                && !server.dropLeftovers().isEmpty())
                        .map(this::note)
                        .toList()));
    }
}
