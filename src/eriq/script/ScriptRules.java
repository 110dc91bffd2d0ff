package eriq.script;

import eriq.text.ClientCharset;
import eriq.text.Lexer;
import eriq.text.Qualifiers;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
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

    private static final Pattern CHANGES_ESCAPES =
            Pattern.compile("(?i)NO_BACKSLASH_ESCAPES|CONFORMING_STRINGS\\s*(?:=|TO)\\s*'?OFF");
    private static final Set<String> CATALOGS = Set.of("mysql", "sys", "performance_schema", "information_schema");
    private static final Pattern DESCRIBES_SERVER =
            Pattern.compile("pg_(?!catalog$|typeof$)\\w+|(?:duckdb|pragma)_\\w+|sqlite_(?:master|schema)");
    private static final Pattern DEFINER =
            Pattern.compile("(?i)\\sDEFINER\\s*=\\s*(?:CURRENT_USER(?:\\(\\))?|\\S+@\\S+)");

    private final Lexer lexer;
    private final Set<String> own = new HashSet<>();
    private final Set<String> tables = new HashSet<>();

    ScriptRules(Lexer lexer) {
        this.lexer = lexer;
        if (lexer == Lexer.STANDARD) {
            own.add("public");
        }
    }

    /** From now on, the name stands for the tool's database. */
    void adopt(String database) {
        own.add(database);
    }

    /** The statement without versioned comments, definers and the names of the script's own databases. */
    Command mapped(String sql, int line) {
        String plain = lexer.unwrap(ClientCharset.unchangedBy(sql, lexer));
        plain = plain.regionMatches(true, 0, "CREATE", 0, "CREATE".length())
                ? DEFINER.matcher(plain).replaceFirst("")
                : plain;
        Command command = new Command(Qualifiers.without(plain, lexer, own, tables), line, lexer);
        if (command.verb().equals("CREATE")) {
            tables.add(command.subject());
        }
        return command;
    }

    /** Why the statement is left out, if it is. */
    Optional<String> objection(Command command) {
        if (changesToolsSetting(command)) {
            return Optional.of("a setting that is left to the tool");
        }
        boolean asks = command.verb().equals("PRAGMA")
                && !command.sql().contains("=")
                && !command.word(1).contains("OPTIMIZER");
        if (asks || NEEDLESS.contains(command.verb())) {
            return Optional.of("no part of a case");
        }
        if ((command.isQuery() || Set.of("VIEW", "MACRO").contains(command.kind())) && describesServer(command)) {
            return Optional.of("it reads the server's catalog, which each variant changes");
        }
        return Optional.empty();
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
