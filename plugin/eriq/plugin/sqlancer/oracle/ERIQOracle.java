package eriq.plugin.sqlancer.oracle;

import eriq.plugin.sqlancer.SqlancerHost;
import eriq.render.SqlScripts;
import eriq.report.Finding;
import eriq.sql.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntSupplier;
import sqlancer.IgnoreMeException;
import sqlancer.Main;
import sqlancer.SQLGlobalState;
import sqlancer.common.oracle.TestOracle;

/**
 * Lets a campaign test one intermediate query for each of SQLancer's checks, and tells SQLancer of each new bug.
 *
 * @param <G> the DBMS's global state
 */
public final class ERIQOracle<G extends SQLGlobalState<?, ?>> implements TestOracle<G> {
    private final G state;
    private final ERIQGenerator generator;
    private final SqlancerHost host;
    private final IntSupplier checks;
    private String lastStatement = "";

    public ERIQOracle(G state, ERIQGenerator generator) throws SQLException {
        this.state = state;
        this.generator = generator;
        this.host = SqlancerHost.current()
                .orElseThrow(
                        () -> new IllegalStateException("this oracle runs under the Launcher, with --oracle ERIQ"));
        try (Statement statement = state.getConnection().createStatement()) {
            this.checks = host.campaign()
                    .visit(
                            statement.getConnection(),
                            this::expression,
                            "SQLancer's " + state.getDatabaseName(),
                            this::log);
        } catch (SQLException lostInACrash) {
            throw new IgnoreMeException();
        }
    }

    private Optional<String> expression(Map<String, Type> columns, boolean condition) {
        try {
            return Optional.of(generator.expression(columns, condition));
        } catch (IgnoreMeException declined) {
            return Optional.empty();
        }
    }

    @Override
    public void check() throws IOException {
        int made = checks.getAsInt();
        // SQLancer itself counts one for each call.
        for (int i = 1; i < made; i++) {
            state.getManager().incrementSelectQueryCount();
        }
        Optional<Finding> bug = host.nextBug();
        if (bug.isPresent()) {
            throw report(bug.get());
        }
        if (made == 0) {
            throw new IgnoreMeException();
        }
    }

    /** The case file lies in a subfolder of the logs, because SQLancer empties their top folder at start-up. */
    private AssertionError report(Finding bug) throws IOException {
        state.getState().getLocalState().log(SqlScripts.repro(bug).strip());
        Path folder = Main.LOG_DIRECTORY
                .toPath()
                .resolve(state.getState().getDatabaseProvider().getDBMSName())
                .resolve("eriq");
        Path file = Files.writeString(
                Files.createDirectories(folder).resolve(bug.id() + ".sql"),
                bug.caseFile().text(bug.title()));
        return new AssertionError(
                "ERIQ: " + (bug.kind().equals(Finding.WRONG_RESULT) ? "the results differ: " : "the server failed: ")
                        + bug.pattern() + "\n" + bug.id() + ": " + bug.title() + "\nCase file: " + file);
    }

    private void log(String sql) {
        lastStatement = sql;
        if (state.getOptions().logEachSelect()) {
            state.getLogger().writeCurrent(sql);
        }
    }

    @Override
    public String getLastQueryString() {
        return lastStatement;
    }
}
