package eriq.oracles.norec;

import com.google.auto.service.AutoService;
import eriq.campaign.Oracle;
import eriq.campaign.RewritingOracle;
import eriq.gen.Dice;
import eriq.gen.dialect.Dialect;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Grouping;
import eriq.sql.Output;
import eriq.sql.Picking;
import eriq.sql.Query;
import java.util.List;
import java.util.Map;

/**
 * The non-optimising reference engine (Rigger and Su, 2020): a condition selects as many rows in WHERE, where the
 * optimizer works on it, as it is true for in the select list, where it cannot.
 */
@AutoService(Oracle.class)
public final class NorecOracle extends RewritingOracle {
    @Override
    public String name() {
        return "NOREC";
    }

    @Override
    protected Query.Select shaped(Query.Select generated, Dialect dialect, Dice dice) {
        return generated
                .withPicking(Picking.NONE)
                .withDistinct(false)
                .withGrouping(Grouping.NONE)
                .withOutputs(List.of(new Output(Expr.ONE, "")));
    }

    /** Only Q's FROM and WHERE matter. */
    @Override
    protected Map<String, Query> rewritings(Query.Select query, Dialect dialect) {
        if (query.where().isEmpty()) {
            return Map.of();
        }
        From from = query.from().orElseThrow();
        Query.Select optimized = new Query.Select(
                        List.of(new Output(new Expr.Call(dialect.core("COUNT(*)")), "")), from)
                .withWhere(query.where());
        Expr flag = dialect.flag(query.where().get());
        From flagged = new From.Derived(new Query.Select(List.of(new Output(flag, "flag")), from), "flags", false);
        Query.Select unoptimized = new Query.Select(
                List.of(new Output(new Expr.Call(dialect.core("COUNT({0})"), new Expr.Column("flags", "flag")), "")),
                flagged);
        return pair("OPTIMIZED", optimized, "UNOPTIMIZED", unoptimized);
    }
}
