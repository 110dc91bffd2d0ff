package eriq.triage.group;

import eriq.db.Introspection;
import eriq.db.Version;
import eriq.gen.dialect.Dialect;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.WrongStatement;
import eriq.sql.Database;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The measured facts that put cases into one finding, as a sentence. A finding's id is a hash of it. Each fact has a
 * weight for how much it says about the code at fault, and the heaviest are taken until they are enough.
 */
final class Signature {
    private static final int ENOUGH = 4;
    private static final int TELLING = 3;
    private static final int USEFUL = 2;
    private static final int COMMON = 1;

    private static final Set<Ingredient> SUBQUERIES =
            EnumSet.range(Ingredient.QUANTIFIED_SUBQUERY, Ingredient.SCALAR_SUBQUERY);
    private static final Set<Ingredient> WORK_TABLES =
            EnumSet.of(Ingredient.GROUP_BY, Ingredient.DISTINCT, Ingredient.ORDER_BY);

    /** A rare construct {@code leads}: a function that has bugs of its own has other ones inside that. */
    private record Fact(int weight, String words, boolean leads) {
        Fact(int weight, String words) {
            this(weight, words, false);
        }
    }

    private Signature() {}

    /**
     * What the case is about. Cases with the same subject are one finding, unless they contradict each other.
     *
     * @param statement the bug as a plain script, if the needs are those of that
     */
    static String subject(
            Finding finding, Needs needs, Optional<WrongStatement> statement, Introspection switches, Dialect dialect) {
        if (!finding.kind().equals(Finding.WRONG_RESULT)) {
            return Grouper.ofCrash(finding);
        }
        if (!finding.isBug()) {
            return "explained: " + finding.explanations().get(0).name();
        }
        String oracle = finding.caseFile().comparesRepresentations()
                ? ""
                : finding.source().oracle() + ": ";
        if (needs.equals(Needs.UNKNOWN)) {
            return oracle + "the case " + Finding.digest(finding.caseFile().text());
        }
        List<Fact> facts = new ArrayList<>(facts(needs, dialect));
        cure(statement.map(WrongStatement::curedBy).orElse(finding.diagnosis().curedBy()), switches)
                .ifPresent(name -> facts.add(new Fact(TELLING, name + " to be cured")));
        statement
                .map(WrongStatement::through)
                .filter(words -> !words.isEmpty())
                .ifPresent(words -> facts.add(new Fact(USEFUL, words)));
        if (isCuredByText(finding.diagnosis())) {
            facts.add(new Fact(ENOUGH + 1, "JSON that is stored as text", true));
        }
        return oracle + "needs " + heaviest(facts);
    }

    private static String heaviest(List<Fact> facts) {
        Set<String> taken = new TreeSet<>();
        int weight = 0;
        for (Fact fact : facts.stream()
                .sorted(Comparator.comparing((Fact each) -> !each.leads()).thenComparingInt(each -> -each.weight()))
                .toList()) {
            if (weight < ENOUGH && fact.weight() > 0 && taken.add(fact.words())) {
                weight += fact.weight();
            }
        }
        return taken.isEmpty() ? "nothing special" : String.join(", ", taken);
    }

    /** Of equal weights, the earlier kind counts. */
    private static List<Fact> facts(Needs needs, Dialect dialect) {
        return Stream.of(
                        needs.ownRoutines().stream().map(routine -> new Fact(ENOUGH, routine.kin())),
                        needs.routines().stream()
                                .filter(routine -> !needs.ownRoutines().contains(routine)
                                        && !needs.carriers().contains(routine)
                                        && computes(routine))
                                .map(routine -> new Fact(
                                        USEFUL, routine.isScalar() ? routine.kin() : "an aggregate of values")),
                        needs.constructs().stream().map(Signature::fact),
                        needs.types().stream()
                                .flatMap(type -> kind(type).stream())
                                .map(kind -> new Fact(USEFUL, kind)),
                        needs.settings().stream()
                                .map(Database.Setting::name)
                                .filter(name -> !dialect.onlyPlans(name) && !name.equals(Database.Setting.CLOCK))
                                .map(name -> new Fact(USEFUL, name)))
                .flatMap(some -> some.sorted(Comparator.comparing(Fact::words)))
                .toList();
    }

