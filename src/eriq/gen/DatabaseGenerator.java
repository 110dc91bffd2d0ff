package eriq.gen;

import eriq.gen.dialect.ColumnType;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Recipe;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.Lists;
import eriq.sql.Table;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a small database. Its columns share a few types and values, so that joins and groups match. */
final class DatabaseGenerator {

    private static final double TWIN_SPELLINGS = 0.08;
    private static final double DEFINITIONS = 0.04;
    private static final double LARGE = 0.03;
    private static final int LARGEST_USUAL_TABLE = 7;

    private final Dialect dialect;
    private final Dice dice;
    private final int maxRows;
    private final boolean largeTables;
    private final boolean defines;
    private final Map<String, List<String>> indexableByTable = new HashMap<>();
    /** Whether strings come in several spellings that the default collation finds equal. */
    private final boolean twins;

    private final List<ColumnType> palette = new ArrayList<>();
    private int columnCount;

    /** A database, and by column the expressions that its indexes hold. */
    record Made(Database database, Map<String, List<Term>> favourites) {}

    DatabaseGenerator(Dialect dialect, Dice dice, Generator.Limits limits) {
        this.dialect = dialect;
        this.dice = dice;
        this.maxRows = limits.maxRows();
        this.largeTables = limits.largeTables();

        this.twins = !dialect.pool("twins").isEmpty() && dice.chance(TWIN_SPELLINGS);
        this.defines = !twins && !dialect.definitions().isEmpty() && dice.chance(DEFINITIONS);
    }

    Made database() {
        List<Type> kinds = dialect.columnTypes().stream()
                .filter(type -> defines || !isDefined(type))
                .map(ColumnType::type)
                .distinct()
                .toList();
        // Every shape type counts for a fraction, or a fifth of all columns would be spatial.
        List<Type> chosen = dice.some(kinds, dice.between(3, 7)).stream()
                .filter(kind -> kind.family() != Type.Family.SPATIAL || dice.chance(0.3))
                .toList();
        for (Type kind : Stream.concat(Stream.of(Type.INTEGER, twins ? Type.TEXT : dice.pick(kinds)), chosen.stream())
                .toList()) {
            palette.add(narrowed(dice.pick(dialect.columnTypes().stream()
                    .filter(type -> type.type() == kind && (defines || !isDefined(type)))
                    .toList())));
        }
        dialect.columnTypes().stream()
                .filter(type -> defines && isDefined(type))
                .forEach(palette::add);
        palette.addAll(Collections.nCopies(twins ? palette.size() / 2 : 0, palette.get(1)));
        List<Table> tables =
                IntStream.range(0, dice.between(1, 3)).mapToObj(this::table).toList();
        Database plain = new Database(settings(), tables);
        IndexGenerator indexes = new IndexGenerator(dialect, dice, plain);
        // Triage tells equal spellings from a bug by trying each in the tables, which it cannot do past other
        // statements.
        List<String> after = twins ? List.of() : afterwards(tables);
        // A statement that copies a table cannot fill a generated column.
        List<Table> indexed = tables.stream()
                .map(table -> refined(table, indexes, after.isEmpty()))
                .toList();
        return new Made(
                new Database(
                        plain.settings(),
                        indexed,
                        new Database.Verbatim(defines ? dialect.definitions() : List.of(), after, List.of())),
                indexes.favourites());
    }

    static String doubling(String table) {
        return "INSERT INTO " + table + " SELECT * FROM " + table;
    }

    private boolean isDefined(ColumnType type) {
        return dialect.definitions().stream()
                .anyMatch(statement -> statement.contains(" TYPE " + type.declared() + " ")
                        || statement.contains(" COLLATION " + type.collation() + " "));
    }

    private Table refined(Table table, IndexGenerator indexes, boolean mayGenerate) {
        Table result = table;
        boolean usualEngine = !table.options().startsWith("ENGINE");
        for (int i = 0; i < 2 && usualEngine && dice.chance(dialect.figure("special-index-share", 0.25)); i++) {
            // Without statistics, an optimizer seldom prefers one index to another.
            result = indexes.withIndex(result, indexableByTable.getOrDefault(table.name(), List.of()))
                    .withAnalyzed(dialect.supports("ANALYZE") && dice.chance(0.6));
        }
        boolean generates = mayGenerate
                && (dialect.supports("GENERATED") || dialect.supports("GENERATED UNLISTED"))
                && usualEngine
                && dice.chance(0.15);
        return generates ? withGeneratedColumn(result, indexes) : result;
    }

