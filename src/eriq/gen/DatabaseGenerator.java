package eriq.gen;

import eriq.gen.dialect.ColumnType;
import eriq.gen.dialect.Dialect;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.Lists;
import eriq.sql.Table;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes a small database. Its columns share a few types and values, so that joins and groups match. */
final class DatabaseGenerator {
    private static final double TWIN_SPELLINGS = 0.08;
    private static final int LARGEST_USUAL_TABLE = 7;

    private final Dialect dialect;
    private final Dice dice;
    private final int maxRows;
    /** Whether strings come in several spellings that the default collation finds equal. */
    private final boolean twins;

    private final List<ColumnType> palette = new ArrayList<>();
    private int columnCount;

    DatabaseGenerator(Dialect dialect, Dice dice, int maxRows) {
        this.dialect = dialect;
        this.dice = dice;
        this.maxRows = maxRows;
        this.twins = !dialect.pool("twins").isEmpty() && dice.chance(TWIN_SPELLINGS);
    }

    Database database() {
        List<Type> kinds =
                dialect.columnTypes().stream().map(ColumnType::type).distinct().toList();
        // Every shape type counts for a fraction, or a fifth of all columns would be spatial.
        List<Type> chosen = dice.some(kinds, dice.between(3, 7)).stream()
                .filter(kind -> kind.family() != Type.Family.SPATIAL || dice.chance(0.3))
                .toList();
        for (Type kind : Stream.concat(Stream.of(Type.INTEGER, twins ? Type.TEXT : dice.pick(kinds)), chosen.stream())
                .toList()) {
            palette.add(narrowed(dice.pick(dialect.columnTypes().stream()
                    .filter(type -> type.type() == kind)
                    .toList())));
        }
        palette.addAll(Collections.nCopies(twins ? palette.size() / 2 : 0, palette.get(1)));
        List<Table> tables =
                IntStream.range(0, dice.between(1, 3)).mapToObj(this::table).toList();
        return new Database(settings(), tables);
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
        table = dice.chance(0.25) ? withUniqueColumn(table) : table;
        return dialect.supports("GENERATED") && options.isEmpty() && dice.chance(0.1)
                ? withGeneratedColumn(table, types.get(0))
                : table;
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
                .mapToObj(i -> new Table.Key(dialect.indexKind(), dice.some(indexable, dice.chance(0.75) ? 1 : 2)))
                .distinct()
                .toList();
    }

    private Table withUniqueColumn(Table table) {
        boolean primary = dice.chance(0.7);
        Table.Column column = new Table.Column(nextName(), "INT", Type.INTEGER, "", primary, Optional.empty());
        List<Integer> numbers = dice.some(
                IntStream.rangeClosed(0, table.rows().size()).boxed().toList(),
                table.rows().size());
        Table extended =
                extended(table, column, row -> new Expr.Literal(numbers.get(row).toString(), Type.INTEGER));
        return extended.withKeys(
                Lists.append(table.keys(), new Table.Key(primary ? "PRIMARY KEY" : "UNIQUE", List.of(column.name()))));
    }

    private Table withGeneratedColumn(Table table, ColumnType firstType) {
        Table.Column source = table.columns().get(0);
        if (!firstType.indexable()) {
            return table;
        }
        Expr definition = new Expr.Call(
                dialect.core("COALESCE({0}, {1})"),
                new Expr.Column("", source.name()),
                new Expr.Column("", source.name()));
        Table.Column column = new Table.Column(
                nextName(), source.declared(), source.type(), source.collation(), false, Optional.of(definition));
        Table extended = extended(table, column, row -> new Expr.Literal("DEFAULT", Type.NULL));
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
