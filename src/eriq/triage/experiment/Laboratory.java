package eriq.triage.experiment;

import eriq.Internal;
import eriq.campaign.Attempt;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Workbench;
import eriq.gen.sound.Soundness;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Explanation;
import eriq.report.WrongStatement;
import eriq.result.Comparison;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.triage.confirm.Understanding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Replays a case in a new database and, if its variants differ, runs the experiments on it. */
public final class Laboratory {
    private static final List<Experiment> EXPERIMENTS =
            List.of(new LiteralRows(), Invariants::run, new IntermediateAlone(), new PlainTables(), new DefaultPlans());

    private static final int LONGEST_EXCERPT = 60;

    private final List<String> unread = new ArrayList<>();
    private final Runner runner;
    private final WitnessServers witnesses;
    private final BooleanSupplier hurry;

    /** The facts, and the replay that they start from. */
    public record Examination(Outcome outcome, CaseFacts facts) {}

    /** In a {@code hurry}, no witness that is still starting is waited for. */
    public Laboratory(Runner runner, WitnessServers witnesses, BooleanSupplier hurry) {
        this.runner = runner;
        this.witnesses = witnesses;
        this.hurry = hurry;
    }

    /** One that asks no other server. */
    public Laboratory(Runner runner) {
        this(runner, WitnessServers.none(), () -> true);
    }

    public Examination examine(CaseFile file) {
        return examine(file, outcome -> {});
    }

    /** The case's own outcome is {@code seen} first, since an experiment may kill the server. */
    public Examination examine(CaseFile file, Consumer<Outcome> seen) {
        return runner.replay(file, (workbench, outcome) -> {
            seen.accept(outcome);
            return new Examination(
                    outcome,
                    bench(workbench, file, outcome)
                            .map(this::facts)
                            .orElseGet(() -> new CaseFacts(
                                    outcome.pattern(),
                                    List.of(),
                                    List.of(),
                                    Optional.empty(),
                                    List.of(),
                                    Evidence.NONE)));
        });
    }

    private Optional<Bench> bench(Workbench workbench, CaseFile file, Outcome outcome) {
        return outcome instanceof Outcome.Compared compared
                ? Optional.of(new Bench(
                        workbench,
                        runner,
                        file,
                        outcome.isInconsistent()
                                ? Optional.of(Understanding.of(file.withExpected(Optional.empty()), runner))
                                : Optional.empty(),
                        compared.comparison(),
                        new HashMap<>()))
                : Optional.empty();
    }

    private CaseFacts facts(Bench bench) {
        Comparison comparison = bench.comparison();
        List<Evidence.Testimony> expected = bench.file().expected().stream()
                .map(rows -> bench.testimony(Evidence.Witness.EXPECTED, "The case expects", RowText.rows(rows)))
                .toList();
        if (comparison.isConsistent()) {
            List<Diagnosis.Observation> plain = bench.variants().stream()
                    .map(variant -> Observations.observation(variant, comparison.rows(variant.name())))
                    .toList();
            return new CaseFacts(
                    comparison.pattern(),
                    plain,
                    comparison.groups(),
                    Optional.empty(),
                    List.of(),
                    Evidence.NONE.withTestimonies(expected),
                    new CaseFacts.Returned(comparison.results(), Map.of(), Map.of()));
        }
        bench.tree()
                .map(Soundness::unread)
                .filter(pieces -> !pieces.isEmpty())
                .ifPresent(pieces -> bench.notRun()
                        .put(
                                Evidence.RULES,
                                "ERIQ does not understand "
                                        + pieces.stream()
                                                .map(Laboratory::excerpt)
                                                .collect(Collectors.joining(", ")) + "."));
        bench.tree().map(Soundness::unread).ifPresent(unread::addAll);
        // Whoever wrote down the right rows has said that no others are allowed.
        Optional<Explanation> byValues = expected.isEmpty() ? Legitimacy.byValuesOrOrder(bench) : Optional.empty();
        List<Diagnosis.Observation> observed = observed(bench);
        Switches switches = new Switches(bench);
        Optional<Explanation> legitimate = byValues.isPresent() || !expected.isEmpty()
                ? byValues
                : Legitimacy.byConversion(bench, observed, switches.cures());
        Map<String, Attempt> byRelease = new HashMap<>();
        return new CaseFacts(
                comparison.pattern(),
                observed,
                comparison.groups(),
                legitimate,
                switches.cures(),
                (legitimate.isPresent() ? Evidence.NONE : evidence(bench, switches, byRelease))
                        .withTestimonies(expected)
                        .withNotRun(bench.notRun()),
                new CaseFacts.Returned(comparison.results(), switches.agreed(), byRelease));
    }

