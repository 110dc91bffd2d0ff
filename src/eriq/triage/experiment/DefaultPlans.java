package eriq.triage.experiment;

import eriq.report.Evidence;
import eriq.text.CaseFile;
import java.util.List;

/** Runs the case without its settings for the optimizer, which may not change a result. */
final class DefaultPlans implements Experiment {
    @Override
    public List<Evidence.Testimony> run(Bench bench) {
        CaseFile plain = withoutPlanSettings(bench);
        return plain.setup().equals(bench.file().setup())
                ? List.of()
                : bench.runner().replay(plain).agreed().stream()
                        .map(rows -> bench.testimony(
                                Evidence.Witness.OTHER_PLAN,
                                "Without the script's settings for the optimizer, all variants return",
                                rows))
                        .toList();
    }

    static CaseFile withoutPlanSettings(Bench bench) {
        CaseFile file = bench.file();
        List<String> setup = file.setup().stream()
                .filter(statement -> !bench.target()
                        .dialect()
                        .onlyPlans(statement.replaceFirst("(?is)^SET\\s+(?:SESSION\\s+|@@)?(\\w+)\\s*=.*", "$1")))
                .toList();
        return file.withSetup(setup);
    }
}
