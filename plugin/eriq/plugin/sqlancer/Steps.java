package eriq.plugin.sqlancer;

import eriq.plugin.sqlancer.oracle.ERIQGenerator;
import eriq.plugin.sqlancer.oracle.ERIQOracle;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sqlancer.IgnoreMeException;
import sqlancer.SQLConnection;
import sqlancer.SQLGlobalState;
import sqlancer.common.oracle.CompositeTestOracle;
import sqlancer.common.oracle.TestOracle;
import sqlancer.common.query.Query;

/** The steps of SQLancer's providers, kept safe from the crashes that ERIQ causes on other threads. Without ERIQ, they are unchanged. */
final class Steps {
    private static final Pattern SET_GLOBAL = Pattern.compile("(?i)^SET (?:GLOBAL |@@GLOBAL\\.)(\\w+)");

    /** A step without a result. */
    interface Step {
        void run() throws Exception;
    }

    private Steps() {}

    static SQLConnection connect(Callable<SQLConnection> step) throws SQLException {
        try {
            return shielded(step, () -> true);
        } catch (SQLException | RuntimeException declared) {
            throw declared;
        } catch (DatabaseLostException lost) {
            throw new IgnoreMeException();
        } catch (Exception other) {
            throw new SQLException(other);
        }
    }

    static void generate(SQLGlobalState<?, ?> state, Step step) throws Exception {
        run(state, () -> {
            try {
                step.run();
            } catch (AssertionError unexpected) {
                if (isDueToOurOptions(unexpected)) {
                    throw new IgnoreMeException();
                }
                throw unexpected;
            } finally {
                resetGlobals(state);
            }
        });
    }

    /** For speed, a server that ERIQ starts keeps its tables in the system tablespace, which refuses some table options. */
    private static boolean isDueToOurOptions(AssertionError unexpected) {
        return SqlancerHost.current()
                        .filter(host -> host.campaign().server().isSupervised())
                        .isPresent()
                && String.valueOf(unexpected.getCause()).contains("innodb_system");
    }

    /** With one thread, SQLancer changes global variables. ERIQ's sessions would inherit them, and its cases would not replay. */
    private static void resetGlobals(SQLGlobalState<?, ?> state) throws SQLException {
        for (Query<?> query : SqlancerHost.current().isEmpty()
                ? List.<Query<?>>of()
                : List.copyOf(state.getState().getStatements())) {
            Matcher set = SET_GLOBAL.matcher(query.getLogString());
            if (set.find()) {
                try (Statement statement = state.getConnection().createStatement()) {
                    String reset = set.group() + " = DEFAULT";
                    statement.execute(reset);
                    state.getState().logStatement(reset);
                } catch (SQLException notSetEither) {
                    // SQLancer also logs the statements that fail.
                }
            }
        }
    }

    static <G extends SQLGlobalState<?, ?>> TestOracle<G> oracle(
            G state, Callable<TestOracle<G>> stock, Function<G, ERIQGenerator> generator) throws Exception {
        Selection selection =
                SqlancerHost.current().map(SqlancerHost::selection).orElse(Selection.STOCK);
        if (selection == Selection.STOCK) {
            return stock.call();
        }
        TestOracle<G> eriq = new ERIQOracle<>(state, generator.apply(state));
        if (selection == Selection.ERIQ) {
            return eriq;
        }
        TestOracle<G> other = shielded(stock, () -> isConnected(state));
        return new CompositeTestOracle<>(List.of(new Shielded<>(state, other), eriq), state);
    }

    private record Shielded<G extends SQLGlobalState<?, ?>>(G state, TestOracle<G> oracle) implements TestOracle<G> {
        @Override
        public void check() throws Exception {
            run(state, oracle::check);
        }

        @Override
        public String getLastQueryString() {
            return oracle.getLastQueryString();
        }
    }

    /** SQLancer would go on after an {@link IgnoreMeException} from a check, though the connection is gone. */
    private static final class DatabaseLostException extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** Ends a database quietly if a crash has taken its connection. */
    static <T> T unlessLost(Callable<T> test) throws Exception {
        try {
            return test.call();
        } catch (DatabaseLostException lost) {
            throw new IgnoreMeException();
        }
    }

    private static void run(SQLGlobalState<?, ?> state, Step step) throws Exception {
        shielded(
                () -> {
                    step.run();
                    return step;
                },
                () -> isConnected(state));
    }

    private static <T> T shielded(Callable<T> step, BooleanSupplier connected) throws Exception {
        Optional<SqlancerHost> host = SqlancerHost.current();
        return host.isEmpty()
                ? step.call()
                : host.get().campaign().shielded(step, connected).orElseThrow(DatabaseLostException::new);
    }

    private static boolean isConnected(SQLGlobalState<?, ?> state) {
        try (Statement statement = state.getConnection().createStatement()) {
            return !statement.getConnection().isClosed();
        } catch (SQLException closed) {
            return false;
        }
    }
}
