package eriq.providers.mysql;

import eriq.sql.Database;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Puts hints for the optimizer into a query. */
final class Hints {
    private static final Map<String, String> MODIFIERS =
            Map.of("JOIN_ORDER", "STRAIGHT_JOIN", "BIG_RESULT", "SQL_BIG_RESULT");

    private Hints() {}

    /** With the way's word after each SELECT, or after the table. */
    static Optional<String> modified(String way, String query) {
        return way.equals("NO_INDEX")
                ? Optional.of(query + " USE INDEX ()")
                : Optional.ofNullable(MODIFIERS.get(way)).map(word -> afterSelects(query, word, Integer.MAX_VALUE));
    }

    static String afterSelects(String query, String hint, int most) {
        StringBuilder hinted = new StringBuilder(query);
        Lexer.MYSQL.code(query).stream()
                .filter(token -> token.is("SELECT"))
                .limit(most)
                .map(Token::end)
                .sorted(Comparator.reverseOrder())
                .forEach(end -> hinted.insert(end, " " + hint));
        return hinted.toString();
    }

    /** One setting for each flag, so that reduction can drop it alone. */
    static List<Database.Setting> settings(String flags) {
        return Stream.of(flags.split(",", -1))
                .filter(flag -> !flag.isEmpty())
                .map(flag -> flag.matches("\\w+=\\d+")
                        ? new Database.Setting(flag.replaceFirst("=.*", ""), flag.replaceFirst(".*=", ""))
                        : new Database.Setting("optimizer_switch", "'" + flag + "'"))
                .toList();
    }
}
