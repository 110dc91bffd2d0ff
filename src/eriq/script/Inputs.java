package eriq.script;

import eriq.db.ConnectionLostException;
import eriq.db.Limits;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.gen.dialect.Dialect;
import eriq.parse.Parser;
import eriq.text.CaseFile;
import eriq.text.CaseFileException;
import eriq.text.CaseReader;
import eriq.text.Referencing;
import eriq.variant.Cte;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the cases in a file: the one that its markers give, or those in a script. */
public final class Inputs {
    private static final int MOST_CASES = 1_000;

    private final Path path;
    private final Dialect dialect;
    private final Map<String, Input> found = new LinkedHashMap<>();
    private final Skips skips = new Skips();

    private Inputs(Path path, Dialect dialect) {
        this.path = path;
        this.dialect = dialect;
    }

    /**
     * Throws a {@link ToolException} that names the file, the line and the fault if there is no case.
     *
     * @param server on which a script's set-up is tried; it is not asked for otherwise
     * @param notice is told which cases a script has, and which of its lines were skipped
     */
    public static List<Input> read(Path path, Dialect dialect, Supplier<Server> server, Consumer<String> notice) {
        try {
            Optional<String> foreign = ForeignFormats.of(path);
            if (foreign.isPresent()) {
                throw new ToolException(path + ": " + foreign.get());
            }
            return Script.isMarked(path)
                    ? List.of(marked(path, dialect))
                    : new Inputs(path, dialect).inScript(server.get(), notice);
        } catch (IOException e) {
            throw new ToolException("cannot read " + ToolException.describe(e));
        }
    }

    /** For a file that must have markers. */
    public static Input marked(Path path, Dialect dialect) {
        try {
            Input input = Input.marked(
                    path, CaseReader.open(path, dialect.vocabulary().lexer()), 1, "");
            validate(input, dialect);
            return input;
        } catch (CaseFileException e) {
            throw new ToolException(path + (e.line() > 0 ? ":" + e.line() : "") + ": " + e.getMessage());
        } catch (IOException e) {
            throw new ToolException("cannot read " + ToolException.describe(e));
        }
    }

    private static void validate(Input input, Dialect dialect) throws CaseFileException {
        CaseFile file = input.file();
        if (file.comparesRepresentations()
                && new Referencing(file.referencing(), dialect.vocabulary().lexer()).referenceCount() == 0) {
            throw new CaseFileException(
                    input.referencingLine(), "the referencing query does not read x, so there is nothing to compare");
        }
        if (dialect.parser().isTooDeep(file)) {
            throw new CaseFileException(
                    0,
                    "a query is nested more than " + Parser.MAX_DEPTH
                            + " levels deep, the limit for a case; each UNION branch, join, operator and call is a level");
        }
    }

    private List<Input> inScript(Server server, Consumer<String> notice) throws IOException {
        Finder finder = new Finder(server);
        try (Playback playback = finder.playback) {
            Script.read(path, playback.dialect().vocabulary().lexer(), 0, finder);
        }
        found.values().forEach(input -> notice.accept(input.place() + ": a case with " + input.source() + " as x"));
        skips.describe().forEach(line -> notice.accept(path + ": " + line));
        if (finder.isDone()) {
            notice.accept(
                    path + ": only the first " + MOST_CASES + " cases are taken; --corpus reads a file of any size");
        }
        if (found.isEmpty()) {
            throw new ToolException(
                    path
                            + ": there is no case: no query reads a view, a CTE, a derived table or a table made from a query, and there is no '-- intermediate' line");
        }
        return List.copyOf(found.values());
    }

    private String key(CaseFile file) {
        return dialect.vocabulary().lexer().code(file.text()).stream()
                .map(token -> token.isName() ? token.name() : token.text())
                .collect(Collectors.joining(" "));
    }

    private void add(Input input) {
        try {
            validate(input, dialect);
            found.putIfAbsent(key(input.file()), input);
        } catch (CaseFileException e) {
            skips.add(input.referencingLine(), String.valueOf(e.getMessage()));
        }
    }

