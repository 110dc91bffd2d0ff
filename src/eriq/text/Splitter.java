package eriq.text;

import eriq.Internal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts lines of SQL into statements, as the vendors' clients do. It holds only the statement that is under way. */
public final class Splitter {
    /** Of one statement. */
    public static final int MAX_CHARACTERS = 1 << 22;

    /** An open string that is longer is looked at again only when it has grown by a quarter. */
    private static final int SHORT_TOKEN = 1 << 12;

    private static final Pattern DELIMITER = Pattern.compile("(?i)\\h*DELIMITER\\h+(\\S+).*");
    private static final Pattern ODD_SPACE = Pattern.compile("[\\h\\p{Cf}]");

    private final Lexer lexer;
    private final Listener listener;
    private final StringBuilder pending = new StringBuilder();
    private String delimiter = ";";
    private Blocks blocks = new Blocks();
    private int scanned;
    private int scannedLine;
    private int retryAt;
    private int start = -1;
    private int end;
    private int startLine;
    private int undecodableLine;

    /** Takes what is found. */
    public interface Listener {
        void statement(String sql, int line);

        // A statement that cannot be read.
        void fault(String cause, int line);

        // The same, with how the statement starts.
        @Internal
        default void fault(String cause, int line, String start) {
            fault(cause, line);
        }

        // Whether rows may hold bytes that are no text, as those of a dump do.
        @Internal
        default boolean takesBytes() {
            return false;
        }

        // Whether a statement ends at this comment.
        default boolean endsAt(String comment) {
            return false;
        }

        default void comment(String text, int line) {}
    }

    public Splitter(Lexer lexer, Listener listener) {
        this.lexer = lexer;
        this.listener = listener;
    }

    // Whether the next line would start a statement.
    public boolean isIdle() {
        return pending.length() == 0;
    }

    public boolean isInsideQuotes() {
        return scanned < pending.length();
    }

    public String delimiter() {
        return delimiter;
    }

    public void feed(String line, int number) {
        Matcher changed = DELIMITER.matcher(line);
        if (isIdle() && changed.matches()) {
            delimiter = changed.group(1);
            return;
        }
        scannedLine = isInsideQuotes() ? scannedLine : number;
        if (pending.length() + line.length() > MAX_CHARACTERS) {
            listener.fault(
                    "the statement is longer than 4 MiB, the limit",
                    start < 0 ? scannedLine : startLine,
                    head(pending.isEmpty() ? line : pending));
            reset();
        } else if (pending.append(line).append('\n').length() >= retryAt) {
            scan();
        }
    }

    // Ends the statement that is under way, whose delimiter may be missing.
    public void flush() {
        scan();
        if (isInsideQuotes()) {
            listener.fault(
                    "a string, quoted name or comment starts here and is never closed", scannedLine, head(pending));
        } else {
            emit();
        }
        reset();
    }

    private void reset() {
        pending.setLength(0);
        scanned = 0;
        retryAt = 0;
        start = -1;
        undecodableLine = 0;
        blocks = new Blocks();
    }

    private void scan() {
        int base = scanned;
        int firstLine = scannedLine;
        String chunk = pending.substring(base);
        scanned = pending.length();
        retryAt = 0;
        int resume = 0;
        for (Token token : lexer.tokens(chunk)) {
            int line = firstLine + token.line() - 1;
            if (token.kind() == Token.Kind.UNCLOSED) {
                scanned = base + token.start();
                scannedLine = line;
                retryAt = token.text().length() > SHORT_TOKEN
                        ? pending.length() + token.text().length() / 4
                        : 0;
            } else if (token.start() >= resume) {
                resume = take(token, chunk, base, line);
            }
        }
        int done = start < 0 ? scanned : start;
        pending.delete(0, done);
        scanned -= done;
        retryAt -= done;
        end -= done;
        start = Math.min(start, 0);
    }

    // Returns the place in the chunk from which tokens count again.
    private int take(Token token, String chunk, int base, int line) {
        if (token.kind() == Token.Kind.COMMENT) {
            if (listener.endsAt(token.text())) {
                emit();
            }
            listener.comment(token.text(), line);
            return token.end();
        }
        if (token.kind() == Token.Kind.SYMBOL
                && token.text().charAt(0) > '~'
                && ODD_SPACE.matcher(token.text()).matches()) {
            pending.setCharAt(base + token.start(), ' ');
            return token.end();
        }
        int cut = terminatorIn(token, chunk);
        if (cut > token.start()) {
            startLine = start < 0 ? line : startLine;
            start = start < 0 ? base + token.start() : start;
            end = base + cut;
            undecodableLine =
                    undecodableLine == 0 && token.text().indexOf(TextFile.UNDECODABLE) >= 0 ? line : undecodableLine;
            blocks.see(token);
        }
        if (cut == token.end()) {
            return cut;
        }
        emit();
        return cut + (chunk.startsWith(delimiter, cut) ? delimiter.length() : 2);
    }

    // Where in the token the statement ends; the token's end if it goes on.
    private int terminatorIn(Token token, String chunk) {
        if (token.kind() == Token.Kind.STRING
                || token.kind() == Token.Kind.QUOTED_NAME
                || token.text().startsWith("/*")
                || (blocks.isOpen() && ";".equals(delimiter))) {
            return token.end();
        }
        int at = token.start();
        while (at < token.end() && !chunk.startsWith(delimiter, at) && !chunk.regionMatches(true, at, "\\g", 0, 2)) {
            at++;
        }
        return at;
    }

    private void emit() {
        if (start >= 0) {
            String sql = pending.substring(start, end);
            if (undecodableLine == 0) {
                listener.statement(RawBytes.blotted(sql), startLine);
            } else {
                emitWithBytes(sql);
            }
        }
        start = -1;
        undecodableLine = 0;
        blocks = new Blocks();
    }

    private void emitWithBytes(String sql) {
        Optional<String> readable =
                lexer == Lexer.MYSQL && listener.takesBytes() ? RawBytes.inHexadecimal(sql) : Optional.empty();
        if (readable.isPresent()) {
            listener.statement(readable.get(), startLine);
        } else {
            listener.fault("the text is not valid UTF-8; save the file as UTF-8", undecodableLine, head(sql));
        }
    }

    private static String head(CharSequence sql) {
        return sql.subSequence(0, Math.min(sql.length(), SHORT_TOKEN)).toString();
    }
}
