package eriq.triage.experiment;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.campaign.Way;
import eriq.db.Introspection;
import eriq.db.Outcome;
import eriq.db.Session;
import eriq.db.ToolException;
import eriq.db.Workbench;
import eriq.report.Evidence;
import eriq.result.Comparison;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.variant.Fixture;
import eriq.variant.Representation;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An inconsistent case, still set up on its workbench, on which further experiments can run.
 *
 * @param notRun gathers the experiments that could not run, and why
 */
record Bench(
        Workbench workbench,
        Runner runner,
        CaseFile file,
        Optional<Case> tree,
        Comparison comparison,
        Map<String, String> notRun) {

    Target target() {
        return runner.target();
    }

    /** What a witness says that returned these rows. The sentence lacks only them. */
    Evidence.Testimony testimony(Evidence.Witness witness, String sentence, Rows rows) {
        return Testimonies.of(witness, sentence, rows, comparison.results());
    }

    List<String> differingFrom(Rows right) {
        return comparison.results().keySet().stream()
                .filter(name -> !comparison.rows(name).matches(right))
                .toList();
    }

    Subject subject() {
        return Subject.of(file, target().lexer());
    }

    /** The other oracles only judge sound cases, and have no stored copy to experiment on. */
    boolean comparesRepresentations() {
        return file.comparesRepresentations();
    }

    /** Whether the usual variants are compared with a further way of reading x. */
    boolean hasWay() {
        return Oracle.named(file.oracle()) instanceof Way;
    }

    Session session() {
        return workbench.session();
    }

    Introspection introspection() {
        return target().provider().introspection();
    }

    Expr asDouble(Expr value) {
        return new Expr.Call(target().dialect().core("{0} + {1}"), value, new Expr.Literal("0e0", Type.DOUBLE));
    }

    List<Variant> variants() {
        return Oracle.named(file.oracle()).variants(file, target()).stream()
                .filter(variant -> comparison.results().containsKey(variant.name()))
                .toList();
    }

    /** The case's variants with another Q. */
    Outcome runWith(String referencing) {
        CaseFile other = new CaseFile(file.oracle(), file.setup(), file.intermediate(), referencing);
        List<Variant> variants = Oracle.named(file.oracle()).variants(other, target());
        return variants.isEmpty() ? new Outcome.Compared(new Comparison(Map.of(), List.of())) : workbench.run(variants);
    }

    /** Whether the variants of other queries on the same tables agree. */
    boolean agreeOn(Case other) {
        return agreed(other).isPresent();
    }

    /** The rows that all variants of other queries on the same tables return. */
    Optional<Rows> agreed(Case other) {
        return compare(other)
                .filter(Comparison::isConsistent)
                .flatMap(agreed -> agreed.results().values().stream().findFirst());
    }

    /** The results of other queries on the same tables, unless a variant fails. */
    Optional<Comparison> compare(Case other) {
        List<Variant> variants = Oracle.named(file.oracle()).variants(other, target());
        return !variants.isEmpty() && workbench.run(variants) instanceof Outcome.Compared compared
                ? Optional.of(compared.comparison())
                : Optional.empty();
    }

    /** For queries that strict mode may refuse to store. */
    Optional<Rows> rowsOfFirstVariant(Case other) {
        return Oracle.named(file.oracle()).variants(other, target()).stream()
                .findFirst()
                .flatMap(this::rows);
    }

    /** The rows of one variant, unless it fails. */
    Optional<Rows> rows(Variant variant) {
        return workbench.run(List.of(variant)) instanceof Outcome.Compared compared
                ? Optional.of(compared.comparison().rows(variant.name()))
                : Optional.empty();
    }

    /** The representation that stores its rows and gives every reference its own copy where it must. */
    Representation stored() {
        return target().witnesses().stream()
                .filter(Representation::storesRows)
                .findFirst()
                .orElseThrow();
    }

    Fixture storedTable() {
        return stored().variant(subject()).fixtures().get(0);
    }

    /** The declared columns of the stored copy. */
    List<String> storedColumns() {
        Fixture stored = storedTable();
        return orNothing(Evidence.COLUMNS, () -> {
            workbench.install(stored);
            return introspection().columns(session(), stored.name());
        });
    }

    /** An answer that the report can do without. */
    interface Question {
        List<String> ask() throws SQLException;
    }

    List<String> orNothing(String experiment, Question question) {
        try {
            return question.ask();
        } catch (SQLException unanswerable) {
            notRun.putIfAbsent(experiment, ToolException.describe(unanswerable));
            return List.of();
        }
    }

    /** The warnings that creating the fixture gives. */
    List<String> warningsOn(Fixture fixture) {
        return orNothing(Evidence.WARNINGS, () -> {
            workbench.dropFixtures();
            workbench.install(fixture);
            return introspection().warnings(session());
        });
    }
}
