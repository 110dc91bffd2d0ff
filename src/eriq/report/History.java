package eriq.report;

import com.google.gson.annotations.JsonAdapter;
import eriq.Internal;
import eriq.db.ReplayResult;
import eriq.db.Version;
import eriq.sql.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How one case fares on the releases of a DBMS. This is a line of {@code history --json}.
 *
 * @param releases oldest first
 * @param firstBad the oldest of them on which the case fails
 * @param fixedIn the first that passes after the last that fails
 */
public record History(
        String file,
        List<Entry> releases,

        @JsonAdapter(value = Json.EvenIfNull.class, nullSafe = false) @Nullable
        String firstBad,

        @JsonAdapter(value = Json.EvenIfNull.class, nullSafe = false) @Nullable
        String fixedIn) {
    private static final Comparator<Entry> OLDEST_FIRST =
            Comparator.comparing((Entry entry) -> Version.in(entry.version())).thenComparing(Entry::version);

    /**
     * One release.
     *
     * @param pattern {@code error} if the release cannot run the case, which then says nothing about it
     */
    public record Entry(
            String version, String pattern, @Nullable String error) {
        public boolean passes() {
            return ReplayResult.of(pattern) == ReplayResult.PASSES;
        }

        public boolean isApplicable() {
            return ReplayResult.of(pattern) != ReplayResult.NOT_KNOWN;
        }

        public boolean fails() {
            return ReplayResult.of(pattern) == ReplayResult.FAILS;
        }
    }

    public static History of(String file, Collection<Entry> entries) {
        List<Entry> releases = entries.stream().sorted(OLDEST_FIRST).toList();
        String firstBad = null;
        String fixedIn = null;
        for (Entry release : releases) {
            if (release.fails()) {
                firstBad = firstBad == null ? release.version() : firstBad;
                fixedIn = null;
            } else if (release.passes() && firstBad != null && fixedIn == null) {
                fixedIn = release.version();
            }
        }
        return new History(file, releases, firstBad, fixedIn);
    }

    /** With the newer results in place of those for the same releases. */
    History updatedBy(List<Entry> newer) {
        Map<String, Entry> byVersion = new HashMap<>();
        Lists.concat(releases, newer).forEach(entry -> byVersion.put(entry.version(), entry));
        return of(file, byVersion.values());
    }

    /** Whether the newest release that can run the case fails it. */
    public boolean remains() {
        return firstBad != null && fixedIn == null;
    }

    /** Whether the case fails on some release after it passed on an older one. */
    public boolean isRegression() {
        return releases.stream().dropWhile(release -> !release.passes()).anyMatch(Entry::fails);
    }

    /** Such as "affects 8.0.22 to 9.6.0; not 8.0.21". Of the releases that pass, it names those next to one that fails. */
    public String summary() {
        List<String> parts = new ArrayList<>();
        List<Entry> applicable = releases.stream().filter(Entry::isApplicable).toList();
        if (firstBad != null) {
            parts.add("affects " + ranges(Entry::fails));
        } else if (!applicable.isEmpty()) {
            parts.add("does not affect " + ranges(Entry::passes));
        }
        String neighbours = IntStream.range(0, applicable.size())
                .filter(i -> applicable.get(i).passes()
                        && applicable.subList(Math.max(0, i - 1), Math.min(applicable.size(), i + 2)).stream()
                                .anyMatch(Entry::fails))
                .mapToObj(i -> applicable.get(i).version())
                .collect(Collectors.joining(", "));
        if (!neighbours.isEmpty()) {
            parts.add("not " + neighbours);
        }
        if (applicable.size() < releases.size()) {
            parts.add("not applicable to " + ranges(release -> !release.isApplicable()));
        }
        return String.join("; ", parts);
    }

    private String ranges(Predicate<Entry> included) {
        return stretches(included::test).stream()
                .filter(stretch -> included.test(stretch.get(0)))
                .map(stretch -> stretch.get(0).version()
                        + (stretch.size() == 1
                                ? ""
                                : " to " + stretch.get(stretch.size() - 1).version()))
                .collect(Collectors.joining(", "));
    }

    /** Every release that was run, one line for each stretch with the same result. */
    @Internal
    public List<String> lines() {
        return stretches(Entry::pattern).stream()
                .map(stretch -> stretch.stream().map(Entry::version).collect(Collectors.joining(", ")) + ": "
                        + (stretch.get(0).isApplicable() ? stretch.get(0).pattern() : "not applicable")
                        + (stretch.get(0).error() == null
                                ? ""
                                : " (" + stretch.get(0).error() + ")"))
                .toList();
    }

    private List<List<Entry>> stretches(Function<Entry, Object> trait) {
        List<List<Entry>> stretches = new ArrayList<>();
        for (int i = 0; i < releases.size(); i++) {
            if (i == 0 || !trait.apply(releases.get(i)).equals(trait.apply(releases.get(i - 1)))) {
                stretches.add(new ArrayList<>());
            }
            stretches.get(stretches.size() - 1).add(releases.get(i));
        }
        return stretches;
    }
}
