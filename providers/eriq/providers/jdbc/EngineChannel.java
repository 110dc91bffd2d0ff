package eriq.providers.jdbc;

import eriq.providers.hosted.Channel;
import eriq.providers.hosted.DriverChannel;
import eriq.providers.standard.Space;
import eriq.text.Token;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives an engine the tool's statements in its own spelling, and does for it what it has no statement for. */
final class EngineChannel implements Channel {
    private static final Pattern CREATES = Pattern.compile(
            "(?i)CREATE\\s+(?:\\w+\\s+){0,3}?(?:TABLE|VIEW|INDEX|SEQUENCE)\\s+(?:IF\\s+NOT\\s+EXISTS\\s+)?(\\w+)");

    private final Channel raw;
    private final Engine engine;
    private final String prefix;

    /** In a shared database, the names that get the prefix. */
    private final Set<String> made = new HashSet<>();

    EngineChannel(Channel raw, Engine engine, String prefix) {
        this.raw = raw;
        this.engine = engine;
        this.prefix = prefix;
    }

    @Override
    public Result run(String sql) throws SQLException {
        try {
            return raw.run(engine.spelling().of(engine.shared() ? renamed(sql) : sql, engine.lexer()));
        } catch (SQLException refused) {
            if (JdbcProvider.isLost(refused)) {
                throw refused;
            }
            if (!engine.spelling().ifExists()
                    && Spelling.DROP_IF_EXISTS.matcher(sql).find()) {
                return Result.NONE;
            }

            Matcher dropped = Pattern.compile(
                            Pattern.quote(engine.space().drop()).replace("%s", "\\E(\\w+)\\Q"))
                    .matcher(sql);
            if (engine.space().equals(Space.NONE) || !dropped.matches()) {
                throw refused;
            }
            // Not every engine drops a schema with what is in it.
            dropAll(dropped.group(1), "");
            return raw.run(sql);
        }
    }

    private String renamed(String sql) {
        Matcher creates = CREATES.matcher(sql);
        if (creates.lookingAt()) {
            made.add(creates.group(1).toLowerCase(Locale.ROOT));
        }
        StringBuilder renamed = new StringBuilder(sql);
        List<Token> tokens = engine.lexer().code(sql);
        for (int i = tokens.size() - 1; i >= 0; i--) {
            if (tokens.get(i).kind() == Token.Kind.WORD
                    && made.contains(tokens.get(i).name())) {
                renamed.insert(tokens.get(i).start(), prefix);
            }
        }
        return renamed.toString();
    }

    /** A view may stand in the way of another, so this goes on while it gets anywhere. */
    private void dropAll(String space, String start) throws SQLException {
        List<List<String>> left =
                new ArrayList<>(raw.run(DriverChannel.RELATIONS + space).text());
        left.removeIf(relation -> !relation.get(1).regionMatches(true, 0, start, 0, start.length()));
        for (boolean dropping = true; dropping; ) {
            dropping = left.removeIf(relation -> drops(relation.get(0) + " " + (space.isEmpty() ? "" : space + ".")
                    + engine.lexer().quoteName(relation.get(1))));
        }
    }

    private boolean drops(String relation) {
        try {
            raw.run("DROP " + relation);
            return true;
        } catch (SQLException inUse) {
            return false;
        }
    }

    @Override
    public void close() throws SQLException {
        try {
            if (!made.isEmpty()) {
                dropAll("", prefix);
            }
        } finally {
            raw.close();
        }
    }
}
