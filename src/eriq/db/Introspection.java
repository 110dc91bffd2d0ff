package eriq.db;

import eriq.Internal;
import eriq.sql.Database;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.Optional;

/** The questions that explaining a finding puts to a server. */
public interface Introspection {
    /** An optimisation that one session can turn off; {@code name} is how a report spells that. */
    record Switch(String name, String statement, String undo) {}

    /** A session variable whose value comes from the server's configuration, and the vendor's default; both as SQL. */
    record Inherited(String name, String value, String standard) {}

    /** One switch per optimisation that is on in the session. */
    List<Switch> switches(Session session) throws SQLException;

    /** Each switch of the server's own list, set the other way. */
    @Internal
    default List<Database.Setting> flipped(Session session) throws SQLException {
        return List.of();
    }

    /** The plan of a query, line by line. */
    List<String> plan(Session session, String query) throws SQLException;

    /** The declared columns of a view or table, one per line. */
    List<String> columns(Session session, String relation) throws SQLException;

    /** The warnings of the statement that ran last. */
    List<String> warnings(Session session) throws SQLException;

    /** Whether an empty list of {@link #warnings} means that there were none. */
    default boolean readsWarnings() {
        return true;
    }

    /** Whether the warning says that storing cut a value down to its column's range. */
    default boolean isClipping(String warning) {
        return false;
    }

    /** Whether the warning says that a value which was read as a date or time is none. */
    default boolean isNonDate(String warning) {
        return false;
    }

    /** Whether the warning says that a value which was read as a number is too large for any type of that kind. */
    default boolean isOverflow(String warning) {
        return false;
    }

    /** Like {@link #isOverflow}, but an integer must fit the signed type. */
    default boolean isSignedOverflow(String warning) {
        return isOverflow(warning);
    }

    /** Whether the warning says that the server cannot sort or compare JSON in the way that the query asks for. */
    default boolean isUnsupportedJson(String warning) {
        return false;
    }

    /** The table option that keeps the server from updating statistics in the background, if it does so. */
    default Optional<String> freezingStatistics() {
        return Optional.empty();
    }

    /** What makes the session accept zero dates, if it rejects them. */
    default Optional<Switch> acceptingZeroDates(Session session) throws SQLException {
        return Optional.empty();
    }

    /** How to make the session store a value whose conversion gives a warning, if it refuses to. */
    default Optional<Switch> storingDespiteWarnings(Session session) throws SQLException {
        return Optional.empty();
    }

    /** Whether the manual lets LEAST and GREATEST compare their arguments in the form in which their result is read. */
    default boolean comparesByContext() {
        return false;
    }

    /** Whether the named switch only decides if values are stored on their way, in a work table or a join buffer. */
    default boolean onlyStores(String name) {
        return false;
    }

    /** Whether the named switch only changes how costs are estimated, and so says nothing of the code at fault. */
    default boolean onlyEstimates(String name) {
        return false;
    }

    /** Whether a table made from a query loses its columns' collations and type affinities, as in SQLite. */
    default boolean storingLosesCollation() {
        return false;
    }

    /** The variables that can change a result and that this server does not leave at their defaults. */
    default List<Inherited> inherited(Session session) throws SQLException {
        return List.of();
    }

    /** For one of the provider's session settings, a statement that sets what another user's session may have. */
    default Optional<String> otherThan(String sessionSetting) {
        return Optional.empty();
    }

    /** What lifts a limit on rows that the tool's sessions have, and that steers the optimizer. */
    @Internal
    default List<String> withoutRowLimit() {
        return List.of();
    }

    /**
     * The rows of {@code SELECT expressions rest}, each value as a constant of the same type. A value is empty if no
     * constant behaves like it. Throws if the DBMS has no such constants.
     */
    default List<List<Optional<String>>> constants(Session session, List<String> expressions, String rest)
            throws SQLException {
        throw new SQLFeatureNotSupportedException("values cannot be written as constants");
    }

    /** Whether the DBMS's own tests use the mysql-test format. */
    default boolean usesMysqlTest() {
        return false;
    }
}
