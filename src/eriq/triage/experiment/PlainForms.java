package eriq.triage.experiment;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Way;
import eriq.db.Catalog;
import eriq.db.Limits;
import eriq.db.Workbench;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Grouping;
import eriq.sql.Lists;
import eriq.sql.Ordering;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.variant.Fixture;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The ways to write a case's variants as one query on base tables, plainest first. Each is a case whose Q reads no x. */
record PlainForms(Runner runner, CaseFile file, Case test) {
    private static final Query NO_INTERMEDIATE = new Query.Select(
            false,
            List.of(new Output(Expr.ONE, "unread")),
            Optional.empty(),
            Optional.empty(),
            Grouping.NONE,
            Ordering.NONE);

    /**
     * One of them.
     *
     * @param equivalent whether it is sure to have the case's right rows
     */
    record Form(Case test, boolean equivalent) {}

    Stream<Form> all() {
        Stream<Query> queries = Stream.concat(
                BaseTables.inlined(test).stream(),
                Stream.of(
                        withX(named -> new From.Derived(test.intermediate(), named.alias(), false)),
                        new Query.With("cte", test.intermediate(), withX(named -> reading("cte", named)))));
        return Stream.concat(
                        queries.map(query -> new Form(new Case(test.database(), NO_INTERMEDIATE, query), true)),
                        Stream.of(test).flatMap(any -> onTables()))
                .flatMap(form -> Stream.concat(Stream.of(form.test()), underTheWay(form.test()))
                        .map(each -> new Form(each, form.equivalent())));
    }

    private Query withX(Function<From.Named, From> replacement) {
        return (Query) test.referencing()
                .rewrite(
                        node -> node instanceof From.Named named && named.name().equals(Referencing.RELATION)
                                ? replacement.apply(named)
                                : node);
    }

    private static From reading(String name, From.Named x) {
        return new From.Named(name, x.alias());
    }

    /** A hint becomes its setting, or tables without keys. */
    private Stream<Case> underTheWay(Case form) {
        Database database = form.database();
        List<Database.Setting> settings = Way.named(file.oracle())
                .map(way -> runner.target().provider().hintedSettings(way.variantName()))
                .orElse(List.of());
        return Stream.of(
                        database.withSettings(Lists.concat(database.settings(), settings)),
                        database.withTables(database.tables().stream()
                                .map(table -> table.withKeys(List.of()))
                                .toList()))
                .filter(changed -> !changed.equals(database))
                .map(form::withDatabase);
    }

    /** Each stored copy of x becomes a table with its rows and its keys. Storing may be the very fault, so that is not equivalent. */
    private Stream<Form> onTables() {
        Optional<Catalog> catalog = runner.target().provider().catalog();
        List<Fixture> copies = Oracle.named(file.oracle()).variants(file, runner.target()).stream()
                .flatMap(variant -> variant.fixtures().stream().limit(1))
                .filter(fixture -> fixture.create().get(0).matches("(?s)CREATE (TEMPORARY )?TABLE .*"))
                .toList();
        List<Form> forms = new ArrayList<>();
        try (Workbench bench = runner.target().server().open(Limits.REPLAY)) {
            for (Fixture copy : catalog.isEmpty() || bench.setUp(file).isPresent() ? List.<Fixture>of() : copies) {
                bench.setUp(copy.create().stream()
                        .map(statement -> statement.replaceFirst("^CREATE TEMPORARY ", "CREATE "))
                        .toList());
                for (Catalog.Relation stored : catalog.orElseThrow()
                        .read(bench.session(), runner.target().dialect().vocabulary(), copy.name()::equals)) {
                    Database database = test.database()
                            .withTables(Lists.append(test.database().tables(), stored.table()));
                    forms.add(new Form(
                            new Case(
                                    database,
                                    NO_INTERMEDIATE,
                                    withX(named -> reading(stored.table().name(), named))),
                            false));
                }
            }
        } catch (SQLException unreadable) {
            // The variant's own statements are still there.
        }
        return forms.stream();
    }
}
