package eriq.script;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The general or the slow log of MySQL or MariaDB, or PostgreSQL's log of statements. An entry ends where the next starts. */
final class QueryLog implements Script.Format {
    private static final Pattern GENERAL = Pattern.compile(
            "(?s)(?:\\d{4}-\\d\\d-\\d\\dT\\S+\\h|\\d{6} +\\d?\\d:\\d\\d:\\d\\d\t|\t\t) *\\d+ ([A-Z][A-Za-z ]{1,20})(?:\t(.*))?");
    private static final Pattern SLOW = Pattern.compile("# (?:Time|User@Host|Query_time): .*");
    private static final Pattern HEADING =
            Pattern.compile(".*, Version: .* started with:|Tcp port: .*|Time +Id Command +Argument");
    private static final Pattern POSTGRES = Pattern.compile(
            "(?s)(?:[^\t].{0,300}?)?\\bLOG: {2}(?:duration: [\\d.]+ ms {2})?(?:statement|execute [^:]+): (.*)");
    private static final Pattern DATABASE = Pattern.compile("(?:.* on )?([\\w$]+)(?: using .*)?");

    private final Lines lines;
    private boolean postgres;
    private boolean slow;
    private boolean inStatement;

    QueryLog(Lines lines) {
        this.lines = lines;
    }

    static boolean isEntry(String line) {
        return GENERAL.matcher(line).matches()
                || line.startsWith("# User@Host: ")
                || (line.contains("LOG:  ") && POSTGRES.matcher(line).matches());
    }

    @Override
    public void line(String text, int number) {
        Matcher general = GENERAL.matcher(text);
        Matcher logged = POSTGRES.matcher(text);
        if (general.matches()) {
            general(general.group(1), Objects.requireNonNullElse(general.group(2), ""), number);
        } else if (text.contains("LOG:  ") && logged.matches()) {
            postgres = true;
            start(logged.group(1), number);
        } else if (SLOW.matcher(text).matches()
                || HEADING.matcher(text).matches()
                || (postgres && !text.startsWith("\t"))) {
            slow |= text.startsWith("# ");
            finish();
        } else if (inStatement) {
            lines.splitter().feed(postgres ? text.substring(1) : text, number);
        } else if (slow && !text.matches("#.*|SET (?:\\w+=\\d+,)*timestamp=[\\d.]+;|use \\S+;")) {
            start(text, number);
        } else if (slow && text.startsWith("use ")) {
            lines.splitter().feed(text, number);
        }
    }

    /** "Execute" is a prepared statement with its values filled in. */
    private void general(String command, String argument, int number) {
        finish();
        Matcher database = DATABASE.matcher(argument);
        if (command.equals("Query") || command.equals("Execute")) {
            start(argument, number);
        } else if ((command.equals("Init DB") || command.equals("Connect")) && database.matches()) {
            lines.statement("USE " + database.group(1), number);
        }
    }

    private void start(String sql, int number) {
        finish();
        inStatement = true;
        lines.splitter().feed(sql, number);
    }

    private void finish() {
        lines.flush();
        inStatement = false;
    }
}
