package eriq.script;

import eriq.text.ClientCharset;
import eriq.text.Lexer;
import eriq.text.Qualifiers;
import eriq.text.Token;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Fits a script's statements to the tool's database, and leaves out those that a case has no use for. Safety is the server's job. */
final class ScriptRules {
    /** With transactions, a case would depend on what is not in its tables. The rest only show or tend something. */
    private static final Set<String> NEEDLESS = Set.of(
            "BEGIN",
            "START",
            "COMMIT",
            "END",
            "ROLLBACK",
            "ABORT",
            "SAVEPOINT",
            "RELEASE",
            "LOCK",
            "UNLOCK",
            "EXPLAIN",
            "DESC",
            "DESCRIBE",
            "SHOW",
            "SUMMARIZE",
            "COMMENT",
            "CHECK",
            "OPTIMIZE",
            "REPAIR",
            "VACUUM",
            "REINDEX",
            "CHECKPOINT");

    /** The connection, the limits, how text is read, and a vendor's own debugging. */
    private static final Pattern TOOLS_OWN = Pattern.compile(
            "(?:@@)?(?:NAMES|CHARSET|CHARACTER|CHARACTER_SET_(?:CLIENT|RESULTS)|CLIENT_ENCODING|SCHEMA|SEARCH_PATH|TRANSACTION|AUTOCOMMIT"
                    + "|\\w+_TIMEOUT|MAX_(?:STATEMENT|EXECUTION)_TIME|SQL_SELECT_LIMIT|(?:WORKER_)?THREADS|MEMORY_LIMIT|MAX_MEMORY|LOCK_CONFIGURATION|DEBUG_\\w+|\\w*(?:VERIF|PROFIL)\\w+)");

    static final String FOR_ALL_SCHEMAS = " SCHEMA pg_catalog";

    private static final String TOOLS_SETTING = "a setting that is left to the tool";
    private static final String NO_PART = "no part of a case";
    private static final Pattern CHANGES_ESCAPES =
            Pattern.compile("(?i)NO_BACKSLASH_ESCAPES|CONFORMING_STRINGS\\s*(?:=|TO)\\s*'?OFF");
    private static final Set<String> CATALOGS = Set.of("mysql", "sys", "performance_schema", "information_schema");
    private static final Pattern DESCRIBES_SERVER =
            Pattern.compile("pg_(?!catalog$|typeof$)\\w+|(?:duckdb|pragma)_\\w+|sqlite_(?:master|schema)");
    private static final Pattern DEFINER =
            Pattern.compile("(?i)\\sDEFINER\\s*=\\s*(?:CURRENT_USER(?:\\(\\))?|\\S+@\\S+)");

    private static final Pattern TABLESPACE = Pattern.compile("(?i)\\sTABLESPACE\\s*=?\\s*`[^`]+`");
    private static final Pattern EXTENSION =
            Pattern.compile("(?is)CREATE\\s+EXTENSION\\s+(?:IF\\s+NOT\\s+EXISTS\\s+)?(\\w+|\"[\\w-]+\").*");

    private final Lexer lexer;
    private final Predicate<String> returnsOne;
    private final Map<String, Boolean> answers = new HashMap<>();
    private final Set<String> own = new HashSet<>();
    private final Set<String> tables = new HashSet<>();

    /** The server is asked whether a query returns 1. */
    ScriptRules(Lexer lexer, Predicate<String> returnsOne) {
        this.lexer = lexer;
        this.returnsOne = returnsOne;
        if (lexer == Lexer.STANDARD) {
            own.add("public");
        }
    }

    /** From now on, the name stands for the tool's database. */
    void adopt(String database) {
        own.add(database);
    }

    /** The statement as this server would read it, without what ties it to another: definers, tablespaces and databases. */
    Command mapped(String sql, int line) {
        String plain = lexer.unwrap(sql, opening -> ask("SELECT 0 " + opening + " + 1 */"));
        plain = ClientCharset.unchangedBy(plain, lexer);
        if (plain.regionMatches(true, 0, "CREATE", 0, "CREATE".length())) {
            plain = TABLESPACE.matcher(DEFINER.matcher(plain).replaceFirst("")).replaceAll("");
            // A database has an extension once, and each case has a schema of its own.
            plain = EXTENSION.matcher(plain).matches()
                    ? EXTENSION.matcher(plain).replaceFirst("CREATE EXTENSION IF NOT EXISTS $1" + FOR_ALL_SCHEMAS)
                    : plain;
        }
        if (lexer == Lexer.STANDARD && plain.contains("[") && ask("SELECT [a b] FROM (SELECT 1 AS [a b]) AS t")) {
            plain = withoutBrackets(plain);
        }
        Command command = new Command(Qualifiers.without(plain, lexer, own, tables), line, lexer);
        if (command.verb().equals("CREATE")) {
            tables.add(command.subject());
        }
        return command;
    }

    private boolean ask(String query) {
        return answers.computeIfAbsent(query, returnsOne::test);
    }

    private String withoutBrackets(String sql) {
        StringBuilder plain = new StringBuilder();
        int copied = 0;
        for (Token token : lexer.code(sql)) {
            int closing = token.is("[") && token.start() >= copied ? sql.indexOf(']', token.start()) : -1;
            if (closing > 0) {
                plain.append(sql, copied, token.start()).append(lexer.quoteName(sql.substring(token.end(), closing)));
                copied = closing + 1;
            }
        }
        return plain.append(sql, copied, sql.length()).toString();
    }

    /** Why the statement is left out, if it is. */
    Optional<String> objection(Command command) {
        if (changesToolsSetting(command)) {
            return Optional.of(TOOLS_SETTING);
        }
        boolean asks = command.verb().equals("PRAGMA")
                && !command.sql().contains("=")
                && !command.word(1).contains("OPTIMIZER");
        if (asks || NEEDLESS.contains(command.verb())) {
            return Optional.of(NO_PART);
        }
        if ((command.isQuery() || Set.of("VIEW", "MACRO").contains(command.kind())) && describesServer(command)) {
            return Optional.of("it reads the server's catalog, which each variant changes");
        }
        return Optional.empty();
    }

    /** Whether the reason is an objection that costs no data. */
    static boolean isHarmless(String reason) {
        return reason.equals(TOOLS_SETTING) || reason.equals(NO_PART);
    }

    private static boolean changesToolsSetting(Command command) {
        if (!Set.of("SET", "RESET", "PRAGMA").contains(command.verb())) {
            return command.isQuery() && command.names().contains("set_config");
        }
        for (int i = 1; i < command.tokens().size() && !command.word(i).equals("FOR"); i++) {
            boolean assigned = i == 1 || Set.of("SESSION", "LOCAL", ",", ".").contains(command.word(i - 1));
            if (assigned && TOOLS_OWN.matcher(command.word(i)).matches()) {
                return true;
            }
        }
        return CHANGES_ESCAPES.matcher(command.sql()).find();
    }

    private boolean describesServer(Command command) {
        return !Qualifiers.among(command.tokens(), CATALOGS, tables).isEmpty()
                || command.tokens().stream()
                        .anyMatch(token -> token.isName()
                                && !tables.contains(token.name())
                                && DESCRIBES_SERVER.matcher(token.name()).matches());
    }
}
