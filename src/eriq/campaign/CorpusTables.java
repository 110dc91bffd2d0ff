package eriq.campaign;

import eriq.Internal;
import eriq.db.Catalog;
import eriq.db.Limits;
import eriq.db.Samples;
import eriq.db.Session;
import eriq.gen.ColumnHint;
import eriq.gen.Generator;
import eriq.gen.sound.Volatility;
import eriq.parse.Identifiers;
import eriq.result.ResultReader;
import eriq.result.Rows;
import eriq.script.Playback;
import eriq.script.Setup;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Opaque;
import eriq.sql.Type;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.text.Token;
import eriq.variant.Fixture;
import eriq.variant.Subject;
import eriq.variant.View;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the server says about a script's tables, and about a query on them. */
@Internal
public final class CorpusTables {
    private static final int MOST_TABLES = 12;
    private static final Pattern PLAIN_NAME = Pattern.compile("[a-z_]\\w{0,40}");

    private final Playback playback;
    private final Target target;
    private final Map<Set<String>, List<Catalog.Relation>> read = new HashMap<>();
    private int version;
    private int draws;

    /** A query whose columns have names that a generated Q can use. */
    record Relation(String sql, List<String> names, List<ColumnHint> hints, Rows rows) {
        int rowCount() {
            return rows.size();
        }
    }

    public CorpusTables(Playback playback, Target target) {
        this.playback = playback;
        this.target = target;
    }

    /** The script's own names must not meet those of the representations. */
    public Subject subject(String intermediate, String referencing) {
        return new Subject(intermediate, new Referencing(referencing, target.lexer())).withNamesEndingIn("_eriq");
    }

    private List<Catalog.Relation> relations(Set<String> names) {
        if (version != playback.setup().version()) {
            version = playback.setup().version();
            read.clear();
        }
        return read.computeIfAbsent(names, absent -> {
            try {
                Optional<Catalog> catalog = target.provider().catalog().filter(any -> !names.isEmpty());
                return catalog.isEmpty()
                        ? List.of()
                        : catalog.get()
                                .read(
                                        playback.bench().session(),
                                        target.dialect().vocabulary(),
                                        names::contains);
            } catch (SQLException unreadable) {
                return List.of();
            }
        });
    }

    /** Some tables of at most so many rows, with the columns whose types the generator knows. */
    Database small(int rows) {
        List<String> all =
                new ArrayList<>(rows == 0 ? Set.of() : playback.setup().tables());
        Collections.shuffle(all, new Random(all.size() + (long) draws++));
        return new Database(
                List.of(),
                relations(Set.copyOf(all.subList(0, Math.min(all.size(), MOST_TABLES)))).stream()
                        .filter(relation -> !relation.view())
                        .map(Catalog.Relation::table)
                        .filter(table ->
                                table.rows().size() <= rows && !table.name().equals(Referencing.RELATION))
                        .map(table -> table.withOnly(column -> column.type() != Type.UNKNOWN))
                        .filter(table -> !table.columns().isEmpty())
                        .toList());
    }

    public Case tree(String intermediate, String referencing) {
        Set<String> names = playback.setup().neededBy(intermediate + "\n" + referencing).stream()
                .map(Setup.Step::subject)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
        // The rules know nothing of what a view computes.
        Database database = new Database(
                List.of(),
                relations(names).stream()
                        .filter(relation -> !relation.view())
                        .map(Catalog.Relation::table)
                        .toList());
        return target.dialect()
                .parser()
                .tryParse(new CaseFile(CaseFile.DEFAULT_ORACLE, List.of(), intermediate, referencing), database)
                .orElseGet(() -> new Case(database, Opaque.query(intermediate), Opaque.query(referencing)));
    }

    /** The views, functions and macros that the SQL uses. */
    private Stream<List<Token>> definitions(String sql) {
        return playback.setup().neededBy(sql).stream()
                .filter(step -> Set.of("VIEW", "FUNCTION", "MACRO").contains(step.kind()))
                .map(step -> target.lexer().code(step.sql().replaceAll("\\$\\w*\\$", " ")));
    }

    /** A variable counts, since a view cannot read one. */
    public boolean isVolatile(String query) {
        List<Token> own = target.lexer().code(query);
        return own.stream().anyMatch(token -> token.text().matches("@[@\\w].*"))
                || Stream.concat(Stream.of(own), definitions(query))
                        .anyMatch(tokens -> Volatility.word(tokens).isPresent());
    }

    public boolean dependsOnRowOrder(String intermediate, String referencing) {
        return Volatility.dependsOnRowOrder(tree(intermediate, referencing), target.lexer())
                || definitions(intermediate + "\n" + referencing).anyMatch(Volatility::isOrderBound);
    }

    boolean canCreateView(String query) {
        try {
            playback.bench().install(View.fixture(subject(query, "")));
            return true;
        } catch (SQLException correlated) {
            return false;
        }
    }

    /** Empty if the query cannot be a view. */
    Optional<Relation> describe(String query) {
        try {
            List<String> labels = playback.bench().session().query(query, ResultReader::labels);
            boolean usable = Set.copyOf(labels).size() == labels.size()
                    && labels.stream()
                            .allMatch(label -> PLAIN_NAME.matcher(label).matches()
                                    && Identifiers.column(label, target.lexer()).equals(label));
            List<String> names = usable
                    ? labels
                    : IntStream.range(0, labels.size())
                            .mapToObj(i -> Generator.OUTPUT_PREFIX + i)
                            .toList();
            String sql = usable ? query : playback.named(query, names);
            Fixture view = View.fixture(subject(sql, ""));
            playback.bench().install(view);
            Session session = playback.bench().session();
            return Optional.of(new Relation(
                    sql,
                    names,
                    Samples.read(
                                    session,
                                    "SELECT * FROM " + view.name(),
                                    target.dialect().vocabulary(),
                                    Limits.CAMPAIGN.rows())
                            .columns(),
                    session.rows("SELECT * FROM " + view.name())));
        } catch (SQLException noView) {
            return Optional.empty();
        }
    }

    /** The script's next statement may change what they read. */
    void dropFixtures() {
        try {
            playback.bench().restoreSession();
            playback.bench().dropFixtures();
        } catch (SQLException stuck) {
            playback.close();
        }
    }
}
