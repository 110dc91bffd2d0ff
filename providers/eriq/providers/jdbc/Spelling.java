package eriq.providers.jdbc;

import eriq.text.Lexer;
import eriq.text.Token;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How an engine writes what the tool's own SQL takes for granted.
 *
 * @param fetch whether it has FETCH FIRST in the place of LIMIT
 * @param oneRow what a SELECT without a table must read; empty if it needs nothing
 * @param ifExists whether it has DROP TABLE IF EXISTS
 */
record Spelling(boolean fetch, String oneRow, boolean ifExists) {
    static final Spelling USUAL = new Spelling(false, "", true);
    static final Pattern DROP_IF_EXISTS = Pattern.compile("^(DROP (?:TABLE|VIEW)) IF EXISTS");

    private static final Set<String> AFTER_SELECT_LIST = Set.of(
            "WHERE",
            "GROUP",
            "HAVING",
            "ORDER",
            "LIMIT",
            "OFFSET",
            "FETCH",
            "UNION",
            "INTERSECT",
            "EXCEPT",
            "WITH",
            ")");

    String of(String sql, Lexer lexer) {
        if (equals(USUAL)) {
            return sql;
        }
        String spelled = oneRow.isEmpty() ? sql : withTables(sql, lexer.code(sql));
        spelled = fetch && spelled.toUpperCase(Locale.ROOT).contains("LIMIT")
                ? withFetch(spelled, lexer.code(spelled))
                : spelled;
        return ifExists ? spelled : DROP_IF_EXISTS.matcher(spelled).replaceFirst("$1");
    }

    private String withTables(String sql, List<Token> tokens) {
        StringBuilder spelled = new StringBuilder(sql);
        IntStream.range(0, tokens.size())
                .filter(i -> tokens.get(i).is("SELECT"))
                .map(i -> endWithoutFrom(tokens, i))
                .filter(end -> end >= 0)
                .boxed()
                .sorted(Comparator.reverseOrder())
                .forEach(end -> spelled.insert((int) end, " FROM " + oneRow));
        return spelled.toString();
    }

    /** Where the select list ends in the text; -1 if FROM follows. */
    private static int endWithoutFrom(List<Token> tokens, int select) {
        int depth = 0;
        int end = select + 1;
        for (;
                end < tokens.size()
                        && !(depth == 0
                                && AFTER_SELECT_LIST.contains(tokens.get(end).upper())
                                && !tokens.get(end - 1).is("WITHIN"));
                end++) {
            if (depth == 0 && tokens.get(end).is("FROM") && !tokens.get(end - 1).is("DISTINCT")) {
                return -1;
            }
            depth += tokens.get(end).is("(") ? 1 : tokens.get(end).is(")") ? -1 : 0;
        }
        return tokens.get(end - 1).end();
    }

    private static String withFetch(String sql, List<Token> tokens) {
        StringBuilder spelled = new StringBuilder(sql);
        for (int i = tokens.size() - 2; i >= 0; i--) {
            if (tokens.get(i).is("LIMIT") && tokens.get(i + 1).kind() == Token.Kind.NUMBER) {
                boolean offset = i + 3 < tokens.size() && tokens.get(i + 2).is("OFFSET");
                spelled.replace(
                        tokens.get(i).start(),
                        tokens.get(i + (offset ? 3 : 1)).end(),
                        (offset ? "OFFSET " + tokens.get(i + 3).text() + " ROWS " : "") + "FETCH FIRST "
                                + tokens.get(i + 1).text() + " ROWS ONLY");
            }
        }
        return spelled.toString();
    }
}
