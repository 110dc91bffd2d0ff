package eriq.db;

import eriq.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/** Fetches servers and large drivers on first use, through the user's Maven settings, and keeps them unpacked. */
public final class Downloads {
    /** Fills an empty folder from a downloaded file. */
    public interface Unpacker {
        void unpack(Path artifact, Path folder) throws IOException;
    }

    private Downloads() {}

    /** Fails with advice unless this is Linux on x86-64. */
    public static void requireLinuxOnX86(String title) {
        unlessLinuxOnX86(title).ifPresent(advice -> {
            throw new ToolException(advice);
        });
    }

    /** The advice that {@link #requireLinuxOnX86} fails with. */
    public static Optional<String> unlessLinuxOnX86(String title) {
        return platform().equals("Linux amd64") ? Optional.empty() : Optional.of(noneHere(title));
    }

    /** Such as {@code Linux amd64} or {@code Mac OS X aarch64}. */
    @Internal
    public static String platform() {
        return System.getProperty("os.name") + " " + System.getProperty("os.arch");
    }

    @Internal
    public static String noneHere(String title) {
        return "there is no embedded " + title + " for " + platform()
                + ": start a server and pass --host, --port and --username, or try sqlite3, which runs here without one";
    }

    /** Where {@link #unpacked} puts the artifact. */
    public static Path folder(String coordinates) {
        return Cache.root()
                .resolve(coordinates.substring(coordinates.indexOf(':') + 1).replace(':', '-'));
    }

    /** The folder that holds the unpacked artifact, given as {@code group:name:version}. */
    public static Path unpacked(String coordinates, Consumer<String> progress, Unpacker unpacker) {
        Path home = folder(coordinates);
        return Cache.obtain(home, progress, folder -> {
            Path artifact = MavenRegistry.fetch(coordinates, folder.resolveSibling("download"), progress);
            progress.accept("unpacking into " + home);
            unpacker.unpack(artifact, Files.createDirectory(folder));
        });
    }

    @Internal
    public static Path folderWithDependencies(String coordinates) {
        return Cache.root().resolve("driver-" + coordinates.replace(':', '-'));
    }

    /** The jars of an artifact and of all that it needs to run. */
    @Internal
    public static List<Path> withDependencies(String coordinates, Consumer<String> progress) {
        Path home = Cache.obtain(folderWithDependencies(coordinates), progress, folder -> {
            List<Path> jars =
                    MavenRegistry.fetchWithDependencies(coordinates, folder.resolveSibling("download"), progress);
            Files.createDirectory(folder);
            for (int i = 0; i < jars.size(); i++) {
                Files.copy(
                        jars.get(i),
                        folder.resolve(String.format(
                                Locale.ROOT, "%03d-%s", i, jars.get(i).getFileName())));
            }
        });
        try {
            return Folders.list(home);
        } catch (IOException e) {
            throw new ToolException("cannot read the cache", e);
        }
    }

    /** The versions that the registry has of {@code group:name}. */
    public static List<String> versions(String artifact) {
        return MavenRegistry.versions(artifact);
    }
}