    /** Recipes and repeated rows go with no unique key, which would have to hold the partition's column or refuse the copies. */
    private List<String> afterwards(List<Table> tables) {
        List<Table> free = tables.stream()
                .filter(table -> !table.rows().isEmpty()
                        && table.keys().stream().allMatch(key -> key.kind().equals(dialect.indexKind())))
                .toList();
        List<String> statements = new ArrayList<>();
        if (largeTables && free.contains(tables.get(0)) && dice.chance(LARGE)) {
            for (int rows = tables.get(0).rows().size(); rows <= dialect.figure("large-table", 200); rows *= 2) {
                statements.add(doubling(tables.get(0).name()));
            }
        }
        for (Recipe recipe : dialect.recipes()) {
            if (dice.chance(recipe.share())) {
                free.stream()
                        .flatMap(table -> table.columns().stream()
                                .filter(column -> column.type() == Type.INTEGER)
                                .limit(1)
                                .map(column -> recipe.on(table.name(), column.name())))
                        .limit(recipe.statements().size() > 1 ? 1 : free.size())
                        .forEach(statements::addAll);
            }
        }
        return statements;
    }

    private ColumnType narrowed(ColumnType type) {
        List<Expr> values = twins && type.type() == Type.TEXT ? dialect.pool("twins") : type.values();
        List<Expr> ordinary = values.subList(0, Math.min(3, values.size()));
        List<Expr> kept = Stream.concat(
                        dice.some(ordinary, twins ? 3 : dice.between(1, 3)).stream(),
                        dice.some(values, dice.between(1, 4)).stream())
                .toList();
        return new ColumnType(type.declared(), type.type(), kept, type.indexable(), type.collation());
    }

    private List<Database.Setting> settings() {
        List<Database.Setting> settings = new ArrayList<>();
        dialect.settings().forEach((name, values) -> settings.add(new Database.Setting(name, dice.pick(values))));
        settings.add(new Database.Setting(Database.Setting.COLLATION, collation()));
        return settings.stream().filter(setting -> !setting.value().isEmpty()).toList();
    }

    private String collation() {
        return twins ? "" : dialect.exactCollation();
    }

    private Table table(int number) {
        List<ColumnType> types = IntStream.range(0, dice.between(2, 6))
                .mapToObj(i -> dice.pick(palette))
                .toList();
        List<Table.Column> columns = new ArrayList<>();
        types.forEach(type -> columns.add(column(type)));
        List<List<Expr>> rows = new ArrayList<>();
        for (int row = rowCount(number); row > 0; row--) {
            // Rows that agree in some columns only are what tests grouping, sorting and joining on several keys.
            List<Expr> sibling = !rows.isEmpty() && dice.chance(0.4) ? dice.pick(rows) : List.of();
            rows.add(IntStream.range(0, types.size())
                    .mapToObj(i -> !sibling.isEmpty() && dice.chance(0.6)
                            ? sibling.get(i)
                            : value(columns.get(i), types.get(i)))
                    .toList());
        }
        List<String> indexable = IntStream.range(0, types.size())
                .filter(i -> types.get(i).indexable())
                .mapToObj(i -> columns.get(i).name())
                .toList();
        String options = dialect.tableOptions().isEmpty() || dice.chance(0.65) ? "" : dice.pick(dialect.tableOptions());
        Table table = new Table(
                "t" + number, columns, keys(indexable), options, rows, dialect.supports("ANALYZE") && dice.chance(0.2));
        indexableByTable.put(table.name(), indexable);
        table = dice.chance(0.25) ? withUniqueColumn(table) : table;
        boolean strict = dialect.supports("STRICT")
                && types.stream().allMatch(type -> type.declared().matches("INT|INTEGER|REAL|TEXT|BLOB"))
                && dice.chance(0.3);
        boolean clustered = dialect.supports("WITHOUT ROWID")
                && table.keys().stream().anyMatch(key -> key.kind().equals("PRIMARY KEY"))
                && dice.chance(0.4);
        return clustered ? table.withOptions("WITHOUT ROWID") : strict ? table.withOptions("STRICT") : table;
    }

