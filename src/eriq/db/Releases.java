package eriq.db;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The releases of one DBMS that a registry has. */
public interface Releases {
    /** Those that are listed or cached, oldest first. It needs no network. */
    List<Release> known();

    /** A release that is not {@link #known}. Throws a {@link ToolException}, now or when it is installed, if there is none. */
    Release other(Version version);

    /** The one that is started when the user names none. The notice says so if that is not the newest listed one. */
    default Release standard(Consumer<String> notice) {
        return known().stream()
                .filter(Release::listed)
                .reduce((older, newer) -> newer)
                .orElseThrow();
    }

    /** The release of that number, or the newest of that series. */
    default Release named(Version wanted) {
        Optional<Release> known = known().stream()
                .filter(release -> release.version().belongsTo(wanted))
                // What a series stands for must not depend on what happens to be cached.
                .reduce((older, newer) -> older.listed() && !newer.listed() ? older : newer);
        return known.orElseGet(() -> other(wanted));
    }
}
