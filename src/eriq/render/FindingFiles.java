package eriq.render;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files of a finding's folder that follow from {@code finding.json}, by name. */
@Internal
public final class FindingFiles {
    public static final String MTR_RESULT = "mtr.result";

    private FindingFiles() {}

    /** Those that a user may edit, and that are therefore written only once. */
    public static Map<String, String> cases(Finding finding) {
        Map<String, String> files = new LinkedHashMap<>(Map.of(OutputFolder.CASE_SQL, caseText(finding)));
        finding.otherCases().forEach(held -> files.put(OutputFolder.caseName(held), caseText(held)));
        return files;
    }

    private static String caseText(Finding held) {
        return held.caseWithAnswer().text(held.title(), held.source().server() + ": " + held.pattern());
    }

    public static Map<String, String> reports(Finding finding, List<PublicReport> links) {
        Map<String, String> files = new LinkedHashMap<>(Map.of("repro.sql", SqlScripts.repro(finding)));
        if (finding.script().mysqlTest()) {
            MtrFiles test = new MtrFiles(finding);
            files.put("mtr.test", test.script());
            test.result().ifPresent(result -> files.put(MTR_RESULT, result));
        }
        files.put("report.md", MarkdownReport.markdown(finding, links));
        files.put("tracker.txt", TrackerReport.of(finding, links));
        return files;
    }
}