    private Expr value(Table.Column column, ColumnType type) {
        return !column.notNull() && dice.chance(0.15) ? Expr.NULL : dice.pick(type.values());
    }

    private int rowCount(int tableNumber) {
        int count = new Weighted<Integer>()
                .add(tableNumber == 0 ? 0.5 : 5, 0)
                .add(8, 1)
                .add(80, dice.between(2, LARGEST_USUAL_TABLE))
                .add(7, dice.between(Math.min(LARGEST_USUAL_TABLE, maxRows), maxRows))
                .pick(dice);
        return Math.min(count, maxRows);
    }

    private Table.Column column(ColumnType type) {
        String collation = type.type().isCharacter() && type.collation().isEmpty() ? collation() : type.collation();
        return new Table.Column(
                nextName(), type.declared(), type.type(), collation, dice.chance(0.2), Optional.empty());
    }

    /** Names are unique across tables, so a name alone tells which values a column holds. */
    private String nextName() {
        return "c" + columnCount++;
    }

    private List<Table.Key> keys(List<String> indexable) {
        int count = indexable.isEmpty() || dice.chance(0.45) ? 0 : dice.between(1, 3);
        return IntStream.range(0, count)
                .mapToObj(i -> new Table.Key(
                        dialect.indexKind(), dice.some(indexable, dice.chance(0.65) ? 1 : dice.between(2, 3))))
                .distinct()
                .toList();
    }

    private Table withUniqueColumn(Table table) {
        boolean primary = dice.chance(0.7);
        Table.Column column = new Table.Column(
                nextName(),
                dialect.supports("WITHOUT ROWID") && dice.chance(0.6) ? "INTEGER" : "INT",
                Type.INTEGER,
                "",
                primary,
                Optional.empty());
        List<Integer> numbers = dice.some(
                IntStream.rangeClosed(0, table.rows().size()).boxed().toList(),
                table.rows().size());
        Table extended =
                extended(table, column, row -> new Expr.Literal(numbers.get(row).toString(), Type.INTEGER));
        return extended.withKeys(
                Lists.append(table.keys(), new Table.Key(primary ? "PRIMARY KEY" : "UNIQUE", List.of(column.name()))));
    }

    /** A whole number that is computed from a column, or else a copy of one. */
    private Table withGeneratedColumn(Table table, IndexGenerator indexes) {
        Table.Column source = dice.pick(table.columns());
        Optional<Expr> computed = indexes.definition(table, source);
        if (computed.isEmpty()
                && !indexableByTable.getOrDefault(table.name(), List.of()).contains(source.name())) {
            return table;
        }
        Expr copy = new Expr.Call(
                dialect.core("COALESCE({0}, {1})"),
                new Expr.Column("", source.name()),
                new Expr.Column("", source.name()));
        Table.Column column = computed.isPresent()
                ? new Table.Column(
                        nextName(),
                        table.options().equals("STRICT") ? "INT" : "BIGINT",
                        Type.INTEGER,
                        "",
                        false,
                        computed)
                : new Table.Column(
                        nextName(), source.declared(), source.type(), source.collation(), false, Optional.of(copy));
        Table extended = extended(
                table,
                column,
                row -> dialect.supports("GENERATED") ? new Expr.Literal("DEFAULT", Type.NULL) : Table.LEFT_OUT);
        return dice.chance(0.5)
                ? extended
                : extended.withKeys(
                        Lists.append(table.keys(), new Table.Key(dialect.indexKind(), List.of(column.name()))));
    }

    private static Table extended(Table table, Table.Column column, IntFunction<Expr> value) {
        return table.withColumns(Lists.append(table.columns(), column))
                .withRows(IntStream.range(0, table.rows().size())
                        .mapToObj(row -> Lists.append(table.rows().get(row), value.apply(row)))
                        .toList());
    }
}
