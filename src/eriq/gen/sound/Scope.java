package eriq.gen.sound;

import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.LastResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What an expression can refer to.
 *
 * @param relations the columns of each table, CTE and x
 * @param fields the columns of the innermost FROM clause
 * @param collation the collation of literals
 */
public record Scope(
        Map<String, List<Field>> relations,
        List<Field> fields,
        Optional<Scope> outer,
        String collation,
        boolean clockPinned) {
    private static final LastResult<Database, Scope> BASE = new LastResult<>(Scope::read);

    /** The scope of a query that reads the database. */
    public static Scope of(Database database) {
        return BASE.of(database);
    }

    private static Scope read(Database database) {
        boolean pinned =
                database.settings().stream().anyMatch(setting -> setting.name().equals(Database.Setting.CLOCK));
        return new Scope(BaseColumns.of(database), List.of(), Optional.empty(), database.collation(), pinned);
    }

    public Scope withRelation(String name, List<Field> columns) {
        Map<String, List<Field>> more = new LinkedHashMap<>(relations);
        more.put(name, columns);
        return new Scope(more, fields, outer, collation, clockPinned);
    }

    /** The scope inside a SELECT that reads the given columns. */
    public Scope nested(List<Field> columns) {
        return new Scope(relations, columns, Optional.of(this), collation, clockPinned);
    }

    Optional<Field> local(Expr.Column column) {
        for (Field field : fields) {
            if (field.answersTo(column)) {
                return Optional.of(field);
            }
        }
        return Optional.empty();
    }

    Optional<Field> resolve(Expr.Column column) {
        return local(column).or(() -> outer.flatMap(scope -> scope.resolve(column)));
    }
}
