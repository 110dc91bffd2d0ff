package eriq.triage;

import static eriq.triage.Wording.first;
import static eriq.triage.Wording.phrase;
import static eriq.triage.Wording.when;

import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.triage.explain.Explainer;
import eriq.variant.Cte;
import eriq.variant.TemporaryTable;
import eriq.variant.View;

/**
 * What a reduced case says about the defect behind it. The first step finds the mechanism at fault from which variant
 * stands alone and which switches cure it; the mechanism decides which parts of the case tell its defects apart.
 *
 * @param signature cases with the same one are one finding
 * @param title the same in words
 */
record Cause(String signature, String title) {
    static final String WHEN_STORED = " before and after storing";
    private static final String JSON_AS_TEXT = "a JSON value that becomes plain text when it is stored";

    static Cause of(Case test, String oracle, Explainer.Examination examination) {
        if (examination.explanation().isPresent()) {
            Explanation why = examination.explanation().get();
            return new Cause("explained: " + why.name(), why.name() + ": " + why.reason());
        }
        return of(
                test,
                oracle,
                new Symptoms(examination.outcome().pattern(), examination.diagnosis()),
                examination.storingLosesJson());
    }

    /** The cause of a stored wrong result by today's rules, which an earlier release may have worded otherwise. */
    static Cause of(Case test, Finding stored) {
        return of(
                test,
                stored.source().oracle(),
                new Symptoms(stored.pattern(), stored.diagnosis()),
                stored.cause().equals(JSON_AS_TEXT + Identities.marking(stored.cause())));
    }

    private static Cause of(Case test, String oracle, Symptoms symptoms, boolean losesJson) {
        Anatomy anatomy = new Anatomy(test);
        ValueHallmarks values = new ValueHallmarks(test, anatomy, symptoms);
        String cause = oracle.equals(CaseFile.DEFAULT_ORACLE)
                ? first(
                        values.whateverThePlan(),
                        when(rereadsSharedCte(anatomy, symptoms), sharedCte(anatomy)),
                        optimisation(anatomy, symptoms, values),
                        when(losesJson, JSON_AS_TEXT),
                        values.damage(),
                        new PlanHallmarks(test, anatomy, symptoms).mechanism(),
                        values.conversion(),
                        describe(anatomy, symptoms))
                : condition(anatomy, symptoms);
        String named = oracle.equals(CaseFile.DEFAULT_ORACLE) ? cause : oracle + ": " + cause;
        String excerpt = Excerpt.of(test, anatomy);
        return new Cause(named, "Wrong result from " + cause + when(!excerpt.isEmpty(), ": " + excerpt));
    }

    /** What a setting or a switch points to; empty if none does. */
    private static String optimisation(Anatomy anatomy, Symptoms symptoms, ValueHallmarks values) {
        if (anatomy.needsConnectionCollation() && (isViewAgainstCte(anatomy, symptoms) || symptoms.isPushedDown())) {
            return "an expression that loses the connection's collation when the server re-reads it";
        }
        if (symptoms.isPushedDown()) {
            // Pushing down can be a mere route: to an expression that is compared, or to the shortcuts for one row.
            return first(
                    values.overwrittenValue(),
                    when(
                            anatomy.conversion().equals(Kinds.JSON)
                                    && !anatomy.readsAny(Type.JSON)
                                    && !anatomy.mixesTypes(),
                            comparing(anatomy, Kinds.JSON)),
                    when(anatomy.has("Q window") || anatomy.hasWindowOverLookedUpRow(), Anatomy.WINDOW_OVER_ONE_ROW),
                    pushedCondition(anatomy));
        }
        return values.scaledText();
    }

    private static boolean isViewAgainstCte(Anatomy anatomy, Symptoms symptoms) {
        return symptoms.differ(View.NAME, Cte.NAME)
                && (anatomy.has("Q several references") || !anatomy.forbidsMerging());
    }

