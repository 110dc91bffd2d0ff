package eriq.providers.hosted;

import eriq.Internal;
import eriq.db.Installation;
import eriq.db.ToolException;
import eriq.sql.Lists;
import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How to start an {@link EngineHost} with a driver's jars. */
@Internal
public record HostProcess(List<Path> jars, String url) implements Installation {
    private static final Pattern NATIVE_FRAME = Pattern.compile("(?m)^# C +\\[(\\S+)] *(?:([\\w:~]+).*)?$");

    @Override
    public List<List<String>> initialize(Path folder) {
        return List.of();
    }

    @Override
    public List<String> start(Path folder, int port) {
        // Only a signal that the tool sends may end it, not the Ctrl-C that the whole terminal gets.
        return List.of(
                "sh",
                "-c",
                "trap '' INT; exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + folder.resolve("crash.log"),
                "-Xmx256m",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                // First, since SQLancer's jar brings a release of its own.
                Lists.append(jars, ownCode()).stream()
                        .map(Path::toString)
                        .collect(Collectors.joining(File.pathSeparator)),
                EngineHost.class.getName(),
                url,
                String.valueOf(port));
    }

    @Override
    public String username() {
        return "";
    }

    @Override
    public List<String> protect(String password) {
        return List.of(EngineHost.SET_PASSWORD + password);
    }

    @Override
    public List<String> stackTrace(String log) {
        return NATIVE_FRAME
                .matcher(log)
                .results()
                .map(frame -> frame.group(2) == null ? frame.group(1) : "#0 " + frame.group(1) + " " + frame.group(2))
                .toList();
    }

    private static Path ownCode() {
        try {
            return Path.of(EngineHost.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new ToolException("cannot find the tool's own jar", e);
        }
    }
}
