package eriq.db;

import eriq.Internal;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * An engine as the command line names it.
 *
 * @param driver Maven coordinates, or jars
 * @param dialect the user's file, which adds to and overrides what is probed
 * @param prefix what the names of the tool's own things start with
 */
@Internal
public record DriverChoice(
        String driver, Endpoint login, Optional<Path> dialect, String prefix, Consumer<String> progress) {}
