import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Adds the ERIQ oracle to a checkout of SQLancer. It writes nothing unless everything fits.
 *
 * <pre>java upstream/Apply.java CHECKOUT</pre>
 */
public final class Apply {
    private static final Path NEW_FILES = Path.of("upstream", "sqlancer");
    private static final Pattern OWN_IMPORT = Pattern.compile("(?m)^import (sqlancer\\.[\\w.]+);");
    private static final Pattern END_OF_CONSTANTS = Pattern.compile("(?m)^    }(?=;?\\s*\\n}\\s*\\z)");

    private static final String TITLE =
            "Detecting DBMS Bugs by Constructing Equivalent Representations of Intermediate Query Results";
    private static final String SUMMARY = "ERIQ turns one query into a view, a CTE and a temporary table."
            + " It reports a logic bug when a second query does not return the same rows on each.";

    private final Path checkout;
    private final Map<Path, String> changes = new LinkedHashMap<>();

    private Apply(Path checkout) {
        this.checkout = checkout;
    }

    public static void main(String[] arguments) {
        if (arguments.length != 1 || !Files.isDirectory(NEW_FILES)) {
            System.err.println("usage, in ERIQ's folder: java upstream/Apply.java SQLANCER-CHECKOUT");
            System.exit(2);
        }
        try {
            new Apply(Path.of(arguments[0])).run();
        } catch (IllegalStateException | InvalidPathException misfit) {
            System.err.println("Nothing was changed: " + misfit.getMessage());
            System.exit(2);
        } catch (IOException failure) {
            System.err.println("Cannot read or write " + failure.getMessage());
            System.exit(2);
        }
    }

    private void run() throws IOException {
        require(
                Files.isRegularFile(checkout.resolve("src/sqlancer/Main.java")),
                checkout + " is not a checkout of SQLancer");
        try (Stream<Path> files = Files.walk(NEW_FILES)) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                Path target = checkout.resolve(NEW_FILES.relativize(file));
                require(Files.notExists(target), target + " exists, so the checkout has the oracle already");
                changes.put(target, Files.readString(file));
            }
        }
        changes.values().forEach(this::requireImports);
        addConstant("MySQL", "mysql", "MySQLGlobalState");
        addConstant("MariaDB", "mariadb", "MariaDBProvider.MariaDBGlobalState");
        addToCi();
        addCredits();
        for (Map.Entry<Path, String> change : changes.entrySet()) {
            Files.createDirectories(change.getKey().getParent());
            Files.writeString(change.getKey(), change.getValue());
            System.out.println(change.getKey());
        }
    }

    private void requireImports(String source) {
        for (Matcher imported = OWN_IMPORT.matcher(source); imported.find(); ) {
            String outer = imported.group(1).replaceFirst("(\\.[A-Z]\\w*)\\..*", "$1");
            Path file = checkout.resolve("src/" + outer.replace('.', '/') + ".java");
            require(
                    Files.isRegularFile(file) || changes.containsKey(file),
                    "the checkout lacks " + outer + "; the patch needs SQLancer's source of August 2026 or later");
        }
    }

    private void addConstant(String dbms, String folder, String state) throws IOException {
        Path file = checkout.resolve("src/sqlancer/" + folder + "/" + dbms + "OracleFactory.java");
        require(Files.isRegularFile(file), "the checkout lacks " + file);
        String original = Files.readString(file);
        String source = original.replace("\r\n", "\n");
        Matcher end = END_OF_CONSTANTS.matcher(source);
        require(
                end.find() && source.contains("OracleFactory<" + state + ">"),
                file + " is not an enum that ends with its constants");
        require(!source.contains("ERIQ"), file + " has ERIQ already");
        String head = "        public TestOracle<" + state + "> create(" + state + " globalState) {";
        String constant = String.join(
                "\n",
                ",",
                "    ERIQ {",
                "        @Override",
                head,
                "            " + dbms + "ERIQGenerator gen = new " + dbms + "ERIQGenerator(globalState);",
                "            return new ERIQOracle<>(globalState, gen, " + dbms + "ERIQGenerator.getExpectedErrors());",
                "        }",
                "    }");
        source = source.substring(0, end.end()) + constant + source.substring(end.end());
        for (String name :
                List.of("sqlancer.common.oracle.ERIQOracle", "sqlancer." + folder + ".gen." + dbms + "ERIQGenerator")) {
            source = withImport(source, name, file);
        }
        changes.put(file, original.contains("\r\n") ? source.replace("\n", "\r\n") : source);
    }

    /** SQLancer's CI runs only the tests that it names. */
    private void addToCi() throws IOException {
        String workflow = ".github/workflows/main.yml";
        edit(workflow, "(?m)^(.*-Dtest=)TestMySQLDQE$", "$0\n$1TestMySQLERIQ");
        edit(workflow, "-Dtest=TestMariaDB\\b", "$0,TestMariaDBERIQ");
    }

    private void addCredits() throws IOException {
        edit(
                "README.md",
                "(?ms)^# Approaches and Papers$.*?^\\|[^\\n]*\\n(?!\\|)",
                "$0| Equivalent Representations of Intermediate Query Results (ERIQ) | | [Paper](docs/PAPERS.md) | "
                        + SUMMARY + "\n");
        edit(
                "docs/PAPERS.md",
                "(?m)^# Comparing SQLancer",
                "## " + TITLE + "\n\n" + SUMMARY + "\n\n```\n@misc{NiuERIQ,\n\ttitle = {" + TITLE
                        + "},\n\tauthor = {Niu, Xiaoxu and Chen, Gong and Chen, Jinfu and Xie, Xiaoyuan}\n}\n```\n\n$0");
    }

    /** A copy of the sources alone lacks these files, and still gets the oracle. */
    private void edit(String name, String place, String replacement) throws IOException {
        Path file = checkout.resolve(name);
        if (Files.notExists(file)) {
            System.out.println("Left out, because the checkout lacks it: " + name);
            return;
        }
        String original = changes.containsKey(file) ? changes.get(file) : Files.readString(file);
        Matcher found = Pattern.compile(place).matcher(original.replace("\r\n", "\n"));
        require(found.find(), file + " has nothing like " + place);
        String edited = found.replaceFirst(replacement);
        changes.put(file, original.contains("\r\n") ? edited.replace("\n", "\r\n") : edited);
    }

    /** SQLancer's Checkstyle wants its imports sorted. */
    private static String withImport(String source, String name, Path file) {
        List<String> lines = new ArrayList<>(List.of(source.split("\n", -1)));
        List<String> own = lines.stream().filter(OWN_IMPORT.asPredicate()).toList();
        require(!own.isEmpty(), file + " imports nothing of SQLancer's");
        String added = "import " + name + ";";
        lines.add(
                lines.indexOf(own.get(0))
                        + (int) own.stream()
                                .filter(line -> line.compareTo(added) < 0)
                                .count(),
                added);
        return String.join("\n", lines);
    }

    private static void require(boolean fits, String otherwise) {
        if (!fits) {
            throw new IllegalStateException(otherwise);
        }
    }
}
