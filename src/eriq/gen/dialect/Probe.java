package eriq.gen.dialect;

import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.Lists;
import eriq.sql.Parameter;
import eriq.sql.Routine;
import eriq.sql.Tabular;
import eriq.sql.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Narrows a dialect to what a server accepts, by trying each part of it. */
public final class Probe {
    /** An empty database on the server. */
    public interface Trial {
        /** Whether all statements succeed. */
        boolean accepts(String... statements);
    }

    private final Dialect dialect;
    private final Trial trial;

    private Probe(Dialect dialect, Trial trial) {
        this.dialect = dialect;
        this.trial = trial;
    }

    public static Dialect narrow(Dialect dialect, Trial trial) {
        return new Probe(dialect, trial).narrow();
    }

    private Dialect narrow() {
        List<String> definitions =
                dialect.definitions().stream().filter(trial::accepts).toList();
        Map<String, List<Expr>> pools = new LinkedHashMap<>(dialect.pools());
        pools.replaceAll((name, pool) -> pool.stream()
                .filter(constant -> trial.accepts("SELECT " + constant.sql()))
                .toList());
        List<CatalogueRow> catalogue = dialect.catalogue().stream()
                .map(row -> row.keeping(routine -> accepts(routine, pools)))
                .filter(row -> !row.forms().isEmpty())
                .toList();
        Map<String, String> syntax = new LinkedHashMap<>(dialect.syntax());
        syntax.values().removeIf(statement -> !trial.accepts(statement));
        List<ColumnType> types = dialect.columnTypes().stream()
                .flatMap(type -> accepted(type).stream())
                .toList();
        List<String> options = dialect.tableOptions().stream()
                .filter(option -> trial.accepts("CREATE TABLE probe (c INT) " + option, "DROP TABLE probe"))
                .toList();
        Map<String, List<String>> settings = new LinkedHashMap<>(dialect.settings());
        Map<Database.Setting, Boolean> tried = new HashMap<>();
        settings.replaceAll((name, values) -> values.stream()
                .filter(value -> value.isEmpty()
                        || tried.computeIfAbsent(
                                new Database.Setting(name, value),
                                setting -> trial.accepts(setting.statement(), "SET " + name + " = DEFAULT")))
                .toList());
        settings.values().removeIf(List::isEmpty);
        return new Dialect(
                dialect.vocabulary(),
                catalogue,
                types,
                pools,
                syntax,
                settings,
                options,
                dialect.properties(),
                dialect.recipes().stream().filter(this::accepts).toList(),
                definitions);
    }

    private boolean accepts(Recipe recipe) {
        String table = "probe_recipe" + dialect.recipes().indexOf(recipe);
        return trial.accepts(Lists.concat(List.of("CREATE TABLE " + table + " (c INT)"), recipe.on(table, "c"))
                .toArray(String[]::new));
    }

    private Optional<ColumnType> accepted(ColumnType type) {
        String collation = type.collation().isEmpty() ? "" : " COLLATE " + type.collation();
        if (!trial.accepts("CREATE TABLE probe (c " + type.declared() + collation + ")")) {
            return Optional.empty();
        }
        // An old release may lack the function that spells the values.
        boolean filled = trial.accepts(
                "INSERT INTO probe VALUES (" + type.values().get(0).sql() + ")");
        boolean indexable = type.indexable()
                && (!dialect.indexKind().equals("INDEX") || trial.accepts("CREATE INDEX probe_c ON probe (c)"));
        return trial.accepts("DROP TABLE probe") && filled
                ? Optional.of(new ColumnType(type.declared(), type.type(), type.values(), indexable, type.collation()))
                : Optional.empty();
    }

    private boolean accepts(Routine routine, Map<String, List<Expr>> pools) {
        List<Expr> arguments = new ArrayList<>();
        for (Parameter parameter : routine.parameters()) {
            Type type =
                    parameter.types().isEmpty() ? Type.TEXT : parameter.types().get(0);
            List<Expr> pool = pools.getOrDefault(
                    parameter.use() == Parameter.Use.OPTION ? parameter.pool() : type.name(), List.of());
            if (pool.isEmpty()) {
                return false;
            }
            arguments.add(pool.get(0));
        }
        if (routine.has(Routine.Flag.TABULAR)) {
            return trial.accepts("SELECT probe." + Tabular.COLUMN + " FROM "
                    + Tabular.of(new Expr.Call(routine, arguments), "probe").sql());
        }
        if (routine.has(Routine.Flag.GROUPS)) {
            return trial.accepts("SELECT 1 FROM (SELECT 1 AS c) AS probe GROUP BY "
                    + new Expr.Call(routine, Collections.nCopies(arguments.size(), new Expr.Column("", "c"))).sql());
        }
        return trial.accepts("SELECT " + new Expr.Call(routine, arguments).sql()
                + (routine.has(Routine.Flag.WINDOW) ? " OVER (ORDER BY c)" : "") + " FROM (SELECT 1 AS c) AS probe");
    }
}
