package eriq.text;

import eriq.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits SQL into tokens, so that nothing inside a string or a comment is ever taken for code. */
public enum Lexer {
    /** Backslash escapes, {@code #} comments, and double quotes around strings. */
    MYSQL,
    STANDARD;

    private static final List<String> LONG_SYMBOLS =
            List.of("<=>", "->>", "<=", ">=", "<>", "!=", "<<", ">>", "||", "&&", "->", ":=", "::");
    private static final Pattern DOLLAR_QUOTE = Pattern.compile("\\$(?:[A-Za-z_]\\w{0,62})?\\$");

    /** No server has the version with which MariaDB's dumps address its client. */
    private static final Pattern VERSIONED = Pattern.compile("/\\*M?!(?!999999\\\\)");

    private static final Pattern NUMBER =
            Pattern.compile("0x\\p{XDigit}+|0b[01]+|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    // The SQL with the inside of each versioned comment in that comment's place.
    public String unwrap(String sql) {
        return unwrap(sql, opening -> true);
    }

    // The same for the comments that run, by how they open. The others are left out.
    @Internal
    public String unwrap(String sql, Predicate<String> runs) {
        if (!sql.contains("!")) {
            return sql;
        }
        StringBuilder plain = new StringBuilder();
        int copied = 0;
        for (Token token : tokens(sql)) {
            if (token.kind() == Token.Kind.SYMBOL && token.text().startsWith("/*")) {
                String inside = token.text().replaceFirst("^/\\*M?!\\d*", "");
                plain.append(sql, copied, token.start()).append(' ');
                if (runs.test(token.text().substring(0, token.text().length() - inside.length()))) {
                    plain.append(inside, 0, inside.length() - 2);
                }
                copied = token.end();
            }
        }
        return plain.append(sql, copied, sql.length()).toString().strip();
    }

    // The name in quotes, so that it is never read as anything else.
    public String quoteName(String name) {
        String quote = this == MYSQL ? "`" : "\"";
        return quote + name.replace(quote, quote + quote) + quote;
    }

    // The tokens of the text, without comments.
    public List<Token> code(String sql) {
        List<Token> tokens = tokens(sql);
        tokens.removeIf(token -> token.kind() == Token.Kind.COMMENT);
        return tokens;
    }

    public List<Token> tokens(String sql) {
        List<Token> tokens = new ArrayList<>();
        int line = 1;
        int position = 0;
        while (position < sql.length()) {
            int end = position + 1;
            if (!Character.isWhitespace(sql.charAt(position))) {
                Token token = read(sql, position, line);
                tokens.add(token);
                end = token.end();
            }
            for (; position < end; position++) {
                line += sql.charAt(position) == '\n' ? 1 : 0;
            }
        }
        return tokens;
    }

    private Token read(String sql, int start, int line) {
        char first = sql.charAt(start);
        Token.Kind kind;
        int end;
        String dollarQuote = this == STANDARD && first == '$' ? dollarQuote(sql, start) : "";
        if (!dollarQuote.isEmpty()) {
            int closing = sql.indexOf(dollarQuote, start + dollarQuote.length());
            kind = Token.Kind.STRING;
            end = closing < 0 ? -1 : closing + dollarQuote.length();
        } else if (this == STANDARD && (first == 'e' || first == 'E') && sql.startsWith("'", start + 1)) {
            kind = Token.Kind.STRING;
            end = MYSQL.endOfQuoted(sql, start + 1);
        } else if (isWordStart(first)) {
            boolean bitString = "xXbB".indexOf(first) >= 0 && sql.startsWith("'", start + 1);
            kind = bitString ? Token.Kind.STRING : Token.Kind.WORD;
            end = bitString ? endOfQuoted(sql, start + 1) : endOfWord(sql, start);
        } else if (first == '\'' || first == '"' || first == '`') {
            boolean string = this == MYSQL ? first != '`' : first == '\'';
            kind = string ? Token.Kind.STRING : Token.Kind.QUOTED_NAME;
            end = endOfQuoted(sql, start);
        } else if (startsLineComment(sql, start)) {
            kind = Token.Kind.COMMENT;
            end = sql.indexOf('\n', start) < 0 ? sql.length() : sql.indexOf('\n', start);
        } else if (sql.startsWith("/*", start)) {
            // MySQL runs the inside of a versioned comment, so it counts as code.
            kind = this == MYSQL
                            && VERSIONED
                                    .matcher(sql)
                                    .region(start, sql.length())
                                    .lookingAt()
                    ? Token.Kind.SYMBOL
                    : Token.Kind.COMMENT;
            end = sql.indexOf("*/", start + 2) < 0 ? -1 : sql.indexOf("*/", start + 2) + 2;
        } else if (isDigit(sql, first == '.' ? start + 1 : start)) {
            Matcher number = NUMBER.matcher(sql).region(start, sql.length());
            kind = Token.Kind.NUMBER;
            end = number.lookingAt() ? number.end() : start + 1;
        } else {
            kind = Token.Kind.SYMBOL;
            end = endOfSymbol(sql, start);
        }
        return end < 0
                ? new Token(Token.Kind.UNCLOSED, sql.substring(start), start, line)
                : new Token(kind, sql.substring(start, end), start, line);
    }

    private static String dollarQuote(String sql, int start) {
        Matcher quote = DOLLAR_QUOTE.matcher(sql).region(start, sql.length());
        return quote.lookingAt() ? quote.group() : "";
    }

    private boolean startsLineComment(String sql, int start) {
        if (!sql.startsWith("--", start)) {
            return this == MYSQL && sql.charAt(start) == '#';
        }
        // MySQL reads 1--1 as a subtraction, but people write "--note" at the start of a line.
        return this == STANDARD
                || start + 2 == sql.length()
                || Character.isWhitespace(sql.charAt(start + 2))
                || startsLine(sql, start);
    }

    private static boolean startsLine(String sql, int start) {
        int before = start - 1;
        while (before >= 0 && sql.charAt(before) != '\n' && Character.isWhitespace(sql.charAt(before))) {
            before--;
        }
        return before < 0 || sql.charAt(before) == '\n';
    }

    private int endOfQuoted(String sql, int start) {
        char quote = sql.charAt(start);
        int position = start + 1;
        while (position < sql.length()) {
            char current = sql.charAt(position);
            boolean doubled = current == quote && position + 1 < sql.length() && sql.charAt(position + 1) == quote;
            boolean escape = current == '\\' && this == MYSQL && quote != '`';
            if (doubled || escape) {
                position++;
            } else if (current == quote) {
                return position + 1;
            }
            position++;
        }
        return -1;
    }

    private static int endOfSymbol(String sql, int start) {
        if ("(),.".indexOf(sql.charAt(start)) >= 0) {
            return start + 1;
        }
        for (String symbol : LONG_SYMBOLS) {
            if (sql.startsWith(symbol, start)) {
                return start + symbol.length();
            }
        }
        return start + 1;
    }

    private static int endOfWord(String sql, int start) {
        int end = start;
        while (end < sql.length() && (isWordStart(sql.charAt(end)) || isDigit(sql, end))) {
            end++;
        }
        return end;
    }

    private static boolean isWordStart(char character) {
        return Character.isLetter(character) || character == '_' || character == '$' || character == '@';
    }

    private static boolean isDigit(String sql, int position) {
        return position < sql.length() && sql.charAt(position) >= '0' && sql.charAt(position) <= '9';
    }
}
