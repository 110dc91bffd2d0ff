package eriq.campaign;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** The oracles on the class path, looked up once: each search reads the jar. */
final class InstalledOracles {
    static final List<Oracle> ALL = ServiceLoader.load(Oracle.class).stream()
            .map(ServiceLoader.Provider::get)
            .sorted(Comparator.comparing(Oracle::name))
            .toList();

    private InstalledOracles() {}
}
