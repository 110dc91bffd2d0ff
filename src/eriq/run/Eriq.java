package eriq.run;

import eriq.db.Provider;
import eriq.result.Comparison;
import eriq.text.Referencing;
import eriq.variant.Cte;
import eriq.variant.Subject;
import eriq.variant.TemporaryTable;
import eriq.variant.VariantRunner;
import eriq.variant.View;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.stream.Stream;

/** One check on a JDBC connection of your own, for use from Java. */
public final class Eriq {
    private Eriq() {}

    /**
     * Runs the referencing query on a view, a CTE and a temporary table of the intermediate query, in the connection's
     * current database. It drops what it creates and leaves the connection open. The comparison is not labelled, so a
     * difference may be a legitimate one.
     *
     * @param dbms a name that the command line accepts
     * @throws SQLException if a variant fails
     */
    public static Comparison check(Connection connection, String dbms, String intermediate, String referencing)
            throws SQLException {
        Provider provider =
                Provider.named(dbms).orElseThrow(() -> new IllegalArgumentException("unknown DBMS '" + dbms + "'"));
        Subject subject = new Subject(
                        intermediate,
                        new Referencing(
                                referencing, provider.dialect().vocabulary().lexer()))
                .withNamesEndingIn("_eriq_" + Integer.toHexString(new SecureRandom().nextInt()));
        try (VariantRunner runner = new VariantRunner(connection.createStatement(), sql -> {}, provider.rawValues())) {
            return runner.compare(Stream.of(new View(), new Cte(), new TemporaryTable(true, provider.storage()))
                    .map(representation -> representation.variant(subject))
                    .toList());
        }
    }
}
