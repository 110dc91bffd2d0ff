package eriq.cli;

import eriq.db.Outcome;
import eriq.report.History;
import eriq.run.HistoryRun;
import eriq.run.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Histories as text for a terminal: a row for each case and a column for each release. */
final class HistoryMatrix {
    private static final String LEGEND =
            "X inconsistent   C crash   I internal error   . consistent   e not applicable: the release cannot run the case";

    private HistoryMatrix() {}

    static String of(HistoryRun.Result result) {
        List<History> histories = result.histories();
        List<List<String>> rows =
                new ArrayList<>(List.of(heading(histories.get(0).releases())));
        for (History history : histories) {
            List<String> row = new ArrayList<>(List.of(history.file()));
            history.releases().forEach(release -> row.add(symbol(release)));
            row.add(Objects.requireNonNullElse(history.firstBad(), "-"));
            row.add(Objects.requireNonNullElse(history.fixedIn(), "-"));
            row.add(history.summary()
                    + (result.legitimate().contains(history.file())
                            ? " (explained, not a bug)"
                            : history.isRegression() ? " (regression)" : ""));
            rows.add(row);
        }
        String unrunnable = histories.stream()
                .filter(history -> history.releases().stream().noneMatch(History.Entry::isApplicable))
                .map(history -> "\nNo release can run " + history.file() + ": "
                        + history.releases().get(history.releases().size() - 1).error())
                .collect(Collectors.joining());
        return Tables.table(rows) + "\n\n" + LEGEND + unrunnable;
    }

    private static List<String> heading(List<History.Entry> releases) {
        List<String> heading = new ArrayList<>(List.of("Case"));
        releases.forEach(release -> heading.add(release.version()));
        heading.addAll(List.of("First bad", "Fixed in", ""));
        return heading;
    }

    private static String symbol(History.Entry release) {
        if (!release.fails()) {
            return release.passes() ? "." : "e";
        }
        if (release.pattern().equals(Outcome.CRASH)) {
            return "C";
        }
        return release.error() == null ? "X" : "I";
    }
}
