package eriq.db;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One release of a DBMS that the tool can fetch and start.
 *
 * @param listed whether the tool has been tested with it
 * @param folder its place in the cache
 * @param obstacle why this machine cannot fetch it
 */
public record Release(Version version, boolean listed, Path folder, Optional<String> obstacle, Installer installer) {
    /** Fetches the release, unless the cache has it. */
    public interface Installer {
        Installation install(Consumer<String> progress, List<String> options);
    }

    public boolean isCached() {
        return Files.isDirectory(folder);
    }

    public boolean isAvailable() {
        return obstacle.isEmpty() || isCached();
    }

    public Installation install(Consumer<String> progress, List<String> options) {
        if (!isAvailable()) {
            throw new ToolException(obstacle.orElseThrow());
        }
        return installer.install(progress, options);
    }
}
