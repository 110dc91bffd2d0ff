package eriq.cli;

import com.beust.jcommander.Parameter;
import eriq.report.OutputFolder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The command line. {@code help.txt} describes each option. */
final class Options {
    static final int USUAL_ROWS = 30;

    /** The command, the DBMS and the paths. */
    final List<String> words = new ArrayList<>();

    @Parameter(names = "--oracle")
    List<String> oracles = new ArrayList<>();

    @Parameter(names = "--host")
    @Nullable
    String host;

    @Parameter(names = "--port")
    @Nullable
    Integer port;

    @Parameter(names = "--username")
    @Nullable
    String username;

    @Parameter(names = "--password")
    @Nullable
    String password;

    @Parameter(names = "--server-log")
    @Nullable
    String serverLog;

    @Parameter(names = {"--url", "--connection-url"})
    @Nullable
    String url;

    @Parameter(names = "--driver")
    @Nullable
    String driver;

    @Parameter(names = "--dialect")
    @Nullable
    String dialect;

    @Parameter(names = "--server-home")
    @Nullable
    String serverHome;

    @Parameter(names = "--server-version")
    @Nullable
    String serverVersion;

    @Parameter(names = "--versions")
    @Nullable
    String versions;

    @Parameter(names = "--against")
    @Nullable
    String against;

    @Parameter(names = "--witnesses")
    String witnesses = "auto";

    @Parameter(names = "--server-option", splitter = CommandLine.Whole.class)
    List<String> serverOptions = new ArrayList<>();

    @Parameter(names = "--num-threads")
    int threads = Runtime.getRuntime().availableProcessors();

    @Parameter(names = "--timeout-seconds")
    int timeoutSeconds = -1;

    @Parameter(names = "--random-seed")
    long seed = -1;

    @Parameter(names = "--num-queries")
    int queriesPerDatabase = 600;

    @Parameter(names = "--queries-per-intermediate")
    int queriesPerIntermediate = 20;

    @Parameter(names = "--max-generated-databases")
    long maxDatabases = -1;

    @Parameter(names = "--max-num-inserts")
    int maxRows = USUAL_ROWS;

    @Parameter(names = "--max-expression-depth")
    int maxExpressionDepth = 3;

    @Parameter(names = "--num-tries")
    long maxFindings = Long.MAX_VALUE;

    @Parameter(names = "--database-prefix")
    String databasePrefix = "eriq";

    @Parameter(names = "--exit-code-error")
    int exitCodeError = 1;

    @Parameter(names = "--print-statements")
    boolean printStatements;

    @Parameter(names = "--print-progress-information")
    boolean printProgress = true;

    @Parameter(names = "--representations")
    List<String> representations = new ArrayList<>();

    @Parameter(names = "--ways")
    List<String> ways = new ArrayList<>();

    @Parameter(names = "--paper")
    boolean paper;

    @Parameter(names = "--no-feedback")
    boolean noFeedback;

    @Parameter(names = "--output-dir")
    String outputDir = OutputFolder.DEFAULT;

    @Parameter(names = "--known", splitter = CommandLine.Whole.class)
    List<String> known = new ArrayList<>();

    @Parameter(names = "--corpus", splitter = CommandLine.Whole.class)
    List<String> corpus = new ArrayList<>();

    @Parameter(names = "--data")
    @Nullable
    String data;

    @Parameter(names = "--catalogue", splitter = CommandLine.Whole.class)
    List<String> catalogues = new ArrayList<>();

    @Parameter(names = "--link")
    @Nullable
    String link;

    @Parameter(names = "--note")
    @Nullable
    String note;

    @Parameter(names = "--shard")
    String shard = "0/1";

    @Parameter(names = "--sqlancer-jar")
    @Nullable
    String sqlancerJar;

    @Parameter(names = "--json")
    boolean json;

    @Parameter(names = {"--help", "-h"})
    boolean help;

    @Parameter(names = "--version")
    boolean version;
}
