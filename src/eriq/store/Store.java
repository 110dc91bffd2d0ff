package eriq.store;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.Mark;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.sql.Lists;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/** The one owner of an output folder's findings and counts. It also knows findings from elsewhere. Any thread may add to it. */
@Internal
public final class Store {
    /** Bugs first, each label in order of discovery. */
    public static final Comparator<Finding> ORDER = Comparator.comparing((Finding finding) -> !finding.isBug())
            .thenComparingDouble(Finding::firstSeenSeconds)
            .thenComparing(Finding::title);

    /** Of one width, so that two times can be compared as text. */
    private static final DateTimeFormatter TIME =
            new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

    private final OutputFolder folder;
    private final Ranker ranker;
    private final String run;
    private final String startedAt = time(Instant.now());
    private final RunCounts counts;
    private final Map<String, StoredFinding> findings = new TreeMap<>();
    private final Map<String, Finding> known = new HashMap<>();
    private final Set<String> added = new HashSet<>();
    private Function<Finding, List<PublicReport>> reports =
            finding -> stored(finding.id()).reports();

    /** What became of a finding that was handed in. */
    public enum Arrival {
        NEW,
        REPEAT,
        KNOWN
    }

    /** For a command that sees no case. */
    public Store(OutputFolder folder, Ranker ranker) {
        this(folder, ranker, "", List.of());
    }

    public Store(OutputFolder folder, Ranker ranker, String run, List<Finding> knownFindings) {
        this.folder = folder;
        this.ranker = ranker;
        this.run = run;
        StoredFinding.readAll(folder.root(), OutputFolder::refuse)
                .forEach(stored -> findings.put(stored.finding().id(), stored));
        this.counts = RunCounts.read(folder.root(), OutputFolder::refuse);
        knownFindings.forEach(finding -> known.put(finding.id(), finding));
    }

    static String time(Instant instant) {
        return TIME.format(instant);
    }

    private StoredFinding stored(String id) {
        return Objects.requireNonNull(findings.get(id), id);
    }

    /** Stores a finding, or adds it to the one of the same id. The original is the text of the case as generated. */
    public synchronized Arrival add(Finding finding, String original) {
        String id = finding.id();
        boolean founded = !findings.containsKey(id);
        if (founded && known.containsKey(id)) {
            return Arrival.KNOWN;
        }
        boolean wasFixed = isFixed(id);
        Consumer<FindingLog> change = log -> see(log, finding, finding.allCases());
        if (founded) {
            FindingLog log = new FindingLog();
            change.accept(log);
            findings.put(id, new StoredFinding(id, finding.cause(), log));
        } else {
            stored(id).change(change);
        }
        boolean inFront = CaseRecords.key(stored(id).finding()).equals(CaseRecords.key(finding));
        stored(id)
                .write(
                        folder,
                        stored(id).asRanked(findings.size()),
                        inFront ? Optional.of(original) : Optional.empty());
        return arrival(id, founded || (wasFixed && !isFixed(id)));
    }

    /** Counts one more occurrence of a finding that has been recognised. */
    public synchronized Arrival seenAgain(String id, List<String> examples, List<List<String>> triggers) {
        if (!findings.containsKey(id)) {
            return Arrival.KNOWN;
        }
        boolean wasFixed = isFixed(id);
        Finding before = stored(id).finding();
        stored(id).change(log -> see(log, before.counted(1, before.firstSeenSeconds(), examples, triggers), List.of()));
        return arrival(id, wasFixed && !isFixed(id));
    }

    private Arrival arrival(String id, boolean news) {
        return news && added.add(id) ? Arrival.NEW : Arrival.REPEAT;
    }

    /** A full finding only counts further cases, unless one would go in front. What is counted without a case goes to the one in front. */
    private void see(FindingLog log, Finding finding, List<Finding> cases) {
        Map<String, Double> seen = new TreeMap<>();
        for (Finding held : cases) {
            Finding earlier = log.cases().get(CaseRecords.key(held));
            if (earlier != null) {
                log.put(
                        CaseRecords.BEST_JUDGED.compare(held, earlier) < 0
                                ? CaseRecords.join(earlier, held, release -> 0)
                                : earlier);
            } else if (log.cases().size() < Finding.MAX_CASES
                    || CaseRecords.BEST_FIRST.compare(held, log.ordered().get(0)) < 0) {
                log.put(held);
            } else {
                continue;
            }
            seen.put(CaseRecords.key(held), held.firstSeenSeconds());
        }
        Finding front = log.ordered().get(0);
        Finding record = log.cases().getOrDefault(CaseRecords.key(front), front);
        log.put(record.counted(
                1,
                0,
                Lists.concat(record.examples(), finding.examples()),
                Lists.concat(record.triggers(), finding.triggers())));
        Optional<Sighting> own = log.sightings().stream()
                .filter(sighting ->
                        sighting.runs().equals(List.of(run)) && sighting.id().equals(finding.id()))
                .findFirst();
        if (own.isEmpty() && seen.isEmpty()) {
            seen.put(CaseRecords.key(front), front.firstSeenSeconds());
        }
        log.add(new Sighting(
                List.of(run),
                startedAt,
                finding.id(),
                finding.cause(),
                own.map(Sighting::count).orElse(0L) + finding.occurrences(),
                seen,
                0,
                false,
                false));
    }

