package eriq.store;

import eriq.Internal;
import eriq.db.Folders;
import eriq.db.ToolException;
import eriq.report.Finding;
import eriq.text.CaseFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps the cases on which ERIQ itself failed, each with its stack trace. */
@Internal
public final class ToolFaults {
    public static final String FOLDER = "faults";

    /** One fault can strike a campaign's every case. */
    private static final int CASES_PER_TRACE = 10;

    private ToolFaults() {}

    /** The text is that of a case file, or a comment that says what was being done. Returns a sentence for the user. */
    public static synchronized String keep(Path output, String text, Throwable fault) {
        StringWriter trace = new StringWriter();
        fault.printStackTrace(new PrintWriter(trace));
        String origin = Finding.digest(
                Stream.of(fault.getStackTrace()).limit(CASES_PER_TRACE).toList().toString());
        String sentence =
                "ERIQ itself failed (" + fault.toString().lines().findFirst().orElse("") + ")";
        Path folder = output.resolve(FOLDER);
        try {
            if (Folders.list(folder).stream()
                            .filter(kept -> String.valueOf(kept.getFileName()).startsWith(origin))
                            .count()
                    >= CASES_PER_TRACE) {
                return sentence + "; " + folder + " has " + CASES_PER_TRACE
                        + " cases with this trace, so this one is only counted";
            }
            Path file = Files.createDirectories(folder).resolve(origin + "-" + Finding.digest(text) + ".sql");
            Files.write(
                    file,
                    (text + trace.toString().lines().map(CaseFile::comment).collect(Collectors.joining()))
                            .getBytes(StandardCharsets.UTF_8));
            return sentence + "; the case and the trace are kept as " + file;
        } catch (IOException unwritable) {
            return sentence + ", and could not keep the trace in " + folder + ": " + ToolException.describe(unwritable);
        }
    }
}
