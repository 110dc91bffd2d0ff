package eriq.triage.group;

import eriq.db.Introspection;
import eriq.db.Version;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.History;
import eriq.sql.Lists;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import eriq.variant.Cte;
import eriq.variant.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The measured facts that put cases into one finding, as a sentence. A finding's id is a hash of it. */
final class Signature {
    /** So rare that whatever else a case needs beside one is taken for a route to it. */
    private static final Set<Ingredient> DOMINANT = EnumSet.range(Ingredient.RECURSION, Ingredient.INTERSECT);

    private static final Set<Ingredient> RARE = EnumSet.range(Ingredient.RECURSION, Ingredient.GENERATED_COLUMN);

    /** These change how rows meet, where the rest only compute or store values. */
    private static final Set<Ingredient> STRUCTURAL = EnumSet.range(Ingredient.OUTER_JOIN, Ingredient.HAVING);

    private static final Set<Ingredient> SUBQUERIES =
            EnumSet.range(Ingredient.QUANTIFIED_SUBQUERY, Ingredient.SCALAR_SUBQUERY);

    /** These are stored as one thing and read as another, which many a route can bring out. */
    private static final Set<Type> TWO_FACED =
            EnumSet.of(Type.ENUM, Type.SET, Type.JSON, Type.BIT, Type.YEAR, Type.BINARY);

    private static final Set<Ingredient> STORING = EnumSet.range(Ingredient.GROUP_BY, Ingredient.ORDER_BY);

    private Signature() {}

    /** What the case is about. Cases with the same subject are one finding, unless they contradict each other. */
    static String subject(Finding finding, Needs needs, Introspection switches) {
        if (!finding.kind().equals(Finding.WRONG_RESULT)) {
            return Grouper.ofCrash(finding);
        }
        if (!finding.isBug()) {
            return "explained: " + finding.explanations().get(0).name();
        }
        String oracle = finding.source().oracle().equals(CaseFile.DEFAULT_ORACLE)
                ? ""
                : finding.source().oracle() + ": ";
        if (needs.equals(Needs.UNKNOWN)) {
            return oracle + "the case " + Finding.digest(finding.caseFile().text());
        }
        if (isCuredByText(finding.diagnosis())) {
            return "JSON that is stored as text";
        }
        Optional<Ingredient> sorting =
                rarest(needs.ofReferencing(), EnumSet.of(Ingredient.GROUP_BY, Ingredient.ORDER_BY));
        boolean dominated = !Collections.disjoint(needs.constructs(), DOMINANT);
        // The view has the same I and is right, so what I consists of says little.
        if (finding.diagnosis().wrong().equals(List.of(Cte.NAME)) && sorting.isPresent() && !dominated) {
            return "needs a CTE and " + sorting.get().words() + " in Q";
        }
        // A server lists its general switches before the special ones.
        Optional<String> cure = finding.diagnosis().curedBy().stream()
                .filter(name -> !switches.onlyStores(name) && !switches.onlyEstimates(name))
                .reduce((first, last) -> last);
        List<String> parts = parts(needs, cure.isPresent());
        return oracle + "needs " + (parts.isEmpty() ? "nothing special" : String.join(", ", parts))
                + cure.filter(any -> !dominated)
                        .map(name -> "; cured by " + name)
                        .orElse("");
    }

    private static boolean isCuredByText(Diagnosis diagnosis) {
        return Optional.ofNullable(diagnosis.evidence()).stream()
                .flatMap(evidence -> evidence.testimonies().stream())
                .anyMatch(testimony -> testimony.witness() == Evidence.Witness.STORED_AS_TEXT
                        && (!diagnosis.isDecided() || testimony.wrong().equals(diagnosis.wrong())));
    }

    private static List<String> parts(Needs needs, boolean cured) {
        Optional<Ingredient> rare = rarest(needs.constructs(), RARE);
        if (rare.filter(DOMINANT::contains).isPresent()) {
            return List.of(
                    rare.get() == Ingredient.INTERSECT || rare.get() == Ingredient.EXCEPT
                            ? "EXCEPT or INTERSECT"
                            : rare.get().words());
        }
        List<String> parts = new ArrayList<>(kins(needs.ownRoutines().stream()));
        boolean byRoutine = !parts.isEmpty();
        rare.ifPresent(ingredient -> parts.add(ingredient.words()));
        if (byRoutine) {
            return parts;
        }
        if (rare.isPresent()) {
            return Lists.concat(parts, words(needs.ofTables(), Ingredient.EMPTY_TABLES));
        }
        return cured ? ofCured(needs) : ofUncured(needs);
    }