    private static String excerpt(String sql) {
        String line = sql.replaceAll("\\s+", " ");
        return "\"" + (line.length() > LONGEST_EXCERPT ? line.substring(0, LONGEST_EXCERPT) + "..." : line) + "\"";
    }

    /** Tells the user what an {@link #unread} piece costs. */
    public static String notUnderstood(String place, String piece) {
        return place + ": " + excerpt(piece) + " is not understood, so these were not run on it: " + Evidence.RULES;
    }

    /** The pieces of the examined cases' queries that no rule covers. */
    public List<String> unread() {
        return List.copyOf(unread);
    }

    private static List<Diagnosis.Observation> observed(Bench bench) {
        return bench.variants().stream()
                .map(variant -> Observations.observe(bench, variant))
                .toList();
    }

    private Evidence evidence(Bench bench, Switches switches, Map<String, Attempt> byRelease) {
        List<Evidence.Testimony> testimonies = new ArrayList<>();
        EXPERIMENTS.forEach(experiment -> testimonies.addAll(experiment.run(bench)));
        List<Evidence.Testimony> bySwitches = switches.testimonies();
        // Where a switch settles the difference, it does not come from the stored type.
        testimonies.addAll(bySwitches.isEmpty() ? new StoredAsText().run(bench) : bySwitches);
        List<Evidence.Restatement> restatements = BaseTables.restate(bench);
        Evidence elsewhere = witnesses.ask(bench, hurry, byRelease);
        return new Evidence(
                Lists.concat(testimonies, elsewhere.testimonies()),
                elsewhere.missing(),
                elsewhere.releases(),
                restatements);
    }

    /**
     * The diagnosis with its bug as a plain script, and with what that script returns on the witnesses.
     *
     * @param allowed which steps of reduction may be run at all
     */
    @Internal
    public Diagnosis restate(CaseFile file, CaseFacts facts, Diagnosis diagnosis, Predicate<Case> allowed) {
        Evidence evidence = diagnosis.evidence();
        Optional<WrongStatement> found = evidence == null || diagnosis.expected() == null
                ? Optional.empty()
                : new Restating(runner, file, facts, diagnosis, allowed, hurry).statement();
        if (evidence == null || found.isEmpty()) {
            return diagnosis;
        }
        WrongStatement statement = found.get();
        Map<String, Optional<Rows>> elsewhere = witnesses.rowsOfScript(statement.asCase(), runner.target());
        return new Diagnosis(
                diagnosis.variants(),
                diagnosis.wrong(),
                diagnosis.reason(),
                diagnosis.curedBy().stream()
                        .filter(statement.curedBy()::contains)
                        .toList(),
                evidence.withReleases(evidence.releases().stream()
                        .map(release -> release.withScript(
                                statement.classify(elsewhere.getOrDefault(release.version(), Optional.empty()))))
                        .toList()),
                diagnosis.expected(),
                statement);
    }

    /** Whether the case's variants differ, with no evidence that they may. It is quicker than {@link #examine}. */
    public boolean isUnexplained(CaseFile file) {
        return runner.replay(
                file,
                (workbench, outcome) -> bench(workbench, file, outcome)
                        .filter(bench -> outcome.isInconsistent()
                                && Legitimacy.byValuesOrOrder(bench).isEmpty()
                                && Legitimacy.byConversion(bench, observed(bench), List.of())
                                        .isEmpty())
                        .isPresent());
    }

    /** Whether the case has this pattern, and each of the named switches cures it. */
    public boolean isCuredLike(CaseFile file, String pattern, List<String> cures) {
        return runner.replay(
                file,
                (workbench, outcome) -> bench(workbench, file, outcome)
                        .filter(bench -> outcome.pattern().equals(pattern) && Switches.eachCures(bench, cures))
                        .isPresent());
    }

    /** The case's result as nested loops give it, in a database of its own. */
    @Internal
    public static Optional<Rows> literalRows(Case test, Target target) {
        try (Workbench bench = target.server().open(Limits.REPLAY)) {
            return bench.refusal(test).or(() -> bench.load(test.database())).isPresent()
                    ? Optional.empty()
                    : LiteralRows.of(test, bench.session(), target.provider(), Calculator::rows);
        }
    }

    /** The case without what may be a legitimate conversion in it. If one of these still fails, it holds a bug as well. */
    public static List<Case> withValidConversions(Case test) {
        return new Conversions(test).repaired();
    }
}
