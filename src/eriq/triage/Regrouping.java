package eriq.triage;

import eriq.db.Provider;
import eriq.parse.Parser;
import eriq.report.Finding;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Tells which stored findings are one, even if the releases that made them worded their cause differently. */
public final class Regrouping {
    private final Map<String, Optional<Parser>> parsers = new HashMap<>();

    /** A merge asks again for every source folder. */
    private final Map<Map.Entry<String, Finding.Script>, String> currentIds = new HashMap<>();

    /** The id that the finding's case would get today. It needs no server. */
    public String currentId(Finding finding) {
        return currentIds.computeIfAbsent(Map.entry(finding.id(), finding.script()), absent -> workOut(finding));
    }

    private String workOut(Finding finding) {
        String dbms = finding.source().dbms();
        return parsers.computeIfAbsent(
                        dbms,
                        absent -> Provider.named(dbms)
                                .map(provider -> provider.dialect().parser()))
                .filter(parser -> finding.isBug() && finding.kind().equals(Finding.WRONG_RESULT))
                .flatMap(parser -> parser.tryParse(finding.caseFile()))
                .map(test ->
                        Finding.id(dbms, Cause.of(test, finding).signature() + Identities.marking(finding.cause())))
                .orElse(finding.id());
    }
}