    /** The switch says much already, so the kind of subquery is taken for a route. */
    private static List<String> ofCured(Needs needs) {
        Optional<String> structure = rarest(needs.ofReferencing(), SUBQUERIES)
                .map(any -> "a subquery")
                .or(() -> rarest(needs.constructs(), STRUCTURAL)
                        .or(() -> rarest(needs.constructs(), STORING))
                        .map(Ingredient::words));
        return Lists.concat(
                structure.stream().toList(),
                kinds(needs.types().stream().filter(EnumSet.of(Type.ENUM, Type.SET, Type.JSON)::contains)));
    }

    /** An outer join in Q comes first, then a type with two faces, and then any other structure. */
    private static List<String> ofUncured(Needs needs) {
        Optional<Ingredient> inQ = rarest(needs.ofReferencing(), STRUCTURAL);
        List<String> twoFaced = kinds(needs.types().stream().filter(TWO_FACED::contains));
        if (inQ.isPresent() && (inQ.get() == Ingredient.OUTER_JOIN || twoFaced.isEmpty())) {
            return List.of(inQ.get().words() + " in Q");
        }
        boolean compares = needs.routines().stream()
                        .anyMatch(routine -> routine.type() == Type.BOOLEAN
                                && routine.parameters().stream()
                                        .anyMatch(parameter -> parameter.use().isCompared()))
                || inQ.filter(SUBQUERIES::contains).isPresent();
        List<String> parts = new ArrayList<>(words(needs.ofTables(), Ingredient.INDEX));
        if (twoFaced.isEmpty()) {
            rarest(needs.ofIntermediate(), STRUCTURAL).ifPresent(ingredient -> parts.add(ingredient.words() + " in I"));
            parts.addAll(parts.isEmpty() ? words(needs.ofReferencing(), Ingredient.JOIN) : List.of());
        }
        rarest(needs.ofReferencing(), STORING)
                .ifPresent(ingredient -> parts.add(
                        needs.ofReferencing().contains(Ingredient.AGGREGATE)
                                ? Ingredient.AGGREGATE.words()
                                : ingredient.words()));
        parts.addAll(kinds(needs.types().stream()));
        parts.addAll(compares && !twoFaced.isEmpty() ? List.of("a comparison") : List.of());
        // Where values meet in a comparison, it matters little what made them.
        parts.addAll(kins(needs.routines().stream()
                .filter(routine -> converts(routine) && !needs.carriers().contains(routine))
                .filter(routine -> !compares || routine.type().family() != Type.Family.NUMBER)));
        return parts;
    }

    private static Optional<Ingredient> rarest(Set<Ingredient> present, Set<Ingredient> among) {
        return present.stream().filter(among::contains).min(Comparator.naturalOrder());
    }

    private static List<String> words(Set<Ingredient> present, Ingredient wanted) {
        return present.contains(wanted) ? List.of(wanted.words()) : List.of();
    }

    private static List<String> kins(Stream<Routine> routines) {
        return routines.map(Routine::kin).distinct().sorted().toList();
    }

    /** The other plain routines only pass a value on, test it or read it as a number, so that any of them would do. */
    private static boolean converts(Routine routine) {
        return routine.isScalar()
                && routine.type() != Type.BOOLEAN
                && routine.result() != Routine.Result.COMMON
                && routine.result() != Routine.Result.ARITHMETIC;
    }

    private static List<String> kinds(Stream<Type> types) {
        return types.flatMap(type -> kind(type).stream()).distinct().toList();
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
                .filter(release ->
                        release.isApplicable() && Version.in(release.version()).compareTo(foundOn) < 0)
                .collect(Collectors.toMap(
                        History.Entry::version, History.Entry::passes, (first, same) -> first, TreeMap::new));
    }

    /** Mostly it is the variants that store nothing which are wrong. */
    static boolean hasUnusualSide(Finding finding) {
        return finding.diagnosis().isDecided() && !finding.diagnosis().wrong().equals(List.of(View.NAME, Cte.NAME));
    }

    /** The subject, and what sets the case apart from most others of it. */
    static String of(Finding finding, String subject, Map<String, Boolean> age) {

        return subject
                + (hasUnusualSide(finding)
                        ? "; wrong: " + String.join(", ", finding.diagnosis().wrong())
                        : "")
                + age.entrySet().stream()
                        .filter(Map.Entry::getValue)
                        .map(older -> "; consistent on " + older.getKey())
                        .collect(Collectors.joining())
                + finding.passesOnNewer()
                        .map(release -> "; consistent on " + release)
                        .orElse("");
    }
}
