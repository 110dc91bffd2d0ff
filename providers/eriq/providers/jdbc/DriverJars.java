package eriq.providers.jdbc;

import eriq.db.Downloads;
import eriq.db.DriverChoice;
import eriq.db.Installation;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.providers.hosted.EngineHost;
import eriq.providers.hosted.HostProcess;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The jars that {@code --driver} stands for. With Maven coordinates, the driver's other versions are the engine's releases. */
record DriverJars(DriverChoice choice) implements Releases {
    private static final Pattern COORDINATES = Pattern.compile("([\\w.-]+:[\\w.-]+):(\\w[\\w.+-]*)");

    boolean isInRegistry() {
        return COORDINATES.matcher(choice.driver()).matches()
                && !choice.driver().endsWith(".jar");
    }

    List<Path> jars() {
        if (isInRegistry()) {
            return Downloads.withDependencies(choice.driver(), choice.progress());
        }
        List<Path> jars = Stream.of(choice.driver().split(File.pathSeparator, -1))
                .map(jar -> Path.of(jar).toAbsolutePath())
                .toList();
        if (!jars.stream().allMatch(Files::isRegularFile)) {
            throw new ToolException(
                    "--driver needs GROUP:NAME:VERSION or a jar, and '" + choice.driver() + "' is neither");
        }
        return jars;
    }

    ClassLoader loader() {
        List<URL> urls = new ArrayList<>();
        try {
            for (Path jar : jars()) {
                urls.add(jar.toUri().toURL());
            }
        } catch (IOException e) {
            throw new ToolException("cannot read --driver", e);
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    Installation hosting(List<Path> jars) {
        return new HostProcess(jars, EngineHost.hashed(choice.login().url()));
    }

    private String artifact() {
        return choice.driver().substring(0, choice.driver().lastIndexOf(':'));
    }

    @Override
    public List<Release> known() {
        return List.of(release(choice.driver().substring(artifact().length() + 1)));
    }

    @Override
    public Release other(Version wanted) {
        return release(Downloads.versions(artifact()).stream()
                .filter(name -> Version.in(name).belongsTo(wanted))
                .reduce((older, newer) -> newer)
                .orElseThrow(() -> new ToolException("the registry has no version " + wanted + " of " + artifact())));
    }

    private Release release(String version) {
        String coordinates = artifact() + ":" + version;
        return new Release(
                Version.in(version),
                true,
                Downloads.folderWithDependencies(coordinates),
                Optional.empty(),
                (progress, options) -> hosting(Downloads.withDependencies(coordinates, progress)));
    }
}
