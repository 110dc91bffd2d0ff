package eriq.db;

import eriq.text.Lexer;
import eriq.text.Token;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Refuses what the server would not refuse by itself. The further a session can reach, the less it lets through. */
final class Guard {
    /** No right covers these: they outlive the session, change its own account, or name a file or another server. */
    private static final Pattern BEYOND_RIGHTS = Pattern.compile(
            "(?:XA|PREPARE TRANSACTION|KILL|DROP OWNED|ALTER (?:USER|ROLE)|SET (?:DEFAULT |SESSION |LOCAL )?ROLE) .*"
                    + "|SET (?:.* , )?PASSWORD .*"
                    + "|(?:SET|PRAGMA) (?:.* )?(?:@@)?(?!SEARCH_PATH)(?:\\w+_(?:DIRECTORY|PATH|OUTPUT|HEAP_LIMIT)|SQL_LOG_BIN|GTID_NEXT|DEBUG|DEBUG_DBUG) (?::?=|TO|\\() .*"
                    + "|(?:CREATE|ALTER) .* ENGINE (?:= )?['\"`]?(?:FEDERATED|CONNECT|SPIDER|S3|SPHINX)\\b.*");

    /** Ways to a database without a qualified name, also inside a stored program. */
    private static final Pattern HIDES_NAMES = Pattern.compile(
            "^USE |(?:^| )(?:EXECUTE (?:IMMEDIATE|\\S+ (?:;|USING|$))|PREPARE \\S+ FROM|SET PASSWORD (?:FOR|= (?:PASSWORD|''))"
                    + "|(?:CREATE|ALTER|DROP) (?:OR REPLACE )?(?:DATABASE|SCHEMA|USER) )");

    private static final String QUERY = "(?:SELECT|WITH|VALUES|TABLE|FROM|(?:UN)?PIVOT|\\() .*";

    private static final Pattern KNOWN_FORM = Pattern.compile(
            QUERY
                    + "|(?:INSERT|REPLACE|UPDATE|DELETE|MERGE|TRUNCATE|RENAME TABLES?|REFRESH MATERIALIZED VIEW|DISCARD|PRAGMA) .*"
                    + "|ANALYZE (?!VERBOSE |\\()\\S.*"
                    + "|(?:CREATE|DROP) (?:OR REPLACE |TEMP\\w* |UNLOGGED |UNIQUE |FULLTEXT |SPATIAL |MATERIALIZED |RECURSIVE |ALGORITHM = \\w+ |SQL SECURITY \\w+ )*"
                    + "(?:TABLES?|VIEW|INDEX|SEQUENCE|TYPE|DOMAIN|COLLATION|MACRO|STATISTICS) .*"
                    + "|ALTER (?:TABLE|VIEW|INDEX|SEQUENCE) .*"
                    + "|CREATE (?:OR REPLACE )?FUNCTION (?!.* LANGUAGE (?!SQL )).* (?:RETURN|LANGUAGE SQL) .*"
                    + "|SET (?!(?:.* )?(?:@@)?(?:GLOBAL|PERSIST\\w*) )(?:SESSION |LOCAL |@@SESSION \\. )?(?:NAMES|TIME ZONE|\\S+ (?::?=|TO)) .*");

    /** The parts of a known form that leave the database all the same. */
    private static final Pattern LEAVING_CLAUSE = Pattern.compile(
            " (?:;|INTO (?:OUT|DUMP)FILE|(?:DATA|INDEX) DIRECTORY|TABLESPACE|SET SCHEMA|OWNER TO|SONAME) ");

    private static final Pattern SYSTEM_RELATION = Pattern.compile("(?i) \"?pg_(?!catalog )\\w+\"? (?!\\()");
    private static final Pattern SPACE = Pattern.compile("[\\s\\v]");
    private static final Pattern ON_ROWS = Pattern.compile("(?i)(?:SELECT|WITH|INSERT)\\s");
    private static final Set<String> SEQUENCE_FUNCTIONS = Set.of("nextval", "setval", "currval");

    private final Provider provider;
    private final Lexer lexer;
    private final Session session;
    private final Reach reach;
    private final Set<String> unsafeFunctions;
    private @Nullable Set<String> databases;

    Guard(Provider provider, Session session, Reach reach, Set<String> unsafeFunctions) {
        this.provider = provider;
        this.lexer = provider.lexer();
        this.session = session;
        this.reach = reach;
        this.unsafeFunctions = unsafeFunctions;
    }

    /** Whether the server keeps all ordinary statements inside by itself. */
    boolean isLax() {
        return reach == Reach.OWN_DATABASES;
    }

    /** Why the statement must not run, if it must not. */
    Optional<String> objection(String sql) throws SQLException {
        if (isLax() && ON_ROWS.matcher(sql).lookingAt()) {
            return Optional.empty();
        }
        List<Token> tokens = lexer.code(lexer.unwrap(sql));
        Optional<String> objection = objection(tokens);
        // A server may pass over a versioned comment, and run only the rest.
        List<Token> rest = sql.contains("/*")
                ? lexer.code(sql).stream()
                        .filter(token -> !token.text().startsWith("/*"))
                        .toList()
                : tokens;
        return objection.isPresent() || rest.isEmpty() || rest.size() == tokens.size() ? objection : objection(rest);
    }

