package eriq.db;

import eriq.Internal;
import eriq.result.Comparison;
import eriq.result.Rows;
import java.util.Optional;

/** What came of running a case's variants. */
public sealed interface Outcome {
    String ERROR = "error";
    String CRASH = "crash";

    /** The variants agree, but on tables that lack some of their rows. */
    @Internal
    String INCOMPLETE = "incomplete";

    String INTERNAL_ERROR = "internal-error";

    String pattern();

    default boolean isInconsistent() {
        return this instanceof Compared compared && !compared.comparison().isConsistent();
    }

    /** Whether each variant returned the same in both. */
    default boolean hasRowsOf(Outcome other) {
        return this instanceof Compared first
                && other instanceof Compared second
                && first.comparison()
                        .results()
                        .keySet()
                        .equals(second.comparison().results().keySet())
                && first.comparison().results().entrySet().stream()
                        .allMatch(result ->
                                result.getValue().matches(second.comparison().rows(result.getKey())));
    }

    /** The failure, if the server says that it is at fault itself. */
    default Optional<Failed> internalError() {
        return this instanceof Failed failed && failed.kind() == ErrorKind.INTERNAL
                ? Optional.of(failed)
                : Optional.empty();
    }

    /** The rows of all variants, if they ran and agree. */
    default Optional<Rows> agreed() {
        return this instanceof Compared compared && compared.comparison().isConsistent()
                ? compared.comparison().results().values().stream().findFirst()
                : Optional.empty();
    }

    /** Every variant that could be built returned rows. */
    record Compared(Comparison comparison) implements Outcome {
        @Override
        public String pattern() {
            return comparison.pattern();
        }
    }

    /** A statement failed, so the case says nothing. */
    record Failed(Stage stage, String statement, ErrorKind kind, String code, String message) implements Outcome {
        @Override
        public String pattern() {
            return ERROR;
        }

        /** The error in one line. */
        public String describe() {
            return (code.equals(Workbench.REFUSED) ? "a refusal by ERIQ" : "error " + code) + ": " + message;
        }
    }

    /** Which part of a case failed. */
    enum Stage {
        SETUP,
        INTERMEDIATE,
        REFERENCING
    }
}
