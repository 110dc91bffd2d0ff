package eriq.plugin.sqlancer;

import com.beust.jcommander.ParameterException;
import eriq.cli.Main;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.stream.Stream;
import sqlancer.MainOptions;

/** The entry point of {@code sqlancer.jar}. With ERIQ among the oracles, SQLancer runs as the host of a campaign. */
public final class Launcher {
    private static final int FAILED = 2;

    private Launcher() {}

    public static void main(String[] arguments) {
        try {
            System.exit(run(Arguments.of(List.of(arguments))));
        } catch (ParameterException e) {
            System.err.println("sqlancer: " + e.getMessage());
        } catch (NoClassDefFoundError | ServiceConfigurationError e) {
            System.err.println(
                    "sqlancer: the SQLancer jar that this was built from, or the lib folder beside it, is no longer there: "
                            + e.getMessage());
        }
        System.exit(FAILED);
    }

    private static int run(Arguments arguments) {
        if (arguments.options().isHelp()) {
            int status = sqlancer.Main.executeMain(arguments.forSqlancer(List.of()));
            System.out.println("--oracle also takes ERIQ, on " + Arguments.dbmss() + ". Its own options: "
                    + String.join(", ", Arguments.OWN_OPTIONS));
            return status;
        }
        arguments.checkSpecific();
        if (arguments.selection() == Selection.STOCK) {
            return sqlancer.Main.executeMain(arguments.forSqlancer(List.of()));
        }
        MainOptions options = arguments.options();
        Home home = Home.of(arguments, System.err::println);
        List<String> shared = List.of(
                "--num-threads=" + options.getNumberConcurrentThreads(),
                "--random-seed=" + options.getRandomSeed(),
                "--max-expression-depth=" + options.getMaxExpressionDepth(),
                "--max-num-inserts=" + options.getMaxNumberInserts(),
                "--database-prefix=" + options.getDatabasePrefix() + "_eriq",
                "--print-progress-information=false");
        return Main.runHosted(
                Stream.of(shared, arguments.own(), home.forEriq())
                        .flatMap(List::stream)
                        .toList(),
                SqlancerHost.install(arguments, home));
    }
}
