package eriq.triage;

import eriq.sql.Type;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of value that a signature tells apart: types that a server treats with the same code are one kind. */
final class Kinds {
    static final String JSON = "JSON";
    static final String ENUMERATED = "ENUM or SET";
    static final String TEMPORAL = "dates or times";
    static final String BINARY = "binary strings";
    static final String FLOATING = "floating-point numbers";

    /** Most special first. */
    private static final List<String> SPECIAL =
            List.of(JSON, "shapes", ENUMERATED, "BIT", "YEAR", TEMPORAL, BINARY, FLOATING);

    private Kinds() {}

    static String of(Type type) {
        return switch (type) {
            case POINT, LINESTRING, POLYGON, GEOMETRY -> "shapes";
            case ENUM, SET -> ENUMERATED;
            case DATE, TIME, DATETIME -> TEMPORAL;
            case BINARY -> BINARY;
            case FLOAT, DOUBLE -> FLOATING;
            case BOOLEAN, INTEGER, DECIMAL -> "numbers";
            default -> type.name();
        };
    }

    static boolean isSpecial(Type type) {
        return SPECIAL.contains(of(type));
    }

    static Optional<String> mostSpecial(Stream<String> kinds) {
        return kinds.filter(SPECIAL::contains).min(Comparator.comparingInt(SPECIAL::indexOf));
    }
}
