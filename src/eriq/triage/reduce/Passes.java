package eriq.triage.reduce;

import eriq.Internal;
import eriq.gen.dialect.Dialect;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Lists;
import eriq.sql.Node;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Table;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The reduction rules, in the order in which they are tried: cheap before costly, bold before timid. */
public final class Passes {
    private Passes() {}

    /** The rules that leave the database alone, which makes them several times cheaper than the rest. */
    public static List<Reducer.Pass<Case>> onQueries() {
        return List.of(
                anywhere("join spellings", ClauseRules::joinSpellings),
                new Reducer.Pass<>("nested queries", test -> onBoth(test, ClauseRules::nestedQueries)),
                new Reducer.Pass<>(
                        "sole expressions",
                        test -> ClauseRules.soleExpressions(test.referencing()).stream()
                                .map(test::withReferencing)
                                .toList()),
                anywhere("outputs", ClauseRules::outputs),
                anywhere("branches", ClauseRules::branches),
                anywhere("clauses", ClauseRules::clauses),
                anywhere("join sides", ClauseRules::joinSides),
                anywhere("derived tables", ClauseRules::derivedTables),
                anywhere("operands", ExpressionRules::operands),
                new Reducer.Pass<>("repeated expressions", NormalForms::repeatedExpressions),
                new Reducer.Pass<>(
                        "constant outputs",
                        test -> Edits.anywhere(test.referencing(), ExpressionRules::constantOutputs).stream()
                                .map(query -> test.withReferencing((Query) query))
                                .toList()),
                anywhere("join kinds", ClauseRules::joinKinds),
                anywhere("windows", ExpressionRules::windows));
    }

    /** The rules that only take things out of the database. */
    public static List<Reducer.Pass<Case>> onData() {
        return List.of(
                new Reducer.Pass<>("unused tables and columns", DataRules::unused),
                new Reducer.Pass<>("statements", DataRules::statements),
                new Reducer.Pass<>("rows", DataRules::rows),
                new Reducer.Pass<>("table options", DataRules::tableOptions),
                new Reducer.Pass<>("generated columns", DataRules::definitions),
                new Reducer.Pass<>("settings", DataRules::settings));
    }

    public static List<Reducer.Pass<Case>> all(Dialect dialect) {
        DataRules data = new DataRules(dialect);
        NormalForms forms = new NormalForms(dialect);
        List<Reducer.Pass<Case>> first = List.of(
                new Reducer.Pass<>("plain readings", forms::plainReadings),
                anywhere("constants", ExpressionRules::constants),
                new Reducer.Pass<>("plain routines", test -> plainRoutines(test, new ExpressionRules(dialect))));
        List<Reducer.Pass<Case>> last = List.of(
                new Reducer.Pass<>("shared outputs", Passes::sharedOutputs),
                new Reducer.Pass<>("plain outputs", Passes::plainOutputs),
                new Reducer.Pass<>("plain barriers", NormalForms::plainBarriers),
                new Reducer.Pass<>("shared tables", DataRules::sharedTables),
                new Reducer.Pass<>("shared columns", DataRules::sharedColumns),
                new Reducer.Pass<>("plain sources", forms::plainSources),
                new Reducer.Pass<>("types", data::types),
                new Reducer.Pass<>("values", data::values));
        return Stream.of(first, onQueries(), onData(), last)
                .flatMap(List::stream)
                .toList();
    }

    /** The steps that cannot change the right rows: without unread tables, keys and settings for the optimizer. */
    @Internal
    public static Reducer.Pass<Case> onPlans(Dialect dialect) {
        return new Reducer.Pass<>("plans", test -> {
            List<Database.Setting> all = test.database().settings();
            Stream<Case> unset = IntStream.range(0, all.size())
                    .filter(i -> dialect.onlyPlans(all.get(i).name()))
                    .mapToObj(i -> test.withDatabase(test.database().withSettings(Lists.without(all, i))));
            return Stream.concat(DataRules.unused(test).stream(), unset).toList();
        });
    }

