package eriq.triage.explain;

import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Introspection;
import eriq.db.Outcome;
import eriq.gen.sound.Hazard;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.result.Rows;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.variant.Cte;
import eriq.variant.Fixture;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Replays a case on a new connection in a new database and, if its variants differ, finds out what it can about why. */
public final class Explainer {
    private static final int ROWS_SHOWN = 50;

    private final Runner runner;

    /**
     * The result of a replay.
     *
     * @param diagnosis of a case that is not inconsistent, just the variants and their rows
     * @param explanation present if the difference is a legitimate one
     */
    public record Examination(
            Outcome outcome, Diagnosis diagnosis, Optional<Explanation> explanation, boolean storingLosesJson) {
        public String label() {
            return explanation.isPresent() ? Finding.EXPLAINED : Finding.BUG;
        }
    }

    public Explainer(Runner runner) {
        this.runner = runner;
    }

    public Examination examine(CaseFile file) {
        Target target = runner.target();
        return runner.replay(file, (workbench, outcome) -> {
            if (!(outcome instanceof Outcome.Compared compared)) {
                return new Examination(
                        outcome, new Diagnosis(List.of(), List.of(), "", List.of()), Optional.empty(), false);
            }
            Bench bench =
                    new Bench(workbench, target, file, target.dialect().parser().tryParse(file), compared.comparison());
            if (!outcome.isInconsistent()) {
                List<Diagnosis.Observation> plain = bench.variants().stream()
                        .map(variant -> observation(variant, bench.comparison().rows(variant.name())))
                        .toList();
                return new Examination(
                        outcome, new Diagnosis(plain, List.of(), "", List.of()), Optional.empty(), false);
            }
            Optional<Explanation> legitimate = evidence(bench);
            List<Diagnosis.Observation> observations = bench.variants().stream()
                    .map(variant -> observe(bench, variant))
                    .toList();
            Map<String, Rows> cures = cures(bench);
            Optional<Explanation> explanation = legitimate.or(() -> bench.tree()
                    .filter(test -> bench.comparesRepresentations())
                    .flatMap(test -> new ConversionEvidence(bench, test, observations).find(cures.keySet())));
            Witnesses witnesses = new Witnesses(bench);
            Optional<Witnesses.Verdict> retyped = explanation.isPresent() || !bench.comparesRepresentations()
                    ? Optional.empty()
                    : witnesses.retyped();
            Witnesses.Verdict verdict = explanation.isPresent()
                    ? new Witnesses.Verdict(List.of(), "Each result is allowed.")
                    : retyped.orElseGet(() -> witnesses.verdict(cures));
            return new Examination(
                    outcome,
                    new Diagnosis(observations, verdict.wrong(), verdict.reason(), List.copyOf(cures.keySet())),
                    explanation,
                    retyped.isPresent());
        });
    }

    /** Whether the case is consistent, or differs for a legitimate reason. */
    public boolean isLegitimate(CaseFile file) {
        Target target = runner.target();
        return runner.replay(
                file,
                (workbench, outcome) -> !(outcome instanceof Outcome.Compared compared)
                        || !outcome.isInconsistent()
                        || evidence(new Bench(
                                        workbench,
                                        target,
                                        file,
                                        target.dialect().parser().tryParse(file),
                                        compared.comparison()))
                                .isPresent());
    }

    private Optional<Explanation> evidence(Bench bench) {
        return bench.comparesRepresentations()
                ? new ValueEvidence(bench).find().or(() -> new OrderEvidence(bench).find(runner))
                : Optional.empty();
    }

    static Explanation explanation(Hazard hazard, String evidence) {
        return new Explanation(hazard.title(), hazard.reason(), evidence);
    }

    /** A variant with its rows and nothing more. */
    public static Diagnosis.Observation observation(Variant variant, Rows rows) {
        return observation(variant, rows, rows.lines().stream().sorted().toList(), List.of(), List.of(), List.of());
    }

    private static Diagnosis.Observation observation(
            Variant variant,
            Rows rows,
            List<String> lines,
            List<String> columns,
            List<String> warnings,
            List<String> plan) {
        return new Diagnosis.Observation(
                variant.name(),
                variant.statements(),
                variant.fixtures().stream().map(Fixture::drop).toList(),
                rows.isOrdered(),
                rows.size(),
                (rows.isOrdered() ? rows.lines() : lines)
                        .stream().limit(ROWS_SHOWN).toList(),
                columns,
                warnings,
                plan);
    }

    private static Diagnosis.Observation observe(Bench bench, Variant variant) {
        Introspection inside = bench.introspection();
        Optional<Fixture> relation = variant.fixtures().stream().findFirst();
        List<String> warnings = new ArrayList<>(relation.map(bench::warningsOn).orElse(List.of()));
        if (bench.rows(variant).isPresent()) {
            warnings.addAll(Bench.orNothing(() -> inside.warnings(bench.session())));
        }
        List<String> columns = Bench.orNothing(() -> relation.isPresent()
                ? inside.columns(bench.session(), relation.get().name())
                : reportedColumns(bench, variant));
        Rows rows = bench.comparison().rows(variant.name());
        // Of a long result, the rows that another variant lacks are the ones to show.
        List<String> differing = bench.comparison().results().values().stream()
                .map(rows::without)
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of())
                .stream()
                .map(Rows::line)
                .toList();
        List<String> lines = rows.lines().stream()
                .sorted(Comparator.comparing((String line) -> rows.size() > ROWS_SHOWN && !differing.contains(line))
                        .thenComparing(line -> line))
                .toList();
        return observation(
                variant,
                rows,
                lines,
                columns,
                warnings.stream().distinct().toList(),
                Bench.orNothing(() -> inside.plan(bench.session(), variant.query())));
    }

    /** A CTE cannot be described, so its types are read off a result. */
    private static List<String> reportedColumns(Bench bench, Variant variant) throws SQLException {
        Subject whole = new Subject(
                bench.file().intermediate(),
                new Referencing("SELECT * FROM x", bench.target().lexer()));
        String query = bench.target().witnesses().stream()
                .filter(witness -> witness.name().equals(variant.name()))
                .findFirst()
                .orElseGet(Cte::new)
                .variant(whole)
                .query();
        return bench.session().query(query, result -> {
            ResultSetMetaData metadata = result.getMetaData();
            List<String> columns = new ArrayList<>();
            for (int i = 1; i <= metadata.getColumnCount(); i++) {
                columns.add(metadata.getColumnLabel(i) + " "
                        + metadata.getColumnTypeName(i).toLowerCase(Locale.ROOT));
            }
            return columns;
        });
    }

    /** The switches that make the variants agree, with the rows that they then return. */
    private static Map<String, Rows> cures(Bench bench) {
        Map<String, Rows> cures = new LinkedHashMap<>();
        List<Variant> variants = bench.variants();
        try {
            // Only if I differs already can a switch matter for how it is stored.
            boolean rebuild = bench.runWith("SELECT * FROM x").isInconsistent();
            for (Introspection.Switch option : bench.introspection().switches(bench.session())) {
                if (bench.workbench().setUp(List.of(option.statement())).isPresent()) {
                    continue;
                }
                if (rebuild) {
                    bench.workbench().dropFixtures();
                }
                if (bench.workbench().run(variants) instanceof Outcome.Compared compared
                        && compared.comparison().isConsistent()) {
                    cures.put(
                            option.name(),
                            compared.comparison().rows(variants.get(0).name()));
                }
                bench.session().execute(option.undo());
            }
            bench.workbench().dropFixtures();
        } catch (SQLException cannotSwitch) {
            // The switches tried so far still count.
        }
        return cures;
    }
}
