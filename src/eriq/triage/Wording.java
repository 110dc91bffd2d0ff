package eriq.triage;

import java.util.stream.Stream;

/** Puts the sentence of a signature together from parts that may be empty. */
final class Wording {
    private Wording() {}

    static String first(String... parts) {
        return Stream.of(parts).filter(part -> !part.isEmpty()).findFirst().orElse("");
    }

    /** The subject, then each pair of a linking word and a part, unless the part is empty. */
    static String phrase(String subject, String... pairs) {
        StringBuilder phrase = new StringBuilder(subject);
        for (int i = 0; i < pairs.length; i += 2) {
            phrase.append(pairs[i + 1].isEmpty() ? "" : " " + pairs[i] + " " + pairs[i + 1]);
        }
        return phrase.toString();
    }

    static String when(boolean condition, String part) {
        return condition ? part : "";
    }
}
