package eriq.triage;

import eriq.report.Finding;
import eriq.report.FindingStore;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Gives causes their ids. With a baseline, a new case never gets the id of a finding that is old. */
final class Identities {
    /** Ends the cause of a finding that was made against a baseline, so that no merge joins it with an old one. */
    private static final String NEW = " [new";

    private final String dbms;
    private final FindingStore store;
    private final Optional<Baseline> baseline;
    private final Map<String, String> earlierIds = new HashMap<>();
    private final Map<String, Finding> earlier = new HashMap<>();
    private final Map<String, Boolean> oldById = new ConcurrentHashMap<>();

    Identities(String dbms, FindingStore store, Optional<Baseline> baseline) {
        this.dbms = dbms;
        this.store = store;
        this.baseline = baseline;
        Regrouping regrouping = new Regrouping();
        for (Finding finding : store.recognisable()) {
            if (finding.source().dbms().equals(dbms)) {
                earlier.putIfAbsent(finding.id(), finding);
                // A finding keeps its id, even if the release that made it worded its cause otherwise.
                earlierIds.putIfAbsent(regrouping.currentId(finding), finding.id());
            }
        }
        store.recognisable().forEach(finding -> earlierIds.remove(finding.id()));
    }

    /** What a baseline has added to a stored cause. */
    static String marking(String signature) {
        return signature.contains(NEW) ? signature.substring(signature.lastIndexOf(NEW)) : "";
    }

    /** The signature under which a case with this cause is filed. */
    String signature(Cause cause) {
        String plain = cause.signature();
        if (baseline.isEmpty() || (earlier.containsKey(id(plain)) && !isOld(id(plain), baseline.get()))) {
            return plain;
        }
        String marked = plain + NEW + "]";
        // What was new against an earlier baseline may be old against this one.
        for (int count = 2; isOld(id(marked), baseline.get()); count++) {
            marked = plain + NEW + " " + count + "]";
        }
        return marked;
    }

    private boolean isOld(String id, Baseline against) {
        Finding finding = earlier.get(id);
        return finding != null
                && oldById.computeIfAbsent(
                        id, absent -> against.verdictOn(finding.caseFile()).fails());
    }

    String id(String signature) {
        String id = Finding.id(dbms, signature);
        return earlierIds.getOrDefault(id, id);
    }

    boolean isKnown(Cause cause) {
        String id = id(signature(cause));
        return store.recognisable().stream().anyMatch(finding -> finding.id().equals(id));
    }
}
