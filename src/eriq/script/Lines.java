package eriq.script;

import eriq.text.Lexer;
import eriq.text.Splitter;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where every format sends its lines. It tells SQL from the other text between statements. */
final class Lines implements Splitter.Listener {
    static final String COMMAND = "client and test-runner commands";
    static final String TEXT = "not SQL";

    private static final Pattern STARTS_SQL = Pattern.compile(
            "(?is)[\\h\\p{Cf}]*+(?:$|--|#|/\\*|;|\\([\\h(]*+(?:$|SELECT|WITH|VALUES|FROM)|(?:"
                    + "SELECT|WITH|VALUES|TABLE|FROM|(?:UN)?PIVOT|CREATE|ALTER|DROP|RENAME|TRUNCATE|INSERT|REPLACE|UPDATE|DELETE|MERGE|COPY|LOAD|SET|RESET|PRAGMA|USE|CALL|DO"
                    + "|ANALYZE|OPTIMIZE|CHECK|REPAIR|VACUUM|REINDEX|REFRESH|EXPLAIN|DESC|DESCRIBE|SHOW|BEGIN|START|COMMIT|ROLLBACK|SAVEPOINT|(?:UN)?LOCK|FLUSH|GRANT|REVOKE"
                    + "|COMMENT|PREPARE|EXECUTE|DEALLOCATE|(?:UN)?INSTALL|ATTACH|DETACH|KILL|SHUTDOWN|HANDLER|DELIMITER)\\b).*");
    private static final Pattern SENTENCE = Pattern.compile("\\h*\\p{Lu}\\p{Ll}+ [^;(]*[\\p{L}][.:?!]\\h*");
    /** "Select from a view is wrong" or the start of a statement: only the next line tells. */
    private static final Pattern HEADING = Pattern.compile("\\p{Lu}\\p{Ll}++(?: [\\p{L}-]++){3,40}(?<! [aA][sS])\\h*");

    private static final Pattern CONTINUES = Pattern.compile(
            "(?i)\\h+\\S.*|[(,;].*|(?:FROM|WHERE|GROUP|ORDER|HAVING|LIMIT|LEFT|RIGHT|INNER|CROSS|JOIN|ON|AND|OR|UNION|VALUES|AS)\\b.*");
    private static final Pattern ORACLE = Pattern.compile("(?:--|#) oracle (\\w+) on: (.*)");

    private final Splitter splitter;
    private final Sampler sampler;
    private final Script.Listener listener;
    private Predicate<String> observer = sql -> false;
    private String held = "";
    private int heldNumber;

    Lines(Lexer lexer, Sampler sampler, Script.Listener listener) {
        this.splitter = new Splitter(lexer, this);
        this.sampler = sampler;
        this.listener = listener;
    }

    Splitter splitter() {
        return splitter;
    }

    Script.Listener listener() {
        return listener;
    }

    /** Shows each statement to a format whose next lines depend on it. It says whether it takes that over. */
    void observe(Predicate<String> statements) {
        observer = statements;
    }

    /** Takes the line if it starts or continues SQL, and skips it for the reason otherwise. */
    void offer(String line, int number, String reason) {
        if (!held.isEmpty()) {
            release(CONTINUES.matcher(line).matches());
        }
        if (splitter.isIdle()
                && HEADING.matcher(line).matches()
                && STARTS_SQL.matcher(line).matches()) {
            held = line;
            heldNumber = number;
            return;
        }
        if (!splitter.isIdle()
                || (STARTS_SQL.matcher(line).matches()
                        && !SENTENCE.matcher(line).matches())) {
            // Only MySQL takes it for a comment, but every test runner does.
            splitter.feed(splitter.isIdle() && line.startsWith("#") ? "--" + line.substring(1) : line, number);
        } else if (!line.strip().equals(splitter.delimiter())) {
            listener.skipped(number, reason);
        }
    }

    private void release(boolean isSql) {
        if (isSql) {
            splitter.feed(held, heldNumber);
        } else {
            listener.skipped(heldNumber, TEXT);
        }
        held = "";
    }

    void flush() {
        if (!held.isEmpty()) {
            release(false);
        }
        splitter.flush();
    }

    @Override
    public void statement(String sql, int line) {
        if (observer.test(sql)) {
            return;
        }
        Optional<String> sample = sampler.of(sql);
        if (!sample.equals(Optional.of(sql))) {
            listener.unread(sql.substring(0, sql.indexOf('(')), line, "rows beyond a sample of a large file");
        }
        sample.ifPresent(kept -> listener.statement(kept, line));
    }

    @Override
    public void fault(String cause, int line) {
        listener.skipped(line, cause);
    }

    @Override
    public void fault(String cause, int line, String start) {
        listener.unread(start, line, cause);
    }

    @Override
    public boolean takesBytes() {
        return true;
    }

    @Override
    public void comment(String text, int line) {
        Matcher oracle = ORACLE.matcher(text);
        if (oracle.matches()) {
            listener.oracleQuery(oracle.group(1), oracle.group(2), line);
        }
    }
}
