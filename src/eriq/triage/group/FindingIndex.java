package eriq.triage.group;

import eriq.report.Finding;
import eriq.store.Store;
import eriq.text.CaseFile;
import eriq.triage.confirm.Baseline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Looks up the findings that a case may belong to, without going through all. With a baseline, it leaves out those that are old. */
final class FindingIndex {
    private static final String BY_FEATURES = "";

    private final String dbms;
    private final Store store;
    private final Optional<Baseline> baseline;
    private final Grouper grouper = new Grouper();
    private final Set<String> earlier = new HashSet<>();

    /** By subject, and by the text of each case. */
    private final Map<String, Set<String>> ids = new ConcurrentHashMap<>();

    private final Map<String, Boolean> oldById = new ConcurrentHashMap<>();

    FindingIndex(String dbms, Store store, Optional<Baseline> baseline) {
        this.dbms = dbms;
        this.store = store;
        this.baseline = baseline;
        for (Finding finding : store.recognisable()) {
            earlier.add(finding.id());
            if (finding.source().dbms().equals(dbms)) {
                add(finding);
            }
        }
    }

    /** For a finding that the store has, and for each case that joins one. */
    void add(Finding finding) {
        List<String> keys = new ArrayList<>(List.of(grouper.subject(finding)));
        finding.allCases().forEach(held -> keys.add(held.caseFile().text()));
        if (Grouper.hasOnlyFeatures(finding)) {
            keys.add(BY_FEATURES);
        }
        keys.forEach(key -> ids.computeIfAbsent(key, absent -> ConcurrentHashMap.newKeySet())
                .add(finding.id()));
    }

    /** Those of the output folder first. */
    private Stream<Finding> under(String... keys) {
        return Stream.of(keys)
                .flatMap(key -> ids.getOrDefault(key, Set.of()).stream())
                .distinct()
                .map(store::get)
                .sorted(Comparator.comparing((Finding finding) -> !store.isInFolder(finding.id()))
                        .thenComparing(Store.ORDER));
    }

    /** The finding that holds this very case. One that an earlier release judged must be judged again. */
    Optional<Finding> holding(CaseFile file) {
        String text = file.withExpected(Optional.empty()).text();
        return under(text)
                .filter(finding -> finding.allCases().stream()
                        .anyMatch(held -> held.diagnosis().evidence() != null
                                && (file.expected().isEmpty()
                                        || file.expected()
                                                .equals(held.diagnosis().rightRows()))
                                && held.caseFile().text().equals(text)))
                .filter(this::isOpen)
                .findFirst();
    }

    /** The case under the id and the cause of the finding that it joins or founds. */
    Finding placed(Finding draft) {
        String signature = grouper.signature(draft) + (baseline.isPresent() ? Grouper.NEW : "");
        Optional<Finding> joined = under(grouper.subject(draft), BY_FEATURES)
                .filter(finding -> grouper.takes(finding, draft, signature, !earlier.contains(finding.id())))
                .sorted(Comparator.comparing(finding -> !finding.cause().equals(signature)))
                .filter(this::isOpen)
                .findFirst();
        if (joined.isPresent()) {
            return draft.under(joined.get().id(), joined.get().cause());
        }
        String free = store.freeCause(dbms, signature);
        return draft.under(Finding.id(dbms, free), free);
    }

    /** The crash or internal error that has the signature. */
    Optional<Finding> crash(String signature) {
        return under(signature)
                .filter(finding -> !finding.kind().equals(Finding.WRONG_RESULT))
                .filter(this::isOpen)
                .findFirst();
    }

    private boolean isOpen(Finding finding) {
        return baseline.isEmpty()
                || !earlier.contains(finding.id())
                || !oldById.computeIfAbsent(
                        finding.id(),
                        absent -> finding.allCases().stream()
                                .anyMatch(held -> baseline.get()
                                        .verdict(baseline.get().replay(held.caseFile()), held.answer())
                                        .fails()));
    }
}
