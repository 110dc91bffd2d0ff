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
import java.util.function.Predicate;

/** Works out the case's result with no table, view or plan: the server only evaluates expressions over single values. */
final class LiteralRows implements Experiment {
    @Override
    public List<Evidence.Testimony> run(Bench bench) {
        return of(bench).stream()
                .map(rows -> bench.testimony(
                        isWeak(bench, rows) ? Evidence.Witness.SAME_CONSTANTS : Evidence.Witness.LITERAL_ROWS,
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

    private static boolean isWeak(Bench bench, Rows rows) {
        Case test = bench.tree().orElseThrow();
        Analysis types = Soundness.analyze(test);
        List<String> differing = bench.differingFrom(rows);
        boolean repeatsMerged =
                onlyHandsOn(test, value -> value.all(Expr.Column.class).isEmpty())
                        && differing.equals(List.of(bench.stored().name()));
        // An ENUM or a SET has no constant, so its single values are stored too, and meet any shortcut for such a
        // column.
        boolean repeatsStored = onlyHandsOn(
                        test,
                        value -> value instanceof Expr.Column
                                && (types.typeOf(value) == Type.ENUM || types.typeOf(value) == Type.SET))
                && test.referencing() instanceof Query.Select reader
                && reader.where().isEmpty()
                && !differing.contains(bench.stored().name());
        boolean unlikeAll = differing.size() == bench.comparison().results().size();
        return repeatsMerged || repeatsStored || (unlikeAll && convertsTypes(bench, test, types));
    }

    /** Whether I is a plain list of such values, and Q reads nothing else. */
    private static boolean onlyHandsOn(Case test, Predicate<Expr> kind) {
        return test.intermediate() instanceof Query.Select select
                && select.outputs().stream().allMatch(output -> kind.test(output.expression()))
                && BaseTables.isProjection(select)
                && BaseTables.readsOnlyX(test.referencing());
    }

    /** Where types are converted, a result that no variant has may come from a fault of one expression, or from a NULL that has lost its type. */
    private static boolean convertsTypes(Bench bench, Case test, Analysis types) {
        return bench.target().dialect().convertsImplicitly()
                && (test.all(Expr.Call.class).stream()
                                .map(types::typeOf)
                                .anyMatch(type -> type != Type.INTEGER && type != Type.BOOLEAN)
                        || test.all(Expr.Column.class).stream().anyMatch(column -> types.typeOf(column) == Type.JSON));
    }
}
