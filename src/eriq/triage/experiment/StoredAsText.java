package eriq.triage.experiment;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Scope;
import eriq.gen.sound.Soundness;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Query;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.List;
import java.util.Optional;

/** Tests whether the stored copy has lost a column's JSON type: it then gives what all variants give for plain text. */
final class StoredAsText implements Experiment {
    @Override
    public List<Evidence.Testimony> run(Bench bench) {
        Optional<Routine> asText = bench.target().dialect().find("CONCAT({0})");
        if (!bench.comparesRepresentations()
                || asText.isEmpty()
                || bench.tree().filter(StoredAsText::returnsJson).isEmpty()
                || bench.storedColumns().stream().anyMatch(column -> column.matches("(?i)\\S+ jsonb?( .*)?"))) {
            return List.of();
        }
        Case test = bench.tree().orElseThrow();
        Analysis types = Soundness.analyze(test);
        Query untyped = Rewriting.outputs(
                test.intermediate(),
                (i, output) -> types.typeOf(output) == Type.JSON ? new Expr.Call(asText.get(), output) : output);
        Optional<Rows> ofText = bench.agreed(test.withIntermediate(untyped));
        return bench.comparison().groups().stream()
                .filter(group -> group.contains(bench.stored().name())
                        && ofText.filter(bench.comparison().rows(group.get(0))::matches)
                                .isPresent())
                .map(group -> new Evidence.Testimony(
                        Evidence.Witness.STORED_AS_TEXT,
                        "The intermediate query returns JSON, but it is stored as text: with the column turned into text, all variants return "
                                + Testimonies.excerpt(ofText.orElseThrow()) + ".",
                        group))
                .toList();
    }

    private static boolean returnsJson(Case test) {
        return new Analysis()
                .relation(test.intermediate(), Scope.of(test.database())).stream()
                        .anyMatch(column -> column.facts().type() == Type.JSON);
    }
}
