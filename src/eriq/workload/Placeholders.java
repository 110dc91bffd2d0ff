package eriq.workload;

import eriq.db.Provider;
import eriq.result.Value;
import eriq.script.Command;
import eriq.script.Playback;
import eriq.text.Lexer;
import eriq.text.Token;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Fills {@code ?}, {@code $1} and {@code :name} with values that the compared expression has in the data. */
final class Placeholders {
    private static final int MOST_VALUES = 10_000;
    private static final Set<String> COMPARISONS =
            Set.of("=", "<>", "!=", "<=>", "<", "<=", ">", ">=", "IN", "BETWEEN", "LIKE", "ILIKE");
    private static final Set<String> BOUNDARIES =
            Set.of("SELECT", "WHERE", "HAVING", "ON", "AND", "OR", "NOT", "WHEN", "THEN", "ELSE", "BY", "FROM");
    private static final Set<String> AFTER_FROM = Set.of(
            "WHERE",
            "GROUP",
            "HAVING",
            "WINDOW",
            "ORDER",
            "LIMIT",
            "OFFSET",
            "FETCH",
            "UNION",
            "INTERSECT",
            "EXCEPT",
            "FOR",
            "QUALIFY",
            ")");

    private final Playback playback;
    private final Provider provider;
    private final Map<String, String> byName = new HashMap<>();
    private final Map<String, Integer> usesByOperand = new HashMap<>();
    private Command query;

    private Placeholders(Command query, Playback playback, Provider provider) {
        this.query = query;
        this.playback = playback;
        this.provider = provider;
    }

    static String filled(Command query, Playback playback, Provider provider) {
        Placeholders filling = new Placeholders(query, playback, provider);
        for (int i = 0; i < filling.query.tokens().size(); i++) {
            if (filling.length(i) > 0) {
                filling.fill(i);
            }
        }
        return filling.query.sql();
    }

    /** How many tokens the placeholder at the position has; 0 if there is none. */
    private int length(int position) {
        List<Token> tokens = query.tokens();
        String word = query.word(position);
        boolean attached = position > 0
                && tokens.get(position - 1).end() == tokens.get(position).start()
                && tokens.get(position - 1).kind() != Token.Kind.SYMBOL;
        boolean continued = position + 1 < tokens.size()
                && tokens.get(position).end() == tokens.get(position + 1).start();
        if (word.equals("?")) {
            // PostgreSQL has operators on JSON that are written like this.
            if (query.word(position + 1).matches("(?s)'.*|[|&]")) {
                return 0;
            }
            return continued && query.word(position + 1).matches("\\d+") ? 2 : 1;
        }
        if (word.equals(":")) {
            return continued && !attached && query.word(position + 1).matches("\\w+") ? 2 : 0;
        }
        return word.matches("\\$\\d+") ? 1 : 0;
    }

    private void fill(int position) {
        int end = position + length(position);
        String name = query.text(position, end);
        String value =
                name.equals("?") ? value(position, end) : byName.computeIfAbsent(name, absent -> value(position, end));
        String before = query.sql().substring(0, query.tokens().get(position).start());
        // "a-?" must not become a comment, nor "IN ?" lack its list.
        String padded = query.word(position - 1).equals("IN") ? "(" + value + ")" : value;
        query = new Command(
                before
                        + (before.matches("(?s).*[-\\w]") ? " " : "")
                        + padded
                        + query.sql().substring(query.tokens().get(end - 1).end()),
                query.line(),
                provider.lexer());
    }

    private String value(int position, int end) {
        String before = query.word(position - 1);
        if (before.equals("OFFSET")
                || (before.equals("LIMIT") && query.word(end).equals(","))) {
            return "0";
        }
        if (Set.of("LIMIT", "FIRST", "NEXT").contains(before)
                || query.word(position - 3).equals("LIMIT")) {
            return "10";
        }
        int operator = before.equals("INTERVAL") ? -1 : comparisonBefore(position);
        Optional<String> found = Optional.empty();
        if (operator >= 0) {
            boolean upper = query.word(operator).matches("<=?")
                    || (query.word(operator).equals("BETWEEN") && before.equals("AND"));
            int last = query.word(operator - 1).equals("NOT") ? operator - 1 : operator;
            found = fromData(startOfOperand(last), last, query.word(operator).matches("[<>]=?|BETWEEN"), upper);
        } else if (COMPARISONS.contains(query.word(end))) {
            boolean range = query.word(end).matches("[<>]=?");
            found = fromData(
                    end + 1, endOfOperand(end + 1), range, query.word(end).matches(">=?"));
        }
        if (query.word(position - 2).matches("ANY|ALL") && before.equals("(")) {
            return found.map(value -> "'{" + value.replaceAll("^'|'$", "\"") + "}'")
                    .orElse("'{1}'");
        }
        // PostgreSQL gives a string the type that its place asks for.
        return found.orElse(takesHexadecimal() ? "1" : "'1'");
    }

