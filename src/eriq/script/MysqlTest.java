package eriq.script;

import eriq.text.Splitter;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A test for MySQL's or MariaDB's test runner. It follows no control flow, so a loop's body is read once. */
final class MysqlTest implements Script.Format {
    private static final Pattern TELLING =
            Pattern.compile("--(?:source|eval|write_file|echo|error|sorted_result|(?:dis|en)able_\\w+|let)\\b.*");
    private static final Pattern DELIMITER = Pattern.compile("(?i)\\h*(--\\h*)?delimiter\\h+(\\S+).*");
    private static final Pattern OPENS_TEXT = Pattern.compile(
            "(?i)\\h*(?:--\\h*)?(?:perl|(?:write|append)_file\\h+[^\\s;]+)(?:\\h+([^\\s;]+))?\\h*;?\\h*");
    private static final Pattern RUNNERS_OWN = Pattern.compile("(?i)\\h*(?:let|eval|error|inc|dec)\\b.*");
    private static final Pattern COMMAND = Pattern.compile("(?s)\\s*(\\w*)\\s*(.*?)\\s*");
    private static final Pattern ASSIGNMENT = Pattern.compile("(?s)\\$?(\\w+)\\s*=\\s*(.*)");
    private static final Pattern VARIABLE = Pattern.compile("\\\\([$\\\\])|\\$(\\w+)");
    private static final Pattern PREFIX = Pattern.compile("(?i)^\\h*query_vertical\\h+");

    private final Lines lines;
    private final Map<String, String> variables = new HashMap<>();

    /** A command that lasts until the delimiter. */
    private final StringBuilder command = new StringBuilder();

    private int commandLine;
    private String endOfText = "";
    private boolean expectsError;

    MysqlTest(Lines lines) {
        this.lines = lines;
        // The runner starts in this database.
        lines.listener().statement("USE test", 1);
    }

    static boolean isCommand(String line) {
        return TELLING.matcher(line).matches();
    }

    @Override
    public void line(String text, int number) {
        Matcher delimiter = DELIMITER.matcher(text);
        Matcher opensText = OPENS_TEXT.matcher(text);
        if (!endOfText.isEmpty()) {
            endOfText = text.strip().equals(endOfText) ? "" : endOfText;
            lines.listener().skipped(number, Lines.COMMAND);
        } else if (!command.isEmpty()) {
            gather(text, number);
        } else if (!lines.splitter().isIdle() || text.isBlank() || text.strip().startsWith("#")) {
            lines.splitter().feed(lines.splitter().isIdle() ? text.replaceFirst("^\\h*#", "--") : text, number);
        } else if (delimiter.matches()) {
            changeDelimiter(delimiter.group(2), delimiter.group(1) == null, number);
        } else if (opensText.matches()) {
            endOfText = Objects.requireNonNullElse(opensText.group(1), "EOF");
            run("", number);
        } else if (text.strip().startsWith("--")) {
            run(text.strip().substring(2), number);
        } else if (RUNNERS_OWN.matcher(text).matches() || (expectsError && !text.matches("\\h*(?:[{}]|if\\h*\\().*"))) {
            gather(text, number);
        } else {
            lines.offer(PREFIX.matcher(text).replaceFirst(""), number, Lines.COMMAND);
        }
    }

    private void gather(String text, int number) {
        commandLine = command.isEmpty() ? number : commandLine;
        String code = text.replaceFirst("\\h#.*", "").stripTrailing();
        String delimiter = lines.splitter().delimiter();
        if (code.endsWith(delimiter) || command.length() > Splitter.MAX_CHARACTERS) {
            run(command + code.replaceFirst(Pattern.quote(delimiter) + "$", ""), commandLine);
            command.setLength(0);
        } else {
            command.append(text).append('\n');
        }
    }

    /** An expected error belongs to the next command, whatever that is. With 0 among the errors, it may succeed. */
    private void run(String text, int number) {
        Matcher parts = COMMAND.matcher(text);
        String name = parts.matches() ? parts.group(1).toLowerCase(Locale.ROOT) : "";
        String argument = name.isEmpty() ? "" : parts.group(2);
        boolean fails = expectsError;
        expectsError = name.equals("error")
                && !List.of(argument.split("\\s*,\\s*", -1)).contains("0");
        if (name.equals("eval") && !fails) {
            evaluate(argument, number);
            return;
        }
        Matcher assignment = ASSIGNMENT.matcher(argument);
        if (name.equals("let") && assignment.matches()) {
            // Only the runner knows what a query returns.
            Optional<String> value =
                    filled(assignment.group(2)).filter(known -> !known.matches("(?s)(?:`|query_get_value).*"));
            variables.compute(assignment.group(1), (variable, old) -> value.orElse(null));
        }
        lines.listener().skipped(number, Lines.COMMAND);
    }

    private void evaluate(String sql, int number) {
        Optional<String> filled = filled(sql);
        if (filled.isEmpty()) {
            lines.listener().unread(sql, number, "it has a variable whose value only the test runner knows");
            return;
        }
        lines.splitter().feed(filled.get(), number);
        lines.flush();
    }

    /** Empty if a variable is not known, or the text outgrows a statement. */
    private Optional<String> filled(String text) {
        StringBuilder filled = new StringBuilder();
        Matcher variable = VARIABLE.matcher(text);
        while (variable.find()) {
            String value = variable.group(1) == null ? variables.get(variable.group(2)) : variable.group(1);
            if (value == null || filled.length() > Splitter.MAX_CHARACTERS) {
                return Optional.empty();
            }
            variable.appendReplacement(filled, Matcher.quoteReplacement(value));
        }
        return Optional.of(variable.appendTail(filled).toString());
    }

    /** As a statement, the command ends with the delimiter that it replaces. */
    private void changeDelimiter(String written, boolean statement, int number) {
        String old = lines.splitter().delimiter();
        boolean ended = statement && written.endsWith(old) && written.length() > old.length();
        lines.splitter()
                .feed("DELIMITER " + written.substring(0, written.length() - (ended ? old.length() : 0)), number);
    }
}
