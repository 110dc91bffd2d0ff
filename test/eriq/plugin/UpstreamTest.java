package eriq.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import eriq.sql.Lists;
import eriq.support.Cli;
import eriq.support.Jvm;
import eriq.support.Servers;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class UpstreamTest {
    private static final String JAR = System.getProperty("sqlancer.jar", "");

    @TempDir
    Path folder;

    private Cli apply() throws Exception {
        return Jvm.run(Path.of("").toAbsolutePath(), List.of("upstream/Apply.java", folder.toString()));
    }

    private static List<Path> files(Path root) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void thePatchHasUnderAThousandLinesAndNeedsNothingOfTheTool() throws IOException {
        List<String> lines = new ArrayList<>();
        for (Path file : files(Path.of("upstream", "sqlancer"))) {
            lines.addAll(Files.readAllLines(file));
        }
        assertThat(lines).hasSizeBetween(1, 950).noneMatch(line -> line.startsWith("import eriq"));
    }

    @Test
    void aCheckoutThatDoesNotFitIsLeftAsItWas() throws Exception {
        Files.createFile(Files.createDirectories(folder.resolve("src/sqlancer")).resolve("Main.java"));
        Cli run = apply();
        assertThat(run.out()).startsWith("Nothing was changed: the checkout lacks sqlancer.");
        assertThat(run.status()).isEqualTo(2);
        assertThat(files(folder)).hasSize(1);
    }

    @Test
    @EnabledIfSystemProperty(
            named = "sqlancer.jar",
            matches = ".+",
            disabledReason = "no SQLancer jar is named with -Dsqlancer.jar")
    void thePatchedSourceCompilesAndItsReducerShrinksAFinding() throws Exception {
        Path source = Path.of(JAR).toAbsolutePath().getParent().resolveSibling("src");
        assumeTrue(Files.isDirectory(source), "the SQLancer jar is not in its checkout");
        for (Path file : files(source)) {
            Path copy = folder.resolve("src").resolve(source.relativize(file));
            Files.createDirectories(copy.getParent());
            Files.copy(file, copy);
        }
        List<String> texts = List.of(".github/workflows/main.yml", "README.md", "docs/PAPERS.md");
        for (String name : texts) {
            Files.createDirectories(folder.resolve(name).getParent());
            Files.copy(source.resolveSibling(name), folder.resolve(name));
        }
        List<String> changed = apply().out()
                .lines()
                .filter(file -> file.startsWith(folder.resolve("src").toString()))
                .toList();
        assertThat(apply().out()).contains("has the oracle already");
        assertThat(folder.resolve(texts.get(0)))
                .content()
                .contains("-Dtest=TestMySQLERIQ\n", "-Dtest=TestMariaDB,TestMariaDBERIQ test");
        assertThat(folder.resolve(texts.get(1)))
                .content()
                .containsPattern("\n\\|.*\n\\| Equivalent Representations.*\n\n");
        assertThat(folder.resolve(texts.get(2))).content().contains("@misc{NiuERIQ,");
        String classes = folder.resolve("classes").toString();
        List<String> options = List.of(
                "--release", "11", "-proc:none", "-Xlint:all,-path,-classfile", "-Werror", "-cp", JAR, "-d", classes);
        assertThat(javax.tools.ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, Lists.concat(options, changed).toArray(String[]::new)))
                .isZero();

        String arguments =
                "--num-threads 2 --num-tries 1 --random-seed 1 --num-queries 100 --timeout-seconds 150 --use-reducer mariadb --oracle ERIQ";
        Cli run = Jvm.run(
                folder,
                Stream.of(
                                List.of("-cp", classes + File.pathSeparator + JAR, "sqlancer.Main"),
                                Servers.options("mariadb"),
                                List.of(arguments.split(" ")))
                        .flatMap(List::stream)
                        .toList());
        assertThat(run.out()).contains("Found a potential bug", "ERIQ: the last two queries must return the same rows");
        assertThat(Files.readString(folder.resolve("logs/mariadb/reduce/database0-reduce.log")))
                .contains("Transformation reduction finished");
    }
}
