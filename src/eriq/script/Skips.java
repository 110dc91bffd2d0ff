package eriq.script;

import eriq.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The lines of a file that were not used, by reason. */
@Internal
public final class Skips {
    private static final int MOST_REASONS = 12;
    private static final int MOST_RANGES = 8;

    private final Map<String, List<int[]>> rangesByReason = new LinkedHashMap<>();

    public void add(int line, String reason) {
        String key =
                rangesByReason.size() < MOST_REASONS || rangesByReason.containsKey(reason) ? reason : "other reasons";
        List<int[]> ranges = rangesByReason.computeIfAbsent(key, absent -> new ArrayList<>());
        if (!ranges.isEmpty() && Math.abs(line - ranges.get(ranges.size() - 1)[1]) <= 1) {
            ranges.get(ranges.size() - 1)[1] = line;
        } else if (ranges.size() <= MOST_RANGES) {
            ranges.add(new int[] {line, line});
        }
    }

    /** Such as "skipped lines 1, 4-6: not SQL". */
    public List<String> describe() {
        return rangesByReason.entrySet().stream()
                .map(entry -> {
                    List<int[]> ranges = entry.getValue();
                    String list = ranges.stream()
                            .limit(MOST_RANGES)
                            .map(range -> range[0] + (range[1] > range[0] ? "-" + range[1] : ""))
                            .collect(Collectors.joining(", "));
                    return "skipped " + (list.matches("\\d+") ? "line " : "lines ") + list
                            + (ranges.size() > MOST_RANGES ? " and more" : "") + ": " + entry.getKey();
                })
                .toList();
    }
}
