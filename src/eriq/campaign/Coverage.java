package eriq.campaign;

import eriq.gen.Features;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** The pairs of a routine and a context that have been tried in an intermediate query. The catalogue bounds their number. */
final class Coverage {
    /** Of every five queries with nothing new, this many still run: a pair can fail with other data, or in another Q. */
    private static final int KEPT = 2;

    private static final int ROUND = 5;

    private final Map<String, Set<String>> contextsByCall = new ConcurrentHashMap<>();
    private final AtomicLong repeats = new AtomicLong();

    /** Notes the query's pairs, and says whether it is worth running. */
    boolean admits(Set<String> features) {
        List<String> contexts = features.stream().filter(Features::isConstruct).toList();
        boolean untried = false;
        for (String feature : features) {
            if (Features.isCall(feature)) {
                Set<String> tried = contextsByCall.computeIfAbsent(feature, absent -> ConcurrentHashMap.newKeySet());
                untried |= tried.add("");
                untried |= tried.addAll(contexts);
            }
        }
        return untried || repeats.getAndIncrement() % ROUND < KEPT;
    }
}
