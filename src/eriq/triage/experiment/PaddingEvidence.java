package eriq.triage.experiment;

import eriq.db.Outcome;
import eriq.report.Explanation;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Query;
import eriq.sql.Routine;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** In standard SQL a string constant is a CHAR. A table pads what is computed from one to its width, and a view need not. */
record PaddingEvidence(Bench bench, Case test) {
    Optional<Explanation> find() {
        if (bench.target().provider().probed().isEmpty()
                || !(bench.runWith("SELECT * FROM x") instanceof Outcome.Compared alone)
                || !alone.isInconsistent()) {
            return Optional.empty();
        }
        Set<List<String>> unpadded = alone.comparison().results().values().stream()
                .map(rows -> rows.lines().stream()
                        .map(line -> line.replaceAll(" +'(?=[,)])", "'"))
                        .sorted()
                        .toList())
                .collect(Collectors.toSet());
        List<String> stored = bench.storedColumns();
        Query varying = Rewriting.outputs(
                test.intermediate(),
                (i, value) ->
                        i < stored.size() && stored.get(i).matches("(?i)\\S+ (?:BP)?CHAR(?:ACTER)?(?:\\(\\d+\\))?")
                                ? new Expr.Call(Routine.unlisted("CAST", "CAST({0} AS VARCHAR(200))", 1), value)
                                : value);
        return unpadded.size() == 1
                        && !varying.equals(test.intermediate())
                        && bench.agreeOn(test.withIntermediate(varying))
                ? Optional.of(new Explanation(
                        "Padding",
                        "a CHAR column is filled up with spaces when it is stored",
                        "I differs only in spaces at the end, and the variants agree once it returns a VARCHAR."))
                : Optional.empty();
    }
}
