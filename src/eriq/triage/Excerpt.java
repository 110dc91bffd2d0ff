package eriq.triage;

import eriq.sql.Case;
import eriq.sql.Expr;
import eriq.sql.Table;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The heart of a reduced case in SQL, for a title: Q's expression, what it reads, and a special column type. */
final class Excerpt {
    private static final int LONGEST_PART = 50;

    private Excerpt() {}

    static String of(Case test, Anatomy anatomy) {
        Optional<String> use =
                test.referencing().all(Expr.Call.class).stream().findFirst().map(Expr::sql);
        Optional<String> made =
                anatomy.read().filter(Expr.Call.class::isInstance).findFirst().map(Expr::sql);
        Optional<String> type = anatomy.columns()
                .filter(column -> Kinds.isSpecial(column.type()))
                .findFirst()
                .map(Table.Column::declared);
        return Stream.of(use, made, type)
                .flatMap(Optional::stream)
                .filter(part -> part.length() <= LONGEST_PART)
                .collect(Collectors.joining(" over "));
    }
}
