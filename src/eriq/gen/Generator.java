package eriq.gen;

import eriq.Internal;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.BaseColumns;
import eriq.gen.sound.Field;
import eriq.gen.sound.Scope;
import eriq.gen.sound.Soundness;
import eriq.result.Rows;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Expr;
import eriq.sql.From;
import eriq.sql.Output;
import eriq.sql.Query;
import eriq.sql.Table;
import eriq.sql.Type;
import eriq.text.Referencing;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One numbered database of a seed, and the queries on it. What it returns depends only on the seed, the numbers, the
 * limits and the dialect, so the thread count and the order of calls change nothing.
 */
public final class Generator {
    public static final String OUTPUT_PREFIX = "vc_";

    private static final int SWEEP_ATTEMPTS = 4;

    /** The rows that a case may read, or the times that it may read its largest relation; and the share of either that I gets. */
    private static final int MOST_WORK = 2_500;

    private static final int LARGEST_READS = 20;
    private static final double INTERMEDIATE_SHARE = 0.15;

    /**
     * How large things may get.
     *
     * @param largeTables whether a table's rows are now and then repeated, beyond {@code maxRows}
     * @param daring whether a few databases break a soundness rule, which only triage's evidence makes safe
     */
    public record Limits(
            int maxRows,
            int maxExpressionDepth,
            boolean largeTables,
            @Internal boolean daring) {
        public Limits(int maxRows, int maxExpressionDepth, boolean largeTables) {
            this(maxRows, maxExpressionDepth, largeTables, false);
        }

        public Limits(int maxRows, int maxExpressionDepth) {
            this(maxRows, maxExpressionDepth, false);
        }
    }

    private final Dialect dialect;
    private final Limits limits;
    private final Dice dice;
    private final Mix mix;
    private final Database database;
    private final Scope scope;
    private final Effort effort;
    private final Map<String, ColumnHint> hints = new HashMap<>();
    private final Map<String, List<Term>> favourites;

    /** Where the sweep of the catalogue stands at this database. */
    private final long sweepStart;

    public Generator(Dialect dialect, Limits limits, long seed, long databaseNumber) {
        this(dialect, limits, seed, databaseNumber, Loan.NONE);
    }

    /** With another tester's tables and expressions mixed in. */
    public Generator(Dialect dialect, Limits limits, long seed, long databaseNumber, Loan loan) {
        this(
                dialect,
                limits,
                new Dice(seed).part(databaseNumber),
                dice -> new DatabaseGenerator(dialect, dice, limits).database(),
                seed + databaseNumber,
                loan);
    }

    /** For a database that people made. */
    public Generator(Dialect dialect, Limits limits, Dice dice, Database database) {
        this(
                dialect,
                limits,
                dice,
                unused -> new DatabaseGenerator.Made(database, Map.of()),
                dice.part(0).between(0, Short.MAX_VALUE),
                Loan.NONE);
    }

    private Generator(
            Dialect dialect,
            Limits limits,
            Dice dice,
            Function<Dice, DatabaseGenerator.Made> maker,
            long sweepStart,
            Loan loan) {
        this.sweepStart = sweepStart;
        this.dialect = dialect;
        this.limits = limits;
        this.dice = dice;
        DatabaseGenerator.Made made = maker.apply(dice);
        this.database = loan.beside(made.database(), dice);
        this.favourites = made.favourites();
        this.mix = new Mix(dialect, dice, made.database(), loan);
        if (limits.daring() && dialect.convertsImplicitly()) {
            mix.dare(dice.part(-1));
        }
        this.scope = Scope.of(database);
        this.effort = Effort.in(database);
        Map<String, Type> types = new HashMap<>();
        for (Table table : database.tables()) {
            for (int i = 0; i < table.columns().size(); i++) {
                List<Expr> samples = table.values(i).stream()
                        .filter(value -> !(value instanceof Expr.Literal literal && literal.type() == Type.NULL))
                        .distinct()
                        .toList();
                hints.put(
                        table.columns().get(i).name(),
                        new ColumnHint(table.columns().get(i).type(), samples));
                if (types.merge(
                                table.columns().get(i).name(),
                                table.columns().get(i).type(),
                                (one, other) -> one == other ? one : Type.UNKNOWN)
                        == Type.UNKNOWN) {
                    // People give one name to columns of different types, so it no longer says what they hold.
                    hints.remove(table.columns().get(i).name());
                }
            }
        }
    }

    public Database database() {
        return database;
    }

    /** The n-th intermediate query. */
    public Intermediate intermediate(int number) {
        Dice own = dice.part(number);
        boolean large = Schema.of(database).contains(Schema.LARGE_TABLE);
        for (int attempt = 0; ; attempt++) {
            boolean swept = number % Sweep.EVERY == Sweep.EVERY - 1 && attempt < SWEEP_ATTEMPTS && !large;
            Draft draft = new Draft(dialect, mix, own, hints, favourites, false, limits.maxExpressionDepth());
            Query query = swept
                    ? Sweep.intermediate(Sweep.routine(mix.repertoire().swept(), sweepStart, number), draft, scope)
                    : new QueryGenerator(draft).query(scope, names(OUTPUT_PREFIX, own.between(1, 4)));
            Analysis analysis = new Analysis();
            List<Field> columns = analysis.relation(query, scope);
            if (mix.allows(analysis) && isQuick(effort.of(query), effort, INTERMEDIATE_SHARE)) {
                Set<String> features = new HashSet<>(Features.ofIntermediate(query, analysis));
                features.addAll(Features.of(database));
                return new Intermediate(query, columns, features, own, swept);
            }
        }
    }

