package eriq.triage.experiment;

import eriq.db.Outcome;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.variant.Variant;
import java.util.List;
import java.util.Optional;

/** Compares all of x with I on its own. A representation must at least hold the rows of I. */
final class IntermediateAlone implements Experiment {
    @Override
    public List<Evidence.Testimony> run(Bench bench) {
        // I on its own shares its plan with the usual variants, so it cannot speak against a way that changes that.
        if (!bench.comparesRepresentations() || bench.hasWay()) {
            return List.of();
        }
        Optional<Rows> alone =
                bench.rows(new Variant("I", List.of(), bench.file().intermediate()));
        if (alone.isEmpty() || !(bench.runWith("SELECT * FROM x") instanceof Outcome.Compared read)) {
            return List.of();
        }
        List<String> wrong = bench.comparison().results().keySet().stream()
                .filter(name -> !read.comparison().rows(name).matches(alone.get()))
                .toList();
        return wrong.isEmpty() || wrong.size() == bench.comparison().results().size()
                ? List.of()
                : List.of(new Evidence.Testimony(
                        Evidence.Witness.INTERMEDIATE,
                        "Reading all of x gives other rows than I on its own, which returns "
                                + Testimonies.excerpt(alone.get()) + ".",
                        wrong));
    }
}
