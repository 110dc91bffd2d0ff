package eriq.triage.group;

import eriq.Internal;
import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.parse.Parser;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.WrongStatement;
import eriq.sql.Case;
import eriq.text.CaseFile;
import eriq.triage.reduce.Needs;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A case as filing, grouping, ranking and the catalogue need it. It is parsed once for all of them.
 *
 * @param tree empty if the case cannot be parsed
 */
@Internal
public record ParsedCase(Optional<Case> tree, Needs needs) {
    private static final int MOST_KEPT = 5_000;
    private static final Map<String, ParsedCase> KEPT = new ConcurrentHashMap<>();
    private static final Map<String, Optional<Parser>> PARSERS = new ConcurrentHashMap<>();

    public static ParsedCase of(Finding finding) {
        return of(finding.source().dbms(), finding.caseFile());
    }

    /** The bug as one plain query, where it has been restated as one, and otherwise its case. */
    public static ParsedCase ofBug(Finding finding) {
        return of(finding.source().dbms(), plainest(finding.caseFile(), finding.diagnosis()));
    }

    public static ParsedCase ofBug(CaseFile file, Diagnosis diagnosis, Target target) {
        return of(plainest(file, diagnosis), target);
    }

    private static CaseFile plainest(CaseFile file, Diagnosis diagnosis) {
        WrongStatement statement = diagnosis.statement();
        String query = statement == null ? null : statement.plainQuery();
        return statement == null || query == null
                ? file
                : new CaseFile(CaseFile.DEFAULT_ORACLE, statement.setup(), "SELECT 1", query);
    }

    private static ParsedCase of(String dbms, CaseFile file) {
        return of(
                dbms,
                file,
                PARSERS.computeIfAbsent(
                        dbms,
                        name -> Provider.named(name)
                                .map(provider -> provider.dialect().parser())));
    }

    public static ParsedCase of(CaseFile file, Target target) {
        return of(target.provider().name(), file, Optional.of(target.dialect().parser()));
    }

    private static ParsedCase of(String dbms, CaseFile file, Optional<Parser> parser) {
        if (KEPT.size() > MOST_KEPT) {
            KEPT.clear();
        }
        return KEPT.computeIfAbsent(dbms + file.text(), absent -> {
            Optional<Case> tree = parser.flatMap(present -> present.tryParse(file));
            return new ParsedCase(tree, tree.map(Needs::of).orElse(Needs.UNKNOWN));
        });
    }
}
