package eriq.campaign;

import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.db.Workbench;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.text.Lexer;
import eriq.variant.Cte;
import eriq.variant.Representation;
import eriq.variant.StoredRelation;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;

/**
 * A server with what probing found out about it.
 *
 * @param representations those that the user chose
 * @param witnesses all that the server has, for triage
 * @param paper whether to keep to the paper's method
 */
public record Target(
        Server server,
        Dialect dialect,
        List<Representation> representations,
        List<Representation> witnesses,
        boolean paper) {
    public static final List<String> PAPER_REPRESENTATIONS = List.of(View.NAME, Cte.NAME, TemporaryTable.NAME);

    /** Probes the server. The dialect is narrowed only if cases are to be {@code generated}. */
    public static Target probe(Server server, List<String> wanted, boolean paper, boolean generated) {
        Provider provider = server.provider();
        try (Workbench bench = server.open(Limits.CAMPAIGN)) {
            Probe.Trial trial = statements -> bench.setUp(List.of(statements)).isEmpty();
            bench.setUp(List.of(
                            "CREATE VIEW probe_view AS SELECT 1 AS c",
                            "CREATE TABLE probe_table (c INT)",
                            "INSERT INTO probe_table VALUES (1)",
                            "DROP VIEW probe_view"))
                    .ifPresent(failed -> {
                        throw new ToolException((provider.deniesAccess(failed.code())
                                        ? "the user needs all rights on databases named " + server.namespace() + "*: "
                                        : "the server's configuration does not allow " + failed.statement() + ": ")
                                + failed.message());
                    });
            List<Representation> offered = provider.representations(trial, paper);
            Dialect dialect = generated
                    ? Probe.narrow(paper ? provider.dialect() : withOwnSwitches(provider, bench), trial)
                    : provider.dialect();
            return new Target(
                    server,
                    paper ? dialect.withinThePaper() : dialect,
                    choose(offered, wanted.isEmpty() ? defaults(offered) : wanted, provider),
                    paper ? provider.representations(trial, false) : offered,
                    paper);
        }
    }

    /** So that a new release's switches are used without an edit. */
    private static Dialect withOwnSwitches(Provider provider, Workbench bench) {
        try {
            return provider.dialect().withSettings(provider.introspection().flipped(bench.session()));
        } catch (SQLException noList) {
            return provider.dialect();
        }
    }

    /** The paper's three; a persistent table stands in where the server has no temporary ones. */
    private static List<String> defaults(List<Representation> offered) {
        boolean temporary = offered.stream()
                .anyMatch(representation -> representation.name().equals(TemporaryTable.NAME));
        return temporary ? PAPER_REPRESENTATIONS : List.of(View.NAME, Cte.NAME, StoredRelation.TABLE);
    }

    private static List<Representation> choose(List<Representation> offered, List<String> wanted, Provider provider) {
        List<String> names = offered.stream().map(Representation::name).toList();
        List<String> chosen = wanted.stream()
                .map(name -> name.strip().toUpperCase(Locale.ROOT))
                .toList();
        for (String name : chosen) {
            if (!name.equals("ALL") && !names.contains(name)) {
                throw new ToolException(provider.title() + " has no representation '" + name + "'"
                        + Typos.hint(name, names) + "; it has " + String.join(", ", names));
            }
        }
        List<Representation> result = offered.stream()
                .filter(representation -> chosen.contains("ALL") || chosen.contains(representation.name()))
                .toList();
        if (result.size() < 2) {
            throw new ToolException("--representations needs at least two to compare");
        }
        return result;
    }

    public Provider provider() {
        return server.provider();
    }

    public Lexer lexer() {
        return dialect.vocabulary().lexer();
    }

    /** The server's name and version, as reports show it. */
    public String title() {
        return provider().title() + " " + server.version();
    }
}