    /** The nearest one that the position is an operand of; -1 if there is none. */
    private int comparisonBefore(int position) {
        for (int i = position - 1; i >= 0; i--) {
            if (query.word(i).equals(")")) {
                i = opening(i);
            } else if (COMPARISONS.contains(query.word(i))) {
                return i;
            } else if (query.word(i).equals("AND")) {
                int between = comparisonBefore(i);
                return query.word(between).equals("BETWEEN")
                                && IntStream.range(between, i)
                                        .noneMatch(k -> query.word(k).equals("AND"))
                        ? between
                        : -1;
            } else if (BOUNDARIES.contains(query.word(i))) {
                return -1;
            }
        }
        return -1;
    }

    private int opening(int closing) {
        int depth = 0;
        int position = closing;
        do {
            depth += query.word(position).equals(")") ? 1 : query.word(position).equals("(") ? -1 : 0;
        } while (depth > 0 && --position > 0);
        return position;
    }

    private int startOfOperand(int end) {
        int start = end;
        while (start > 0
                && !BOUNDARIES.contains(query.word(start - 1))
                && !query.word(start - 1).matches("[(,]")) {
            start = query.word(start - 1).equals(")") ? opening(start - 1) : start - 1;
        }
        return start;
    }

    private int endOfOperand(int start) {
        int end = start;
        while (!query.word(end).isEmpty()
                && !BOUNDARIES.contains(query.word(end))
                && !AFTER_FROM.contains(query.word(end))
                && !query.word(end).equals(",")) {
            end = query.word(end).equals("(") ? query.closing(end) + 1 : end + 1;
        }
        return end;
    }

    /** A bound leaves a quarter of the values out. Any other value is one of the commonest, and each use gets the next. */
    private Optional<String> fromData(int start, int end, boolean range, boolean upper) {
        String operand = query.text(start, end);
        List<String> sources =
                new ArrayList<>(List.of(ctes() + "SELECT " + operand + ", COUNT(*) FROM " + enclosingFrom(start)));
        playback.setup().tables().stream()
                .filter(table ->
                        query.tokens().stream().anyMatch(token -> token.name().equals(table)))
                .forEach(table -> sources.add("SELECT " + query.text(end - 1, end) + ", COUNT(*) FROM "
                        + query.tokens().stream()
                                .filter(token -> token.name().equals(table))
                                .findFirst()
                                .orElseThrow()
                                .text()));
        for (String source : sources) {
            List<List<Value>> values = playback
                    .bench()
                    .run(List.of(Playback.alone(source + " GROUP BY 1 ORDER BY 1 LIMIT " + MOST_VALUES)))
                    .agreed()
                    .stream()
                    .flatMap(rows -> rows.list().stream())
                    .filter(row -> row.get(0).kind() != Value.Kind.NULL)
                    .toList();
            if (!values.isEmpty() && range) {
                return Optional.of(
                        literal(values.get(values.size() * (upper ? 3 : 1) / 4).get(0)));
            }
            if (!values.isEmpty()) {
                List<List<Value>> commonest = values.stream()
                        .sorted(Comparator.comparingLong(
                                row -> -Long.parseLong(row.get(1).content())))
                        .toList();
                return Optional.of(literal(commonest
                        .get((usesByOperand.merge(operand, 1, Integer::sum) - 1) % values.size())
                        .get(0)));
            }
        }
        return Optional.empty();
    }

    private String ctes() {
        int end = 0;
        while (query.verb().equals("WITH")
                && !query.word(end).isEmpty()
                && !query.word(end).equals("SELECT")) {
            end = query.word(end).equals("(") ? query.closing(end) + 1 : end + 1;
        }
        return end == 0 ? "" : withNulls(0, end) + " ";
    }

    /** The FROM clause of the SELECT that the position is in. */
    private String enclosingFrom(int position) {
        int from = position;
        while (from > 0 && !query.word(from).equals("SELECT")) {
            from = query.word(from).equals(")") ? opening(from) - 1 : from - 1;
        }
        while (!query.word(from).isEmpty() && !query.word(from).equals("FROM")) {
            from = query.word(from).equals("(") ? query.closing(from) + 1 : from + 1;
        }
        int end = from + 1;
        while (!query.word(end).isEmpty() && !AFTER_FROM.contains(query.word(end))) {
            end = query.word(end).equals("(") ? query.closing(end) + 1 : end + 1;
        }
        return withNulls(from + 1, Math.min(end, query.tokens().size()));
    }

    /** The text, with NULL for the placeholders that are still open. */
    private String withNulls(int start, int end) {
        StringBuilder text = new StringBuilder();
        int copied = start;
        for (int i = start; i < end; i++) {
            if (length(i) > 0) {
                text.append(query.text(copied, i)).append(" NULL ");
                copied = i + length(i);
            }
        }
        return text + query.text(copied, end);
    }

    private boolean takesHexadecimal() {
        return provider.lexer() == Lexer.MYSQL || provider.introspection().storingLosesCollation();
    }

    private String literal(Value value) {
        String shown = value.toString();
        if (shown.startsWith("0x") && takesHexadecimal()) {
            return "X'" + shown.substring(2) + "'";
        }
        if (value.kind() == Value.Kind.BYTES) {
            return "'\\x" + shown.substring(2) + "'";
        }
        String text = provider.lexer() == Lexer.MYSQL ? value.content().replace("\\", "\\\\") : value.content();
        return value.kind().isNumber() ? shown : "'" + text.replace("'", "''") + "'";
    }
}
