package eriq.script;

import eriq.Internal;
import eriq.sql.Lists;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.text.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the ways to read a query as Q(x): each view, stored result, CTE or subquery in it can be I. */
public final class Extraction {
    private static final int MOST_SUBQUERIES = 8;
    private static final Set<String> BEFORE_BRANCH =
            Set.of("AS", "MATERIALIZED", "LATERAL", "UNION", "INTERSECT", "EXCEPT", "DISTINCT", "NAME");
    private static final Set<String> AFTER_BRANCH = Set.of("UNION", "INTERSECT", "EXCEPT", "ORDER", "LIMIT", ")");
    private static final Pattern TRAILER =
            Pattern.compile("(?i)\\s+WITH\\s+(?:(?:CASCADED\\s+|LOCAL\\s+)?CHECK\\s+OPTION|(?:NO\\s+)?DATA)\\s*$");
    private static final Pattern COPY = Pattern.compile("(?i)SELECT \\* FROM (\\w+)");

    private final Command query;
    private final Playback playback;
    private final Lexer lexer;

    /**
     * One way.
     *
     * @param source what I was, in words
     * @param line where I is written
     */
    public record Pair(String source, String intermediate, String referencing, int line) {
        @Internal
        public boolean isStored() {
            return source.startsWith("table ");
        }
    }

    private record Definition(String body, List<String> columns) {}

    private record NamedQuery(String name, String text, Definition definition) {}

    public Extraction(Command query, Playback playback) {
        this.query = query;
        this.playback = playback;
        this.lexer = playback.dialect().vocabulary().lexer();
    }

    public List<Pair> all() {
        return Stream.of(stored(), ctes(), subqueries(true), subqueries(false))
                .flatMap(List::stream)
                .toList();
    }

    /** Each of the script's tables that the query reads, as I. */
    @Internal
    public List<Pair> bareTables() {
        Set<String> tables = playback.setup().tables();
        Map<String, Pair> pairs = new LinkedHashMap<>();
        for (Token name : query.tokens()) {
            if (name.isName()
                    && tables.contains(name.name())
                    && !pairs.containsKey(name.name())
                    && !isCte(name.name())) {
                readingX(query.sql(), List.of(name.name()))
                        .ifPresent(referencing -> pairs.put(
                                name.name(),
                                new Pair(
                                        name.name(),
                                        "SELECT * FROM " + spelling(name.name()),
                                        referencing,
                                        query.line())));
            }
        }
        return List.copyOf(pairs.values());
    }

    /** As the script has made it, since a column or an alias may have the name in other letters. */
    private String spelling(String table) {
        Command creation = playback.setup().steps().stream()
                .filter(step -> step.kind().equals("TABLE") && step.subject().equals(table))
                .map(step -> new Command(step.sql(), 0, lexer))
                .reduce((first, last) -> last)
                .orElseThrow();
        return creation.tokens().get(creation.namePosition()).text();
    }

    private boolean isCte(String name) {
        return IntStream.range(1, query.tokens().size())
                .anyMatch(i -> query.nameAt(i).equals(name)
                        && Set.of("WITH", "RECURSIVE", ",").contains(query.word(i - 1))
                        && (query.word(i + 1).equals("(")
                                || (query.word(i + 1).equals("AS")
                                        && Set.of("(", "NOT", "MATERIALIZED").contains(query.word(i + 2)))));
    }

