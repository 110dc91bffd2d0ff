package eriq.run;

import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.report.Finding;
import eriq.report.OracleComparison;
import eriq.sql.Expr;
import eriq.sql.Ordering;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.triage.reduce.Needs;
import eriq.variant.Representation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The paper's research questions 2 to 4, asked of ERIQ's findings. */
public final class PaperAnalyses {
    private final Target target;
    private final List<Finding> wrongResults;
    private final List<Finding> bugs;

    public PaperAnalyses(Target target, List<Finding> findings) {
        this.target = target;
        this.wrongResults = findings.stream()
                .filter(finding -> finding.isBug() && finding.kind().equals(Finding.WRONG_RESULT))
                .toList();
        this.bugs = wrongResults.stream()
                .filter(finding -> finding.source().oracle().equals(CaseFile.DEFAULT_ORACLE))
                .toList();
    }

    public OracleComparison comparison(Plan plan, List<OracleComparison.Row> rows) {
        Map<String, Long> detected = new TreeMap<>();
        Oracle.all().stream()
                .filter(oracle -> !oracle.name().equals(CaseFile.DEFAULT_ORACLE))
                .forEach(oracle -> detected.put(oracle.name(), count(bug -> detects(oracle, bug))));
        Map<String, Long> pairs = new LinkedHashMap<>();
        List<String> names =
                target.representations().stream().map(Representation::name).toList();
        for (int i = 0; i < names.size(); i++) {
            String first = names.get(i);
            names.subList(i + 1, names.size())
                    .forEach(second ->
                            pairs.put(first + " and " + second, count(bug -> separates(bug.pattern(), first, second))));
        }
        Map<String, Long> features = new LinkedHashMap<>();
        Needs.PAPER_CATEGORIES.forEach(feature ->
                features.put(feature, count(bug -> bug.script().features().contains(feature))));
        return new OracleComparison(
                Finding.FORMAT,
                plan.seed(),
                plan.threads(),
                rows,
                bugs.size(),
                detected,
                bugs.stream().collect(Collectors.groupingBy(Finding::pattern, TreeMap::new, Collectors.counting())),
                pairs,
                features,
                overlap(plan.oracles()));
    }

    private Map<String, Map<String, Long>> overlap(List<Oracle> oracles) {
        Map<String, Map<String, Long>> overlap = new LinkedHashMap<>();
        for (Oracle finder : oracles) {
            List<Finding> own = wrongResults.stream()
                    .filter(bug ->
                            withWays(finder).anyMatch(Oracle.named(bug.source().oracle())::equals))
                    .toList();
            Map<String, Long> detected = new LinkedHashMap<>();
            oracles.forEach(other -> detected.put(
                    other.name(),
                    own.stream()
                            .filter(bug ->
                                    other.equals(finder) || withWays(other).anyMatch(way -> detects(way, bug)))
                            .count()));
            overlap.put(finder.name(), detected);
        }
        return overlap;
    }

    private static Stream<Oracle> withWays(Oracle oracle) {
        return Stream.concat(Stream.of(oracle), oracle.ways().stream());
    }

    private long count(Predicate<Finding> counted) {
        return bugs.stream().filter(counted).count();
    }

    /** Whether the two variants differ in the pattern. */
    public static boolean separates(String pattern, String first, String second) {
        List<List<String>> groups = Stream.of(pattern.replaceFirst("\\(.*", "").split("!=", -1))
                .map(group -> List.of(group.split("=", -1)))
                .toList();
        Function<String, Optional<List<String>>> groupOf =
                name -> groups.stream().filter(group -> group.contains(name)).findFirst();
        return pattern.equals("all_diff")
                || (groupOf.apply(first).isPresent()
                        && groupOf.apply(second).isPresent()
                        && !groupOf.apply(first).equals(groupOf.apply(second)));
    }

    /** The oracle gets Q as it is, and Q's tables with each of Q's expressions as the condition. */
    private boolean detects(Oracle oracle, Finding bug) {
        try (Runner runner = new Runner(target)) {
            return target.dialect().parser().tryParse(bug.caseFile()).stream()
                    .flatMap(test -> Stream.concat(
                                    Stream.of(test.referencing()),
                                    test.referencing().all(Query.Select.class).stream()
                                            .flatMap(PaperAnalyses::conditioned))
                            .distinct()
                            .map(test::withReferencing))
                    .anyMatch(test -> runner.run(oracle, test).isInconsistent());
        } catch (ConnectionLostException lost) {
            target.server().recover(() -> false);
            return false;
        }
    }

    private static Stream<Query> conditioned(Query.Select select) {
        Query.Select unordered = select.withOrdering(Ordering.NONE);
        Stream<Query> others = unordered.all(Expr.class).stream()
                .filter(expression -> !(expression instanceof Expr.Literal))
                .distinct()
                .map(condition -> unordered.withWhere(Optional.of(condition)));
        return Stream.concat(Stream.of(unordered, unordered.withWhere(Optional.of(Expr.TRUE))), others);
    }
}
