package eriq.triage.explain;

import eriq.gen.sound.Hazard;
import eriq.report.Explanation;
import eriq.result.Rows;
import eriq.result.Value;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Evidence that the variants print the same numbers and times, only with more or fewer zeros at the end of a fraction. */
record PaddingEvidence(Bench bench) {
    private static final Pattern PADDED = Pattern.compile("(?<=\\d)(?:\\.0+|(\\.\\d*[1-9])0+)(?![\\d.])");

    Optional<Explanation> find() {
        Collection<Rows> results = bench.comparison().results().values();
        if (results.stream().map(PaddingEvidence::unpadded).distinct().count() > 1) {
            return Optional.empty();
        }
        List<String> spellings = results.stream()
                .flatMap(rows -> results.stream().flatMap(other -> rows.without(other).stream()))
                .flatMap(List::stream)
                .map(Value::toString)
                .filter(PADDED.asPredicate())
                .toList();
        // A string from the case itself is no printed number, and must come back as it is.
        return spellings.stream()
                .findFirst()
                .filter(found -> spellings.stream().noneMatch(bench.file().text()::contains))
                .map(found -> Explainer.explanation(
                        Hazard.NUMBERS_AS_TEXT,
                        "The results differ only in the zeros that end a fraction, as in " + found + "."));
    }

    private static List<String> unpadded(Rows rows) {
        List<String> lines = rows.lines().stream()
                .map(line -> PADDED.matcher(line).replaceAll("$1"))
                .toList();
        return rows.isOrdered() ? lines : lines.stream().sorted().toList();
    }
}
