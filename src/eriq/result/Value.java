package eriq.result;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Pattern;

/** One value of a result, normalised so that the way a server or driver spells it does not matter. */
public final class Value {
    public static final Value NULL = new Value(Kind.NULL, "NULL");

    private static final Pattern NUMERIC = Pattern.compile("-?\\d+(\\.\\d*)?([eE][-+]?\\d{1,3})?");

    /** From this scale on, a floating-point number is written with an exponent. */
    private static final int EXPONENT_SCALE = 20;

    private static final String NEGATIVE_ZERO = "-00:00:00";

    /** How a value is compared. */
    public enum Kind {
        NULL(0),
        TEXT(0),
        /** Bytes that are not UTF-8, in hexadecimal. */
        BYTES(0),
        EXACT(0),
        /** The last digits of a double depend on the order of evaluation. */
        DOUBLE(1e-12),
        /** Servers send six digits of a FLOAT. */
        FLOAT(1e-5);

        private final double tolerance;

        Kind(double tolerance) {
            this.tolerance = tolerance;
        }

        public boolean isNumber() {
            return this == EXACT || this == DOUBLE || this == FLOAT;
        }
    }

    private final Kind kind;
    private final String text;

    private Value(Kind kind, String text) {
        this.kind = kind;
        this.text = text;
    }

    public static Value text(String text) {
        return new Value(Kind.TEXT, text);
    }

    // A number of the given kind, without padding, trailing zeros or the sign of zero.
    public static Value number(Kind kind, String digits) {
        if (isPlain(digits)) {
            String shortest = digits.indexOf('.') < 0 ? digits : withoutTrailingZeros(digits);
            return new Value(kind, "-0".equals(shortest) ? "0" : shortest);
        }
        if (!NUMERIC.matcher(digits).matches()) {
            return text(digits);
        }
        BigDecimal number = new BigDecimal(digits).stripTrailingZeros();
        return new Value(
                kind,
                kind == Kind.EXACT || Math.abs(number.scale()) < EXPONENT_SCALE
                        ? number.toPlainString()
                        : number.toString());
    }

    // A date or time, without the sign of zero or the trailing zeros that drivers add to fractional seconds.
    public static Value temporal(String text) {
        if (text.startsWith(NEGATIVE_ZERO) && text.chars().noneMatch(digit -> digit > '0' && digit <= '9')) {
            return temporal(text.substring(1));
        }
        int point = text.indexOf('.');
        if (point < 0) {
            return text(text);
        }
        String fraction = text.substring(point + 1);
        // For a column of no fixed scale, MariaDB's driver pads the microseconds on the left to over 30 digits.
        String digits = fraction.length() > 30 ? fraction.substring(fraction.length() - 6) : fraction;
        return text(withoutTrailingZeros(text.substring(0, point + 1) + digits));
    }

    // For text with a decimal point, which goes too if nothing follows it.
    private static String withoutTrailingZeros(String text) {
        int end = text.length();
        while (text.charAt(end - 1) == '0') {
            end--;
        }
        return text.substring(0, text.charAt(end - 1) == '.' ? end - 1 : end);
    }

    // Bytes equal the text that they encode, because one variant may call binary what another calls text.
    public static Value bytes(byte[] bytes) {
        String decoded = new String(bytes, StandardCharsets.UTF_8);
        if (decoded.indexOf('\uFFFD') < 0 || Arrays.equals(decoded.getBytes(StandardCharsets.UTF_8), bytes)) {
            return text(decoded);
        }
        return new Value(Kind.BYTES, hexadecimal(bytes));
    }

    public Kind kind() {
        return kind;
    }

    public String content() {
        return text;
    }

    // Equality up to the precision of the less precise value. A number matches text that spells it.
    public boolean matches(Value other) {
        if (equals(other)) {
            return true;
        }
        if (!(kind.isNumber() || other.kind.isNumber()) || !spellsNumber() || !other.spellsNumber()) {
            return false;
        }
        BigDecimal left = new BigDecimal(text);
        BigDecimal right = new BigDecimal(other.text);
        BigDecimal tolerance = BigDecimal.valueOf(Math.max(kind.tolerance, other.kind.tolerance));
        return left.subtract(right).abs().compareTo(left.abs().max(right.abs()).multiply(tolerance)) <= 0;
    }

    private boolean spellsNumber() {
        return kind == Kind.TEXT ? NUMERIC.matcher(text).matches() : kind.isNumber();
    }

    // Whether it is a short number without padding or an exponent, as nearly all are. Those need no BigDecimal.
    private static boolean isPlain(String digits) {
        int start = digits.startsWith("-") ? 1 : 0;
        int point = digits.indexOf('.');
        for (int i = start; i < digits.length(); i++) {
            if (i != point && (digits.charAt(i) < '0' || digits.charAt(i) > '9')) {
                return false;
            }
        }
        int whole = (point < 0 ? digits.length() : point) - start;
        boolean padded = whole > 1 && digits.charAt(start) == '0';
        return whole > 0 && !padded && digits.length() <= EXPONENT_SCALE;
    }

    private static String hexadecimal(byte[] bytes) {
        StringBuilder hex = new StringBuilder("0x");
        for (byte part : bytes) {
            hex.append(Character.forDigit(part >> 4 & 15, 16)).append(Character.forDigit(part & 15, 16));
        }
        return hex.toString();
    }

    @Override
    public boolean equals(Object other) {
        if (!Value.class.isInstance(other)) {
            return false;
        }
        Value value = (Value) other;
        return kind == value.kind && text.equals(value.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    // The value on one line: text in quotes, or in hexadecimal if it holds control characters.
    @Override
    public String toString() {
        if (kind != Kind.TEXT) {
            return text;
        }
        return text.chars().anyMatch(Character::isISOControl)
                ? hexadecimal(text.getBytes(StandardCharsets.UTF_8))
                : "'" + text.replace("'", "''") + "'";
    }
}
