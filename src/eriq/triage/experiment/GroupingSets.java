package eriq.triage.experiment;

import eriq.sql.Expr;
import eriq.sql.Grouping;
import eriq.sql.Lists;
import eriq.sql.Routine;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Spells out the sets of keys that a GROUP BY groups by. */
final class GroupingSets {
    private static final Pattern SET = Pattern.compile("\\(([^()]*)\\)");
    private static final Pattern HOLE = Pattern.compile("\\{(\\d+)}");

    private GroupingSets() {}

    static List<List<Expr>> of(Grouping grouping) {
        if (grouping.rollup()) {
            return beginnings(grouping.keys());
        }
        List<List<Expr>> sets = List.of(List.of());
        for (Expr key : grouping.keys()) {
            sets = product(sets, of(key));
        }
        return sets;
    }

    private static List<List<Expr>> of(Expr key) {
        if (!(key instanceof Expr.Call call) || !call.routine().has(Routine.Flag.GROUPS)) {
            return List.of(List.of(key));
        }
        String template = call.routine().template().toString();
        if (template.startsWith("ROLLUP")) {
            return beginnings(call.arguments());
        }
        if (template.startsWith("CUBE")) {
            return call.arguments().stream()
                    .map(member -> List.of(List.of(member), List.<Expr>of()))
                    .reduce(GroupingSets::product)
                    .orElseThrow();
        }
        return SET.matcher(template)
                .results()
                .map(set -> HOLE.matcher(set.group(1))
                        .results()
                        .map(hole -> call.arguments().get(Integer.parseInt(hole.group(1))))
                        .toList())
                .toList();
    }

    private static List<List<Expr>> beginnings(List<Expr> keys) {
        return IntStream.rangeClosed(0, keys.size())
                .mapToObj(left -> keys.subList(0, keys.size() - left))
                .toList();
    }

    private static List<List<Expr>> product(List<List<Expr>> left, List<List<Expr>> right) {
        return left.stream()
                .flatMap(first -> right.stream().map(second -> Lists.<Expr>concat(first, second)))
                .toList();
    }
}
