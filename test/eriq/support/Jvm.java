package eriq.support;

import eriq.report.OutputFolder;
import eriq.sql.Lists;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Runs Java in a process of its own. */
public final class Jvm {
    private Jvm() {}

    /** Standard error is part of the output. */
    public static Cli run(Path folder, List<String> arguments) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Lists.concat(
                        List.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-XX:TieredStopAtLevel=1",
                                "-XX:+UseSerialGC"),
                        arguments))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Cli(process.waitFor(), output, "");
    }

    /** SQLancer's logs in the folder, one after the other. */
    public static String sqlancerLogs(Path folder, String dbms) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path log : OutputFolder.list(folder.resolve("logs").resolve(dbms))) {
            text.append(Files.isRegularFile(log) ? new String(Files.readAllBytes(log), StandardCharsets.UTF_8) : "");
        }
        return text.toString();
    }
}