    /** The rules that are worth trying again once a reduced case has become one query. */
    static List<Reducer.Pass<Case>> onStatement(Dialect dialect) {
        List<Reducer.Pass<Case>> rest = List.of(
                anywhere("constants", ExpressionRules::constants),
                new Reducer.Pass<>("plain routines", test -> plainRoutines(test, new ExpressionRules(dialect))),
                new Reducer.Pass<>("shared tables", DataRules::sharedTables),
                new Reducer.Pass<>("types", new DataRules(dialect)::types));
        return Stream.of(onQueries(), onData(), rest).flatMap(List::stream).toList();
    }

    /** A column of x must not turn into a condition, whose narrow type has defects of its own. */
    private static List<Case> plainRoutines(Case test, ExpressionRules rules) {
        // A group key and the output that repeats it must change together.
        List<Expr.Call> calls = test.all(Expr.Call.class);
        Stream<Case> repeated = calls.stream()
                .filter(call -> Collections.frequency(calls, call) > 1)
                .distinct()
                .flatMap(call -> rules.plainRoutines(call).stream()
                        .map(plain -> test.rewrite(node -> node.equals(call) ? plain : node)));
        return Stream.concat(repeated, onBoth(test, query -> Edits.anywhere(query, rules::plainRoutines)).stream())
                .filter(step -> conditions(step) <= conditions(test))
                .toList();
    }

    private static long conditions(Case test) {
        return test.intermediate().outputs().stream()
                .filter(output -> output.expression() instanceof Expr.Call call
                        && call.routine().type() == Type.BOOLEAN)
                .count();
    }

    /** Q reads one output of I in place of another, or a constant. */
    private static List<Case> sharedOutputs(Case test) {
        List<String> names =
                test.intermediate().outputs().stream().map(Output::name).toList();
        List<Case> smaller = new ArrayList<>();
        for (List<Integer> kept : names.size() < 2
                ? List.<List<Integer>>of()
                : Edits.withoutOne(IntStream.range(0, names.size()).boxed().toList())) {
            Query intermediate = Edits.keepOutputs(test.intermediate(), kept);
            List<String> rest = kept.stream().map(names::get).toList();
            Predicate<Expr.Column> gone = column -> names.contains(column.name()) && !rest.contains(column.name());
            for (String name : rest) {
                smaller.add(new Case(test.database(), intermediate, (Query) Edits.replaceColumns(
                        test.referencing(),
                        column -> gone.test(column) ? new Expr.Column(column.table(), name) : column)));
            }
            smaller.add(new Case(test.database(), intermediate, (Query)
                    Edits.replaceColumns(test.referencing(), column -> gone.test(column) ? Expr.ONE : column)));
        }
        return smaller;
    }

    /** An output gives way to a column of its table. */
    private static List<Case> plainOutputs(Case test) {
        List<Case> smaller = new ArrayList<>();
        for (Table table : test.database().tables()) {
            for (Table.Column column : table.columns()) {
                smaller.addAll(onBoth(test, query -> Edits.anywhere(query, node -> plainOutputs(node, table, column))));
            }
        }
        return smaller;
    }

    private static List<Query> plainOutputs(Node node, Table table, Table.Column column) {
        if (!(node instanceof Query.Select select) || select.from().isEmpty()) {
            return List.of();
        }
        List<Query> plainer = new ArrayList<>();
        for (From leaf : Edits.leaves(select.from().get())) {
            for (int i = 0;
                    i < select.outputs().size()
                            && leaf instanceof From.Named named
                            && named.name().equals(table.name());
                    i++) {
                plainer.add(select.withOutputs(Lists.replace(
                        select.outputs(),
                        i,
                        new Output(
                                new Expr.Column(named.alias(), column.name()),
                                select.outputs().get(i).alias()))));
            }
        }
        return plainer;
    }

    private static Reducer.Pass<Case> anywhere(String name, Function<Node, List<? extends Node>> replacements) {
        return new Reducer.Pass<>(name, test -> onBoth(test, query -> Edits.anywhere(query, replacements)));
    }

    /** Q comes first: trying another Q needs no DDL. */
    private static List<Case> onBoth(Case test, Function<Query, List<? extends Node>> edits) {
        return Stream.concat(
                        edits.apply(test.referencing()).stream().map(query -> test.withReferencing((Query) query)),
                        edits.apply(test.intermediate()).stream().map(query -> test.withIntermediate((Query) query)))
                .toList();
    }
}
