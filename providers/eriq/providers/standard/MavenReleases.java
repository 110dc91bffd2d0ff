package eriq.providers.standard;

import eriq.db.Cache;
import eriq.db.Downloads;
import eriq.db.Installation;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.ToolException;
import eriq.db.Version;
import eriq.gen.dialect.DataFile;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The releases of a DBMS that are versions of one Maven artifact. */
public final class MavenReleases implements Releases {
    private final String artifact;
    private final List<Version> listed;
    private final UnaryOperator<Version> vendorNumber;
    private final Optional<String> obstacle;
    private final Installer installer;

    /** Fetches the artifact, given as {@code group:name:version}. */
    public interface Installer {
        Installation install(String coordinates, Consumer<String> progress, List<String> options);
    }

    /**
     * @param provider beside it lies {@code releases.txt}, with the artifact and its tested versions
     * @param vendorNumber the release that a version of the artifact holds
     * @param obstacle why this machine cannot run the artifact
     */
    public MavenReleases(
            Class<?> provider, UnaryOperator<Version> vendorNumber, Optional<String> obstacle, Installer installer) {
        DataFile file = new DataFile(provider, "releases.txt");
        Optional<DataFile.Row> own = file.rows("artifact").stream()
                .filter(row -> row.get(1).isEmpty() || row.get(1).equals(Downloads.platform()))
                .findFirst();
        this.artifact = own.orElse(file.rows("artifact").get(0)).get(0);
        // A platform that lacks some releases lists those that it has.
        List<String> only =
                own.map(row -> row.fields().stream().skip(2).toList()).orElse(List.of());
        this.listed = file.rows("versions").stream()
                .map(row -> row.get(0))
                .filter(version -> only.isEmpty() || only.contains(version))
                .map(Version::in)
                .toList();
        this.vendorNumber = vendorNumber;
        this.obstacle = own.isPresent() ? obstacle : Optional.of(Downloads.noneHere("server of this DBMS"));
        this.installer = installer;
    }

    /** The coordinates of the newest listed release. */
    public String newest() {
        return artifact + ":" + listed.get(listed.size() - 1);
    }

    @Override
    public List<Release> known() {
        Map<Version, Release> known = new TreeMap<>();
        Cache.entries(artifact.substring(artifact.indexOf(':') + 1) + "-").stream()
                .flatMap(name -> Version.parse(name).stream())
                .forEach(version -> known.put(vendorNumber.apply(version), release(version)));
        listed.forEach(version -> known.put(vendorNumber.apply(version), release(version)));
        return List.copyOf(known.values());
    }

    @Override
    public Release other(Version wanted) {
        return Downloads.versions(artifact).stream()
                .flatMap(name -> Version.parse(name).stream())
                .filter(version -> vendorNumber.apply(version).belongsTo(wanted))
                .max(Comparator.naturalOrder())
                .map(this::release)
                .orElseThrow(() -> new ToolException("the registry has no release " + wanted + " of " + artifact
                        + "; the command versions lists the tested ones"));
    }

    private Release release(Version version) {
        String coordinates = artifact + ":" + version;
        return new Release(
                vendorNumber.apply(version),
                listed.contains(version),
                Downloads.folder(coordinates),
                obstacle,
                (progress, options) -> installer.install(coordinates, progress, options));
    }
}
