package eriq.script;

import eriq.text.Insert;
import eriq.text.Lexer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** Thins out the INSERT statements of a large file. A table keeps its first rows, and then ever fewer. */
final class Sampler {
    private static final int FIRST_ROWS = 60;

    /** The n-th later row stays with this chance in n, which leaves about 200 of a million. */
    private static final int LATER = 15;

    private final Lexer lexer;
    private final boolean enabled;
    private final Random random = new Random(0);
    private final Map<String, Integer> rowsByTable = new HashMap<>();

    Sampler(Lexer lexer, boolean enabled) {
        this.lexer = lexer;
        this.enabled = enabled;
    }

    /** Empty if no row stays. */
    Optional<String> of(String sql) {
        Optional<Insert> insert = enabled ? Insert.of(sql, lexer) : Optional.empty();
        if (insert.isEmpty()) {
            return Optional.of(sql);
        }
        List<String> kept = new ArrayList<>();
        for (String row : insert.get().rows()) {
            int number = rowsByTable.merge(insert.get().table(), 1, Integer::sum);
            if (number <= FIRST_ROWS || random.nextInt(number) < LATER) {
                kept.add(row);
            }
        }
        if (kept.size() == insert.get().rows().size()) {
            return Optional.of(sql);
        }
        return kept.isEmpty()
                ? Optional.empty()
                : Optional.of(insert.get().head()
                        + String.join(", ", kept)
                        + insert.get().tail());
    }
}
