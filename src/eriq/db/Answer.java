package eriq.db;

import eriq.Internal;
import eriq.result.Rows;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * What a case should return, by which its replays are judged.
 *
 * @param right empty if that is undecided
 * @param wrong the results that the case is known to give in their place; none if those are not known
 * @param isCrash whether the case is a crash or an internal error, so that any rows will do
 */
@Internal
public record Answer(Optional<Rows> right, List<Rows> wrong, boolean isCrash) {
    public static final Answer UNDECIDED = new Answer(Optional.empty(), List.of(), false);
    public static final Answer NO_CRASH = new Answer(Optional.empty(), List.of(), true);

    /** The results are those of the variants. */
    public ReplayResult judge(String pattern, Collection<Rows> results) {
        ReplayResult byPattern = ReplayResult.of(pattern);
        if (results.isEmpty() || isCrash) {
            return isCrash && !results.isEmpty() ? ReplayResult.PASSES : byPattern;
        }
        if (right.isEmpty()) {
            return byPattern == ReplayResult.PASSES ? ReplayResult.AGREES : byPattern;
        }
        if (results.stream().allMatch(right.get()::matches)) {
            return ReplayResult.PASSES;
        }
        boolean known = wrong.isEmpty()
                || results.stream()
                        .anyMatch(rows ->
                                right.get().matches(rows) || wrong.stream().anyMatch(rows::matches));
        return known ? ReplayResult.FAILS : ReplayResult.OTHER_ROWS;
    }
}
