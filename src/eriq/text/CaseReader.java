package eriq.text;

import eriq.result.RowText;
import eriq.result.Rows;
import eriq.result.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a case file, and remembers the line on which each part starts. */
public final class CaseReader {
    private static final List<String> SECTIONS = List.of("setup", "intermediate", "referencing");
    private static final Pattern MARKER = Pattern.compile("(?i)--\\h*(set-?up|intermediate|referencing)\\h*:?\\h*");
    private static final Pattern EXPECTED = Pattern.compile("(?i)\\h*--\\h*expected\\h*:?\\s*");
    private static final Pattern ORACLE = Pattern.compile("(?i)--\\h*oracle:\\h*(\\w+)\\h*");
    private static final Pattern LEAVES_DATABASE = Pattern.compile(
            "(USE|SHUTDOWN|ATTACH|ALTER SYSTEM|(CREATE|DROP)( OR REPLACE)? (DATABASE|SCHEMA)|SET (SESSION |LOCAL )?(SEARCH_PATH|SCHEMA)) .*"
                    + "|SET (.* , )?(@@)?(GLOBAL|PERSIST|PERSIST_ONLY) .*");

    private final Lexer lexer;
    private final Map<String, List<String>> statements = new HashMap<>();
    private final Map<String, List<Integer>> lines = new HashMap<>();
    private final Map<String, Integer> markerLines = new HashMap<>();
    private final List<CaseFileException> faults = new ArrayList<>();
    private String oracle = CaseFile.DEFAULT_ORACLE;
    private String current = "";
    private Optional<List<String>> expected = Optional.empty();

    public CaseReader(String text, Lexer lexer) throws CaseFileException {
        this.lexer = lexer;
        Splitter splitter = new Splitter(lexer, new Sections());
        int number = 0;
        for (String line : text.split("\n", -1)) {
            number++;
            if (expected.isPresent()) {
                readExpected(line.strip(), number, expected.get());
                continue;
            }
            splitter.feed(line, number);
        }
        splitter.flush();
        if (!faults.isEmpty()) {
            throw faults.get(0);
        }
        validate((int) Math.max(1, text.lines().count()));
    }

    public static CaseReader open(Path file, Lexer lexer) throws IOException, CaseFileException {
        return new CaseReader(TextFile.read(file), lexer);
    }

    // Whether the line starts one of a case's queries. People write the set-up's marker in other scripts too.
    public static boolean marksQuery(String line) {
        Matcher marker = MARKER.matcher(line.replaceFirst("^\\h+", ""));
        return marker.matches() && !marker.group(1).toLowerCase(Locale.ROOT).startsWith("set");
    }

    public CaseFile file() {
        return new CaseFile(
                        oracle,
                        section("setup"),
                        section("intermediate").get(0),
                        section("referencing").get(0))
                .withExpected(expected.map(List::copyOf));
    }

    // The line of the n-th set-up statement, from 0.
    public int setupLine(int n) {
        return lines("setup").get(n);
    }

    public int intermediateLine() {
        return lines("intermediate").get(0);
    }

    public int referencingLine() {
        return lines("referencing").get(0);
    }

    private final class Sections implements Splitter.Listener {
        @Override
        public void statement(String sql, int line) {
            if (current.isEmpty()) {
                fault("the '-- setup' line is missing before this statement", line);
            }
            section(current)
                    .add(lexer == Lexer.STANDARD ? withoutDefaultSchema(sql) : ClientCharset.unchangedBy(sql, lexer));
            lines(current).add(line);
        }

        @Override
        public void fault(String cause, int line) {
            faults.add(new CaseFileException(line, cause));
        }

        @Override
        public boolean endsAt(String comment) {
            return MARKER.matcher(comment).matches() || startsExpected(comment);
        }

        @Override
        public void comment(String text, int line) {
            Matcher marker = MARKER.matcher(text);
            Matcher named = ORACLE.matcher(text);
            if (marker.matches()) {
                current = marker.group(1).toLowerCase(Locale.ROOT).replace("-", "");
                if (markerLines.put(current, line) != null) {
                    fault("a second '-- " + current + "' section; a file holds one case", line);
                }
            } else if (startsExpected(text)) {
                expected = Optional.of(new ArrayList<>());
            } else if (current.isEmpty() && named.matches()) {
                oracle = named.group(1).toUpperCase(Locale.ROOT);
            }
        }
    }

    // PostgreSQL's default schema is taken to be the case's own.
    private String withoutDefaultSchema(String sql) {
        return Qualifiers.without(sql, lexer, Set.of("public"), Set.of());
    }

    private void validate(int lastLine) throws CaseFileException {
        for (String name : SECTIONS) {
            if (!markerLines.containsKey(name)) {
                throw new CaseFileException(lastLine, "the file ends without a '-- " + name + "' section");
            }
        }
        for (String name : SECTIONS.subList(1, SECTIONS.size())) {
            List<Integer> queries = lines(name);
            if (queries.size() != 1) {
                throw new CaseFileException(
                        queries.isEmpty() ? markerLines.getOrDefault(name, 0) : queries.get(1),
                        "the " + name + " section must hold one query, but has " + queries.size());
            }
        }
        for (String name : SECTIONS) {
            for (int i = 0; i < section(name).size(); i++) {
                if (LEAVES_DATABASE
                        .matcher(lexer.code(lexer.unwrap(section(name).get(i))).stream()
                                .map(Token::upper)
                                .collect(Collectors.joining(" ", "", " ")))
                        .matches()) {
                    throw new CaseFileException(
                            lines(name).get(i),
                            "a case runs in a database of its own and may not switch, create or drop one, or change the server");
                }
            }
        }
    }

    private List<String> section(String name) {
        return statements.computeIfAbsent(name, absent -> new ArrayList<>());
    }

    private List<Integer> lines(String name) {
        return lines.computeIfAbsent(name, absent -> new ArrayList<>());
    }

    private boolean startsExpected(String comment) {
        return current.equals("referencing") && EXPECTED.matcher(comment).matches();
    }

    // A row may be written as a comment or bare. A remark is refused, since it may be a row that is misspelt.
    private void readExpected(String line, int number, List<String> rows) throws CaseFileException {
        String content = line.replaceFirst("^--\\h*", "").replaceFirst("(?<=\\))\\h*[,;]$", "");
        Optional<List<Value>> row = RowText.row(content);
        if (row.isPresent()) {
            rows.add(Rows.line(row.get()));
        } else if (MARKER.matcher(line).matches()) {
            throw new CaseFileException(number, "the '-- expected' section must come last");
        } else if (!content.isEmpty() && !content.equalsIgnoreCase(CaseFile.NO_ROWS)) {
            throw new CaseFileException(
                    number, "the expected section holds one row to a line, such as (1, 'a', NULL), or 'no rows'");
        }
    }
}
