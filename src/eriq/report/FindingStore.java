package eriq.report;

import eriq.sql.Lists;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The findings of an output folder, and those known from elsewhere. Any thread may add to it. */
public final class FindingStore {
    /** Bugs first, each label in order of discovery. */
    private static final Comparator<Finding> ORDER = Comparator.comparing((Finding finding) -> !finding.isBug())
            .thenComparingDouble(Finding::firstSeenSeconds)
            .thenComparing(Finding::title);

    private final OutputFolder folder;
    private final Map<String, Finding> findings = new HashMap<>();
    private final Map<String, Finding> known = new HashMap<>();
    private final Set<String> added = new HashSet<>();
    private final Set<String> unsaved = new HashSet<>();

    /** What became of a finding that was handed in. */
    public enum Arrival {
        NEW,
        REPEAT,
        KNOWN
    }

    public FindingStore(OutputFolder folder, List<Finding> knownFindings) {
        this.folder = folder;
        OutputFolder.findings(folder.root()).forEach(finding -> findings.put(finding.id(), finding));
        knownFindings.forEach(finding -> known.put(finding.id(), finding));
    }

    /** Stores a finding, or adds it to the one of the same id. The original is the text of the case as generated. */
    public synchronized Arrival add(Finding finding, String original) {
        Finding earlier = findings.get(finding.id());
        if (earlier == null && known.containsKey(finding.id())) {
            return Arrival.KNOWN;
        }
        Finding merged = earlier == null ? finding : earlier.merge(finding);
        if (earlier == null || finding.supersedes(earlier)) {
            Map<String, String> files = new LinkedHashMap<>(Map.of(OutputFolder.ORIGINAL_SQL, original));
            files.put(
                    OutputFolder.CASE_SQL,
                    merged.caseFile().text(merged.title(), merged.source().server() + ": " + merged.pattern()));
            files.put("repro.sql", Scripts.repro(merged));
            if (merged.script().mysqlTest()) {
                files.put("mtr.test", Scripts.mysqlTest(merged));
            }
            files.putAll(countedFiles(merged));
            folder.writeAll(OutputFolder.FINDINGS + "/" + merged.id(), files);
        } else {
            unsaved.add(merged.id());
        }
        findings.put(merged.id(), merged);
        return earlier == null && added.add(merged.id()) ? Arrival.NEW : Arrival.REPEAT;
    }

    /** Counts one more occurrence of a finding that has been recognised. */
    public synchronized Arrival seenAgain(String id, List<String> examples, List<List<String>> triggers) {
        if (findings.computeIfPresent(
                        id, (same, finding) -> finding.plus(1, finding.firstSeenSeconds(), examples, triggers))
                == null) {
            return Arrival.KNOWN;
        }
        unsaved.add(id);
        return Arrival.REPEAT;
    }

    /** Adds results to a finding's history. */
    public synchronized void addHistory(String id, List<History.Entry> releases) {
        findings.computeIfPresent(id, (same, finding) -> finding.withHistory(releases));
        unsaved.add(id);
    }

    /** Writes the counts and examples that have changed. */
    public synchronized void flush() {
        for (Finding finding : all()) {
            if (unsaved.contains(finding.id())) {
                folder.writeAll(OutputFolder.FINDINGS + "/" + finding.id(), countedFiles(finding));
                unsaved.remove(finding.id());
            }
        }
    }

    private static Map<String, String> countedFiles(Finding finding) {
        Map<String, String> files = new LinkedHashMap<>(Map.of("report.md", BugReport.markdown(finding)));
        files.put(OutputFolder.FINDING_JSON, Json.pretty(finding));
        return files;
    }

    /** The findings in the folder. */
    public synchronized List<Finding> all() {
        return findings.values().stream().sorted(ORDER).toList();
    }

    /** The findings that this run added. */
    public synchronized List<Finding> added() {
        return all().stream().filter(finding -> added.contains(finding.id())).toList();
    }

    /** Every finding that a repeat may be recognised as. */
    public synchronized List<Finding> recognisable() {
        return Lists.concat(all(), List.copyOf(known.values()));
    }
}
