package eriq.triage.experiment;

import eriq.report.Evidence;
import java.util.List;

/** Changes one thing about an inconsistent case, and says what the server then returned. */
interface Experiment {
    /** Nothing if the experiment does not apply or cannot run. */
    List<Evidence.Testimony> run(Bench bench);
}
