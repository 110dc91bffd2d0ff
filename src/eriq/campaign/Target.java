package eriq.campaign;

import eriq.Internal;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.db.Workbench;
import eriq.gen.dialect.Dialect;
import eriq.gen.dialect.Probe;
import eriq.sql.Lists;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.variant.Cte;
import eriq.variant.Representation;
import eriq.variant.StoredRelation;
import eriq.variant.Subject;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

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

    /** The dialect has this property if a temporary table cannot have an index. */
    @Internal
    public static final String NO_TEMPORARY_INDEX = "no-temporary-index";

    /** Probes the server. The dialect is narrowed only if cases are to be {@code generated}. */
    public static Target probe(Server server, List<String> wanted, boolean paper, boolean generated) {
        Provider provider = server.provider();
        try (Workbench bench = server.open(Limits.CAMPAIGN)) {
            Probe.Trial trial = statements -> bench.setUp(List.of(statements)).isEmpty();
            bench.setUp(List.of("CREATE TABLE probe_table (c INT)", "INSERT INTO probe_table VALUES (1)"))
                    .or(() -> bench.setUp(List.of(
                                    "CREATE VIEW probe_view AS SELECT c FROM probe_table", "DROP VIEW probe_view"))
                            .filter(failed -> provider.deniesAccess(failed.code())))
                    .ifPresent(failed -> {
                        throw new ToolException((provider.deniesAccess(failed.code())
                                        ? "the user needs all rights on databases named " + server.namespace() + "*: "
                                        : "the server's configuration does not allow " + failed.statement() + ": ")
                                + failed.message());
                    });
            List<Representation> offered = working(provider.representations(trial, paper), bench, provider);
            if (offered.size() < 2) {
                throw new ToolException(
                        provider.title()
                                + " has fewer than two of the ways to name a query that ERIQ compares: view, CTE, derived table and stored table");
            }
            boolean temporaryIndexes = offered.stream()
                            .anyMatch(representation -> representation.name().equals(TemporaryTable.NAME))
                    && trial.accepts(Lists.append(
                                    provider.storage()
                                            .statements(
                                                    "TEMPORARY TABLE", "probe_indexed", "SELECT c FROM probe_table"),
                                    "CREATE INDEX probe_index ON probe_indexed (c)")
                            .toArray(String[]::new));
            Dialect dialect = generated
                    ? Probe.narrow(paper ? provider.dialect() : withOwnSwitches(provider, bench), trial)
                    : provider.dialect();
            dialect = temporaryIndexes ? dialect : dialect.withProperty(NO_TEMPORARY_INDEX, "true");
            return new Target(
                    server,
                    paper ? dialect.withinThePaper() : dialect,
                    choose(offered, wanted.isEmpty() ? defaults(offered) : wanted, provider),
                    paper ? working(provider.representations(trial, false), bench, provider) : offered,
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

    /** Those that return a table's one row. */
    private static List<Representation> working(List<Representation> candidates, Workbench bench, Provider provider) {
        Subject subject = new Subject("SELECT c FROM probe_table", new Referencing("SELECT c FROM x", provider.lexer()))
                .withNamesEndingIn("_probe");
        return candidates.stream()
                .filter(representation -> bench.run(List.of(representation.variant(subject)))
                        .agreed()
                        .filter(rows -> rows.size() == 1)
                        .isPresent())
                .toList();
    }

    /** The paper's three. A persistent table stands in for a temporary one, and a derived table for a view or a CTE. */
    private static List<String> defaults(List<Representation> offered) {
        List<String> names = offered.stream().map(Representation::name).toList();
        List<String> usual = PAPER_REPRESENTATIONS.stream()
                .map(name -> names.contains(name)
                        ? name
                        : name.equals(TemporaryTable.NAME) ? StoredRelation.TABLE : "DERIVED")
                .filter(names::contains)
                .distinct()
                .toList();
        return usual.size() < 2 ? names : usual;
    }

    /** What probing has found and left out, where the user cannot know that from the DBMS's name. */
    @Internal
    public List<String> notices() {
        List<String> names = representations.stream().map(Representation::name).toList();
        List<String> notices = new ArrayList<>(provider().probed());
        List<String> missing = PAPER_REPRESENTATIONS.stream()
                .filter(name ->
                        witnesses.stream().noneMatch(offered -> offered.name().equals(name)))
                .toList();
        if (!notices.isEmpty() || !missing.isEmpty()) {
            notices.add("Comparing " + String.join(", ", names)
                    + (missing.isEmpty() ? "." : "; the server refuses " + String.join(", ", missing) + "."));
        }
        Map<String, List<String>> lacking = provider().probed().isEmpty()
                ? Map.of()
                : dialect.lacking(provider().dialect()).stream()
                        .collect(Collectors.groupingBy(
                                part -> part.substring(0, part.indexOf(' ')),
                                TreeMap::new,
                                Collectors.mapping(
                                        part -> part.substring(part.indexOf(' ') + 1), Collectors.toList())));
        lacking.forEach((kind, parts) -> notices.add("Refused, and left out: "
                + (kind.matches("syntax|type") || parts.size() == 1
                        ? String.join(", ", parts)
                        : parts.size() + " " + (kind.equals("recipe") ? "table option" : kind)
                                + "s, which summary.json lists")
                + "."));
        return notices;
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
