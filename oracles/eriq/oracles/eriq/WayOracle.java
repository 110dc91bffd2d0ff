package eriq.oracles.eriq;

import eriq.campaign.Target;
import eriq.campaign.Way;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.variant.Cte;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** ERIQ's variants, and one further way of reading x. */
final class WayOracle implements Way {
    /** The plainest first, since a case that fails in several is filed under that. */
    static final List<Way> ALL = List.of(
            new WayOracle("PREPARED", "a prepared statement's second run", 0.05, Kind.QUERY, Reruns::prepared),
            new WayOracle("PARAMETERS", "a statement with parameters", 0.3, Kind.QUERY, Reruns::withParameters),
            new WayOracle("PROCEDURE", "a procedure's second call", 0.01, Kind.QUERY, Reruns::procedure),
            new WayOracle("NO_INDEX", "hints against indexes", 0.25, Kind.HINT, Plans::withoutIndexes),
            new WayOracle("SUBQUERY_HINTS", "hints against semijoins", 0.3, Kind.HINT, Plans::onSubqueries),
            new WayOracle("SEMIJOIN_HINTS", "hints on semijoins", 0.2, Kind.HINT, Plans::onSubqueries),
            new WayOracle("DERIVED_HINTS", "hints to store subqueries", 0.25, Kind.HINT, Plans::onSubqueries),
            new WayOracle("JOIN_ORDER", "a forced join order", 0.15, Kind.HINT, Plans::onJoins),
            new WayOracle("JOIN_HINTS", "hints on joins", 0.2, Kind.HINT, Plans::onJoins),
            new WayOracle("BIG_RESULT", "SQL_BIG_RESULT", 0.1, Kind.HINT, Plans::onGroups),
            new WayOracle("INDEXED", "an indexed copy", 0.07, Kind.QUERY, Plans::indexed),
            new WayOracle("HYPERGRAPH", "the hypergraph optimizer", 0.4, Kind.HINT, Plans::underSettings),
            new WayOracle("NAIVE", "optimisations turned off", 0.2, Kind.HINT, Plans::underSettings),
            new WayOracle("HIDDEN_CONDITIONS", "conditions inside CASE", 0.5, Kind.QUERY, Plans::withHiddenConditions),
            new WayOracle(Cte.MATERIALIZED, "a materialised CTE", 0.15, Kind.QUERY, Plans::materializedCte),
            new WayOracle("NAMED_WINDOW", "a named window", 0.05, Kind.QUERY, Nestings::namedWindow),
            new WayOracle("COLUMN_LIST", "a CTE with a column list", 0.005, Kind.QUERY, Nestings::columnList),
            new WayOracle("CTE_IN_VIEW", "a CTE in a view", 0.005, Kind.QUERY, Nestings::cteInView),
            new WayOracle("VIEW_ON_VIEW", "a view on a view", 0.01, Kind.STORED, Nestings::viewOnView),
            new WayOracle("INSERT_SELECT", "INSERT ... SELECT", 0.02, Kind.STORED, Writes::insert),
            new WayOracle("UPDATE", "UPDATE", 0.25, Kind.STORED, Writes::update),
            new WayOracle("DELETE", "DELETE", 0.25, Kind.STORED, Writes::delete),
            new WayOracle("LITERAL", "rows worked out by nested loops", 0.15, Kind.STORED, WorkedOut::variant));

    /** These have found nothing on any DBMS, so they would only cost time. */
    private static final Set<String> ONLY_BY_NAME = Set.of(
            "PROCEDURE",
            "NAMED_WINDOW",
            "COLUMN_LIST",
            "CTE_IN_VIEW",
            "VIEW_ON_VIEW",
            "INSERT_SELECT",
            "UPDATE",
            "DELETE");

    private final String variantName;
    private final double share;
    private final String title;
    private final Kind kind;
    private final Function<Reading, Optional<Variant>> builder;

    private enum Kind {
        QUERY,
        HINT,
        /** Q's rows pass through a table or a view, and lose their order. */
        STORED
    }

    private WayOracle(
            String variantName, String title, double share, Kind kind, Function<Reading, Optional<Variant>> builder) {
        this.variantName = variantName;
        this.share = share;
        this.title = title;
        this.kind = kind;
        this.builder = builder;
    }

    @Override
    public String name() {
        return CaseFile.DEFAULT_ORACLE + "_" + variantName;
    }

    @Override
    public String variantName() {
        return variantName;
    }

    @Override
    public String title() {
        return title;
    }

    @Override
    public boolean isHint() {
        return kind == Kind.HINT;
    }

    @Override
    public double share() {
        return share;
    }

    @Override
    public Case generate(Generator.Intermediate intermediate, int number, Dialect dialect) {
        return intermediate.referencing(number);
    }

    @Override
    public Optional<Variant> added(Case test, Target target) {
        return added(test, EriqOracle.subject(test, target), target);
    }

    private Optional<Variant> added(Case test, Subject subject, Target target) {
        return subject.referencing().referenceCount() == 0
                ? Optional.empty()
                : builder.apply(new Reading(variantName, test, subject, target))
                        .map(variant -> kind != Kind.STORED && EriqOracle.isOrdered(test, target)
                                ? variant.inOrder()
                                : variant);
    }

    @Override
    public List<Variant> variants(Case test, Target target) {
        return variants(test, EriqOracle.subject(test, target), target);
    }

    @Override
    public List<Variant> variants(CaseFile file, Target target) {
        return target.dialect()
                .parser()
                .tryParse(file)
                .map(test -> variants(test, Subject.of(file, target.lexer()), target))
                .orElse(List.of());
    }

    private List<Variant> variants(Case test, Subject subject, Target target) {
        return added(test, subject, target)
                .map(variant -> Lists.append(EriqOracle.variants(subject, variant.isOrdered(), target), variant))
                .orElse(List.of());
    }

    @Override
    public boolean isDefault() {
        return !ONLY_BY_NAME.contains(variantName);
    }
}
