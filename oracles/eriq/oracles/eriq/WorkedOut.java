package eriq.oracles.eriq;

import eriq.gen.sound.Analysis;
import eriq.gen.sound.Soundness;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.triage.experiment.Laboratory;
import eriq.variant.Variant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The way whose rows no plan has made: they are worked out by nested loops, and written as constants. */
final class WorkedOut {
    private static final int MOST_ROWS = 12;
    private static final Set<Type> EXACT = Set.of(Type.INTEGER, Type.BOOLEAN);

    private WorkedOut() {}

    /** Only for small cases on whole numbers, where a value cannot lose anything by being taken alone. */
    static Optional<Variant> variant(Reading reading) {
        Case test = reading.test();
        if (test.rowCount() > MOST_ROWS
                || !test.database().verbatim().isEmpty()
                || !test.all(Expr.Call.class).stream().allMatch(call -> isPlain(call.routine()))) {
            return Optional.empty();
        }
        Analysis types = Soundness.analyze(test);
        if (!types.isSound()
                || !test.all(Expr.class).stream().map(types::typeOf).allMatch(EXACT::contains)
                || Soundness.isTotallyOrdered(test)) {
            return Optional.empty();
        }
        return Laboratory.literalRows(test, reading.target())
                .filter(rows -> rows.size() <= MOST_ROWS)
                .map(rows -> new Variant(reading.name(), List.of(), query(rows)));
    }

    /** What the others return depends on the width and the sign of a column, which a constant does not have. */
    private static boolean isPlain(Routine routine) {
        return routine.type() == Type.BOOLEAN
                || routine.result() == Routine.Result.COMMON
                || routine.name().matches("COUNT|ROW_NUMBER|RANK|DENSE_RANK");
    }

    private static String query(Rows rows) {
        if (rows.size() == 0) {
            return "SELECT 1 FROM (SELECT 1 AS c) AS none_left WHERE c = 0";
        }
        return rows.list().stream()
                .map(row -> row.stream().map(WorkedOut::constant).collect(Collectors.joining(", ", "SELECT ", "")))
                .collect(Collectors.joining(" UNION ALL "));
    }

    /** Some servers send a truth value as text, which a UNION would pad. */
    private static String constant(Value value) {
        return switch (value.content().toLowerCase(Locale.ROOT)) {
            case "t", "true" -> "TRUE";
            case "f", "false" -> "FALSE";
            default -> value.toString();
        };
    }
}
