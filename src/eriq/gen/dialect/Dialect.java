package eriq.gen.dialect;

import eriq.Internal;
import eriq.parse.Parser;
import eriq.parse.Vocabulary;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.text.Lexer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What can be generated for a DBMS. It is read from data files, then narrowed by {@link Probe} to what a server accepts.
 *
 * @param pools lists of constants, named after a type or an option
 * @param syntax optional grammar, each with a statement that uses it
 * @param settings the values that each session variable may take; an empty value leaves it alone
 * @param properties single facts: {@code exact-collation}, {@code conversions}, {@code index}, {@code plan-settings}
 * @param definitions statements that make the stored functions and types which the catalogue names
 */
public record Dialect(
        Vocabulary vocabulary,
        List<CatalogueRow> catalogue,
        List<ColumnType> columnTypes,
        Map<String, List<Expr>> pools,
        Map<String, String> syntax,
        Map<String, List<String>> settings,
        List<String> tableOptions,
        Map<String, String> properties,
        List<Recipe> recipes,
        List<String> definitions) {
    private static final String FUNCTIONS = "functions ";
    private static final int USUAL_PER_FURTHER = 6;

    /** One without recipes and definitions. */
    public Dialect(
            Vocabulary vocabulary,
            List<CatalogueRow> catalogue,
            List<ColumnType> columnTypes,
            Map<String, List<Expr>> pools,
            Map<String, String> syntax,
            Map<String, List<String>> settings,
            List<String> tableOptions,
            Map<String, String> properties) {
        this(
                vocabulary,
                catalogue,
                columnTypes,
                pools,
                syntax,
                settings,
                tableOptions,
                properties,
                List.of(),
                List.of());
    }

    public static Dialect read(DataFile data, Lexer lexer) {
        List<CatalogueRow> catalogue = new ArrayList<>();
        for (String section : data.sections()) {
            if (section.startsWith(FUNCTIONS)) {
                data.rows(section)
                        .forEach(row -> catalogue.add(CatalogueRow.parse(section.substring(FUNCTIONS.length()), row)));
            }
        }
        // A later row overrides an earlier one.
        Set<String> listed = new HashSet<>();
        for (int i = catalogue.size() - 1; i >= 0; i--) {
            catalogue.set(
                    i,
                    catalogue
                            .get(i)
                            .keeping(routine -> listed.add(routine.template().toString())));
        }
        catalogue.removeIf(row -> row.forms().isEmpty());
        Map<String, Type> typeNames = new HashMap<>();
        data.rows("types")
                .forEach(row -> typeNames.put(
                        Type.valueOf(row.get(1)).family() == Type.Family.CLOSED
                                ? row.get(0).toUpperCase(Locale.ROOT)
                                : lexer.code(row.get(0)).get(0).upper(),
                        Type.valueOf(row.get(1))));
        Vocabulary vocabulary = new Vocabulary(
                lexer, catalogue.stream().flatMap(row -> row.forms().stream()).toList(), typeNames);
        Parser parser = new Parser(vocabulary);
        List<ColumnType> types = data.rows("types").stream()
                .filter(row -> !row.get(2).isEmpty())
                .map(row -> new ColumnType(
                        row.get(0),
                        Type.valueOf(row.get(1)),
                        parser.expressions(row.get(2)),
                        !row.get(3).equals("unindexed"),
                        row.get(4)))
                .toList();
        return new Dialect(
                vocabulary,
                catalogue,
                types,
                keyed(data, "pools", row -> parser.expressions(row.get(1))),
                keyed(data, "syntax", row -> row.get(1)),
                keyed(
                        data,
                        "settings",
                        row -> row.fields().subList(1, row.fields().size())),
                data.rows("table options").stream().map(row -> row.get(0)).toList(),
                keyed(data, "properties", row -> row.get(1)),
                data.rows("recipes").stream()
                        .map(row -> new Recipe(
                                Double.parseDouble(row.get(0)),
                                row.fields().subList(1, row.fields().size())))
                        .toList(),
                data.rows("definitions").stream().map(row -> row.get(0)).toList());
    }

    private static <T> Map<String, T> keyed(DataFile data, String section, Function<DataFile.Row, T> value) {
        Map<String, T> map = new LinkedHashMap<>();
        data.rows(section).forEach(row -> map.put(row.get(0), value.apply(row)));
        return map;
    }

    /** Without what the paper leaves out: recursion and the clock. */
    public Dialect withinThePaper() {
        Map<String, String> grammar = new LinkedHashMap<>(syntax);
        grammar.remove("RECURSIVE");
        List<CatalogueRow> timeless = catalogue.stream()
                .map(row -> row.keeping(routine -> !routine.has(Routine.Flag.CLOCK)))
                .filter(row -> !row.forms().isEmpty())
                .toList();
        return new Dialect(
                vocabulary,
                timeless,
                columnTypes,
                pools,
                grammar,
                settings,
                tableOptions,
                properties,
                recipes,
                definitions);
    }

    /** With further values for session variables. All of those together get about one database in six. */
    @Internal
    public Dialect withSettings(List<Database.Setting> more) {
        Map<String, List<String>> all = new LinkedHashMap<>(settings);
        Map<String, List<String>> added = more.stream()
                .filter(setting ->
                        !settings.getOrDefault(setting.name(), List.of()).contains(setting.value()))
                .collect(Collectors.groupingBy(
                        Database.Setting::name,
                        LinkedHashMap::new,
                        Collectors.mapping(Database.Setting::value, Collectors.toList())));
        added.forEach((name, values) -> {
            List<String> usual = settings.getOrDefault(name, List.of(""));
            List<String> mixed = new ArrayList<>(values);
            while (mixed.size() < USUAL_PER_FURTHER * values.size() * added.size()) {
                mixed.addAll(usual);
            }
            all.put(name, mixed);
        });
        return new Dialect(
                vocabulary, catalogue, columnTypes, pools, syntax, all, tableOptions, properties, recipes, definitions);
    }

    @Internal
    public Dialect withProperty(String name, String value) {
        Map<String, String> more = new LinkedHashMap<>(properties);
        more.put(name, value);
        return new Dialect(
                vocabulary, catalogue, columnTypes, pools, syntax, settings, tableOptions, more, recipes, definitions);
    }

    /** Without the functions, column types and grammar of these names. Throws if one names nothing. */
    @Internal
    public Dialect without(Set<String> names) {
        Set<String> known = Stream.of(
                        routines().stream().map(Routine::name),
                        columnTypes.stream().map(ColumnType::declared),
                        syntax.keySet().stream())
                .flatMap(some -> some)
                .collect(Collectors.toSet());
        for (String name : names) {
            if (!known.contains(name)) {
                throw new IllegalArgumentException(name + " is no function, type or syntax of the dialect");
            }
        }
        Map<String, String> grammar = new LinkedHashMap<>(syntax);
        grammar.keySet().removeAll(names);
        List<CatalogueRow> rows = catalogue.stream()
                .map(row -> row.keeping(routine -> !names.contains(routine.name())))
                .filter(row -> !row.forms().isEmpty())
                .toList();
        return new Dialect(
                vocabulary,
                rows,
                columnTypes.stream()
                        .filter(type -> !names.contains(type.declared()))
                        .toList(),
                pools,
                grammar,
                settings,
                tableOptions,
                properties,
                recipes,
                definitions);
    }

    /** What the whole dialect has and this one, which a probe has narrowed, does not. */
    @Internal
    public List<String> lacking(Dialect whole) {
        Set<String> own = parts().collect(Collectors.toSet());
        return whole.parts().filter(part -> !own.contains(part)).distinct().toList();
    }

    private Stream<String> parts() {
        return Stream.of(
                        syntax.keySet().stream().map(name -> "syntax " + name),
                        recipes.stream()
                                .map(recipe -> "recipe " + recipe.statements().get(0)),
                        columnTypes.stream().map(type -> ("type " + type.declared() + " " + type.collation()).strip()),
                        tableOptions.stream().map(option -> "table option " + option),
                        settings.entrySet().stream()
                                .flatMap(setting -> setting.getValue().stream()
                                        .filter(value -> !value.isEmpty())
                                        .map(value -> "setting " + setting.getKey() + " = " + value)),
                        definitions.stream().map(statement -> "definition " + statement),
                        routines().stream().map(routine -> "function " + routine.template()))
                .flatMap(some -> some);
    }

    /** The kind of an ordinary index; see {@link Table.Key}. */
    public String indexKind() {
        return properties.getOrDefault("index", "KEY");
    }

    /** A number among the properties. */
    public double figure(String name, double otherwise) {
        return Optional.ofNullable(properties.get(name)).map(Double::valueOf).orElse(otherwise);
    }

    public Parser parser() {
        return new Parser(vocabulary);
    }

    public List<Routine> routines() {
        return catalogue.stream().flatMap(row -> row.forms().stream()).toList();
    }

    /** The routine of the given template, if the dialect lists one. */
    public Optional<Routine> find(String template) {
        return vocabulary.routine(template);
    }

    /** Whether the session variable decides only how a result is computed, and may never change it. */
    public boolean onlyPlans(String variable) {
        return variable.matches(properties.getOrDefault("plan-settings", ""));
    }

    /** Whether the routine is left after probing; {@link #find} knows the others too. */
    public boolean offers(Routine routine) {
        return catalogue.stream().anyMatch(row -> row.forms().contains(routine));
    }

    /** A routine that every dialect lists, such as {@code {0} AND {1}}. */
    public Routine core(String template) {
        return find(template).orElseThrow(() -> new IllegalStateException("the dialect lacks " + template));
    }

    /**
     * 1 where WHERE would accept the condition, and NULL elsewhere. A value that is no predicate goes through an AND: MySQL's WHERE and
     * AND compare JSON with 0, but its CASE converts it to a number.
     */
    @Internal
    public Expr flag(Expr condition) {
        boolean predicate =
                (condition instanceof Expr.Call call && call.routine().type() == Type.BOOLEAN)
                        || (condition instanceof Expr.Subquery subquery && !subquery.isScalar());
        Expr truth = predicate
                ? condition
                : new Expr.Call(core("{0} AND {1}"), condition, new Expr.Call(core("{0} = {1}"), Expr.ONE, Expr.ONE));
        return new Expr.Call(core("CASE WHEN {0} THEN {1} END"), truth, Expr.ONE);
    }

    /** Whether a scalar subquery of several rows gives the first, where others refuse it. */
    @Internal
    public boolean takesFirstRow() {
        return "first-row".equals(properties.get("scalar-subquery"));
    }

    public List<Expr> pool(String name) {
        return pools.getOrDefault(name, List.of());
    }

    public List<Expr> constants(Type type) {
        return pool(type.name());
    }

    public boolean supports(String grammar) {
        return syntax.containsKey(grammar);
    }

    /** A collation under which different strings are unequal; empty if the default is one. */
    public String exactCollation() {
        return properties.getOrDefault("exact-collation", "");
    }

    /** Whether the server converts between types by itself. */
    public boolean convertsImplicitly() {
        return "implicit".equals(properties.get("conversions"));
    }
}
