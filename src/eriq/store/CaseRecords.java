package eriq.store;

import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Json;
import eriq.sql.Lists;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.codec.digest.DigestUtils;

/** A case is recorded as a finding without other cases. */
final class CaseRecords {
    /** A case with an expected result makes the better report, then one that more releases have run, and then a short one. */
    static final Comparator<Finding> BEST_FIRST = Comparator.comparing(
                    (Finding held) -> !held.diagnosis().isDecided())
            .thenComparing(held -> held.history() == null)
            .thenComparingLong(held -> -held.diagnosis().witnessReleases().stream()
                    .filter(History.Entry::isApplicable)
                    .count())
            .thenComparingInt(held -> held.script().characters())
            .thenComparingDouble(Finding::firstSeenSeconds)
            .thenComparing(held -> held.caseFile().text());

    static final Comparator<Finding> BEST_JUDGED = Comparator.comparing(
                    (Finding held) -> !held.diagnosis().isDecided())
            .thenComparing(held -> held.diagnosis().evidence() == null);

    private static final int KEY_LENGTH = 16;

    private CaseRecords() {}

    static String key(Finding held) {
        return DigestUtils.sha256Hex(
                        held.source().dbms() + held.label() + held.caseFile().text())
                .substring(0, KEY_LENGTH);
    }

    /** Two records of one case as one, whichever comes first. Of two results on a release, the later replay counts. */
    static Finding join(Finding one, Finding other, Function<String, Integer> laterReplay) {
        Finding kept = Collections.min(
                List.of(one, other),
                BEST_JUDGED
                        .thenComparing(
                                held -> -held.diagnosis().witnessReleases().size())
                        .thenComparing(held -> Json.line(Arrays.asList(
                                held.source(),
                                held.title(),
                                held.script(),
                                held.diagnosis(),
                                held.against(),
                                held.stackTrace()))));
        Map<String, History.Entry> releases = new HashMap<>();
        for (History.Entry entry : Lists.concat(releases(one), releases(other))) {
            releases.merge(entry.version(), entry, (own, theirs) -> {
                int order = laterReplay.apply(entry.version());
                return (order == 0 ? own.toString().compareTo(theirs.toString()) : -order) <= 0 ? own : theirs;
            });
        }
        return (releases.isEmpty() ? kept : kept.withHistory(List.copyOf(releases.values())))
                .counted(
                        1,
                        0,
                        Lists.concat(one.examples(), other.examples()),
                        Lists.concat(one.triggers(), other.triggers()));
    }

    private static List<History.Entry> releases(Finding held) {
        History history = held.history();
        return history == null ? List.of() : history.releases();
    }
}