    private Optional<String> objection(List<Token> tokens) throws SQLException {
        String words = words(tokens);
        if (BEYOND_RIGHTS.matcher(words).matches()) {
            return Optional.of("it would act beyond its database, where no right stops it");
        }
        if (isLax()) {
            return Optional.empty();
        }
        Optional<String> other = otherDatabase(tokens, words.matches(QUERY));
        if (other.isPresent()) {
            return Optional.of("it names " + other.get() + ", which is not ERIQ's own");
        }
        if (reach == Reach.WHAT_IT_NAMES) {
            return HIDES_NAMES.matcher(words).find()
                    ? Optional.of("it could reach a database or an account that the server leaves open")
                    : Optional.empty();
        }
        return isKnownToStayInside(tokens, words)
                ? Optional.empty()
                : Optional.of("it is not of a form that is known to stay inside ERIQ's database");
    }

    /** In upper case, each followed by a space. A string may hold any word, so only an engine's name is kept. */
    private static String words(List<Token> tokens) {
        StringBuilder words = new StringBuilder();
        for (int i = 0; i < tokens.size(); i++) {
            boolean engine = i > 1
                    && (tokens.get(i - 1).is("ENGINE") || tokens.get(i - 2).is("ENGINE"));
            words.append(
                            tokens.get(i).kind() == Token.Kind.STRING && !engine
                                    ? "''"
                                    : SPACE.matcher(tokens.get(i).upper()).replaceAll("_"))
                    .append(' ');
        }
        return words.toString();
    }

    /** In a query, an alias may be spelled like a database. */
    private Optional<String> otherDatabase(List<Token> tokens, boolean query) throws SQLException {
        Set<String> qualifiers = new TreeSet<>();
        Set<String> aliases = new HashSet<>();
        Set<String> certain = new HashSet<>();
        for (int i = 0; i < tokens.size(); i++) {
            String name = nameAt(tokens, i);
            if (i + 1 == tokens.size() || !tokens.get(i + 1).text().startsWith(".")) {
                aliases.add(name);
                continue;
            }
            qualifiers.add(name);
            boolean call = i + 3 < tokens.size() && tokens.get(i + 3).is("(");
            if (!query || call || (i > 0 && tokens.get(i - 1).upper().matches("FROM|JOIN|FOR|INTO|UPDATE|TABLE"))) {
                certain.add(name);
            }
        }
        qualifiers.removeIf(name -> aliases.contains(name) && !certain.contains(name));
        return qualifiers.isEmpty()
                ? Optional.empty()
                : qualifiers.stream().filter(databases()::contains).findFirst();
    }

    /** MySQL lets a name start with digits, and under ANSI_QUOTES stand in double quotes. */
    private static String nameAt(List<Token> tokens, int position) {
        Token token = tokens.get(position);
        boolean digits = position > 0
                && tokens.get(position - 1).kind() == Token.Kind.NUMBER
                && tokens.get(position - 1).end() == token.start();
        return (digits ? tokens.get(position - 1).name() : "") + token.name().replace("\"", "");
    }

    private Set<String> databases() throws SQLException {
        if (databases == null) {
            databases = session.text(provider.listDatabases()).stream()
                    .map(row -> row.get(0).toLowerCase(Locale.ROOT))
                    .filter(name -> !name.equals("pg_catalog"))
                    .collect(Collectors.toSet());
        }
        return databases;
    }

    private boolean isKnownToStayInside(List<Token> tokens, String words) throws SQLException {
        // MySQL's RESET is about logs and replicas.
        boolean known = KNOWN_FORM.matcher(words).matches() || (lexer == Lexer.STANDARD && words.startsWith("RESET "));
        if (!known || LEAVING_CLAUSE.matcher(words).find() || callsUnsafeFunction(tokens)) {
            return false;
        }
        if (lexer == Lexer.STANDARD
                && !words.startsWith("SELECT ")
                && SYSTEM_RELATION.matcher(words).find()) {
            return false;
        }
        // PostgreSQL writes a function's body as a string.
        for (int i = 1;
                lexer == Lexer.STANDARD && words.matches("CREATE (OR REPLACE )?FUNCTION .*") && i < tokens.size();
                i++) {
            if (tokens.get(i - 1).is("AS")
                    && tokens.get(i).kind() == Token.Kind.STRING
                    && !staysInside(tokens.get(i).text())) {
                return false;
            }
        }
        return true;
    }

    private boolean staysInside(String quotedBody) throws SQLException {
        String body = quotedBody.startsWith("'")
                ? quotedBody.substring(1, quotedBody.length() - 1).replace("''", "'")
                : quotedBody.replaceAll("^\\$\\w*\\$|\\$\\w*\\$$", "");
        List<Token> tokens = lexer.code(body.replaceFirst(";\\s*$", ""));
        return words(tokens).startsWith("SELECT ") && objection(tokens).isEmpty();
    }

    /** A sequence that is named without its schema can only be the case's own. */
    private boolean callsUnsafeFunction(List<Token> tokens) {
        for (int i = 0; i + 1 < tokens.size(); i++) {
            boolean ownSequence = SEQUENCE_FUNCTIONS.contains(tokens.get(i).name())
                    && i + 3 < tokens.size()
                    && tokens.get(i + 2).text().matches("'[\\w\"]+'")
                    && tokens.get(i + 3).text().matches("[),]|::");
            if (tokens.get(i + 1).is("(")
                    && unsafeFunctions.contains(tokens.get(i).name())
                    && !ownSequence) {
                return true;
            }
        }
        return false;
    }
}
