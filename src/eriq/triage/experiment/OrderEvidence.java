package eriq.triage.experiment;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.db.Outcome;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.gen.sound.Violation;
import eriq.gen.sound.Volatility;
import eriq.report.Explanation;
import eriq.result.ResultReader;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.variant.Fixture;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Evidence that a difference comes from the order of rows: Q is run on stored copies of x in several orders, and every
 * variant's result must be among the outcomes.
 */
final class OrderEvidence {
    private static final int ORDERS = 24;
    private static final int LONG_STRING = 200;
    private static final int TABLE_ORDERS = 6;
    private static final int MIXED_REFERENCES = 4;

    private static final Set<Type> EXACT = Set.of(
            Type.BOOLEAN,
            Type.INTEGER,
            Type.DECIMAL,
            Type.YEAR,
            Type.BIT,
            Type.DATE,
            Type.TIME,
            Type.DATETIME,
            Type.ENUM,
            Type.SET);

    private final Bench bench;
    private final List<Rows> missing;
    private int runs;

    OrderEvidence(Bench bench) {
        this.bench = bench;
        this.missing = new ArrayList<>(results(bench));
    }

    Optional<Explanation> find(Runner runner) {
        Optional<Hazard> suspected = bench.tree().stream()
                .flatMap(test -> Soundness.analyze(test).violations().stream())
                .map(Violation::hazard)
                .filter(Hazard::dependsOnRowOrder)
                .findFirst();
        boolean twins = bench.tree()
                .filter(test -> BaseColumns.hasTwinSpellings(test.database()))
                .isPresent();
        if (!twins
                && suspected.isEmpty()
                && bench.tree()
                        .filter(test -> Soundness.unread(test).isEmpty() && !mayHaveLongStrings(test))
                        .filter(test -> hasOnlyExactValues(test)
                                || !Volatility.mayDependOnOrder(
                                        bench.target().lexer().code(bench.file().referencing())))
                        .isPresent()) {
            return Optional.empty();
        }
        try {
            reorderStored(twins);
        } catch (SQLException cannotCopy) {
            // The other experiment may still account for everything.
        }
        // Base rows are reordered only with a reason: a bug that keeps state between rows depends on their order too.
        if (!missing.isEmpty() && (twins || suspected.isPresent())) {
            reorderTables(runner, bench.tree().orElseThrow());
        }
        if (!missing.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Legitimacy.explanation(
                suspected.orElse(twins ? Hazard.EQUAL_STRINGS : Hazard.ROW_ORDER),
                "Every variant's result is among those of " + runs
                        + " runs on a stored copy of x with the rows in other orders"
                        + (twins ? " or other spellings of equal strings." : ".")));
    }

    /** The MySQL family sorts by the beginning of a string, so long ones that differ may still tie. */
    private static boolean mayHaveLongStrings(Case test) {
        return test.database().tables().stream()
                .flatMap(table -> table.rows().stream())
                .flatMap(List::stream)
                .map(Expr::sql)
                .anyMatch(value -> value.length() > LONG_STRING || value.contains("REPEAT("));
    }

    /** Equal exact numbers, dates and times cannot be told apart, so a sound query on them that depends on row order is a bug. */
    private static boolean hasOnlyExactValues(Case test) {
        Analysis analysis = Soundness.analyze(test);
        return Stream.concat(
                        test.database().relations().stream()
                                .flatMap(table -> table.columns().stream())
                                .map(Table.Column::type)
                                // The caller has seen that no string in the tables has a second spelling.
                                .filter(type -> type != Type.TEXT),
                        test.all(Expr.Call.class).stream().map(analysis::typeOf))
                .allMatch(EXACT::contains);
    }

    private void reorderStored(boolean twins) throws SQLException {
        Fixture stored = bench.storedTable();
        bench.workbench().install(stored);
        List<String> columns = bench.session().query("SELECT * FROM " + stored.name(), ResultReader::labels);
        String numbered = bench.subject().freeName("numbered");
        for (String statement : bench.target()
                .provider()
                .storage()
                .statements(
                        "TABLE",
                        numbered,
                        "SELECT s.*, ROW_NUMBER() OVER () AS eriq_row FROM " + source(stored) + " AS s")) {
            bench.session().execute(statement);
        }
        try {
            List<List<Integer>> orders =
                    orders(Integer.parseInt(bench.session().value("SELECT COUNT(*) FROM " + numbered)));
            runCopies(columns, numbered, orders);
            if (twins && orders.size() > 1 && bench.subject().referencing().referenceCount() > 1) {
                runMixed(
                        copy(columns, numbered, orders.get(0)),
                        copy(columns, numbered, orders.get(1)).withNamesEndingIn("_reversed"));
            }
            for (String spelling : twins
                            && Volatility.picksAmongEquals(
                                    bench.target().lexer().code(bench.file().intermediate()))
                    ? BaseColumns.strings(bench.tree().orElseThrow().database())
                    : Set.<String>of()) {
                respell(columns, numbered, spelling);
                runCopies(columns, numbered, orders.subList(0, Math.min(2, orders.size())));
            }
        } finally {
            bench.workbench().dropFixtures();
            bench.session().execute("DROP TABLE " + numbered);
        }
    }

