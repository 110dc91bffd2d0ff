package eriq.script;

import eriq.Internal;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One statement of a script, with as much of its meaning as its first words give. */
public final class Command {
    private static final Set<String> QUERIES =
            Set.of("SELECT", "WITH", "VALUES", "TABLE", "FROM", "PIVOT", "UNPIVOT", "(");
    private static final Set<String> WRITES = Set.of("INSERT", "REPLACE", "UPDATE", "DELETE", "MERGE");
    private static final Set<String> DEFINES = Set.of("CREATE", "ALTER", "DROP");
    private static final Set<String> MODIFIERS = Set.of(
            "OR",
            "REPLACE",
            "TEMP",
            "TEMPORARY",
            "GLOBAL",
            "LOCAL",
            "UNLOGGED",
            "UNIQUE",
            "FULLTEXT",
            "SPATIAL",
            "MATERIALIZED",
            "RECURSIVE",
            "ALGORITHM",
            "=",
            "MERGE",
            "TEMPTABLE",
            "UNDEFINED",
            "SQL",
            "SECURITY",
            "DEFINER",
            "INVOKER",
            "IGNORE",
            "ONLINE",
            "CONSTRAINT");
    private static final Set<String> BEFORE_NAME = Set.of(
            "IF",
            "NOT",
            "EXISTS",
            "ONLY",
            "INTO",
            "FROM",
            "TABLE",
            "IGNORE",
            "OR",
            "REPLACE",
            "LOW_PRIORITY",
            "HIGH_PRIORITY",
            "DELAYED",
            "QUICK",
            "ROLLBACK",
            "ABORT",
            "FAIL");

    private final String sql;
    private final int line;
    private final List<Token> tokens;

    @Internal
    public Command(String sql, int line, Lexer lexer) {
        this.sql = sql;
        this.line = line;
        this.tokens = lexer.code(sql);
    }

    public String sql() {
        return sql;
    }

    public int line() {
        return line;
    }

    public List<Token> tokens() {
        return tokens;
    }

    /** The token at a position in upper case; empty beyond the end. */
    @Internal
    public String word(int position) {
        return position >= 0 && position < tokens.size() ? tokens.get(position).upper() : "";
    }

    @Internal
    public String verb() {
        return word(0);
    }

    @Internal
    public boolean isQuery() {
        return QUERIES.contains(verb())
                && IntStream.range(0, tokens.size())
                        .noneMatch(i -> word(i).equals("INTO")
                                || (WRITES.contains(word(i))
                                        && !word(i + 1).equals("(")
                                        && !word(i - 1).equals("FOR")
                                        && !word(i - 1).equals(".")
                                        && verb().equals("WITH")));
    }

    /** Whether it changes rows. */
    @Internal
    public boolean isWrite() {
        return WRITES.contains(verb()) || (verb().equals("WITH") && !isQuery());
    }

    private int kindPosition() {
        int position = 1;
        while (MODIFIERS.contains(word(position))) {
            position++;
        }
        return position;
    }

    /** What a CREATE, ALTER or DROP is about, such as {@code VIEW}; empty for other statements. */
    @Internal
    public String kind() {
        return DEFINES.contains(verb()) ? word(kindPosition()).replaceFirst("^TABLES$", "TABLE") : "";
    }

    int namePosition() {
        int position = kind().isEmpty() ? 1 : kindPosition() + 1;
        while (BEFORE_NAME.contains(word(position))) {
            position++;
        }
        return position;
    }

    String nameAt(int position) {
        return position < tokens.size() && tokens.get(position).isName()
                ? tokens.get(position).name()
                : "";
    }

    /** The name of what it makes or changes, which for an index or a trigger is the table. Empty if that is not plain. */
    @Internal
    public String subject() {
        if (Set.of("INDEX", "TRIGGER").contains(kind())) {
            return IntStream.range(0, tokens.size())
                    .filter(i -> word(i).equals("ON"))
                    .mapToObj(i -> nameAt(word(i + 1).equals("ONLY") ? i + 2 : i + 1))
                    .findFirst()
                    .orElse("");
        }
        boolean plain = !kind().isEmpty()
                || WRITES.contains(verb())
                || Set.of("TRUNCATE", "ANALYZE").contains(verb());
        // A query depends on an extension, or on SQLite's statistics, without naming it.
        boolean unnamed =
                kind().equals("EXTENSION") || nameAt(namePosition()).matches("sqlite_(?:stat\\d|schema|master)");
        return plain && !unnamed && !(verb().equals("ALTER") && names().contains("rename"))
                ? nameAt(namePosition())
                : "";
    }

    /** All words and quoted names, and the strings that may be names, in lower case. */
    Set<String> names() {
        return tokens.stream()
                .flatMap(token -> token.isName()
                        ? Stream.of(token.name())
                        : token.kind() == Token.Kind.STRING && !WRITES.contains(verb())
                                ? Stream.of(token.name().split("\\W+", -1))
                                : Stream.empty())
                .collect(Collectors.toSet());
    }

    /** The position of the parenthesis that closes the one at a position; the last position if none does. */
    @Internal
    public int closing(int opening) {
        int depth = 0;
        for (int i = opening; i < tokens.size(); i++) {
            depth += word(i).equals("(") ? 1 : word(i).equals(")") ? -1 : 0;
            if (depth == 0) {
                return i;
            }
        }
        return tokens.size() - 1;
    }

    /** The text of the tokens from one position up to another. */
    @Internal
    public String text(int from, int to) {
        return from >= to
                ? ""
                : sql.substring(tokens.get(from).start(), tokens.get(to - 1).end());
    }

    /** The names in the parentheses at a position; none if they hold anything else. */
    List<String> nameList(int opening) {
        int closing = closing(opening);
        boolean plain = word(opening).equals("(")
                && IntStream.range(opening + 1, closing)
                        .allMatch(i -> (i - opening) % 2 == 1 ? tokens.get(i).isName() : word(i).equals(","));
        return IntStream.range(opening + 1, plain ? closing : 0)
                .filter(i -> (i - opening) % 2 == 1)
                .mapToObj(i -> tokens.get(i).text())
                .toList();
    }

    /** Whether a query in parentheses starts at the position. */
    boolean opensQuery(int position) {
        return word(position).equals("(") && !word(position + 1).equals("(") && QUERIES.contains(word(position + 1));
    }
}
