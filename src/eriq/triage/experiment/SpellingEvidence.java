package eriq.triage.experiment;

import eriq.gen.sound.Hazard;
import eriq.report.Explanation;
import eriq.result.Rows;
import eriq.result.Value;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Evidence that the variants return the same values, and only spell them differently. */
record SpellingEvidence(Bench bench) {
    private static final Pattern PADDED = Pattern.compile("(?<=\\d)(?:\\.0+|(\\.\\d*[1-9])0+)(?![\\d.])");
    private static final Pattern TAGGED = Pattern.compile("(\"base64:type)\\d+");

    Optional<Explanation> find() {
        return differOnlyIn(PADDED)
                .map(found -> Legitimacy.explanation(
                        Hazard.NUMBERS_AS_TEXT,
                        "The results differ only in the zeros that end a fraction, as in " + found + "."))
                .or(() -> differOnlyIn(TAGGED)
                        .map(found -> Legitimacy.explanation(
                                Hazard.COLUMN_ONLY_RULE,
                                "The results differ only in the type that JSON tags the same bytes with, as in " + found
                                        + ".")));
    }

    /** An example, if the results are the same once each match is cut down to its first group. */
    private Optional<String> differOnlyIn(Pattern detail) {
        Collection<Rows> results = bench.comparison().results().values();
        if (results.stream().map(rows -> without(detail, rows)).distinct().count() > 1) {
            return Optional.empty();
        }
        List<String> spellings = results.stream()
                .flatMap(rows -> results.stream().flatMap(other -> rows.without(other).stream()))
                .flatMap(List::stream)
                .map(Value::toString)
                .filter(detail.asPredicate())
                .toList();
        // A string from the case itself is not the server's spelling, and must come back as it is.
        return spellings.stream()
                .findFirst()
                .filter(found -> spellings.stream().noneMatch(bench.file().text()::contains));
    }

    private static List<String> without(Pattern detail, Rows rows) {
        List<String> lines = rows.lines().stream()
                .map(line -> detail.matcher(line).replaceAll("$1"))
                .toList();
        return rows.isOrdered() ? lines : lines.stream().sorted().toList();
    }
}
