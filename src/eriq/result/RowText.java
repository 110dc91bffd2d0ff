package eriq.result;

import eriq.Internal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads rows back from the lines that {@link Rows#lines} writes. */
@Internal
public final class RowText {
    private static final Pattern VALUE = Pattern.compile(
            "(?i)\\G\\s*(?:(NULL)|0x((?:\\p{XDigit}{2})*+)|(-?\\d+(?:\\.\\d*)?(?:e[-+]?\\d{1,3})?)|'((?:[^']++|'')*+)')\\s*(,|$)");

    private RowText() {}

    /** Throws an {@link IllegalArgumentException} if a line is no row. */
    public static Rows rows(List<String> lines) {
        return new Rows(lines.stream()
                .map(line -> row(line).orElseThrow(() -> new IllegalArgumentException(line + " is no row")))
                .toList());
    }

    /** Empty unless the line is a list of values in parentheses. */
    public static Optional<List<Value>> row(String line) {
        if (!line.startsWith("(") || !line.endsWith(")")) {
            return Optional.empty();
        }
        List<Value> values = new ArrayList<>();
        Matcher value = VALUE.matcher(line.substring(1, line.length() - 1));
        while (value.find()) {
            values.add(value(value));
            if (value.group(5).isEmpty()) {
                return Optional.of(values);
            }
        }
        return Optional.empty();
    }

    private static Value value(Matcher value) {
        if (value.group(1) != null) {
            return Value.NULL;
        }
        if (value.group(2) != null) {
            return Value.bytes(HexFormat.of().parseHex(value.group(2)));
        }
        return value.group(3) != null
                ? Value.number(Value.Kind.EXACT, value.group(3))
                : Value.text(value.group(4).replace("''", "'"));
    }

    /** The lines in an order that does not depend on the plan, unless the query fixes one. */
    public static List<String> lines(Rows rows) {
        return rows.isOrdered() ? rows.lines() : rows.lines().stream().sorted().toList();
    }
}