    private static String describe(Anatomy anatomy, Symptoms symptoms) {
        boolean viewAgainstCte = isViewAgainstCte(anatomy, symptoms);
        boolean readTwice = anatomy.has("Q several references") || anatomy.has("Q WITH");
        if (viewAgainstCte
                && readTwice
                && ((anatomy.conversion().isEmpty() && symptoms.tellingCure().isEmpty()) || anatomy.subtractsSets())
                && !anatomy.isConstantUnderOuterJoin()
                && (anatomy.isMaterialised() || !symptoms.differ(View.NAME, TemporaryTable.NAME))) {
            return sharedCte(anatomy);
        }
        if (symptoms.isOnlyOrder()) {
            return phrase(
                    "rows in the wrong order",
                    "with",
                    first(
                            anatomy.specialKind(),
                            anatomy.construct(false).replace("ORDER BY", ""),
                            anatomy.routine(false),
                            anatomy.construct(true)));
        }
        if (viewAgainstCte && !readTwice && !anatomy.has("Q ROLLUP")) {
            return phrase(
                    "a view that differs from the same CTE",
                    "with",
                    first(
                            when(anatomy.has("I DISTINCT") && anatomy.has("I ORDER BY"), "DISTINCT and ORDER BY"),
                            when(anatomy.spellsTruthValue(), "a Boolean literal"),
                            anatomy.uncommonRoutine(true),
                            anatomy.construct(true),
                            anatomy.anyRoutine(true),
                            anatomy.construct(false),
                            anatomy.specialKind()));
        }
        if (anatomy.isConstantUnderOuterJoin() || anatomy.has("Q ROLLUP")) {
            return structure(anatomy, symptoms);
        }
        if (!anatomy.conversion().isEmpty()) {
            return comparing(anatomy, anatomy.conversion());
        }
        return anatomy.construct(false).isEmpty() ? value(anatomy) : structure(anatomy, symptoms);
    }

    /** A value is converted for an index, for a subquery's work table and for a plain comparison by different code. */
    static String comparing(Anatomy anatomy, String kind) {
        // A server indexes a materialised x by itself, but can neither index nor hash JSON.
        boolean searchable = !kind.equals(Kinds.JSON);
        boolean indexed = anatomy.keys().findAny().isPresent()
                || (searchable
                        && anatomy.isMaterialised()
                        && (anatomy.has("Q WHERE") || !anatomy.construct(false).isEmpty()));
        return "comparing " + kind + " with another type"
                + (indexed ? " through an index" : when(searchable && anatomy.hasSubquery(), " through a subquery"));
    }

    /** For the oracles that rewrite Q's condition. */
    private static String condition(Anatomy anatomy, Symptoms symptoms) {
        if (symptoms.isPushedDown()) {
            return pushedCondition(anatomy);
        }
        if (anatomy.isConstantUnderOuterJoin() || anatomy.has("Q HAVING")) {
            return structure(anatomy, symptoms);
        }
        if (!anatomy.conversion().isEmpty()) {
            return comparing(anatomy, anatomy.conversion());
        }
        String routine = first(anatomy.routine(false), anatomy.routine(true));
        return phrase(
                "a condition",
                "with",
                first(
                        symptoms.tellingCure(),
                        routine,
                        anatomy.specialKind(),
                        anatomy.construct(false),
                        anatomy.construct(true),
                        anatomy.anyRoutine(true)));
    }

    /** The condition is evaluated on other values than x has, so it matters only if the values are ordinary. */
    private static String pushedCondition(Anatomy anatomy) {
        String kind = anatomy.specialKind();
        boolean mixed = anatomy.mixesTypes() && !kind.equals(Kinds.ENUMERATED);
        String values = anatomy.hasTwinSpellings() ? "equal strings" : mixed ? "mixed types" : kind;
        if (!values.isEmpty()) {
            return "a condition pushed down onto " + values;
        }
        if (anatomy.readsAsTime() && !anatomy.has("I DISTINCT aggregate")) {
            return "a pushed-down condition that reads a value as a time";
        }
        return anatomy.uncommonRoutine().isEmpty()
                ? "a condition pushed down into "
                        + first(anatomy.construct(true), anatomy.construct(false), "a plain SELECT")
                : "a pushed-down condition with " + anatomy.uncommonRoutine();
    }

    /** A CTE that stands alone after a set difference or under a sort or grouping, whatever the rest of the case suggests. */
    private static boolean rereadsSharedCte(Anatomy anatomy, Symptoms symptoms) {
        return symptoms.differ(Cte.NAME, View.NAME)
                && !symptoms.differ(View.NAME, TemporaryTable.NAME)
                && anatomy.has("Q several references")
                && (anatomy.subtractsSets()
                        || anatomy.has("Q LIMIT")
                        || (isGrouped(anatomy) && anatomy.aggregate().isEmpty()));
    }

    /** The references share one work table. Either its rows need more than a scan, or one reader disturbs another. */
    private static String sharedCte(Anatomy anatomy) {
        if (anatomy.subtractsSets()) {
            return "a CTE with " + Anatomy.EXCEPT + " that is read twice";
        }

        return phrase(
                "a CTE that is read twice",
                "with",
                anatomy.has("Q ORDER BY") ? "ORDER BY" : isGrouped(anatomy) ? "grouping" : anatomy.construct(false));
    }

    private static boolean isGrouped(Anatomy anatomy) {
        return anatomy.has("Q GROUP BY") || anatomy.has("Q DISTINCT");
    }

