package eriq.triage.confirm;

import eriq.campaign.Runner;
import eriq.db.Catalog;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Session;
import eriq.db.Workbench;
import eriq.gen.sound.Volatility;
import eriq.parse.Parser;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Opaque;
import eriq.sql.Table;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.text.TextFile;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns a case that people wrote into trees. Its tables are read back from the server, so no set-up statement has to be
 * parsed. A tree counts only if it fails in the same way as the file.
 */
public final class Understanding {
    private static final Pattern ASSIGNED =
            Pattern.compile("(?i)(?:^SET|,)\\s+(?:SESSION\\s+|@@(?:SESSION\\.)?)?(\\w+)\\s*:?=");

    /** Statements whose whole effect is in the tables that are read back. */
    private static final Pattern ON_TABLES = Pattern.compile(
            "(?is)(INSERT|REPLACE|UPDATE|DELETE|TRUNCATE|MERGE|RENAME|LOCK|UNLOCK|DROP|(CREATE|ALTER)(\\s+(OR\\s+REPLACE|TEMP\\w*|UNIQUE|UNLOGGED))*\\s+(TABLE|INDEX|TRIGGER))\\b.*");

    private static final Pattern ON_TOP_OF_TABLES =
            Pattern.compile("(?is)ANALYZE\\b.*|CREATE\\b[^(]*\\b(VIEW|FUNCTION|MACRO)\\b.*");

    private static final Pattern VIEW =
            Pattern.compile("(?is)(?:CREATE|ALTER)\\b[^(]*?\\bVIEW\\s+[`\"]?(\\w+)[`\"]?\\s+AS\\b(.*)");

    private final CaseFile file;
    private final Runner runner;
    private final Parser parser;

    private Understanding(CaseFile file, Runner runner) {
        this.file = file;
        this.runner = runner;
        this.parser = runner.target().dialect().parser();
    }

    /** The plainest tree that fails like the file. At worst, all of it is verbatim and opaque. */
    public static Case of(CaseFile file, Runner runner) {
        return new Understanding(file, runner).tree();
    }

    private Case tree() {
        Optional<Case> parsed =
                parser.tryParse(file).filter(test -> test.database().verbatim().isEmpty());
        if (parsed.filter(test -> test.file(file.oracle()).text().equals(file.text()))
                .isPresent()) {
            return parsed.get();
        }
        Outcome seen = runner.replay(file);
        if (parsed.filter(test -> failsAlike(seen, replay(test))).isPresent()) {
            return parsed.get();
        }
        List<Database> databases = readBack();
        CaseFile inlined = new CaseFile(
                file.oracle(), file.setup(), withoutViews(file.intermediate()), withoutViews(file.referencing()));
        List<Case> trees = Stream.concat(
                        parsed.stream(),
                        Stream.of(inlined, file)
                                .flatMap(queries -> databases.stream()
                                        .flatMap(database -> parser.tryParse(queries, database).stream())))
                .distinct()
                .toList();
        List<Case> whole = databases.stream()
                .map(database ->
                        new Case(database, Opaque.query(file.intermediate()), Opaque.query(file.referencing())))
                .toList();
        boolean steady = Volatility.word(runner.target().lexer().code(file.intermediate() + " " + file.referencing()))
                        .isEmpty()
                && failsAlike(seen, runner.replay(file));
        Stream<Case> halves = trees.stream()
                .flatMap(test -> Stream.of(
                        test.withIntermediate(whole.get(0).intermediate()),
                        test.withReferencing(whole.get(0).referencing())));
        return Stream.of(trees.stream(), halves, whole.stream())
                .flatMap(cases -> cases)
                .filter(test -> steady
                        ? failsAlike(seen, replay(test))
                        : replay(test).pattern().equals(seen.pattern()))
                .findFirst()
                .orElse(whole.get(whole.size() - 1));
    }

    /** The rules cannot see into a view, so each is written out. A later view may read an earlier one. */
    private String withoutViews(String query) {
        String inlined = query;
        for (int i = file.setup().size() - 1; i >= 0; i--) {
            Matcher view = VIEW.matcher(plain(file.setup().get(i)));
            if (view.matches()
                    && inlined.length() < TextFile.MAX_BYTES
                    && !view.group(1).equalsIgnoreCase(Referencing.RELATION)) {
                inlined = new Referencing(
                                inlined, runner.target().lexer(), view.group(1).toLowerCase(Locale.ROOT))
                        .withAliased(reference -> "(" + view.group(2) + "\n)");
            }
        }
        return inlined;
    }

    private Outcome replay(Case test) {
        return runner.replay(test.file(file.oracle()));
    }

    private static boolean failsAlike(Outcome seen, Outcome other) {
        return seen.hasRowsOf(other)
                || (seen.internalError().isPresent() && other.internalError().isPresent());
    }

    /** A copy of the tables alone, a copy with the statements that make other things, and the statements as they are. */
    private List<Database> readBack() {
        List<Catalog.Relation> relations = List.of();
        List<Database.Setting> settings = List.of();
        Optional<Catalog> catalog = runner.target().provider().catalog();
        try (Workbench bench = runner.target().server().open(Limits.REPLAY)) {
            if (catalog.isPresent()) {
                List<Database.Setting> initial = settings(catalog.get(), bench.session());
                bench.setUp(file);
                settings = settings(catalog.get(), bench.session()).stream()
                        .filter(setting -> !initial.contains(setting))
                        .toList();
                relations = catalog.get()
                        .read(bench.session(), runner.target().dialect().vocabulary(), name -> true);
            }
        } catch (SQLException unreadable) {
            // The statements themselves are still there.
        }
        List<Table> copied = relations.stream()
                .filter(Catalog.Relation::isWhole)
                .map(Catalog.Relation::table)
                .toList();
        List<Table> views = relations.stream()
                .filter(Catalog.Relation::view)
                .map(Catalog.Relation::table)
                .toList();
        Map<Boolean, List<String>> others = file.setup().stream()
                .filter(statement -> !ON_TABLES.matcher(plain(statement)).matches())
                .collect(Collectors.partitioningBy(
                        statement -> ON_TOP_OF_TABLES.matcher(plain(statement)).matches()));
        return Stream.of(
                        new Database(settings, copied),
                        new Database(
                                List.of(),
                                copied,
                                new Database.Verbatim(
                                        others.getOrDefault(false, List.of()),
                                        others.getOrDefault(true, List.of()),
                                        views)),
                        new Database(
                                List.of(),
                                List.of(),
                                new Database.Verbatim(
                                        List.of(),
                                        file.setup(),
                                        relations.stream()
                                                .map(Catalog.Relation::table)
                                                .toList())))
                .distinct()
                .toList();
    }

    private String plain(String statement) {
        return runner.target().lexer().unwrap(statement);
    }

    /** The values of the variables that the set-up assigns to. */
    private List<Database.Setting> settings(Catalog catalog, Session session) {
        return file.setup().stream()
                .map(this::plain)
                .filter(statement -> statement.regionMatches(true, 0, "SET", 0, 3))
                .flatMap(statement -> ASSIGNED.matcher(statement)
                        .results()
                        .map(name -> name.group(1).toLowerCase(Locale.ROOT)))
                .distinct()
                .flatMap(
                        name -> catalog.setting(session, name).map(value -> new Database.Setting(name, value)).stream())
                .toList();
    }
}
