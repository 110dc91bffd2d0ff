package eriq.gen;

import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.Hazard;
import eriq.sql.Database;
import eriq.sql.Routine;
import eriq.sql.Type;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One database's taste: each favours a few constructs and function families, so that rare combinations get dense. */
final class Mix {
    private static final List<Double> EMPHASES = List.of(0.2, 0.5, 1.0, 1.0, 1.0, 2.3);

    private static final double STRUCTURED_SHARE = 0.35;

    /** The rules that forbid bugs which vendors have confirmed, and the share of the databases that break one. The rule on BIT does too, but breaking it gives false alarms. */
    private static final List<Hazard> BREAKABLE = List.of(Hazard.NUMBERS_AS_TEXT, Hazard.COERCIBILITY);

    private static final double DARING_SHARE = 0.1;

    /** A place for an argument. */
    record Slot(Routine routine, int position) {}

    /** Where a routine may stand. */
    enum Role {
        BASIC,
        SCALAR,
        CONDITION,
        AGGREGATE,
        WINDOW
    }

    private final Map<Construct, Double> inIntermediate = new EnumMap<>(Construct.class);
    private final Map<Construct, Double> inReferencing = new EnumMap<>(Construct.class);
    private final Repertoire repertoire;
    private final Loan loan;
    private final boolean converts;
    /** One for each entry of the repertoire. */
    private final double[] weights;

    private final Map<Repertoire.Need, Weighted<Slot>> slots = new HashMap<>();
    private final Map<List<Type>, Weighted<Routine>> producers = new HashMap<>();
    private final Weighted<Routine> clocks;
    private final Weighted<Routine> rankings;
    private Set<Hazard> broken = Set.of();

    /** With twin spellings in the data, it favours what keeps one of equal strings, and what tells their spellings apart. */
    Mix(Dialect dialect, Dice dice, Database database, Loan loan) {
        this.loan = loan;
        boolean twins = BaseColumns.hasTwinSpellings(database);
        for (Construct construct : Construct.values()) {
            inIntermediate.put(construct, construct.share(false) * dice.pick(EMPHASES));
            inReferencing.put(construct, Math.min(0.75, construct.share(true) * dice.pick(EMPHASES)));
        }
        if (Schema.of(database).contains(Schema.LARGE_TABLE)) {
            // Q's result must stay small.
            inReferencing.putAll(Map.of(Construct.DISTINCT, 1.0, Construct.READING, 0.0, Construct.FILTER, 0.0));
        } else if (!twins && dice.chance(dialect.figure("structured-share", STRUCTURED_SHARE))) {
            favourStructure(dice.chance(0.55));
        }
        if (twins) {
            inIntermediate.putAll(Map.of(Construct.GROUPING, 0.4, Construct.SET_OPERATION, 0.3));
            inReferencing.put(Construct.FILTER, 0.5);
        }
        double mixed = dialect.figure("mixed-share", 0);
        this.converts = dialect.convertsImplicitly() || (mixed > 0 && dice.chance(mixed));
        if (!converts) {
            inIntermediate.put(Construct.CONVERSION, 0.0);
            inReferencing.put(Construct.CONVERSION, 0.0);
        }
        Map<String, Double> families = new HashMap<>();
        this.repertoire = Repertoire.of(dialect);
        this.weights = repertoire.entries().stream()
                .mapToDouble(entry -> entry.weight()
                        * families.computeIfAbsent(entry.family(), absent -> dice.pick(EMPHASES))
                        * (twins && entry.routine().has(Routine.Flag.BYTEWISE) ? 40 : 1)
                        * (entry.routine().has(Routine.Flag.DEFINED)
                                        && database.verbatim().before().isEmpty()
                                ? 0
                                : 1))
                .toArray();
        this.clocks = weighted(repertoire.clocks());
        this.rankings = weighted(repertoire.rankings());
    }

    /** Such a database tests how rows meet, where the others test how values are computed and stored. */
    private void favourStructure(boolean joins) {
        inReferencing.putAll(Map.of(Construct.READING, 0.0, Construct.WHERE, 0.65, Construct.CONVERSION, 0.1));
        inIntermediate.putAll(Map.of(Construct.WHERE, 0.3, Construct.CONVERSION, 0.05));
        inReferencing.putAll(
                joins ? Map.of(Construct.JOIN, 0.85, Construct.LONG_JOIN, 0.4) : Map.of(Construct.SUBQUERY, 0.6));
        inIntermediate.putAll(
                joins ? Map.of(Construct.JOIN, 0.45, Construct.CONSTANT, 0.15) : Map.of(Construct.SUBQUERY, 0.25));
    }

    /** Now and then, lets this database's queries break one rule. */
    void dare(Dice dice) {
        broken = dice.chance(DARING_SHARE) ? Set.of(dice.pick(BREAKABLE)) : Set.of();
    }

    boolean allows(Analysis analysis) {
        return analysis.violations().stream().allMatch(violation -> broken.contains(violation.hazard()));
    }

    /** Whether values of different types may meet in this database. */
    boolean converts() {
        return converts;
    }

    Loan loan() {
        return loan;
    }

    Repertoire repertoire() {
        return repertoire;
    }

    private <T> Weighted<T> weighted(List<Repertoire.Option<T>> options) {
        Weighted<T> weighted = new Weighted<>();
        options.forEach(option -> weighted.add(option.share() * weights[option.entry()], option.choice()));
        return weighted;
    }

    double share(Construct construct, boolean referencing) {
        return (referencing ? inReferencing : inIntermediate).getOrDefault(construct, 0.0);
    }

    /** The places where a value of the type fits or, if {@code converted}, where the server would convert it. */
    Weighted<Slot> slots(Role role, Type type, boolean converted) {
        return slots.computeIfAbsent(
                new Repertoire.Need(role, type, converted), need -> weighted(repertoire.slots(need)));
    }

    /** The scalar routines whose result has one of the types. */
    Weighted<Routine> producers(List<Type> types) {
        return producers.computeIfAbsent(types, absent -> weighted(repertoire.producers(types)));
    }

    /** The functions that tell the time. */
    Weighted<Routine> clocks() {
        return clocks;
    }

    /** The window functions that take no argument. */
    Weighted<Routine> rankings() {
        return rankings;
    }
}
