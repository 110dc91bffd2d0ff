package eriq.triage.experiment;

import eriq.gen.sound.Hazard;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Looks for evidence that the DBMS may give both results. */
final class Legitimacy {
    private Legitimacy() {}

    /** The kinds of evidence that need neither warnings nor switches. */
    static Optional<Explanation> byValuesOrOrder(Bench bench) {
        return bench.comparesRepresentations()
                ? new ValueEvidence(bench).find().or(() -> new OrderEvidence(bench).find(bench.runner()))
                : Optional.empty();
    }

    static Optional<Explanation> byConversion(
            Bench bench, List<Diagnosis.Observation> observed, Collection<String> cures) {
        return bench.tree()
                .filter(test -> bench.comparesRepresentations())
                .flatMap(test -> new ConversionEvidence(bench, test, observed).find(cures));
    }

    static Explanation explanation(Hazard hazard, String evidence) {
        return new Explanation(hazard.title(), hazard.reason(), evidence);
    }
}
