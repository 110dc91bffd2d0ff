package eriq.workload;

import eriq.text.CaseFile;
import java.util.List;

/** A query split into I and Q(x). The title names I. */
record Cut(String title, String intermediate, String referencing) {
    static final String ALL = "SELECT * FROM x";

    CaseFile file(String oracle, List<String> setup) {
        return new CaseFile(oracle, setup, intermediate, referencing);
    }
}