    private final class Finder implements Script.Listener {
        private final Server server;
        private final Playback playback;
        private String oracle = CaseFile.DEFAULT_ORACLE;
        private String oracleQuery = "";

        Finder(Server server) {
            this.server = server;
            this.playback = new Playback(server, dialect, Limits.REPLAY, this);
        }

        @Override
        public void statement(String sql, int line) {
            try {
                playback.play(sql, line, statement -> {}).query().ifPresent(this::query);
            } catch (ConnectionLostException lost) {
                playback.close();
                boolean died = server.recover(() -> false).died();
                skips.add(line, died ? "the server died" : "the connection was lost or timed out");
            }
        }

        private void query(Command query) {
            List<Input> cases = new Extraction(query, playback)
                    .outermost().stream().map(pair -> input(pair, query)).toList();
            // A script shows one case in several ways, and the other relations in them are part of its Q.
            if (cases.stream().noneMatch(input -> found.containsKey(key(input.file())))) {
                cases.forEach(Inputs.this::add);
            }
            if (cases.isEmpty()) {
                skips.add(query.line(), "a query on no view, CTE, derived table or table made from a query");
            }
        }

        private Input input(Extraction.Pair pair, Command query) {
            String referencing = oracleQuery.isEmpty() ? pair.referencing() : oracleQuery;
            List<Setup.Step> steps =
                    new ArrayList<>(playback.setup().neededBy(pair.intermediate() + "\n" + referencing));
            if (pair.isStored()) {
                // The table holds what I returned back then. Where Q reads the same tables, it must have them as they
                // are now.
                List<Setup.Step> later = playback.setup().neededBy(pair.intermediate()).stream()
                        .filter(step ->
                                step.line() > pair.line() && !step.subject().isEmpty())
                        .toList();
                if (Collections.disjoint(later, playback.setup().neededBy(referencing))) {
                    steps.removeAll(later);
                } else {
                    skips.add(
                            pair.line(),
                            "the rows that were stored, since their tables changed later; I runs on the changed ones");
                }
            }
            return new Input(
                    path,
                    new CaseFile(
                            oracleFor(pair, query),
                            steps.stream().map(Setup.Step::sql).toList(),
                            pair.intermediate(),
                            referencing),
                    steps.stream().map(Setup.Step::line).toList(),
                    pair.line(),
                    query.line(),
                    pair.source(),
                    playback.lossesOf(pair.intermediate() + "\n" + referencing));
        }

        /** The query must also run as it was written. */
        private String oracleFor(Extraction.Pair pair, Command query) {
            boolean materialized = IntStream.range(0, query.tokens().size())
                    .anyMatch(i -> query.word(i).equals("AS")
                            && query.word(i + 1).equals("MATERIALIZED")
                            && (query.word(i - 1).equals(")")
                                    ? pair.source().startsWith("CTE ")
                                    : pair.source().equals("CTE " + query.nameAt(i - 1))));
            return materialized && oracle.equals(CaseFile.DEFAULT_ORACLE) ? oracle + "_" + Cte.MATERIALIZED : oracle;
        }

        @Override
        public void unread(String start, int line, String reason) {
            playback.unread(start, line, reason);
        }

        @Override
        public void lost(String what, int line, String reason) {
            skips.add(line, reason + " (this costs " + what + ")");
        }

        @Override
        public boolean isEngine(String name) {
            return playback.isEngine(name);
        }

        @Override
        public void skipped(int line, String reason) {
            skips.add(line, reason);
        }

        @Override
        public void block() {
            playback.startBlock();
        }

        @Override
        public void markedCase(String text, int firstLine) {
            try {
                add(Input.marked(
                        path, new CaseReader(text, dialect.vocabulary().lexer()), firstLine, "the marked query"));
            } catch (CaseFileException e) {
                skips.add(firstLine + e.line() - 1, String.valueOf(e.getMessage()));
            }
        }

        @Override
        public void oracleQuery(String name, String referencing, int line) {
            oracle = name;
            oracleQuery = referencing;
        }

        @Override
        public boolean isDone() {
            return found.size() >= MOST_CASES;
        }
    }
}