    /** Where a table is declared from a view, that view cannot read a temporary table. */
    private String source(Fixture stored) {
        return stored.create().size() == 1 ? stored.name() : "(" + bench.file().intermediate() + ")";
    }

    /** The column's own collation decides which values are equal to the spelling. */
    private void respell(List<String> columns, String table, String spelling) {
        for (String column : columns) {
            String name = bench.target().lexer().quoteName(column);
            bench.workbench()
                    .setUp(List.of("UPDATE " + table + " SET " + name + " = " + spelling + " WHERE " + name + " = "
                            + spelling));
        }
    }

    private void runCopies(List<String> columns, String numbered, List<List<Integer>> orders) throws SQLException {
        bench.workbench().dropFixtures();
        for (List<Integer> order : orders) {
            if (missing.isEmpty()) {
                return;
            }
            bench.rows(bench.stored().variant(copy(columns, numbered, order))).ifPresent(this::account);
        }
    }

    /** Each reference to x has a plan of its own, so one may read the rows forwards and another backwards. */
    private void runMixed(Subject forwards, Subject backwards) {
        Referencing referencing = forwards.referencing();
        List<List<Fixture>> copies = Stream.of(forwards, backwards)
                .map(subject -> bench.stored().variant(subject).fixtures())
                .toList();
        List<Fixture> all = copies.stream().flatMap(List::stream).toList();
        int mixes = 1 << Math.min(referencing.referenceCount(), MIXED_REFERENCES);
        for (int mix = 1; mix < mixes - 1 && !missing.isEmpty(); mix++) {
            int backward = mix;
            String query = referencing.with(reference -> {
                List<Fixture> tables = copies.get(backward >> reference & 1);
                return tables.get(reference % tables.size()).name();
            });
            bench.rows(new Variant(bench.stored().name(), all, query)).ifPresent(this::account);
        }
    }

    private Subject copy(List<String> columns, String numbered, List<Integer> order) {
        String list = columns.stream().map(bench.target().lexer()::quoteName).collect(Collectors.joining(", "));
        String key = IntStream.range(0, order.size())
                .mapToObj(i -> " WHEN " + order.get(i) + " THEN " + i)
                .collect(Collectors.joining());
        String copy = "SELECT " + list + " FROM " + numbered
                + (order.isEmpty() ? "" : " ORDER BY CASE eriq_row" + key + " END");
        return Subject.of(
                new CaseFile(
                        bench.file().oracle(),
                        bench.file().setup(),
                        copy,
                        bench.file().referencing()),
                bench.target().lexer());
    }

    private static List<Rows> results(Bench bench) {
        return bench.comparison().groups().stream()
                .map(group -> bench.comparison().rows(group.get(0)))
                .toList();
    }

    /** A key puts the rows back in its own order, so the last resort is to drop the keys. */
    private void reorderTables(Runner runner, Case test) {
        boolean keyless = differsOnlyInSpelling();
        reorderTables(runner, test, keyless);
        if (!missing.isEmpty()
                && !keyless
                && test.database().tables().stream()
                        .anyMatch(table -> !table.keys().isEmpty())) {
            // A key's own bug may have given one of the outcomes so far, so they no longer count.
            missing.clear();
            missing.addAll(results(bench));
            runs = 0;
            reorderTables(runner, test, true);
        }
    }

    private void reorderTables(Runner runner, Case test, boolean keyless) {
        for (int round = 0; round < TABLE_ORDERS && !missing.isEmpty(); round++) {
            List<Table> tables = new ArrayList<>();
            for (Table table : test.database().tables()) {
                List<List<Integer>> orders = orders(table.rows().size());
                tables.add(table.withKeys(keyless ? List.of() : table.keys())
                        .withRows(orders.get((round + 1) % orders.size()).stream()
                                .map(row -> table.rows().get(row - 1))
                                .toList()));
            }
            if (runner.run(
                            Oracle.named(bench.file().oracle()),
                            test.withDatabase(test.database().withTables(tables)))
                    instanceof Outcome.Compared compared) {
                Optional.ofNullable(compared.comparison()
                                .results()
                                .get(bench.stored().name()))
                        .ifPresent(this::account);
            }
        }
    }

    private boolean differsOnlyInSpelling() {
        return bench.comparison().results().values().stream()
                        .map(rows -> rows.lines().stream()
                                .map(line -> BaseColumns.folded(line.replaceAll(" +'", "'")))
                                .sorted()
                                .toList())
                        .distinct()
                        .count()
                == 1;
    }

    private void account(Rows outcome) {
        runs++;
        missing.removeIf(outcome::matches);
    }

    /** The order as stored, its reverse, its rotations, then seeded shuffles: all orders of up to three rows. */
    private static List<List<Integer>> orders(int count) {
        List<Integer> order = IntStream.rangeClosed(1, count).boxed().collect(Collectors.toCollection(ArrayList::new));
        Set<List<Integer>> orders = new LinkedHashSet<>();
        Random random = new Random(0);
        for (int round = 0; round < 4 * ORDERS && orders.size() < ORDERS; round++) {
            orders.add(List.copyOf(order));
            Collections.reverse(order);
            orders.add(List.copyOf(order));
            Collections.reverse(order);
            if (round < Math.min(count, ORDERS / 4)) {
                Collections.rotate(order, 1);
            } else {
                Collections.shuffle(order, random);
            }
        }
        return List.copyOf(orders);
    }
}
