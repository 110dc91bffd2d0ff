package eriq.cli;

import eriq.campaign.Oracle;
import eriq.campaign.Plan;
import eriq.campaign.Reference;
import eriq.campaign.Target;
import eriq.campaign.Way;
import eriq.catalogue.Catalogue;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.gen.Generator;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.Summary;
import eriq.run.CampaignRun;
import eriq.run.CaseChecker;
import eriq.run.Console;
import eriq.run.Interruption;
import eriq.script.Corpus;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.variant.Representation;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the options mean. Everything that can be wrong with them is found here, before a server is started. */
record Invocation(Options options, Console console, Interruption interruption) {
    private static final String ALL = "ALL";

    static final int NOTHING_FOUND = 0;
    static final int FAILED = 2;

    Invocation {
        atLeast(1, "--num-threads", options.threads);
        atLeast(1, "--num-queries", options.queriesPerDatabase);
        atLeast(1, "--queries-per-intermediate", options.queriesPerIntermediate);
        atLeast(1, "--num-tries", options.maxFindings);
        atLeast(0, "--max-num-inserts", options.maxRows);
        atLeast(0, "--max-expression-depth", options.maxExpressionDepth);
        atLeast(-1, "--timeout-seconds", options.timeoutSeconds);
        atLeast(-1, "--max-generated-databases", options.maxDatabases);
        if (options.port != null && (options.port < 1 || options.port > 65_535)) {
            throw new ToolException("--port must be from 1 to 65535, not " + options.port);
        }
        if (options.host != null && !options.host.matches("[\\w.:%-]+")) {
            throw new ToolException("--host must be a host name or an address; a JDBC URL goes in --url");
        }
        if (options.url != null && (options.host != null || options.port != null)) {
            throw new ToolException(
                    "--url holds the host and the port, so it cannot be combined with --host or --port");
        }
        if (!options.databasePrefix.matches("[A-Za-z_]\\w{0,39}")) {
            throw new ToolException(
                    "--database-prefix must be up to 40 letters, digits and underscores, and not start with a digit");
        }
        // Fails now if a folder is none.
        Catalogue.with(options.catalogues.stream().map(Invocation::path).toList());
        if (options.paper
                && !Target.PAPER_REPRESENTATIONS.containsAll(options.representations.stream()
                        .map(name -> name.strip().toUpperCase(Locale.ROOT))
                        .toList())) {
            throw new ToolException(
                    "--paper allows only the representations " + String.join(", ", Target.PAPER_REPRESENTATIONS));
        }
    }

    private static void atLeast(long minimum, String name, long value) {
        if (value < minimum) {
            throw new ToolException(name + " must be at least " + minimum + ", not " + value);
        }
    }

    static Provider provider(List<String> words) {
        String names = Provider.all().stream().map(Provider::name).collect(Collectors.joining(", "));
        if (words.isEmpty()) {
            throw new ToolException("name a DBMS (" + names + "); --help shows examples");
        }
        return Provider.named(words.get(0))
                .orElseThrow(() -> new ToolException("unknown DBMS '" + words.get(0) + "'"
                        + Typos.hint(
                                words.get(0),
                                Lists.concat(
                                        Provider.all().stream()
                                                .map(Provider::name)
                                                .toList(),
                                        Main.COMMANDS))
                        + "; the DBMSs are " + names));
    }

    /** The provider of a command that takes nothing but the DBMS. */
    static Provider soleProvider(List<String> words) {
        Provider provider = provider(words);
        if (words.size() > 1) {
            throw new ToolException("unexpected argument '" + words.get(1) + "' after the DBMS");
        }
        return provider;
    }

