package eriq.workload;

import eriq.variant.Variant;
import java.util.Optional;

/**
 * Another way to get a query's rows.
 *
 * @param title such as "with optimisations off"
 * @param cut the I that it stores, if it stores one
 * @param elsewhere whether it runs on the other release
 */
record Form(String title, Variant variant, Optional<Cut> cut, boolean elsewhere) {
    Form(String title, Variant variant) {
        this(title, variant, Optional.empty(), false);
    }
}