    /** The views and stored results; failing those the CTEs, and failing those the derived tables. */
    List<Pair> outermost() {
        return Stream.<Supplier<List<Pair>>>of(this::stored, this::ctes, () -> subqueries(true))
                .map(Supplier::get)
                .filter(pairs -> !pairs.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private List<Pair> stored() {
        Map<String, List<String>> namesByOrigin = new LinkedHashMap<>();
        query.tokens().stream()
                .filter(Token::isName)
                .map(Token::name)
                .distinct()
                .filter(name ->
                        stored(name).isPresent() && new Referencing(query.sql(), lexer, name).referenceCount() > 0)
                .forEach(name -> namesByOrigin
                        .computeIfAbsent(origin(name), absent -> new ArrayList<>())
                        .add(name));
        return namesByOrigin.entrySet().stream()
                .flatMap(entry -> {
                    Command creation = playback.setup().creation(entry.getKey()).orElseThrow();
                    return readingX(query.sql(), entry.getValue())
                            .map(referencing -> new Pair(
                                    creation.kind().toLowerCase(Locale.ROOT) + " " + entry.getKey(),
                                    intermediate(stored(entry.getKey()).orElseThrow()),
                                    referencing,
                                    creation.line()))
                            .stream();
                })
                .toList();
    }

    /** MySQL cannot read a temporary table twice, so a script makes a copy of it for each reference. */
    private String origin(String name) {
        Matcher copy = COPY.matcher(stored(name).orElseThrow().body());
        return copy.matches()
                        && Stream.of(name, copy.group(1))
                                .allMatch(table -> stored(table).isPresent()
                                        && playback.setup()
                                                .creation(table)
                                                .orElseThrow()
                                                .kind()
                                                .equals("TABLE"))
                ? copy.group(1)
                : name;
    }

    private Optional<Definition> stored(String name) {
        return playback.setup().creation(name).flatMap(creation -> {
            int position = creation.namePosition() + 1;
            List<String> columns = creation.opensQuery(position) ? List.of() : creation.nameList(position);
            int start = columns.isEmpty() ? position : creation.closing(position) + 1;
            // A table with declared columns converts what it stores, so it is no copy of its query.
            if (creation.word(start).equals("(") && !creation.opensQuery(start)) {
                return Optional.empty();
            }
            int end = creation.tokens().size();
            return IntStream.range(start, end)
                    .filter(i -> Set.of("AS", "SELECT").contains(creation.word(i)) || creation.opensQuery(i))
                    .map(i -> creation.word(i).equals("AS") ? i + 1 : i)
                    .mapToObj(i -> creation.opensQuery(i) && creation.closing(i) == end - 1
                            ? creation.text(i + 1, end - 1)
                            : creation.text(i, end))
                    .findFirst()
                    .map(body -> new Definition(TRAILER.matcher(body).replaceFirst(""), columns));
        });
    }

    private String intermediate(Definition definition) {
        return definition.columns().isEmpty()
                ? definition.body()
                : playback.named(definition.body(), definition.columns());
    }

    /** Empty if the SQL reads none of the names, or another table that is called x. */
    private Optional<String> readingX(String sql, List<String> names) {
        if (!names.contains(Referencing.RELATION) && new Referencing(sql, lexer).referenceCount() > 0) {
            return Optional.empty();
        }
        String changed = sql;
        for (String name : names) {
            Referencing reading = new Referencing(changed, lexer, name);
            // PostgreSQL lets a table's name stand for its whole row.
            boolean named = lexer == Lexer.STANDARD
                    && lexer.code(changed).stream()
                                    .filter(token ->
                                            token.isName() && token.name().equals(name))
                                    .count()
                            > reading.referenceCount();
            changed = named
                    ? reading.withAliased(reference -> Referencing.RELATION)
                    : reading.with(reference -> Referencing.RELATION);
        }
        return Optional.of(changed.replaceAll("\\bx AS x\\b", "x"))
                .filter(referencing -> new Referencing(referencing, lexer).referenceCount() > 0);
    }

    private List<Pair> ctes() {
        int position = query.word(1).equals("RECURSIVE") ? 2 : 1;
        String lead = query.text(0, Math.min(position, query.tokens().size())) + " ";
        List<NamedQuery> all = new ArrayList<>();
        for (boolean more = query.verb().equals("WITH");
                more;
                more = query.word(position++).equals(",")) {
            List<String> columns = query.nameList(position + 1);
            int opening = columns.isEmpty() ? position + 1 : query.closing(position + 1) + 1;
            while (Set.of("AS", "NOT", "MATERIALIZED").contains(query.word(opening))) {
                opening++;
            }
            if (!query.word(opening).equals("(")) {
                return List.of();
            }
            int closing = query.closing(opening);
            all.add(new NamedQuery(
                    query.nameAt(position),
                    query.text(position, closing + 1),
                    new Definition(query.text(opening + 1, closing), columns)));
            position = closing + 1;
        }
        String body =
                all.isEmpty() ? "" : query.text(position - 1, query.tokens().size());
        return IntStream.range(0, Math.min(all.size(), MOST_SUBQUERIES))
                .boxed()
                .flatMap(i -> cte(lead, all, i, body).stream())
                .toList();
    }

    private Optional<Pair> cte(String lead, List<NamedQuery> all, int index, String body) {
        NamedQuery own = all.get(index);
        Function<List<NamedQuery>, String> with = some ->
                some.isEmpty() ? "" : some.stream().map(NamedQuery::text).collect(Collectors.joining(", ", lead, " "));
        List<NamedQuery> visible = all.subList(0, index + 1);
        boolean readsCtes = visible.stream()
                .anyMatch(other -> new Referencing(own.definition().body(), lexer, other.name()).referenceCount() > 0);
        return readingX(with.apply(Lists.without(all, index)) + body, List.of(own.name()))
                .map(referencing -> new Pair(
                        "CTE " + own.name(),
                        readsCtes
                                ? with.apply(visible) + "SELECT * FROM "
                                        + lexer.code(own.text()).get(0).text()
                                : intermediate(own.definition()),
                        referencing,
                        query.line()));
    }

    /** Those in a FROM clause, or the others. One that is correlated cannot be created, which the caller finds out. */
    private List<Pair> subqueries(boolean derived) {
        if (new Referencing(query.sql(), lexer).referenceCount() > 0) {
            return List.of();
        }
        return IntStream.range(1, query.tokens().size())
                .filter(i -> query.opensQuery(i)
                        && !BEFORE_BRANCH.contains(query.word(i - 1))
                        && !query.word(i - 2).equals("UNION")
                        && !(query.word(i - 1).equals("(") && AFTER_BRANCH.contains(query.word(query.closing(i) + 1))))
                .limit(MOST_SUBQUERIES)
                .mapToObj(opening -> query.text(opening, query.closing(opening) + 1))
                .distinct()
                .flatMap(subquery -> {
                    boolean inFrom =
                            new Referencing(replaced(subquery, Referencing.RELATION), lexer).referenceCount() > 0;
                    return Stream.of(new Pair(
                                    inFrom ? "a derived table" : "a subquery",
                                    subquery.substring(1, subquery.length() - 1).strip(),
                                    replaced(subquery, inFrom ? Referencing.RELATION : "(SELECT * FROM x)"),
                                    query.line()))
                            .filter(any -> inFrom == derived);
                })
                .toList();
    }

    /** A subquery that is written out twice is one relation. */
    private String replaced(String subquery, String relation) {
        return Stream.of(query.sql().split(Pattern.quote(subquery), -1))
                .map(String::strip)
                .collect(Collectors.joining(" " + relation + " "))
                .replaceAll("\\bx AS x\\b", "x")
                .replace(" x )", " x)")
                .strip();
    }
}
