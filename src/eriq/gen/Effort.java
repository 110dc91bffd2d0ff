package eriq.gen;

import eriq.gen.sound.ShapeRules;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Node;
import eriq.sql.Query;
import eriq.sql.Table;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/** A rough bound on the rows that a query makes and reads, by which the generator passes over those that would take long. */
final class Effort {
    /** Few conditions keep more of a join's rows, since columns hold few values. */
    private static final double SELECTIVITY = 0.5;

    private final Map<String, Size> relations;

    /** The rows that come out, and those that are read on the way. */
    record Size(double rows, double work) {}

    private Effort(Map<String, Size> relations) {
        this.relations = relations;
    }

    static Effort in(Database database) {
        Map<String, Size> sizes = new HashMap<>();
        for (Table table : database.relations()) {
            double rows = Math.max(1, table.rows().size())
                    * Math.pow(
                            2,
                            Collections.frequency(
                                    database.verbatim().after(), DatabaseGenerator.doubling(table.name())));
            sizes.put(table.name(), new Size(rows, rows));
        }
        return new Effort(sizes);
    }

    Effort with(String name, Size size) {
        Map<String, Size> more = new HashMap<>(relations);
        more.put(name, size);
        return new Effort(more);
    }

    double largest() {
        return relations.values().stream().mapToDouble(Size::work).max().orElse(1);
    }

    Size of(Query query) {
        if (query instanceof Query.With with) {
            return with(with.name(), of(with.definition())).of(with.body());
        }
        if (query instanceof Query.SetOperation set) {
            Size left = of(set.left());
            Size right = of(set.right());
            return new Size(left.rows() + right.rows(), left.work() + right.work());
        }
        Query.Select select = (Query.Select) query;
        Size source = select.from().map(this::of).orElse(new Size(1, 1));
        double perRow = select.children().stream()
                .filter(Expr.class::isInstance)
                .mapToDouble(this::subqueries)
                .sum();
        boolean oneRow = ShapeRules.aggregatesAllRows(select);
        return new Size(oneRow ? 1 : source.rows(), source.work() + source.rows() * perRow);
    }

    private Size of(From from) {
        if (from instanceof From.Join join) {
            Size left = of(join.left());
            Size right = of(join.right());
            double pairs = left.rows() * right.rows();
            boolean lateral = join.right() instanceof From.Derived derived && derived.lateral();
            return new Size(
                    Math.max(left.rows(), join.on().isPresent() ? SELECTIVITY * pairs : pairs),
                    left.work()
                            + right.work() * (lateral ? left.rows() : 1)
                            + pairs * (1 + join.on().map(this::subqueries).orElse(0.0)));
        }
        return from instanceof From.Derived derived
                ? of(derived.query())
                : relations.getOrDefault(((From.Named) from).name(), new Size(2, 2));
    }

    private double subqueries(Node node) {
        return node instanceof Query query
                ? of(query).work()
                : node.children().stream().mapToDouble(this::subqueries).sum();
    }
}
