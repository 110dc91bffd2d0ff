package eriq.text;

import eriq.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An INSERT with a list of rows, cut into its parts. The head ends where the first row starts. */
@Internal
public record Insert(String table, String head, List<String> rows, String tail) {
    private static final Pattern HEAD =
            Pattern.compile("(?is)(?:INSERT|REPLACE)\\s+(?:\\w+\\s+)*?INTO\\s+([^\\s(]+)[^']*?\\bVALUES\\s*(?=\\()");

    public static Optional<Insert> of(String sql, Lexer lexer) {
        Matcher head = HEAD.matcher(sql);
        if (!head.lookingAt()) {
            return Optional.empty();
        }
        String values = sql.substring(head.end());
        List<String> rows = new ArrayList<>();
        int depth = 0;
        int start = 0;
        int end = 0;
        for (Token token : lexer.code(values)) {
            if (token.is("(") && depth++ == 0) {
                start = token.start();
            } else if (token.is(")") && --depth == 0) {
                end = token.end();
                rows.add(values.substring(start, end));
            } else if (depth == 0 && !token.is(",")) {
                break;
            }
        }
        return Optional.of(new Insert(head.group(1), head.group().stripTrailing() + " ", rows, values.substring(end)));
    }
}
