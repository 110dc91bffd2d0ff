package eriq.script;

import eriq.text.TextFile;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns the rows that follow pg_dump's {@code COPY ... FROM stdin} into INSERT statements. */
final class CopyData {
    private static final int BATCH_CHARACTERS = 1 << 16;
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)");
    private static final Map<String, String> ESCAPED =
            Map.of("n", "\n", "t", "\t", "r", "\r", "b", "\b", "f", "\f", "v", "\u000b");

    private final String table;
    private final Lines lines;
    private final StringBuilder rows = new StringBuilder();
    private int firstLine;

    /** The table is given with all that stands before VALUES. */
    CopyData(String table, Lines lines) {
        this.table = table;
        this.lines = lines;
    }

    /** Returns false for the line that ends the data. */
    boolean takes(String line, int number) {
        if (line.strip().equals("\\.")) {
            finish();
            return false;
        }
        if (!TextFile.isText(line)) {
            lines.listener()
                    .unread("INSERT INTO " + table, number, "the text is not valid UTF-8; pg_dump -E UTF8 writes that");
            return true;
        }
        firstLine = rows.isEmpty() ? number : firstLine;
        rows.append(Stream.of(line.split("\t", -1))
                .map(CopyData::constant)
                .collect(Collectors.joining(", ", rows.isEmpty() ? "(" : ", (", ")")));
        if (rows.length() > BATCH_CHARACTERS) {
            finish();
        }
        return true;
    }

    private static String constant(String field) {
        return field.equals("\\N")
                ? "NULL"
                : "'"
                        + ESCAPE.matcher(field)
                                .replaceAll(escape -> Matcher.quoteReplacement(
                                        ESCAPED.getOrDefault(escape.group(1), escape.group(1))))
                                .replace("'", "''")
                        + "'";
    }

    void finish() {
        if (!rows.isEmpty()) {
            lines.statement("INSERT INTO " + table + " VALUES " + rows, firstLine);
        }
        rows.setLength(0);
    }
}
