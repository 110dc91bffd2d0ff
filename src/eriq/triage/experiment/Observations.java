package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.text.Referencing;
import eriq.variant.Cte;
import eriq.variant.Fixture;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What each variant returned, and how the server went about it. */
public final class Observations {
    private static final int ROWS_SHOWN = 50;

    private Observations() {}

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

    static Diagnosis.Observation observe(Bench bench, Variant variant) {
        Introspection inside = bench.introspection();
        Optional<Fixture> relation = variant.fixtures().stream().findFirst();
        List<String> warnings = new ArrayList<>(relation.map(bench::warningsOn).orElse(List.of()));
        if (bench.rows(variant).isPresent()) {
            warnings.addAll(bench.orNothing(Evidence.WARNINGS, () -> inside.warnings(bench.session())));
        }
        if (!inside.readsWarnings()) {
            bench.notRun().put(Evidence.WARNINGS, "ERIQ reads none from this DBMS.");
        }
        List<String> columns = bench.orNothing(
                Evidence.COLUMNS,
                () -> relation.isPresent()
                        ? inside.columns(bench.session(), relation.get().name())
                        : reportedColumns(bench, variant));
        Rows rows = bench.comparison().rows(variant.name());
        // Its setting is gone by now, so the server would explain another plan.
        boolean switched = variant.fixtures().stream().anyMatch(Fixture::isSetting);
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
                        switched
                                ? List.of()
                                : bench.orNothing(Evidence.PLANS, () -> inside.plan(bench.session(), variant.query())))
                .withPrinted(Printed.of(bench, variant, ROWS_SHOWN));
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
}