    /** A query on the largest relation alone must always pass. */
    private static boolean isQuick(Effort.Size size, Effort effort, double share) {
        return size.work() <= Math.max(share * MOST_WORK, LARGEST_READS * share * effort.largest());
    }

    /**
     * An intermediate query that people wrote, with what the server reports for its columns. Where the rules do not cover
     * all of it, each column is taken to have every trait that its type and values allow.
     */
    public Intermediate given(Case written, List<String> names, List<ColumnHint> reported, Rows rows) {
        Analysis analysis = new Analysis();
        List<Field> inferred = analysis.relation(written.intermediate(), Scope.of(written.database()));
        boolean covered = analysis.isSound() && Soundness.unread(written).isEmpty() && inferred.size() == names.size();
        List<Field> columns = IntStream.range(0, names.size())
                .mapToObj(i -> new Field(
                        "",
                        names.get(i),
                        covered && inferred.get(i).facts().type() != Type.UNKNOWN
                                ? inferred.get(i).facts()
                                : BaseColumns.unexplained(
                                        reported.get(i).type(),
                                        rows.list().stream()
                                                .map(row -> row.get(i).toString())
                                                .toList(),
                                        dialect.convertsImplicitly())))
                .toList();
        Intermediate intermediate = new Intermediate(written.intermediate(), columns, Set.of(), dice, false);
        intermediate.describe(reported);
        return intermediate;
    }

    private static List<String> names(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> prefix + i).toList();
    }

    /** An intermediate query, and the referencing queries on it. */
    public final class Intermediate {
        private final Query query;
        private final List<Field> columns;
        private final Set<String> features;
        private final Dice own;
        private final Scope withRelation;
        private final boolean swept;
        private final Effort withX;
        private final Map<String, List<Term>> passedOn = new HashMap<>(favourites);
        private final Map<String, ColumnHint> known = new HashMap<>(hints);

        /** The query that was analysed last, which is nearly always the one whose features are asked for. */
        private @Nullable Query analysed;

        private Analysis analysis = new Analysis();

        private Intermediate(Query query, List<Field> columns, Set<String> features, Dice own, boolean swept) {
            this.swept = swept;
            this.withX = effort.with(Referencing.RELATION, effort.of(query));
            for (Output output : query.outputs()) {
                if (output.expression() instanceof Expr.Column column && favourites.containsKey(column.name())) {
                    passedOn.put(output.name(), favourites.get(column.name()));
                }
            }
            this.features = features;
            this.query = query;
            this.columns = columns;
            this.own = own;
            this.withRelation = scope.withRelation(Referencing.RELATION, columns);
        }

        public Query query() {
            return query;
        }

        public Set<String> features() {
            return features;
        }

        /** The features of a query that references this one. */
        public Set<String> features(Query referencing) {
            if (!referencing.equals(analysed)) {
                analyse(referencing);
            }
            return Features.ofReferencing(referencing, analysis);
        }

        private void analyse(Query referencing) {
            analysed = referencing;
            analysis = new Analysis();
            analysis.result(referencing, withRelation);
        }

        /** The case whose Q returns x as it is. */
        public Case selectingAll() {
            List<Output> outputs = columns.stream()
                    .map(column -> new Output(new Expr.Column("", column.name()), ""))
                    .toList();
            return new Case(
                    database,
                    query,
                    new Query.Select(outputs, new From.Named(Referencing.RELATION, Referencing.RELATION)));
        }

        /** Types later queries from what the server reports for the view's columns. */
        public void describe(List<ColumnHint> reported) {
            for (int i = 0; i < columns.size(); i++) {
                Type inferred = columns.get(i).facts().type();
                Type type = reported.get(i).type();
                known.put(
                        columns.get(i).name(),
                        new ColumnHint(
                                isRefinedBy(type, inferred) ? inferred : type,
                                reported.get(i).samples()));
            }
        }

        /** Result metadata has no word for an ENUM, a Boolean, a kind of shape or, on some servers, JSON. */
        private static boolean isRefinedBy(Type reported, Type inferred) {
            return reported == Type.UNKNOWN
                    || switch (inferred) {
                        case ENUM, SET, JSON -> reported == Type.TEXT || reported == Type.BINARY;
                        case BOOLEAN, YEAR -> reported == Type.INTEGER;
                        default -> inferred.isInconvertible();
                    };
        }

        /** The case of the n-th referencing query. */
        public Case referencing(int number) {
            Dice queryDice = own.part(number);
            for (int attempt = 0; ; attempt++) {
                QueryGenerator queries = new QueryGenerator(
                        new Draft(dialect, mix, queryDice, known, passedOn, true, limits.maxExpressionDepth()));
                Query referencing = (swept && attempt < SWEEP_ATTEMPTS
                                ? Sweep.context(number)
                                : Optional.<Sweep.Context>empty())
                        .map(context -> queries.in(context, withRelation))
                        .orElseGet(() -> queries.query(withRelation, names("r", queryDice.between(1, 3))));
                analyse(referencing);
                if (mix.allows(analysis) && isQuick(withX.of(referencing), withX, 1)) {
                    return new Case(database, query, referencing);
                }
            }
        }
    }
}
