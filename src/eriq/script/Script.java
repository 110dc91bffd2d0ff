package eriq.script;

import eriq.Internal;
import eriq.text.CaseReader;
import eriq.text.Lexer;
import eriq.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Reads the SQL out of a file as people have it. The file is a stream, so its size does not matter. */
public final class Script {
    static final int HEAD_LINES = 400;

    /** A dump's rows may hold any text, so they must not decide its format. */
    private static final Pattern DUMP_HEADING =
            Pattern.compile("^(?:-- (?:MySQL|MariaDB|PostgreSQL database) dump|PRAGMA foreign_keys=OFF;)");

    /** Takes what a file holds, in order. */
    public interface Listener {
        void statement(String sql, int line);

        default void skipped(int line, String reason) {}

        /** A statement could not be read, or only in part. It is given by how it starts. */
        @Internal
        default void unread(String start, int line, String reason) {
            skipped(line, reason);
        }

        /** A skipped statement costs {@code what}, such as "rows of t". */
        @Internal
        default void lost(String what, int line, String reason) {
            skipped(line, reason);
        }

        /** Whether a test runner knows the DBMS by this name. */
        @Internal
        default boolean isEngine(String name) {
            return false;
        }

        /** Whether it takes every row of a large file, and not a sample. */
        @Internal
        default boolean takesAllRows() {
            return false;
        }

        /** A block of code in a page begins, which may be a script of its own. */
        default void block() {}

        /** A block is a case with markers. */
        default void markedCase(String text, int firstLine) {}

        /** The script says which oracle it is for, and what Q is. */
        default void oracleQuery(String oracle, String referencing, int line) {}

        default boolean isDone() {
            return false;
        }
    }

    /** One kind of file. It passes its SQL on to the splitter. */
    interface Format {
        void line(String text, int number);

        default void end() {}
    }

    private Script() {}

    /** The {@code variation} chooses which of a loop's values a test file is read with. */
    public static void read(Path file, Lexer lexer, int variation, Listener listener) throws IOException {
        Optional<String> foreign = ForeignFormats.of(file);
        if (foreign.isPresent()) {
            listener.lost("the whole file", 1, foreign.get());
            return;
        }
        Sampler sampler = new Sampler(lexer, !listener.takesAllRows() && Files.size(file) > TextFile.MAX_BYTES);
        Lines lines = new Lines(lexer, sampler, listener);
        Format format = format(file, lines, variation);
        try (TextFile text = new TextFile(file)) {
            int number = 0;
            for (Optional<String> line = text.next(); line.isPresent() && !listener.isDone(); line = text.next()) {
                format.line(line.get(), ++number);
            }
        }
        format.end();
        lines.flush();
    }

    private static Format format(Path file, Lines lines, int variation) throws IOException {
        if (isLog(file)) {
            return new QueryLog(lines);
        }
        if (hasLine(file, 2, DUMP_HEADING.asPredicate())) {
            return new ClientSession(lines);
        }
        if (hasLine(file, HEAD_LINES, Page::isFence)) {
            return new Page(lines);
        }
        if (hasLine(file, HEAD_LINES, SqlLogicTest::startsRecord)) {
            return new SqlLogicTest(lines, variation);
        }
        return isTest(file) || hasLine(file, HEAD_LINES, MysqlTest::isCommand)
                ? new MysqlTest(lines)
                : new ClientSession(lines);
    }

    /** Whether it is a server's log of statements. */
    @Internal
    public static boolean isLog(Path file) throws IOException {
        return !hasLine(file, 2, DUMP_HEADING.asPredicate())
                && hasLine(file, HEAD_LINES, QueryLog::isEntry)
                && !hasLine(file, HEAD_LINES, Page::isFence);
    }

    static boolean isTest(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".test");
    }

    /** Whether the file is a case with markers, and no page that shows one. */
    static boolean isMarked(Path file) throws IOException {
        return hasLine(file, Integer.MAX_VALUE, CaseReader::marksQuery) && !hasLine(file, HEAD_LINES, Page::isFence);
    }

    static boolean hasLine(Path file, int within, Predicate<String> wanted) throws IOException {
        try (TextFile text = new TextFile(file)) {
            int number = 0;
            for (Optional<String> line = text.next(); line.isPresent() && number++ < within; line = text.next()) {
                if (wanted.test(line.get())) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Whether a file in a folder is meant to be read. Notes, and logs that are no server's, count only if they make a table or a view. */
    public static boolean isInput(Path file) {
        String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
        try {
            return name.endsWith(".sql")
                    || isTest(file)
                    || name.matches(".*\\.sql\\.(gz|xz|bz2|zst|zip)")
                    || (name.endsWith(".log") && isLog(file))
                    || (name.matches(".*\\.(txt|log)")
                            && hasLine(
                                    file,
                                    HEAD_LINES,
                                    Pattern.compile("(?i)\\bCREATE\\h+(TABLE|VIEW)\\b")
                                            .asPredicate()));
        } catch (IOException unreadable) {
            // Reading it will name the cause.
            return true;
        }
    }
}