    /** Q only computes on x's columns. If no plain reading shows the difference, Q's routine is at fault, otherwise I's. */
    private static String value(Anatomy anatomy) {
        String routine = first(anatomy.uncommonRoutine(), anatomy.routine(false), anatomy.routine(true));
        if (routine.isEmpty() && anatomy.hasTellingConstruct() && !anatomy.readsX()) {
            return anatomy.construct(true).equals(Anatomy.ROLLUP)
                    ? rollup(anatomy)
                    : anatomy.construct(true) + " inside x";
        }
        if (anatomy.routine(false).isEmpty()
                && anatomy.resultKind().equals(Kinds.TEMPORAL)
                && !anatomy.scalarRoutine().isEmpty()) {
            // Dates and times are converted by code that all their producers share.
            return anatomy.scalarRoutine() + " of " + Kinds.TEMPORAL
                    + (anatomy.needsSqlMode() ? " under another sql_mode" : WHEN_STORED);
        }
        // Reduction keeps a call that only passes values on if it passes them on wrongly.
        if (anatomy.uncommonRoutine(false).isEmpty() && anatomy.anyRoutine(true).equals(Anatomy.CONDITIONAL)) {
            return phrase(Anatomy.CONDITIONAL, "returning", anatomy.resultKind()) + WHEN_STORED;
        }
        String producer = first(routine, anatomy.anyRoutine(true), anatomy.construct(true));
        if (producer.isEmpty()) {
            return phrase(
                    first(anatomy.anyRoutine(false), "a condition"),
                    "on",
                    anatomy.has("I constant output") ? "a constant" : "a column",
                    "of",
                    anatomy.specialKind());
        }
        return phrase(
                        producer,
                        "returning",
                        anatomy.routine(false).isEmpty()
                                        && anatomy.routine(true).isEmpty()
                                ? anatomy.resultKind()
                                : "")
                + WHEN_STORED;
    }

    /** Q's construct is part of the cause, and one more thing tells its defects apart. */
    private static String structure(Anatomy anatomy, Symptoms symptoms) {
        String construct = anatomy.construct(false);
        if (construct.equals(Anatomy.ROLLUP)) {
            return rollup(anatomy);
        }
        if (anatomy.isConstantUnderOuterJoin()) {
            String use = anatomy.specialKind().equals(Kinds.TEMPORAL)
                    ? "as a date or time"
                    : anatomy.has("Q aggregate") ? "in an aggregate" : anatomy.hasSubquery() ? "in a subquery" : "";
            return phrase("a constant under an outer join", "read", use);
        }
        if (!anatomy.specialKind().isEmpty()
                && !anatomy.aggregate().isEmpty()
                && !anatomy.has("Q HAVING")
                && !anatomy.isKnownToHoldOneRow()) {
            return anatomy.aggregate() + " of " + anatomy.specialKind();
        }
        if (anatomy.has("Q window") && anatomy.isKnownToHoldOneRow()) {
            return Anatomy.WINDOW_OVER_ONE_ROW;
        }
        String cure = symptoms.tellingCure();
        if (cure.isEmpty() && !anatomy.telltaleFunction().isEmpty()) {
            return anatomy.telltaleFunction() + WHEN_STORED;
        }
        if (cure.isEmpty() && anatomy.onlyPassesThroughWorkTable()) {
            return first(anatomy.uncommonRoutine(), phrase(anatomy.scalarRoutine(), "over", anatomy.specialKind()))
                    + " in a work table";
        }
        return phrase(
                construct,
                "with",
                first(
                        cure,
                        anatomy.has("Q HAVING") ? "HAVING" : "",
                        anatomy.routine(false),
                        when(anatomy.has("I constant output") && anatomy.has("Q GROUP BY"), "a constant"),
                        anatomy.specialKind(),
                        anatomy.routine(true),
                        anatomy.hasTellingConstruct() ? anatomy.construct(true) + " inside x" : "",
                        anatomy.has("I constant output") ? "a constant" : ""));
    }

    private static String rollup(Anatomy anatomy) {
        // The one row of a scalar subquery is not x's.
        if (anatomy.isKnownToHoldOneRow() && anatomy.read().noneMatch(Expr.Subquery.class::isInstance)) {
            return anatomy.has("Q window")
                    ? Anatomy.WINDOW_OVER_ONE_ROW
                    : "ROLLUP over a relation known to hold one row";
        }
        if (anatomy.returnsConstant() && anatomy.has("Q ROLLUP")) {
            return "ROLLUP over a constant";
        }
        return phrase("ROLLUP", "with", anatomy.has("Q window") ? "a window" : anatomy.specialKind());
    }
}
