package eriq.triage.reduce;

import eriq.campaign.Budget;
import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.db.Outcome;
import eriq.gen.sound.BaseColumns;
import eriq.sql.Case;
import eriq.text.CaseFile;
import java.util.Optional;
import java.util.function.Predicate;

/** Reduces one confirmed mismatch: first its queries, which is cheap, and then everything. */
public final class Shrinking {
    private final Runner runner;
    private final Oracle oracle;
    private final Routes routes;
    private final Predicate<Case> allowed;
    private final Predicate<Case> fails;
    private final Predicate<Case> outOfTime;
    private final String pattern;
    private final Case start;

    /**
     * @param allowed which steps may be run at all
     * @param staysNew what a step that still fails must pass too
     */
    public Shrinking(
            Runner runner,
            Oracle oracle,
            Case test,
            Outcome seen,
            Predicate<Case> allowed,
            Predicate<Case> staysNew,
            Budget budget) {
        this.runner = runner;
        this.oracle = oracle;
        this.allowed = allowed;
        this.outOfTime = best -> budget.isOverdrawn();
        this.routes = new Routes(runner, oracle, staysNew);
        Routes.Route original = routes.withoutNeedlessSwitches(test, seen);
        this.pattern = original.pattern();
        this.fails = allowed.and(routes.keeps(pattern));
        this.start = Spellings.unified(original.test()).filter(fails).orElse(original.test());
    }

    public String pattern() {
        return pattern;
    }

    /** I and Q reduced in the database as it is. */
    public Case queries() {
        return new Reduction(runner.target().dialect(), fails).queries(start, outOfTime);
    }

    /** Reduces until nothing more goes, or the case is {@code familiar}. */
    public Case everything(Case example, Predicate<Case> familiar) {
        return new Reduction(runner.target().dialect(), fails).everything(example, outOfTime.or(familiar));
    }

    /** Reduces from the start again, through cases that pass a further test. */
    public Case within(Predicate<Case> wanted) {
        return new Reduction(runner.target().dialect(), fails.and(wanted)).everything(start, outOfTime);
    }

    public Case start() {
        return start;
    }

    /** The reduced case without what only supplies a value, or only decides which variants get the wrong result. */
    public Case plainest(Case reduced) {
        Case folded = new Folding(runner, oracle, fails).fold(reduced);
        Routes.Route route =
                new Routes.Route(folded.equals(reduced) ? reduced : everything(folded, step -> false), pattern);
        return BaseColumns.hasTwinSpellings(reduced.database())
                ? route.test()
                : routes.plainest(route, allowed, outOfTime).test();
    }

    /** The case under the plainest names with which it still fails in a new database, and with the settings that it needs. */
    public Optional<CaseFile> finished(Case reduced) {
        String wanted = runner.run(oracle, reduced).pattern();
        return Names.plainestFirst(reduced).stream()
                .distinct()
                .filter(named -> {
                    Outcome fresh = runner.replay(named.file(oracle.name()));
                    return fresh.isInconsistent() && fresh.pattern().equals(wanted);
                })
                .findFirst()
                .map(named -> Settings.leanest(named, oracle, runner))
                .map(named -> Statistics.settled(new Routes.Route(named, wanted), oracle.name(), runner)
                        .file(oracle.name()));
    }
}
