package eriq.db;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Fetches servers and large drivers on first use, through the user's Maven settings, and keeps them unpacked. */
public final class Downloads {
    /** Fills an empty folder from a downloaded file. */
    public interface Unpacker {
        void unpack(Path artifact, Path folder) throws IOException;
    }

    private Downloads() {}

    /** Fails with advice unless this is the one platform that the servers in Maven's registry are built for. */
    public static void requireLinuxOnX86(String title) {
        unlessLinuxOnX86(title).ifPresent(advice -> {
            throw new ToolException(advice);
        });
    }

    /** The advice that {@link #requireLinuxOnX86} fails with. */
    public static Optional<String> unlessLinuxOnX86(String title) {
        String platform = System.getProperty("os.name") + " " + System.getProperty("os.arch");
        return platform.equals("Linux amd64")
                ? Optional.empty()
                : Optional.of(
                        "there is no embedded " + title + " for " + platform
                                + ": start a server and pass --host, --port and --username, or try sqlite3, which runs here without one");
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

    /** The versions that the registry has of {@code group:name}. */
    public static List<String> versions(String artifact) {
        return MavenRegistry.versions(artifact);
    }
}
