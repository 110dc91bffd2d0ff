package eriq.report;

import eriq.Internal;
import eriq.rank.Ranking;
import eriq.store.Store;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/**
 * Kept for programs that use it.
 *
 * @deprecated {@link OutputFolder} reads findings, and the commands change them
 */
@Deprecated
public final class FindingStore {
    private final Store store;

    /** What became of a finding that was handed in. */
    public enum Arrival {
        NEW,
        REPEAT,
        KNOWN
    }

    public FindingStore(OutputFolder folder, List<Finding> knownFindings) {
        this.store = new Store(folder, new Ranking(), UUID.randomUUID().toString(), knownFindings);
    }

    @Internal
    public Store store() {
        return store;
    }

    public Arrival add(Finding finding, String original) {
        return Arrival.valueOf(store.add(finding, original).name());
    }

    public Arrival seenAgain(String id, List<String> examples, List<List<String>> triggers) {
        return Arrival.valueOf(store.seenAgain(id, examples, triggers).name());
    }

    public boolean isFixed(String id) {
        return store.isFixed(id);
    }

    public Mark markOf(String id) {
        return store.markOf(id);
    }

    public void mark(String id, Mark mark) {
        store.mark(id, mark);
    }

    public void linkBy(Function<Finding, List<PublicReport>> catalogue) {
        store.linkBy(catalogue);
    }

    public List<Ranked> ranked() {
        return store.ranked();
    }

    public String freeCause(String dbms, String cause) {
        return store.freeCause(dbms, cause);
    }

    public Map<String, String> split() {
        return store.split();
    }

    public void addHistory(Finding held, List<History.Entry> releases) {
        store.addHistory(held, releases);
    }

    public void flush() {
        store.flush();
    }

    public List<Finding> all() {
        return store.all();
    }

    public List<Finding> added() {
        return store.added();
    }

    public List<Finding> recognisable() {
        return store.recognisable();
    }
}