    static Path path(String text) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            throw new ToolException(e);
        }
    }

    List<Oracle> oracles(List<String> otherwise) {
        return (options.oracles.isEmpty() ? otherwise : options.oracles)
                .stream()
                        .flatMap(name ->
                                name.equalsIgnoreCase(ALL) ? Oracle.all().stream() : Stream.of(mainOracle(name)))
                        .distinct()
                        .toList();
    }

    private static Oracle mainOracle(String name) {
        Oracle oracle = Oracle.named(name);
        if (oracle instanceof Way way) {
            throw new ToolException(name + " is a way of reading x; use --ways " + way.variantName());
        }
        return oracle;
    }

    /** Whoever names the variants gets only those, unless they name ways too. */
    private List<Way> ways() {
        List<Way> all =
                Oracle.all().stream().flatMap(oracle -> oracle.ways().stream()).toList();
        List<String> names = all.stream().map(Way::variantName).toList();
        List<String> wanted = options.ways.stream()
                .map(name -> name.strip().toUpperCase(Locale.ROOT))
                .toList();
        for (String name : wanted) {
            if (!names.contains(name) && !name.equals(ALL) && !name.equals("NONE")) {
                throw new ToolException("unknown way '" + name + "'" + Typos.hint(name, names) + "; the ways are "
                        + String.join(", ", names));
            }
        }
        if (options.paper && wanted.stream().anyMatch(name -> !name.equals("NONE"))) {
            throw new ToolException("--paper has no further ways of reading x");
        }
        boolean usual = wanted.isEmpty() && !options.paper && options.representations.isEmpty();
        return all.stream()
                .filter(way -> (usual && way.isDefault()) || wanted.contains(ALL) || wanted.contains(way.variantName()))
                .toList();
    }

    Plan plan(List<Oracle> oracles) {
        if (shard().count() > 1 && options.seed == -1) {
            throw new ToolException("--shard needs --random-seed, since only the shards of one seed are disjoint");
        }
        // As in SQLancer, -1 asks for any seed.
        long seed = options.seed == -1 ? new SecureRandom().nextInt(Integer.MAX_VALUE) : options.seed;
        Optional<Duration> time =
                options.timeoutSeconds < 0 ? Optional.empty() : Optional.of(Duration.ofSeconds(options.timeoutSeconds));
        return new Plan(
                oracles,
                seed,
                options.threads,
                time,
                options.queriesPerDatabase,
                options.queriesPerIntermediate,
                0,
                options.maxDatabases,
                new Generator.Limits(
                        options.maxRows,
                        options.maxExpressionDepth,
                        options.maxRows >= Options.USUAL_ROWS && !options.paper,
                        // The other oracles have no evidence to tell a legitimate difference by.
                        !options.paper
                                && oracles.stream()
                                        .allMatch(oracle -> oracle.name().equals(CaseFile.DEFAULT_ORACLE))),
                shard(),
                !options.noFeedback,
                ways());
    }

    private Plan.Shard shard() {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(options.shard);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) >= Integer.parseInt(parts.group(2))) {
            throw new ToolException("--shard must be I/N with I from 0 to N-1, not '" + options.shard + "'");
        }
        return new Plan.Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    Optional<Corpus> corpus(Provider provider, Plan plan) {
        if (options.corpus.isEmpty()) {
            return Optional.empty();
        }
        if (plan.oracles().stream().anyMatch(oracle -> !oracle.name().equals(CaseFile.DEFAULT_ORACLE))) {
            throw new ToolException("--corpus is for the oracle ERIQ alone");
        }
        return Optional.of(new Corpus(
                options.corpus.stream().map(Invocation::path).toList(),
                provider.dialect().vocabulary().lexer(),
                plan.seed()));
    }

    List<Finding> known() {
        return options.known.stream()
                .map(Invocation::path)
                .flatMap(folder -> {
                    if (!OutputFolder.isOne(folder)) {
                        throw new ToolException("--known " + folder + " is not the output folder of a campaign");
                    }
                    // One that is marked fixed must fail the run if it comes back.
                    List<Finding> all = OutputFolder.findings(folder);
                    Set<String> fixed = OutputFolder.markedFixed(folder, all);
                    return all.stream().filter(finding -> !fixed.contains(finding.id()));
                })
                .toList();
    }

    Catalogue catalogue() {
        return Catalogue.with(options.catalogues.stream().map(Invocation::path).toList());
    }

    ServerChoice servers(Provider provider) {
        return new ServerChoice(provider, options, console, interruption).withDriver();
    }

    WitnessChoice witnesses(Provider provider) {
        return new WitnessChoice(provider, options.witnesses, console, interruption);
    }

    /** The case files that a command's paths stand for. */
    static List<Path> files(String command, List<String> arguments) {
        if (arguments.isEmpty()) {
            throw new ToolException(command + " needs a case file, a folder of them or a campaign's output folder");
        }
        List<Path> files = new ArrayList<>();
        for (Path path : arguments.stream().map(Invocation::path).toList()) {
            List<Path> found = CaseChecker.files(path);
            if (found.isEmpty() && !OutputFolder.isOne(path)) {
                throw new ToolException("there is no .sql or .test file in " + path);
            }
            files.addAll(found);
        }
        return files;
    }

    Target target(Server server, boolean generated) {
        Target target = Target.probe(server, options.representations, options.paper, generated);
        target.notices().forEach(console::notice);
        return target;
    }

    /** The baseline, set to run the same variants as the target. */
    Optional<Reference> baseline(Lineup lineup, Target target) {
        List<String> names =
                target.representations().stream().map(Representation::name).toList();
        return lineup.baseline().map(server -> new Reference(Target.probe(server, names, options.paper, false)));
    }

    CampaignRun.Preferences preferences(List<Finding> known, Consumer<Finding> announce) {
        Consumer<String> stream = options.json ? console::notice : console::result;
        return new CampaignRun.Preferences(
                known,
                options.maxFindings,
                options.printProgress,
                options.printStatements ? statement -> stream.accept(statement + ";") : statement -> {},
                announce,
                catalogue());
    }

    /** A case that the tool's own fault has cost may have been a bug, so the run is no all-clear. */
    int status(boolean found, Summary counts) {
        return !found && counts.count("toolFaults") > 0 ? FAILED : status(found);
    }

    int status(boolean found) {
        return found ? options.exitCodeError : NOTHING_FOUND;
    }
}