    /** The ingredients are listed from the rarest to the commonest. */
    private static Fact fact(Ingredient construct) {
        int weight = construct.compareTo(Ingredient.INTERSECT) <= 0
                ? ENOUGH
                : construct.compareTo(Ingredient.GENERATED_COLUMN) <= 0
                        ? TELLING
                        : construct == Ingredient.OUTER_JOIN
                                ? USEFUL
                                : construct.compareTo(Ingredient.ORDER_BY) <= 0 ? COMMON : 0;
        return new Fact(
                weight,
                SUBQUERIES.contains(construct)
                        ? "a subquery"
                        : WORK_TABLES.contains(construct) ? "grouping or sorting" : construct.words(),
                weight >= TELLING);
    }

    /** A server lists its general switches before the special ones. */
    private static Optional<String> cure(List<String> cures, Introspection switches) {
        return cures.stream()
                .filter(name -> !switches.onlyStores(name) && !switches.onlyEstimates(name))
                .reduce((first, last) -> last);
    }

    private static boolean isCuredByText(Diagnosis diagnosis) {
        return Optional.ofNullable(diagnosis.evidence()).stream()
                .flatMap(evidence -> evidence.testimonies().stream())
                .anyMatch(testimony -> testimony.witness() == Evidence.Witness.STORED_AS_TEXT
                        && (!diagnosis.isDecided() || testimony.wrong().equals(diagnosis.wrong())));
    }

    /** The other plain routines only pass a value on, test it, count it or read it as a number, so that any of them would do. */
    private static boolean computes(Routine routine) {
        return !routine.parameters().isEmpty()
                && routine.type() != Type.BOOLEAN
                && (!routine.isScalar()
                        || (routine.result() != Routine.Result.COMMON
                                && routine.result() != Routine.Result.ARITHMETIC));
    }

    private static Optional<String> kind(Type type) {
        return switch (type) {
            case ENUM, SET -> Optional.of("ENUM or SET");
            case DATE, TIME, DATETIME -> Optional.of("a date or time");
            case POINT, LINESTRING, POLYGON, GEOMETRY -> Optional.of("a shape");
            case BIT, YEAR, JSON, BINARY, LIST, STRUCT, MAP, INTERVAL, RANGE, UUID, INET -> Optional.of(type.name());
            default -> Optional.empty();
        };
    }

    /**
     * How the case fares on older witnesses, if it is about an expression alone. Which releases a case with joins or
     * subqueries fails on depends on their plans too, so there it says little.
     */
    static Map<String, Boolean> age(Finding finding, Needs needs) {
        Version foundOn = Version.in(finding.source().server());
        return finding.diagnosis().witnessReleases().stream()
                .filter(any -> !isCuredByText(finding.diagnosis()))
                .filter(any ->
                        EnumSet.of(Ingredient.WHERE, Ingredient.CONSTANT_COLUMN).containsAll(needs.constructs()))
                .filter(release -> release.affected() != null
                        && Version.in(release.version()).compareTo(foundOn) < 0)
                .collect(Collectors.toMap(
                        History.Entry::version, History.Entry::passes, (first, same) -> first, TreeMap::new));
    }

    /** The subject, and what sets the case apart from most others of it. */
    static String of(Finding finding, String subject, Map<String, Boolean> age) {
        return subject
                + Stream.concat(
                                age.entrySet().stream()
                                        .filter(Map.Entry::getValue)
                                        .map(Map.Entry::getKey),
                                finding.passesOnNewer().stream())
                        .map(release -> "; right on " + release)
                        .collect(Collectors.joining());
    }
}
