package eriq.script;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the kinds of file that are not read, so that none passes for SQL in which nothing was found. */
final class ForeignFormats {
    private static final int HEAD_BYTES = 512;

    /** By their first bytes, as Latin-1. */
    private static final Map<String, String> BINARY = Map.of(
            "\\x1F\\x8B|BZh\\d1AY|\\xFD7zXZ|\\x28\\xB5\\x2F\\xFD|PK\\x03\\x04", "a compressed file; unpack it first",
            "PGDMP|toc\\.dat\\x00", "an archive of pg_dump; pg_restore -f FILE writes it as SQL",
            "SQLite format 3\\x00", "a database of SQLite; its command .dump writes it as SQL",
            ".{8}DUCK[^ -~]", "a database of DuckDB",
            "<\\?xml", "XML");

    private static final Pattern TCL =
            Pattern.compile("\\h*(?:do_(?:\\w+_)?test\\h.*\\{.*|set testdir\\h.*|source \\$testdir/.*)");

    private ForeignFormats() {}

    /** Why the file is not read, if it is not. */
    static Optional<String> of(Path file) throws IOException {
        String head;
        try (InputStream in = Files.newInputStream(file)) {
            head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        }
        for (Map.Entry<String, String> format : BINARY.entrySet()) {
            if (Pattern.compile(format.getKey(), Pattern.DOTALL).matcher(head).lookingAt()) {
                return Optional.of("ERIQ does not read " + format.getValue());
            }
        }
        return Script.isTest(file) && Script.hasLine(file, Script.HEAD_LINES, TCL.asMatchPredicate())
                ? Optional.of("ERIQ does not read SQLite's Tcl tests")
                : Optional.empty();
    }
}
