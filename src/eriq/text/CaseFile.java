package eriq.text;

import eriq.Internal;
import java.util.List;
import java.util.Optional;

/** One test as plain SQL: set-up statements, the intermediate query I and the referencing query Q(x). */
public final class CaseFile {
    public static final String DEFAULT_ORACLE = "ERIQ";

    static final String NO_ROWS = "no rows";

    private final String oracle;
    private final List<String> setup;
    private final String intermediate;
    private final String referencing;
    private final Optional<List<String>> expected;

    public CaseFile(String oracle, List<String> setup, String intermediate, String referencing) {
        this(oracle, setup, intermediate, referencing, Optional.empty());
    }

    private CaseFile(
            String oracle,
            List<String> setup,
            String intermediate,
            String referencing,
            Optional<List<String>> expected) {
        this.oracle = oracle;
        this.setup = List.copyOf(setup);
        this.intermediate = intermediate;
        this.referencing = referencing;
        this.expected = expected;
    }

    // The right rows, one to a line, if the case carries them.
    @Internal
    public Optional<List<String>> expected() {
        return expected;
    }

    @Internal
    public CaseFile withExpected(Optional<List<String>> rows) {
        return new CaseFile(oracle, setup, intermediate, referencing, rows);
    }

    @Internal
    public CaseFile withSetup(List<String> changed) {
        return new CaseFile(oracle, changed, intermediate, referencing, expected);
    }

    // Whether the oracle is ERIQ, alone or with a further way of reading x.
    public boolean comparesRepresentations() {
        return oracle.startsWith(DEFAULT_ORACLE);
    }

    public String oracle() {
        return oracle;
    }

    public List<String> setup() {
        return setup;
    }

    public String intermediate() {
        return intermediate;
    }

    public String referencing() {
        return referencing;
    }

    // The number of characters of SQL.
    public int length() {
        return setup.stream().mapToInt(String::length).sum() + intermediate.length() + referencing.length();
    }

    // The file's text, with the notes as comments on top.
    public String text(String... notes) {
        StringBuilder text = new StringBuilder();
        for (String note : notes) {
            text.append(comment(note));
        }
        if (!DEFAULT_ORACLE.equals(oracle)) {
            text.append("-- oracle: ").append(oracle).append('\n');
        }
        text.append("-- setup\n");
        setup.forEach(statement -> text.append(statement).append(";\n"));
        text.append("-- intermediate\n" + intermediate + ";\n-- referencing\n" + referencing + ";\n");
        // As comments, so that the file stays SQL.
        expected.ifPresent(rows -> {
            text.append("-- expected\n");
            (rows.isEmpty() ? List.of(NO_ROWS) : rows)
                    .forEach(row -> text.append("-- ").append(row).append('\n'));
        });
        return text.toString();
    }

    // One comment line that the note cannot break out of.
    public static String comment(String note) {
        return "-- " + note.replaceAll("[\\p{Cntrl}\\v]", " ") + "\n";
    }
}
