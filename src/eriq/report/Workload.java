package eriq.report;

import eriq.Internal;
import eriq.sql.Lists;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The verdicts on the user's queries that a folder holds. This is {@code queries.json}.
 *
 * @param notLoaded what of the dumps was lost or changed
 */
@Internal
public record Workload(int format, List<String> notLoaded, List<QueryVerdict> queries) {
    public static final String FILE = "queries.json";

    public static Optional<Workload> in(Path folder) {
        Path file = folder.resolve(FILE);
        return Files.exists(file) ? Optional.of(Json.read(file, Workload.class)) : Optional.empty();
    }

    /** Adds these to the folder's. They take the place of earlier verdicts on the same file and server. */
    public void addTo(OutputFolder folder) {
        Set<List<String>> renewed = queries.stream()
                .map(query -> List.of(query.file(), query.server()))
                .collect(Collectors.toSet());
        Workload earlier = in(folder.root()).orElse(this);
        List<QueryVerdict> kept = earlier.queries.stream()
                .filter(query -> !renewed.contains(List.of(query.file(), query.server())))
                .toList();
        List<String> problems = kept.isEmpty()
                ? notLoaded
                : Lists.concat(earlier.notLoaded, notLoaded).stream().distinct().toList();
        folder.write(FILE, Json.pretty(new Workload(format, problems, Lists.concat(kept, queries))));
    }
}
