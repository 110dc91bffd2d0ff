package eriq.campaign;

import eriq.Internal;
import eriq.sql.Case;
import eriq.variant.Variant;
import java.util.Optional;

/**
 * A further way of reading x, too costly for every check. As an oracle it runs its base's variants and one more, so a case
 * that needs it is reduced, stored and replayed like any other.
 */
public interface Way extends Oracle {
    /** The name of the added variant, in patterns and in {@code --ways}. */
    String variantName();

    /** The share of checks that try it, of those that it suits. */
    double share();

    /** The added variant, unless the server lacks what it takes or the case has another shape. */
    Optional<Variant> added(Case test, Target target);

    /** The added variant in words, such as "an indexed copy". */
    @Internal
    default String title() {
        return variantName();
    }

    /** Whether a campaign samples it unasked. */
    @Internal
    default boolean isDefault() {
        return true;
    }

    /** Whether it only tells the optimizer what to do. */
    @Internal
    default boolean isHint() {
        return false;
    }

    /** By its name as an oracle, or by that of its variant. */
    @Internal
    static Optional<Way> named(String name) {
        return Oracle.all().stream()
                .flatMap(oracle -> oracle.ways().stream())
                .filter(way -> way.name().equals(name) || way.variantName().equals(name))
                .findFirst();
    }
}
