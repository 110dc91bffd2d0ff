package eriq.script;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a command-line client reads or shows: a script, a dump, a transcript or one of SQLancer's logs. */
final class ClientSession implements Script.Format {
    private static final Pattern PROMPT = Pattern.compile(
            "(?i)\\h*(?:(?:mysql|mariadb|obclient|tidb|sqlite|duckdb)(?:[\\w @:.()-]{0,60}\\[[^]]{0,80}]|[\\w @:.()-]{0,60})\\h?>|[\\w.$-]{1,63}=[*!]?[#>]|(?-i:(?:memory )?D(?= \\w)|[\\w.-]{1,63} D(?= (?i:SELECT|FROM|WITH|CREATE|INSERT|UPDATE|DELETE|ALTER|DROP|SET|PRAGMA)\\b)))\\h?(.*)");
    private static final Pattern CONTINUATION = Pattern.compile(
            "\\h*(?:(?:-|'|\"|`|/\\*|[('\"`\\[/*x\\d ]{0,8}\\.\\.\\.?)>|[\\w.$-]{1,63}[-('\"$][*!]?[#>]|[·‣])\\h?(.*)");
    private static final Pattern CLIENT_COMMAND =
            Pattern.compile("(?i)\\h*(?:[\\\\.][a-z!.]|(?:source|system|tee|pager|connect|quit|exit)\\b).*");
    private static final Pattern BARE_USE = Pattern.compile("(?i)\\h*USE\\h+[^\\s;]+\\h*");

    /** SQLancer writes the queries that disagreed as comments. */
    private static final Pattern LOGGED_QUERY =
            Pattern.compile("-- (?:Query: \"((?:SELECT|WITH) .*)\"; It misses.*|(?:\\w+: )?((?:SELECT|WITH) .*);)");

    /** It writes a line break as these two letters. */
    private static final Pattern LOGGED_BREAK = Pattern.compile("\\\\n(?=--|\\\\n|;|$)");

    /** A dump of one database names it only in its heading, and queries may name it too. */
    private static final Pattern DUMPED_DATABASE = Pattern.compile("-- Host: \\S+ +Database: (\\w+)");

    private static final Pattern COPY = Pattern.compile("(?is)COPY\\s+(.*?)\\s+FROM\\s+stdin");

    private final Lines lines;
    private Optional<CopyData> copy = Optional.empty();
    private boolean prompted;
    private boolean sqlancer;

    /** COPY fills an identity column unasked, and INSERT does not. */
    private boolean identity;

    ClientSession(Lines lines) {
        this.lines = lines;
        lines.observe(sql -> {
            identity |= sql.contains(" GENERATED ALWAYS AS IDENTITY");
            Matcher start = COPY.matcher(sql);
            copy = start.matches()
                    ? Optional.of(new CopyData(start.group(1) + (identity ? " OVERRIDING SYSTEM VALUE" : ""), lines))
                    : copy;
            return start.matches();
        });
    }

    @Override
    public void line(String text, int number) {
        if (copy.isPresent()) {
            copy = copy.filter(data -> data.takes(text, number));
            return;
        }
        Matcher prompt = PROMPT.matcher(text);
        Matcher continuation = CONTINUATION.matcher(text);
        boolean idle = lines.splitter().isIdle();
        if ((idle || prompted) && prompt.matches()) {
            prompted = true;
            lines.flush();
            typed(prompt.group(1), number);
        } else if (!idle) {
            lines.splitter().feed(prompted && continuation.matches() ? continuation.group(1) : text, number);
        } else if (prompted && !text.isBlank() && !text.matches(".*[;(,]\\h*")) {
            lines.listener().skipped(number, Lines.TEXT);
        } else {
            typed(text, number);
        }
    }

    private void typed(String text, int number) {
        Matcher dumped = DUMPED_DATABASE.matcher(text);
        if (dumped.matches()) {
            lines.statement("USE " + dumped.group(1), number);
        }
        sqlancer |= text.startsWith("-- seed value: ") || text.startsWith("-- Reduction ");
        if (sqlancer && text.startsWith("-- ")) {
            for (String comment : LOGGED_BREAK.split(text, -1)) {
                Matcher logged = LOGGED_QUERY.matcher(comment);
                if (logged.matches()) {
                    lines.splitter().feed(logged.group(logged.group(1) == null ? 2 : 1), number);
                    lines.flush();
                }
            }
            return;
        }
        lines.offer(text, number, CLIENT_COMMAND.matcher(text).matches() ? Lines.COMMAND : Lines.TEXT);
        if (BARE_USE.matcher(text).matches()) {
            lines.flush();
        }
    }

    @Override
    public void end() {
        copy.ifPresent(CopyData::finish);
    }
}
