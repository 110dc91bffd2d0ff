package eriq.providers.jdbc;

import eriq.db.Session;
import eriq.sql.Lists;
import eriq.variant.Storage;
import java.util.List;

/**
 * How an engine stores a query's rows.
 *
 * @param table the statements, with {@code {name}} and {@code {query}}
 * @param temporary the same for a temporary table
 */
record Storing(List<String> table, List<String> temporary) implements Storage {
    static final Storing NONE = new Storing(List.of(), List.of());

    private static final List<String> TEMPORARY = List.of("LOCAL TEMPORARY TABLE", "TEMPORARY TABLE");
    private static final List<List<String>> FORMS = List.of(
            List.of("CREATE {kind} {name} AS {query}"),
            List.of("CREATE {kind} {name} AS ({query}) WITH DATA"),
            // An engine may take ORDER BY here only inside a derived table.
            List.of("CREATE {kind} {name} AS SELECT * FROM ({query}) AS q WITH NO DATA", "INSERT INTO {name} {query}"),
            List.of("CREATE {kind} {name} AS {query} WITH NO DATA", "INSERT INTO {name} {query}"),
            List.of("CREATE {kind} {name} AS ({query}) WITH NO DATA", "INSERT INTO {name} {query}"),
            List.of("CREATE {kind} {name} AS {query} WITH DATA"));

    /** The forms that keep the one row of a table. The user's come first. */
    static Storing find(Session session, String table, List<String> given) {
        return new Storing(
                first(session, table, Lists.concat(given.isEmpty() ? List.of() : List.of(given), forms("TABLE"))),
                first(
                        session,
                        table,
                        TEMPORARY.stream().flatMap(kind -> forms(kind).stream()).toList()));
    }

    private static List<List<String>> forms(String kind) {
        return FORMS.stream()
                .map(form -> form.stream()
                        .map(statement -> statement.replace("{kind}", kind))
                        .toList())
                .toList();
    }

    private static List<String> first(Session session, String table, List<List<String>> forms) {
        String copy = table + "_copy";
        for (List<String> form : forms) {
            boolean works =
                    filled(form, copy, "SELECT c FROM " + table).stream().allMatch(session::accepts)
                            && session.valueIfAny("SELECT c FROM " + copy).isPresent();
            if (session.accepts("DROP TABLE " + copy) && works) {
                return form;
            }
        }
        return List.of();
    }

    private static List<String> filled(List<String> form, String name, String query) {
        return form.stream()
                .map(statement -> statement.replace("{name}", name).replace("{query}", query))
                .toList();
    }

    /** Where no form works, it is the usual one, which the engine refuses in its own words. */
    @Override
    public List<String> statements(String kind, String name, String query) {
        List<String> form = kind.equals("TABLE") ? table : temporary;
        return form.isEmpty() ? CREATE_AS.statements(kind, name, query) : filled(form, name, query);
    }
}
