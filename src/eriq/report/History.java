package eriq.report;

import com.google.gson.annotations.JsonAdapter;
import eriq.Internal;
import eriq.db.Outcome;
import eriq.db.ReplayResult;
import eriq.db.Version;
import eriq.result.Comparison;
import eriq.sql.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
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
     * @param affected null where that is not known; it follows from the result
     * @param result a {@link ReplayResult}, which says why
     * @param script what the finding's {@link WrongStatement} returned, if it was run
     */
    public record Entry(
            String version,
            String pattern,
            @Nullable String error,

            @Internal @JsonAdapter(value = Json.FlagEvenIfNull.class, nullSafe = false) @Nullable
            Boolean affected,

            @Internal @Nullable String result,
            @Internal @Nullable String script) {
        public Entry {
            affected = ReplayResult.of(result, pattern).affected();
        }

        /** One that is judged by its pattern alone. */
        public Entry(String version, String pattern, @Nullable String error) {
            this(version, pattern, error, null, null, null);
        }

        @Internal
        public Entry judged(ReplayResult judgement) {
            return new Entry(version, pattern, error, null, judgement.word(), script);
        }

        @Internal
        public Entry withScript(String returned) {
            return new Entry(version, pattern, error, null, result, returned);
        }

        @Internal
        public ReplayResult replayResult() {
            return ReplayResult.of(result, pattern);
        }

        public boolean passes() {
            return replayResult() == ReplayResult.PASSES;
        }

        public boolean isApplicable() {
            return replayResult() != ReplayResult.CANNOT_RUN;
        }

        public boolean fails() {
            return replayResult() == ReplayResult.FAILS;
        }

        @Internal
        public boolean crashes() {
            return pattern.equals(Outcome.CRASH);
        }

        /** What happened, in a few words. */
        @Internal
        public String words() {
            return switch (replayResult()) {
                case PASSES -> "not affected";
                case FAILS ->
                    crashes()
                            ? "crashes"
                            : "affected ("
                                    + (pattern.equals(Comparison.CONSISTENT) ? "every variant is wrong" : pattern)
                                    + ")";
                case AGREES -> "the variants agree";
                case OTHER_ROWS -> "not known: other rows";
                case NOT_REPRODUCED -> "did not reproduce";
                case CANNOT_RUN -> "not applicable";
            };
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

    /** Whether the newest release that can run the case is known not to return the right rows. */
    public boolean remains() {
        List<Entry> applicable = releases.stream().filter(Entry::isApplicable).toList();
        return !applicable.isEmpty()
                && applicable.get(applicable.size() - 1).replayResult().isWrong();
    }

    /** Whether the case fails on some release after it passed on an older one. */
    public boolean isRegression() {
        return releases.stream().dropWhile(release -> !release.passes()).anyMatch(Entry::fails);
    }

    /** Such as "affects 8.0.22 to 9.6.0; not 8.0.21". Of the releases that pass, it names those next to one that fails. */
    public String summary() {
        List<String> parts = new ArrayList<>();
        BiConsumer<String, Predicate<Entry>> say = (words, included) -> {
            if (releases.stream().anyMatch(included)) {
                parts.add(words + " " + ranges(included));
            }
        };
        say.accept("affects", release -> release.fails() && !release.crashes());
        say.accept("crashes", Entry::crashes);
        List<Entry> known =
                releases.stream().filter(release -> release.affected() != null).toList();
        String neighbours = IntStream.range(0, known.size())
                .filter(i -> known.get(i).passes()
                        && known.subList(Math.max(0, i - 1), Math.min(known.size(), i + 2)).stream()
                                .anyMatch(Entry::fails))
                .mapToObj(i -> known.get(i).version())
                .collect(Collectors.joining(", "));
        if (neighbours.isEmpty()) {
            say.accept("does not affect", Entry::passes);
        } else {
            parts.add("not " + neighbours);
        }
        say.accept(
                firstBad == null ? "did not reproduce: the variants agree on" : "the variants agree on",
                release -> release.replayResult() == ReplayResult.AGREES);
        say.accept("did not reproduce on", release -> release.replayResult() == ReplayResult.NOT_REPRODUCED);
        say.accept("other rows on", release -> release.replayResult() == ReplayResult.OTHER_ROWS);
        say.accept("not applicable to", release -> !release.isApplicable());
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
        return stretches(Entry::words).stream()
                .map(stretch -> stretch.stream().map(Entry::version).collect(Collectors.joining(", ")) + ": "
                        + stretch.get(0).words()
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
