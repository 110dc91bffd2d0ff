package eriq.text;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MySQL's dumps write binary values into strings as they are. Since SQL is sent as UTF-8, those become hexadecimal. */
final class RawBytes {
    private static final Pattern MARKED = Pattern.compile(TextFile.UNDECODABLE + "(\\p{XDigit}{2})");
    private static final Map<Character, String> ESCAPED =
            Map.of('0', "\0", 'b', "\b", 'n', "\n", 'r', "\r", 't', "\t", 'Z', "\032", '%', "\\%", '_', "\\_");

    private RawBytes() {}

    /** Empty if the statement has such bytes elsewhere than in the strings of its rows. */
    static Optional<String> inHexadecimal(String statement) {
        List<Token> tokens = Lexer.MYSQL.code(statement);
        if (!tokens.get(0).is("INSERT") && !tokens.get(0).is("REPLACE")) {
            return Optional.empty();
        }
        StringBuilder plain = new StringBuilder();
        int copied = 0;
        for (Token token : tokens) {
            if (MARKED.matcher(token.text()).find()) {
                if (!token.text().startsWith("'")) {
                    return Optional.empty();
                }
                plain.append(statement, copied, token.start())
                        .append(" X'")
                        .append(hexadecimal(unquoted(token.text())))
                        .append('\'');
                copied = token.end();
            }
        }
        return Optional.of(
                blotted(plain.append(statement, copied, statement.length()).toString()));
    }

    /** For comments, where the bytes mean nothing. */
    static String blotted(String text) {
        return MARKED.matcher(text).replaceAll("?");
    }

    private static String unquoted(String string) {
        StringBuilder content = new StringBuilder();
        int position = 1;
        while (position < string.length() - 1) {
            char letter = string.charAt(position++);
            if (letter == '\\' || letter == '\'') {
                char next = string.charAt(position++);
                content.append(ESCAPED.getOrDefault(next, String.valueOf(next)));
            } else {
                content.append(letter);
            }
        }
        return content.toString();
    }

    private static String hexadecimal(String content) {
        StringBuilder digits = new StringBuilder();
        int copied = 0;
        for (Matcher raw = MARKED.matcher(content); raw.find(); copied = raw.end()) {
            digits.append(encoded(content.substring(copied, raw.start()))).append(raw.group(1));
        }
        return digits + encoded(content.substring(copied));
    }

    private static String encoded(String text) {
        return HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8));
    }
}
