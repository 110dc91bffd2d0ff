package eriq.providers.jdbc;

import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.gen.dialect.DataFile;
import eriq.gen.dialect.Dialect;
import eriq.parse.UnsupportedSqlException;
import eriq.providers.standard.Space;
import eriq.text.Lexer;
import eriq.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The dialect for any engine, with the user's file on top. */
final class Overrides {
    private static final Pattern SECTION = Pattern.compile("\\[([\\w ]+)]");
    private static final List<String> SECTIONS = List.of(
            "engine",
            "without",
            "types",
            "pools",
            "syntax",
            "settings",
            "table options",
            "recipes",
            "definitions",
            "properties");
    private static final List<String> KEYS = List.of("create", "use", "drop", "limit", "one-row", "store", "session");

    private final DataFile data = new DataFile(
            Overrides.class, "/eriq/providers/standard/functions.txt", "/eriq/providers/standard/portable.txt");

    /** Throws a {@link ToolException} that names what is wrong with the file. */
    Overrides(Optional<Path> file) {
        if (file.isEmpty()) {
            return;
        }
        try {
            if (Files.size(file.get()) > TextFile.MAX_BYTES) {
                throw new IllegalArgumentException("it is larger than 1 MiB, the limit");
            }
            String text = Files.readString(file.get())
                    .replace("\uFEFF", "")
                    .lines()
                    .map(String::stripTrailing)
                    .collect(Collectors.joining("\n"));
            requireKnownSections(text);
            data.plus(text);
            data.rows("engine").forEach(row -> require(KEYS, row.get(0), "key"));
            if (Stream.of("create", "use", "drop")
                            .map(key -> value(key).isPresent())
                            .distinct()
                            .count()
                    > 1) {
                throw new IllegalArgumentException("create, use and drop go together");
            }
            dialect(Lexer.STANDARD);
        } catch (IOException e) {
            throw new ToolException("cannot read --dialect", e);
        } catch (IllegalArgumentException | IndexOutOfBoundsException | UnsupportedSqlException wrong) {
            throw new ToolException("--dialect " + file.get() + ": "
                    + (wrong instanceof IndexOutOfBoundsException
                            ? "a row has too few fields; they are separated by ' ; '"
                            : String.valueOf(wrong.getMessage())
                                    .replaceFirst("No enum constant \\S+\\.", "unknown word ")));
        }
    }

    private static void requireKnownSections(String text) {
        List<String> lines = text.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        if (!lines.isEmpty() && !SECTION.matcher(lines.get(0)).matches()) {
            throw new IllegalArgumentException("it must start with a heading such as [types]");
        }
        lines.stream()
                .map(SECTION::matcher)
                .filter(Matcher::matches)
                .map(heading -> heading.group(1))
                .filter(name -> !name.startsWith("functions "))
                .forEach(name -> require(SECTIONS, name, "section"));
    }

    private static void require(List<String> known, String word, String kind) {
        if (!known.contains(word)) {
            throw new IllegalArgumentException("unknown " + kind + " '" + word + "'" + Typos.hint(word, known));
        }
    }

    Dialect dialect(Lexer lexer) {
        return Dialect.read(data, lexer)
                .without(data.rows("without").stream()
                        .flatMap(row -> row.fields().stream())
                        .collect(Collectors.toSet()));
    }

    /** All fields after the key, of all its rows. */
    List<String> values(String key) {
        return data.rows("engine").stream()
                .filter(row -> row.get(0).equals(key))
                .flatMap(row -> row.fields().stream().skip(1))
                .toList();
    }

    Optional<String> value(String key) {
        return values(key).stream().findFirst();
    }

    Optional<Space> space() {
        return value("create")
                .map(create -> new Space(
                        create, value("use").orElseThrow(), value("drop").orElseThrow()));
    }
}
