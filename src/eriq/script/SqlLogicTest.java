package eriq.script;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A test in the format of SQLite's and DuckDB's runners. A loop's body is read once, with one of its values. */
final class SqlLogicTest implements Script.Format {
    private static final Pattern RECORD =
            Pattern.compile("\\h*(?:statement\\h+(?:ok|error|maybe|count)|query\\h+(?:error|[A-Z]+))(?:\\h.*)?");
    private static final Pattern FAILS = Pattern.compile("\\h*\\w+\\h+error.*");
    private static final Pattern LOOP =
            Pattern.compile("\\h*(?:concurrent)?(loop|foreach)\\h+([\\w,]+)\\h+(.*\\S)\\h*");
    private static final Pattern CONDITION = Pattern.compile("\\h*(skipif|onlyif)\\h+(\\w+)(?:\\h.*)?");
    private static final int FIRST_ROUNDS = 3;

    private final Lines lines;
    private final int variation;
    private final Map<String, String> variables = new HashMap<>();
    private State state = State.BETWEEN;
    private boolean disabled;
    private boolean halted;

    /** Whether the next record is for another engine. */
    private boolean foreign;

    private enum State {
        BETWEEN,
        SQL,
        IGNORED,
        RESULT
    }

    SqlLogicTest(Lines lines, int variation) {
        this.lines = lines;
        this.variation = variation;
    }

    static boolean startsRecord(String line) {
        return RECORD.matcher(line).matches();
    }

    @Override
    public void line(String text, int number) {
        if (text.isBlank() || text.strip().equals("----")) {
            lines.flush();
            state = text.isBlank() ? State.BETWEEN : State.RESULT;
            foreign = false;
        } else if (state == State.SQL) {
            lines.splitter().feed(text.startsWith("#") ? "" : substituted(text), number);
        } else if (state == State.IGNORED) {
            lines.listener().skipped(number, "expected to fail, or turned off");
        } else if (state == State.BETWEEN && startsRecord(text)) {
            state = disabled || halted || foreign || FAILS.matcher(text).matches() ? State.IGNORED : State.SQL;
        } else if (state == State.BETWEEN && !text.strip().startsWith("#")) {
            command(text);
            lines.listener().skipped(number, Lines.COMMAND);
        }
    }

    private void command(String text) {
        Matcher loop = LOOP.matcher(text);
        Matcher condition = CONDITION.matcher(text);
        if (loop.matches()) {
            String[] values = loop.group(3).split("\\h+", -1);
            assign(
                    loop.group(2).split(",", -1),
                    loop.group(1).equals("loop") && values[0].matches("\\d{1,9}")
                            ? String.valueOf(Integer.parseInt(values[0]) + variation % FIRST_ROUNDS)
                            : values[variation % values.length]);
        } else if (condition.matches()) {
            foreign |= condition.group(1).equals("skipif") == lines.listener().isEngine(condition.group(2));
        }
        halted |= text.strip().equals("halt") && !foreign;
        disabled = text.strip().startsWith("mode skip")
                || (disabled && !text.strip().startsWith("mode unskip"));
    }

    /** Several variables take the parts of one value. */
    private void assign(String[] names, String value) {
        String[] parts = value.split(",", names.length);
        for (int i = 0; i < parts.length; i++) {
            // DuckDB's runner has names for groups of types.
            variables.put(
                    names[i], parts[i].matches("<(numeric|integral|signed|unsigned|alltypes)>") ? "INTEGER" : parts[i]);
        }
    }

    private String substituted(String text) {
        String sql = text;
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            sql = sql.replace("${" + variable.getKey() + "}", variable.getValue())
                    .replace("{" + variable.getKey() + "}", variable.getValue());
        }
        return sql;
    }
}
