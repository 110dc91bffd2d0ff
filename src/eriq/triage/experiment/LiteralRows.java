package eriq.triage.experiment;

import eriq.db.Provider;
import eriq.db.Session;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Opaque;
import eriq.sql.Query;
import eriq.sql.Type;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Works out the case's result with no table, view or plan: the server only evaluates expressions over single values. */
final class LiteralRows implements Experiment {
    @Override
    public List<Evidence.Testimony> run(Bench bench) {
        return of(bench).stream()
                .map(rows -> bench.testimony(
                        repeatsMergedVariant(bench, rows)
                                        || repeatsStoredVariant(bench, rows)
                                        || isDoubtful(bench, rows)
                                ? Evidence.Witness.SAME_CONSTANTS
                                : Evidence.Witness.LITERAL_ROWS,
                        "Worked out row by row, with each expression evaluated over single values, the result is",
                        rows))
                .toList();
    }

    static Optional<Rows> of(Bench bench) {
        return bench.tree()
                .filter(any -> bench.comparesRepresentations())
                .flatMap(test -> of(test, bench.session(), bench.target().provider(), Calculator::rows))
                .map(rows -> bench.comparison().results().values().stream().allMatch(Rows::isOrdered)
                        ? rows.inOrder()
                        : rows);
    }

    /** The result in the form that {@code reading} gives its values. The case's tables must be in place. */
    static <T> Optional<T> of(
            Case test, Session session, Provider provider, BiFunction<Calculator, List<List<String>>, T> reading) {
        if (!isPlainToSee(test)) {
            return Optional.empty();
        }
        try (Cells cells = new Cells(session, provider)) {
            Calculator calculator = new Calculator(session, provider.introspection(), cells);
            return Optional.of(reading.apply(calculator, Interpreter.run(test, calculator)));
        } catch (Calculator.Unanswerable | SQLException beyondSingleValues) {
            return Optional.empty();
        }
    }

    /** A function that no catalogue lists may be an aggregate, or keep state. */
    private static boolean isPlainToSee(Case test) {
        return Soundness.unread(test).isEmpty()
                && !Opaque.hasStar(test.intermediate())
                && !Opaque.hasStar(test.referencing())
                && !Soundness.hazards(test).contains(Hazard.MALFORMED);
    }

    private static boolean repeatsMergedVariant(Bench bench, Rows rows) {
        Case test = bench.tree().orElseThrow();
        return test.intermediate() instanceof Query.Select select
                && select.outputs().stream()
                        .allMatch(output ->
                                output.expression().all(Expr.Column.class).isEmpty())
                && BaseTables.isProjection(select)
                && BaseTables.readsOnlyX(test.referencing())
                && bench.differingFrom(rows).equals(List.of(bench.stored().name()));
    }

    /** An ENUM or a SET has no constant, so its single values are stored too, and meet any shortcut for such a column. */
    private static boolean repeatsStoredVariant(Bench bench, Rows rows) {
        Case test = bench.tree().orElseThrow();
        Analysis types = Soundness.analyze(test);
        return test.intermediate() instanceof Query.Select select
                && select.outputs().stream()
                        .allMatch(output -> output.expression() instanceof Expr.Column column
                                && (types.typeOf(column) == Type.ENUM || types.typeOf(column) == Type.SET))
                && BaseTables.isProjection(select)
                && BaseTables.readsOnlyX(test.referencing())
                && ((Query.Select) test.referencing()).where().isEmpty()
                && !bench.differingFrom(rows).contains(bench.stored().name());
    }

    /** Where types are converted, a result that no variant has may come from a fault of one expression, or from a NULL that has lost its type. */
    private static boolean isDoubtful(Bench bench, Rows rows) {
        Case test = bench.tree().orElseThrow();
        Analysis types = Soundness.analyze(test);
        return bench.differingFrom(rows).size() == bench.comparison().results().size()
                && bench.target().dialect().convertsImplicitly()
                && (test.all(Expr.Call.class).stream()
                                .map(types::typeOf)
                                .anyMatch(type -> type != Type.INTEGER && type != Type.BOOLEAN)
                        || test.all(Expr.Column.class).stream().anyMatch(column -> types.typeOf(column) == Type.JSON));
    }
}
