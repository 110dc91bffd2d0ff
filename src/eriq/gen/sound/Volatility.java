package eriq.gen.sound;

import eriq.Internal;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Routine;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tells from its words whether SQL may return other rows each time, or depend on the order of rows. */
public final class Volatility {
    private static final Pattern FUNCTIONS = Pattern.compile(
            "RAND|RANDOM\\w*|SETSEED|\\w*UUID(|_SHORT|V\\d)|SYS_GUID|SYSDATE|NOW|TODAY|CUR(DATE|TIME)|UTC_\\w+|\\w+_TIMESTAMP|TIMEOFDAY|GET_CURRENT_TIME|AGE"
                    + "|NEXTVAL|CURRVAL|LASTVAL|SETVAL|LAST_INSERT_\\w+|FOUND_ROWS|ROW_COUNT|(TOTAL_)?CHANGES|CONNECTION_ID|PG_BACKEND_PID|TXID_\\w+|SLEEP\\w*|PG_SLEEP\\w*"
                    + "|BENCHMARK|\\w+_LOCK|DATABASE|SCHEMA|CURRENT_\\w+|ENCRYPT|ROWNUM|STATS|VECTOR_TYPE");
    private static final Pattern KEYWORDS = Pattern.compile(
            "CURRENT_(DATE|TIME|TIMESTAMP|SCHEMA)|LOCALTIME(STAMP)?|UTC_\\w+|(TABLE)?SAMPLE|:=|'NOW'|'SUBSEC'");

    /** In SQLite, these read the clock if they are given no time. */
    private static final Pattern WITHOUT_TIME =
            Pattern.compile("(?:DATE|TIME|DATETIME|JULIANDAY|UNIXEPOCH) \\( \\).*|STRFTIME \\( '.*' \\)");

    /** These keep, list or number rows as they come, unless the query sees to their order. */
    private static final Pattern ORDER_BOUND = Pattern.compile(
            "LIMIT|OFFSET|FETCH|POSITIONAL|ASOF|ROWS|ROW_NUMBER|NTILE|LAG|LEAD|FILL|(FIRST|LAST|NTH)(_VALUE)?|ANY_VALUE|ARBITRARY|MODE|LIST|ARRAY|\\w*AGG|GROUP_CONCAT"
                    + "|ARG_?(MIN|MAX)\\w*|(MIN|MAX)_BY|APPROX_\\w+|RESERVOIR_\\w+|JSON_GROUP_\\w+|ST_COLLECT|ROWID"
                    // These add up floating-point numbers.
                    + "|\\w+(SUM|AVG)|SUM\\w+|PRODUCT|GEO\\w*MEAN|STDDEV\\w*|VAR(IANCE|_\\w+)|CORR|COVAR_\\w+|REGR_\\w+|KURTOSIS\\w*|SKEWNESS|ENTROPY");

    private static final Set<String> SUMS = Set.of("SUM", "AVG", "TOTAL", "STD");
    private static final Set<String> PICKING =
            Set.of("DISTINCT", "GROUP", "UNION", "INTERSECT", "EXCEPT", "MIN", "MAX", "LIMIT");

    /** DuckDB lets a query read a relation's definition, which tells a view from a table by design. */
    private static final Set<String> DESCRIBING = Set.of("DESCRIBE", "SHOW", "SUMMARIZE");

    private Volatility() {}

    /** The first word that reads a clock, a counter, chance or the session. */
    public static Optional<String> word(List<Token> tokens) {
        for (int i = 0; i < tokens.size(); i++) {
            String word = tokens.get(i).upper();
            Token next = tokens.get(Math.min(i + 1, tokens.size() - 1));
            String call = next.is("(")
                    ? tokens.subList(i, Math.min(i + 4, tokens.size())).stream()
                            .map(Token::upper)
                            .collect(Collectors.joining(" "))
                    : "";
            if (KEYWORDS.matcher(word).matches()
                    || WITHOUT_TIME.matcher(call).matches()
                    || (next.is("(") && FUNCTIONS.matcher(word).matches())
                    || (DESCRIBING.contains(word) && i > 0 && tokens.get(i - 1).is("("))
                    || (word.equals("NEXT") && next.is("VALUE"))) {
                return Optional.of(word);
            }
        }
        return Optional.empty();
    }

    /** Whether the order of rows may decide the result: by a rule, or by a word in a piece that no rule covers. */
    public static boolean dependsOnRowOrder(Case test, Lexer lexer) {
        return Soundness.hazards(test).stream().anyMatch(Hazard::dependsOnRowOrder)
                || Soundness.unread(test).stream().anyMatch(piece -> isOrderBound(lexer.code(piece)))
                || test.all(Expr.Window.class).stream()
                        .anyMatch(window -> !window.call().routine().has(Routine.Flag.AGGREGATE)
                                && Soundness.hazards(test).contains(Hazard.MALFORMED));
    }

    /** The same by words alone. */
    public static boolean isOrderBound(List<Token> tokens) {
        return IntStream.range(0, tokens.size())
                .anyMatch(i -> (ORDER_BOUND.matcher(tokens.get(i).upper()).matches()
                                && !(i + 1 < tokens.size() && tokens.get(i + 1).is("[")))
                        || (i > 0
                                && tokens.get(i - 1).is("DISTINCT")
                                && tokens.get(i).is("ON")));
    }

    /** Whether the query keeps some of several equal values, which may be spelled differently. */
    @Internal
    public static boolean picksAmongEquals(List<Token> tokens) {
        return IntStream.range(0, tokens.size())
                .anyMatch(i -> PICKING.contains(tokens.get(i).upper())
                        && !(tokens.get(i).is("UNION")
                                && i + 1 < tokens.size()
                                && tokens.get(i + 1).is("ALL")));
    }

    /** For values that are not exact, where plain sums and equal values count too. */
    @Internal
    public static boolean mayDependOnOrder(List<Token> tokens) {
        return isOrderBound(tokens)
                || picksAmongEquals(tokens)
                || tokens.stream().anyMatch(token -> SUMS.contains(token.upper()));
    }
}
