package eriq.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import eriq.cli.Main;
import eriq.db.Waits;
import eriq.run.Console;
import eriq.run.Interruption;
import eriq.sql.Lists;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One run of the command line, in this JVM. */
public record Cli(int status, String out, String err) {
    /** Each argument is a string, a path, a number or a list of them. */
    public static Cli run(Object... arguments) {
        return run(new Interruption(), arguments);
    }

    public static Cli run(Interruption interruption, Object... arguments) {
        return exactly(interruption, withoutWitnesses(arguments));
    }

    /** With the witnesses that a user gets. */
    public static Cli withDefaults(Object... arguments) {
        return exactly(new Interruption(), flatten(arguments));
    }

    private static Cli exactly(Interruption interruption, List<String> arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Console console = new Console(
                new PrintStream(out, true, StandardCharsets.UTF_8),
                new PrintStream(err, true, StandardCharsets.UTF_8),
                false);
        int status = Main.run(arguments, console, interruption);
        return new Cli(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    /** Starts the command line as a process of its own, with its temporary files in the given folder. */
    public static Process start(Path temporary, Path log, Object... arguments) throws IOException {
        // A build that runs in the background would pass on that it ignores Ctrl-C.
        return new ProcessBuilder(Lists.concat(List.of("env", "--default-signal=INT"), command(temporary, arguments)))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    public static List<String> command(Path temporary, Object... arguments) {
        return Lists.concat(
                List.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-D" + Waits.FACTOR + "=" + Waits.seconds(1),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName()),
                withoutWitnesses(arguments));
    }

    /** Waits for something that must happen; the limit only keeps a broken test from hanging. */
    public static void await(String what, Callable<Boolean> condition) throws Exception {
        for (long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(120); !condition.call(); Thread.sleep(50)) {
            assertThat(System.nanoTime()).as("waiting for " + what).isLessThan(deadline);
        }
    }

    /** Witnesses take seconds to start, so a test that wants them says so; the last value of an option counts. */
    private static List<String> withoutWitnesses(Object... arguments) {
        return flatten("--witnesses=none", List.of(arguments));
    }

    private static List<String> flatten(Object... arguments) {
        return Stream.of(arguments)
                .flatMap(argument -> argument instanceof List<?> list
                        ? flatten(list.toArray()).stream()
                        : Stream.of(String.valueOf(argument)))
                .toList();
    }

    public List<JsonObject> json() {
        return out.lines()
                .map(line -> JsonParser.parseString(line).getAsJsonObject())
                .toList();
    }
}
