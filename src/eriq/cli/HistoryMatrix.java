package eriq.cli;

import eriq.report.History;
import eriq.run.HistoryRun;
import eriq.run.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Histories as text for a terminal: a row for each case and a column for each release. */
final class HistoryMatrix {
    private static final String LEGEND = "X affected   C crashes   I internal error   . not affected\n"
            + "Not known:   = the variants agree   ? other rows   - did not reproduce   e the release cannot run the case";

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
        return Tables.table(rows) + "\n\n" + LEGEND + unrunnable + "\n\n" + totals(result);
    }

    private static List<String> heading(List<History.Entry> releases) {
        List<String> heading = new ArrayList<>(List.of("Case"));
        releases.forEach(release -> heading.add(release.version()));
        heading.addAll(List.of("First bad", "Fixed in", ""));
        return heading;
    }

    private static String symbol(History.Entry release) {
        return switch (release.replayResult()) {
            case FAILS -> release.crashes() ? "C" : release.error() == null ? "X" : "I";
            case PASSES -> ".";
            case AGREES -> "=";
            case OTHER_ROWS -> "?";
            case NOT_REPRODUCED -> "-";
            case CANNOT_RUN -> "e";
        };
    }

    private static String totals(HistoryRun.Result result) {
        List<History> bugs = result.histories().stream()
                .filter(history -> !result.legitimate().contains(history.file()))
                .toList();
        long remaining = bugs.stream().filter(History::remains).count();
        long fixed = bugs.stream()
                .filter(history -> !history.remains() && history.fixedIn() != null)
                .count();
        long never = bugs.stream()
                .filter(history -> history.releases().stream().allMatch(History.Entry::passes))
                .count();
        int all = result.histories().size();
        return all + (all == 1 ? " case" : " cases") + ", still failing: " + remaining + ", fixed: " + fixed
                + ", passing everywhere: " + never + ", not known: " + (bugs.size() - remaining - fixed - never)
                + ", explained: " + (all - bugs.size()) + "; regressions: "
                + bugs.stream().filter(History::isRegression).count();
    }
}