    /** Whether the finding is marked fixed and has stayed away. A campaign must not steer around it. */
    public synchronized boolean isFixed(String id) {
        return markOf(id).isFixed();
    }

    public synchronized Mark markOf(String id) {
        return findings.containsKey(id) ? stored(id).log().mark() : Mark.NONE;
    }

    /** It is written with the next {@link #flush}. */
    public synchronized void mark(String id, Mark mark) {
        if (findings.containsKey(id)) {
            stored(id).change(log -> log.mark(id, stored(id).finding().cause(), mark));
        }
    }

    /** Adds results to the history of one of a finding's cases. */
    public synchronized void addHistory(Finding held, List<History.Entry> releases) {
        if (findings.containsKey(held.id())) {
            stored(held.id()).change(log -> log.addHistory(CaseRecords.key(held), releases, time(Instant.now())));
        }
    }

    /** Splits every finding whose cases have turned out to differ. Returns each new finding's id with that of its parent. */
    public synchronized Map<String, String> split() {
        Map<String, String> parents = new LinkedHashMap<>();
        for (Finding finding : all()) {
            List<FindingLog> parts = Partition.split(stored(finding.id()).log());
            if (parts.size() == 1) {
                continue;
            }
            // The features were noted for all the cases together, so they say nothing of any one part.
            parts.forEach(part -> List.copyOf(part.cases().values())
                    .forEach(held -> part.put(held.counted(1, 0, List.of(), List.of()))));
            for (FindingLog part : parts.subList(1, parts.size())) {
                String dbms = finding.source().dbms();
                String cause = freeCause(
                        dbms,
                        finding.cause()
                                + part.ordered()
                                        .get(0)
                                        .passesOnNewer()
                                        .map(release -> "; fixed in " + release)
                                        .orElse("; not fixed"));
                String id = Finding.id(dbms, cause);
                part.add(new Decision(id, cause, List.copyOf(part.cases().keySet()), null));
                put(new StoredFinding(id, cause, part), Optional.empty());
                parents.put(id, finding.id());
            }
            put(new StoredFinding(finding.id(), finding.cause(), parts.get(0)), Optional.empty());
        }
        return parents;
    }

    /** Writes the finding at once, in the place of the one with its id. */
    void put(StoredFinding stored, Optional<String> original) {
        Optional.ofNullable(findings.put(stored.finding().id(), stored)).ifPresent(stored::replace);
        stored.write(folder, stored.asRanked(findings.size()), original);
    }

    /** Keeps the folder of a finding that has joined another, since its user may have added to it. */
    void retire(String id) {
        findings.remove(id);
        folder.setAside(folder.root().resolve(OutputFolder.FINDINGS).resolve(id), "joined");
    }

    List<StoredFinding> stored() {
        return List.copyOf(findings.values());
    }

    RunCounts counts() {
        return counts;
    }

    public OutputFolder folder() {
        return folder;
    }

    /** The cause, with a number after it if its id is taken. */
    public synchronized String freeCause(String dbms, String cause) {
        return Partition.freeCause(dbms, cause, id -> findings.containsKey(id) || known.containsKey(id));
    }

    /** From now on, this says which public reports a finding is like. Until then, those that are stored stay. */
    public synchronized void linkBy(Function<Finding, List<PublicReport>> catalogue) {
        reports = catalogue;
    }

    /** The findings in the order in which to read them. */
    public synchronized List<Ranked> ranked() {
        return ranker.of(all(), finding -> markOf(finding.id()), reports);
    }

    /** Writes the counts, ranks and marks that have changed. */
    public synchronized List<Ranked> flush() {
        List<Ranked> ranked = ranked();
        ranked.forEach(each -> stored(each.finding().id()).write(folder, each, Optional.empty()));
        return ranked;
    }

    /** Notes how far this store's run has got. It is written with the next {@link #publish}. */
    public synchronized void count(Summary ofRun) {
        counts.update(startedAt, ofRun);
    }

    /** Flushes, and writes the files that describe the folder as a whole. */
    public List<Ranked> publish() {
        List<Ranked> ranked = flush();
        FolderPages.write(folder, counts.total(), counts.stored(), ranked);
        return ranked;
    }

    /** The findings in the folder. */
    public synchronized List<Finding> all() {
        return findings.values().stream()
                .map(StoredFinding::finding)
                .sorted(ORDER)
                .toList();
    }

    /** The findings that this run added, or saw again though they were marked fixed. */
    public synchronized List<Finding> added() {
        return added.stream().map(id -> stored(id).finding()).sorted(ORDER).toList();
    }

    /** Every finding that a repeat may be recognised as. */
    public synchronized List<Finding> recognisable() {
        return Lists.concat(all(), List.copyOf(known.values()));
    }

    /** One of {@link #recognisable}, as it is now. */
    public synchronized Finding get(String id) {
        return findings.containsKey(id) ? stored(id).finding() : Objects.requireNonNull(known.get(id), id);
    }

    public synchronized boolean isInFolder(String id) {
        return findings.containsKey(id);
    }
}
