package eriq.gen;

import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Analysis;
import eriq.gen.sound.Field;
import eriq.sql.Expr;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What the parts of the generator share while they write one query. */
final class Draft {
    private static final int ATTEMPTS = 6;
    private static final int DEEPEST_NESTING = 2;

    private final Dialect dialect;
    private final Mix mix;
    private final Dice dice;
    private final Map<String, ColumnHint> hints;
    private final Map<String, List<Term>> favourites;
    private final boolean referencing;
    private final int maxDepth;
    private int names;

    Draft(
            Dialect dialect,
            Mix mix,
            Dice dice,
            Map<String, ColumnHint> hints,
            Map<String, List<Term>> favourites,
            boolean referencing,
            int maxDepth) {
        this.favourites = favourites;
        this.dialect = dialect;
        this.mix = mix;
        this.dice = dice;
        this.hints = hints;
        this.referencing = referencing;
        this.maxDepth = maxDepth;
    }

    Dialect dialect() {
        return dialect;
    }

    Mix mix() {
        return mix;
    }

    Dice dice() {
        return dice;
    }

    boolean isReferencing() {
        return referencing;
    }

    boolean wants(Construct construct) {
        return dice.chance(mix.share(construct, referencing));
    }

    /** Constructs get rarer with nesting, which keeps queries small and fast. */
    boolean wants(Construct construct, int nesting) {
        return nesting < DEEPEST_NESTING && dice.chance(mix.share(construct, referencing) / (1 + nesting));
    }

    /** How many calls to stack; mostly few, since a bug needs few and each one dilutes it. */
    int depth() {
        return Math.min(
                maxDepth, dice.chance(0.7) ? 1 : dice.chance(0.75) ? 2 : dice.between(2, Math.max(2, maxDepth)));
    }

    String freshName(String prefix) {
        return prefix + names++;
    }

    /** The fields as terms, with those of x counted several times, and the expressions on them that an index holds. */
    List<Term> terms(List<Field> fields) {
        List<Term> terms = new ArrayList<>();
        for (Field field : fields) {
            ColumnHint hint = hints.getOrDefault(
                    field.name(), new ColumnHint(field.facts().type(), List.of()));
            int copies = field.name().startsWith(Generator.OUTPUT_PREFIX) ? 4 : 1;
            terms.addAll(Collections.nCopies(copies, new Term(field.column(), hint.type(), hint.samples())));
            for (Term favourite : favourites.getOrDefault(field.name(), List.of())) {
                Expr here = (Expr)
                        favourite.expression().rewrite(node -> node instanceof Expr.Column ? field.column() : node);
                terms.addAll(Collections.nCopies(2 * copies, new Term(here, favourite.type())));
            }
        }
        return terms;
    }

    /** The first proposal that passes the soundness rules, or the fallback. */
    Term sound(Place place, Supplier<Term> proposal, Supplier<Term> fallback) {
        for (int i = 0; i < ATTEMPTS; i++) {
            Term term = proposal.get();
            Analysis analysis = new Analysis();
            analysis.facts(term.expression(), place.scope());
            if (mix.allows(analysis)) {
                return term;
            }
        }
        return fallback.get();
    }
}
