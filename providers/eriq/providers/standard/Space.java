package eriq.providers.standard;

import eriq.Internal;
import eriq.db.Session;
import eriq.db.ToolException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** How an engine makes a place for tables of one's own, enters it and removes it. In each statement, {@code %s} is the name. */
@Internal
public record Space(String create, String use, String drop) {
    public static final Space NONE = new Space("", "", "");

    private static final List<String> KINDS = List.of("SCHEMA", "DATABASE");
    private static final Map<String, List<String>> USES = Map.of(
            "SCHEMA",
            List.of("SET SCHEMA %s", "SET search_path = %s", "USE %s", "ALTER SESSION SET CURRENT_SCHEMA = %s"),
            "DATABASE",
            List.of("USE %s", "SET database = %s"));
    private static final List<String> DROPS =
            List.of("IF EXISTS %s CASCADE", "%s CASCADE", "IF EXISTS %s", "%s", "%s RESTRICT");

    /** Tries the usual statements on a space of the given name. Afterwards the session may be in none. */
    public static Optional<Space> find(Session session, String name) {
        for (String kind : KINDS) {
            String create = "CREATE " + kind + " %s";
            if (!accepts(session, create, name)) {
                continue;
            }
            Optional<String> use = USES.getOrDefault(kind, List.of()).stream()
                    .filter(statement -> accepts(session, statement, name) && isIn(session, name))
                    .findFirst();
            String drop = DROPS.stream()
                    .map(rest -> "DROP " + kind + " " + rest)
                    .filter(statement -> accepts(session, statement, name))
                    .findFirst()
                    .orElseThrow(() -> new ToolException("made the " + kind.toLowerCase(Locale.ROOT) + " " + name
                            + " and found no statement that drops it; please drop it"));
            if (use.isPresent()) {
                return Optional.of(new Space(create, use.get(), drop));
            }
        }
        return Optional.empty();
    }

    /** An engine may take a statement and ignore it. The table has the space's name, so it is in no one's way wherever it lands. */
    private static boolean isIn(Session session, String name) {
        if (!accepts(session, "CREATE TABLE %s (c INT)", name)) {
            return false;
        }
        boolean inside = accepts(session, "SELECT c FROM %s.%s", name);
        return accepts(session, "DROP TABLE %s", name) && inside;
    }

    private static boolean accepts(Session session, String statement, String name) {
        return session.accepts(named(statement, name));
    }

    public static String named(String statement, String name) {
        return statement.replace("%s", name);
    }

    public String describe() {
        return String.join(", ", create, use, drop).replace("%s", "{name}");
    }
}
