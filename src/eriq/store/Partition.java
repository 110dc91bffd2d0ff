package eriq.store;

import eriq.report.Finding;
import eriq.sql.Lists;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Cuts a log into findings. The result depends only on what the log holds, not on how that came together. */
final class Partition {
    private final GroupingRule rule;
    private final List<Group> groups = new ArrayList<>();
    private final Map<String, Set<Group>> bySubject = new HashMap<>();
    private final Map<Object, Set<Group>> byRecord = new HashMap<>();

    private static final class Group {
        private final FindingLog log;
        private final int place;
        private Finding finding;

        Group(FindingLog log, int place) {
            this.log = log;
            this.place = place;
            this.finding = underFirstName(log);
        }
    }

    private Partition(GroupingRule rule) {
        this.rule = rule;
    }

    static List<StoredFinding> of(FindingLog all, GroupingRule rule) {
        Map<String, FindingLog> byId = new HashMap<>();
        all.byCase()
                .values()
                .forEach(own -> byId.computeIfAbsent(own.names().get(0).id(), absent -> new FindingLog())
                        .join(own));
        Partition partition = new Partition(rule);
        new TreeMap<>(byId.values().stream()
                        .collect(Collectors.toMap(log -> log.names().get(0).order(), log -> log)))
                .values().stream()
                        .flatMap(log -> split(log).stream()
                                .sorted(Comparator.comparingInt(
                                        part -> part.names().size())))
                        .forEach(partition::place);
        return partition.named();
    }

    /** The log in parts that hold no contradiction. The first has the best case. */
    static List<FindingLog> split(FindingLog log) {
        Map<String, FindingLog> byCase = log.byCase();
        List<FindingLog> parts = new ArrayList<>();
        for (Finding held : log.ordered()) {
            Optional<FindingLog> home = parts.stream()
                    .filter(part -> part.cases().values().stream().noneMatch(held::contradicts))
                    .findFirst();
            FindingLog own = Objects.requireNonNull(byCase.get(CaseRecords.key(held)));
            home.ifPresentOrElse(part -> part.join(own), () -> parts.add(own));
        }
        return parts;
    }

    private static Finding underFirstName(FindingLog log) {
        FindingLog.Name name = log.names().get(0);
        return log.finding(name.id(), name.cause());
    }

    /** What a run or a person has put together stays together, and what a run has told apart stays apart. */
    private void place(FindingLog part) {
        Finding finding = underFirstName(part);
        String subject = rule.subject(finding);
        List<Object> records = Lists.concat(part.sightings(), part.decisions());
        Optional<Group> home = records.stream()
                .flatMap(record -> byRecord.getOrDefault(record, Set.of()).stream())
                .distinct()
                .filter(group -> !group.finding.contradicts(finding))
                .min(Comparator.comparingInt(group -> group.place))
                .or(() -> bySubject.getOrDefault(subject, Set.of()).stream()
                        .filter(group -> Collections.disjoint(runs(group.log), runs(part))
                                && rule.areOne(group.finding, finding))
                        .findFirst());
        Group group = home.orElseGet(() -> new Group(part, groups.size()));
        if (home.isPresent()) {
            group.finding = underFirstName(group.log.join(part));
        } else {
            groups.add(group);
        }
        bySubject.computeIfAbsent(subject, absent -> new LinkedHashSet<>()).add(group);
        records.forEach(record ->
                byRecord.computeIfAbsent(record, absent -> new HashSet<>()).add(group));
    }

    private static Set<String> runs(FindingLog log) {
        return log.sightings().stream()
                .flatMap(sighting -> sighting.runs().stream())
                .collect(Collectors.toSet());
    }

    /** Each group gets its first id if that is free, or else another that it has had, or else a numbered one. */
    private List<StoredFinding> named() {
        Map<String, StoredFinding> byId = new TreeMap<>();
        List<Group> rest = new ArrayList<>();
        for (Group group : groups) {
            if (byId.putIfAbsent(
                            group.finding.id(), new StoredFinding(group.finding.id(), group.finding.cause(), group.log))
                    != null) {
                rest.add(group);
            }
        }
        for (Group group : rest) {
            String dbms = group.finding.source().dbms();
            String numbered = freeCause(dbms, group.finding.cause(), byId::containsKey);
            FindingLog.Name name = group.log.names().stream()
                    .filter(other -> !byId.containsKey(other.id()))
                    .findFirst()
                    .orElse(new FindingLog.Name(Finding.id(dbms, numbered), numbered, ""));
            byId.put(name.id(), new StoredFinding(name.id(), name.cause(), group.log));
        }
        return List.copyOf(byId.values());
    }

    /** The cause, with a number after it if its id is taken. */
    static String freeCause(String dbms, String cause, Predicate<String> taken) {
        String free = cause;
        for (int count = 2; taken.test(Finding.id(dbms, free)); count++) {
            free = cause + " (" + count + ")";
        }
        return free;
    }
}
