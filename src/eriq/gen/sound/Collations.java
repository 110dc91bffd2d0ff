package eriq.gen.sound;

import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.List;

/** Follows collations through expressions, as far as the rules need them. */
final class Collations {
    private static final String MIXED = "mixed";

    private Collations() {}

    static boolean isBinary(String collation) {
        return collation.endsWith("_bin");
    }

    /** Whether the text may be in another character set than UTF-8. */
    static boolean isForeign(String collation) {
        return !collation.isEmpty() && !collation.startsWith("utf8");
    }

    /** The collation of a call's result. */
    static String of(Routine routine, List<Facts> arguments, String literals) {
        if (routine.has(Routine.Flag.FOREIGN)) {
            return MIXED;
        }
        if (routine.has(Routine.Flag.RECOLLATED)) {
            return literals;
        }
        return routine.has(Routine.Flag.JSON_TEXT) ? json(literals) : merged(arguments, literals);
    }

    static String merged(List<Facts> values, String literals) {
        String merged = null;
        for (Facts value : values) {
            if (value.hasText()) {
                String own = of(value, literals);
                merged = merged == null || merged.equals(own) ? own : MIXED;
            }
        }
        return merged == null ? literals : merged;
    }

    /** Whether the strings differ in collation, so that their priorities decide which one applies. */
    static boolean compete(List<Facts> values, String literals) {
        return values.stream().filter(Facts::hasText).count() > 1
                && merged(values, literals).equals(MIXED);
    }

    /** MariaDB's JSON is text, and keeps the collation of what it is made from. */
    private static String of(Facts value, String literals) {
        boolean plainJson = value.type() == Type.JSON
                && (value.collation().isEmpty() || value.collation().equals(literals));
        return value.type() == Type.BINARY ? "binary" : plainJson ? json(literals) : value.collation();
    }

    private static String json(String literals) {
        return isBinary(literals) ? literals : "json_bin";
    }
}
