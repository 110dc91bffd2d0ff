package eriq.script;

import eriq.Internal;
import eriq.db.Limits;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.gen.dialect.Dialect;
import eriq.text.Lexer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Loads a dump whole, and says what of it did not arrive. */
@Internal
public final class Dump implements Script.Listener {
    /** Its statements stay in memory, for rebuilding the database and for reducing a finding. */
    private static final long MAX_BYTES = 128L << 20;

    private static final Pattern ON_RIGHTS =
            Pattern.compile("(?is)(?:GRANT|REVOKE|ALTER DEFAULT PRIVILEGES)\\b.*|ALTER\\b.* OWNER TO \\S+");

    private final Path file;
    private final Server server;
    private final Playback playback;
    private final List<String> problems = new ArrayList<>();
    private final Map<String, String> databaseByTable = new HashMap<>();
    private final Map<String, String> tables = new LinkedHashMap<>();
    private final SchemaClashes clashes;

    /** Throws a {@link ToolException} if the file is too large, or of a kind that is not read. */
    public static void requireReadable(Path file) {
        try {
            if (!Files.isRegularFile(file)) {
                throw new ToolException("--data " + file + " is not a file");
            }
            if (Files.size(file) > MAX_BYTES) {
                throw new ToolException("--data " + file + " is larger than " + (MAX_BYTES >> 20) + " MiB, the limit");
            }
            Optional<String> foreign = ForeignFormats.of(file);
            if (foreign.isPresent()) {
                throw new ToolException("--data " + file + ": " + foreign.get());
            }
        } catch (IOException e) {
            throw new ToolException("cannot read --data", e);
        }
    }

    /** The caller closes the {@link #playback}. */
    public Dump(Path file, Server server, Dialect dialect) {
        this.file = file;
        this.server = server;
        this.clashes = new SchemaClashes(dialect.vocabulary().lexer());
        this.playback = new Playback(server, dialect, Limits.REPLAY, this);
    }

    public Playback playback() {
        return playback;
    }

    /** Returns what was lost or changed on the way, each with its line. */
    public List<String> load() {
        try {
            clashes.findIn(file);
            Script.read(file, playback.dialect().vocabulary().lexer(), 0, this);
        } catch (IOException e) {
            throw new ToolException("cannot read --data", e);
        }
        if (playback.setup().tables().isEmpty()) {
            throw new ToolException("--data " + file + " makes no table on "
                    + server.provider().title() + (problems.isEmpty() ? "" : "; " + problems.get(0)));
        }
        // A server gathers statistics by itself some time after a load, and a library never does.
        if (!server.provider().isLibrary()) {
            String analyze = server.provider().lexer() == Lexer.MYSQL ? "ANALYZE TABLE " : "ANALYZE ";
            List<String> known = List.copyOf(problems);
            tables.values().forEach(table -> playback.play(analyze + table, 0, any -> {}));
            problems.retainAll(known);
        }
        return takeProblems();
    }

    /** Those that have come up since the last call. */
    public List<String> takeProblems() {
        List<String> taken = List.copyOf(problems);
        problems.clear();
        return taken;
    }

    /** The SQL with the names that the dump's tables have here. */
    public String renamed(String sql) {
        return clashes.renamed(sql);
    }

    @Override
    public void statement(String sql, int line) {
        if (ON_RIGHTS.matcher(sql).matches()) {
            return;
        }
        String own = clashes.renamed(sql);
        Playback.Played played = playback.play(own, line, any -> {});
        if (played.failure().isPresent()) {
            return;
        }
        if (own.regionMatches(true, 0, "INSERT", 0, "INSERT".length())) {
            noteWarnings(line);
        } else if (own.regionMatches(true, 0, "CREATE", 0, "CREATE".length())) {
            noteTable(playback.mapped(own, line));
        }
    }

    private void noteTable(Command command) {
        if (!command.kind().equals("TABLE")) {
            return;
        }
        String name = command.subject();
        tables.put(name, command.tokens().get(command.namePosition()).text());
        String first = databaseByTable.computeIfAbsent(name, absent -> playback.currentDatabase());
        if (!first.equals(playback.currentDatabase())) {
            playback.lose(
                    name,
                    "the table " + first + "." + name,
                    command.line(),
                    "another database of the dump has one of that name; dump one database at a time");
        }
    }

    /** A dump turns strict mode off, so a value that does not fit is changed and not refused. */
    private void noteWarnings(int line) {
        try {
            server.provider().introspection().warnings(playback.bench().session()).stream()
                    .findFirst()
                    .ifPresent(warning ->
                            problems.add("line " + line + ": the rows were stored with a warning: " + warning));
        } catch (SQLException unreadable) {
            problems.add("line " + line + ": it is not known whether the rows were stored unchanged");
        }
    }

    @Override
    public void skipped(int line, String reason) {
        if (!ScriptRules.isHarmless(reason) && !reason.equals(Lines.COMMAND)) {
            problems.add("line " + line + ": " + reason);
        }
    }

    @Override
    public void unread(String start, int line, String reason) {
        playback.unread(clashes.renamed(start), line, reason);
    }

    @Override
    public void lost(String what, int line, String reason) {
        problems.add("line " + line + ": lost " + what + ": " + reason);
    }

    @Override
    public boolean takesAllRows() {
        return true;
    }
}
