package eriq.workload;

import eriq.Internal;
import eriq.campaign.CorpusTables;
import eriq.campaign.Counters;
import eriq.campaign.OneCase;
import eriq.campaign.Target;
import eriq.db.ToolException;
import eriq.report.QueryVerdict;
import eriq.script.Command;
import eriq.script.Dump;
import eriq.script.Playback;
import eriq.script.Script;
import eriq.script.Skips;
import eriq.text.CaseFile;
import eriq.text.Token;
import eriq.triage.Triage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Loads a dump, and gives each query of the user's files a verdict. */
@Internal
public final class WorkloadRun implements AutoCloseable {
    private static final Set<String> SHAPES_SESSION =
            Set.of("SET", "RESET", "PRAGMA", "CREATE", "ALTER", "DROP", "ANALYZE");

    private final Dispute.Servers servers;
    private final Counters counters;
    private final Path data;
    private final Dump dump;
    private final Optional<Dump> otherDump;
    private final CorpusTables tables;
    private final Set<String> shapes = new HashSet<>();
    private final Set<String> dumped = new HashSet<>();

    public WorkloadRun(
            Path data, Target target, Triage.Others others, Triage triage, Counters counters, BooleanSupplier stop) {
        this.servers = new Dispute.Servers(target, others.baseline(), others.witnesses(), triage, stop);
        this.counters = counters;
        this.data = data;
        this.dump = new Dump(data, target.server(), target.dialect());
        this.otherDump = others.baseline()
                .map(release -> new Dump(
                        data, release.target().server(), release.target().dialect()));
        this.tables = new CorpusTables(dump.playback(), target);
    }

    /** Returns what was lost or changed on the way. */
    public List<String> load() {
        List<String> problems = new ArrayList<>();
        dump.load().forEach(problem -> problems.add(data + ", " + problem));
        otherDump.ifPresent(
                other -> other.load().forEach(problem -> problems.add(data + " on the other release, " + problem)));
        dumped.addAll(dump.playback().setup().tables());
        return problems;
    }

    public int tableCount() {
        return dumped.size();
    }

    /** What is skipped, and is no query, goes to {@code notice}. */
    public void test(Path file, Consumer<QueryVerdict> out, Consumer<String> notice) {
        try {
            QueryFile reader = new QueryFile(file, Script.isLog(file), out);
            Script.read(file, servers.tested().lexer(), 0, reader);
            reader.skips.describe().forEach(line -> notice.accept(file + ": " + line));
            if (reader.repeats > 0) {
                notice.accept(file + ": " + reader.repeats
                        + " statements differ from an earlier one only in their values, and were not tested again");
            }
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    /** The statement without its values. */
    static String shape(Command command) {
        return command.tokens().stream()
                .map(token -> token.kind() == Token.Kind.STRING
                                || token.kind() == Token.Kind.NUMBER
                                || token.text().matches("\\$\\d+")
                        ? "?"
                        : token.name())
                .collect(Collectors.joining(" "))
                .replace("- ?", "?")
                .replaceAll("\\?(?: , \\?)++", "?")
                .replaceAll("\\( \\? \\)(?: , \\( \\? \\))++", "( ? )");
    }

    @Override
    public void close() {
        dump.playback().close();
        otherDump.ifPresent(other -> other.playback().close());
    }

    private final class QueryFile implements Script.Listener {
        private final Path file;
        private final boolean log;
        private final Consumer<QueryVerdict> out;
        private final Skips skips = new Skips();
        private int repeats;

        QueryFile(Path file, boolean log, Consumer<QueryVerdict> out) {
            this.file = file;
            this.log = log;
            this.out = out;
        }

        @Override
        public void statement(String sql, int line) {
            QueryTester.Written written = new QueryTester.Written(file, line, sql);
            OneCase.run(() -> take(written), fault -> {
                counters.add(Counters.Count.TOOL_FAULTS);
                servers.triage().keepFault(CaseFile.comment(written.origin()) + sql + ";\n", fault);
                untested(written, "ERIQ itself failed on it.");
            });
        }

        private void take(QueryTester.Written written) {
            String sql = dump.renamed(written.sql());

            Command command = dump.playback().mapped(sql, written.line());
            if (log && (command.isQuery() || command.isWrite()) && !shapes.add(shape(command))) {
                repeats++;
            } else if (command.isWrite()
                    && (log
                            || dumped.contains(command.subject())
                            || command.subject().isEmpty())) {
                untested(written, "It changes rows, so it was not run.");
            } else if (command.isQuery() && servers.stop().getAsBoolean()) {
                untested(written, "The run ended before its turn.");
            } else if (command.isQuery()) {
                query(written, sql);
            } else if (command.verb().equals("USE")
                    || (!log && (command.isWrite() || SHAPES_SESSION.contains(command.verb())))) {
                play(sql, written.line());
            } else {
                skips.add(written.line(), "not a query");
            }
        }

        private void query(QueryTester.Written written, String sql) {
            Optional<Command> query =
                    dump.playback().play(sql, written.line(), any -> {}).query();
            String objection = String.join("; ", dump.takeProblems()).replaceFirst("^line \\d+: ", "");
            if (query.isEmpty()) {
                untested(
                        written,
                        "It was not run: " + (objection.isEmpty() ? "it changes a setting that ERIQ needs" : objection)
                                + ".");
            } else {
                Optional<Playback> other = otherDump
                        .map(Dump::playback)
                        .filter(playback -> playback.lossesOf(query.get().sql()).isEmpty());
                out.accept(
                        new QueryTester(servers, dump.playback(), other, tables, counters, written).test(query.get()));
            }
        }

        private void play(String sql, int line) {
            dump.playback().play(sql, line, any -> {});
            otherDump.ifPresent(other -> other.playback().play(sql, line, any -> {}));
            dump.takeProblems().forEach(problem -> skips.add(line, problem.replaceFirst("^line \\d+: ", "")));
        }

        private void untested(QueryTester.Written written, String reason) {
            out.accept(written.untested(reason, servers.tested()));
        }

        @Override
        public void unread(String start, int line, String reason) {
            untested(new QueryTester.Written(file, line, start), "It cannot be read: " + reason + ".");
        }

        @Override
        public void skipped(int line, String reason) {
            skips.add(line, reason);
        }

        @Override
        public boolean isEngine(String name) {
            return dump.playback().isEngine(name);
        }

        @Override
        public boolean takesAllRows() {
            return true;
        }
    }
}
