package eriq.gen.sound;

import eriq.sql.Type;
import java.util.EnumSet;
import java.util.Set;

/**
 * What the soundness rules know of a value.
 *
 * @param crossed the traits that it had when it crossed a boundary at which a server may or may not store it
 * @param collation the collation of its text; empty for the default
 */
public record Facts(Type type, Set<Trait> traits, Set<Trait> crossed, String collation) {
    static final Facts UNKNOWN = new Facts(Type.UNKNOWN, Set.of(), Set.of(), "");
    static final Facts CONDITION = new Facts(Type.BOOLEAN, Set.of(Trait.COMPUTED), Set.of(), "");

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    public boolean crossedWith(Trait trait) {
        return crossed.contains(trait);
    }

    /** The same value as a column of a view, CTE, derived or stored table. */
    Facts acrossBoundary() {
        Set<Trait> all = copy(crossed);
        all.addAll(traits);
        all.add(Trait.RELAYED);
        return new Facts(type, traits, all, collation);
    }

    Facts with(Trait trait) {
        Set<Trait> more = copy(traits);
        more.add(trait);
        return new Facts(type, more, crossed, collation);
    }

    /** The same value where it is no longer a literal in any variant. */
    Facts varying() {
        return new Facts(type, withoutConstancy(traits), withoutConstancy(crossed), collation);
    }

    /** Whether it is a string that yields to another's collation in some variants and prevails in others. */
    boolean mayYield() {
        return hasText() && (crossedWith(Trait.COMPUTED) || crossedWith(Trait.YIELDING));
    }

    boolean hasText() {
        return type.family() == Type.Family.STRING || type == Type.JSON;
    }

    private static Set<Trait> withoutConstancy(Set<Trait> traits) {
        Set<Trait> rest = copy(traits);
        rest.remove(Trait.CONSTANT);
        rest.remove(Trait.UNTYPED);
        return rest;
    }

    static Set<Trait> copy(Set<Trait> traits) {
        return traits.isEmpty() ? EnumSet.noneOf(Trait.class) : EnumSet.copyOf(traits);
    }
}
