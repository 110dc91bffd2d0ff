package eriq.triage.group;

import eriq.report.Frames;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells crashes apart by their stack traces or reduced cases, and internal errors by their messages. */
public record CrashCause(String signature, String title) {
    private static final Pattern FUNCTION = Pattern.compile(
            "\\(([A-Za-z_][\\w:~]*)[^()]*(?:\\(.*)?\\+0x|^(?:#\\d+ +\\S+ +|\\S+:\\d+\\()([A-Za-z_][\\w:~]*)");
    /** Frames that report a crash, or that only pass a value along: the defect is in a caller. */
    private static final Pattern PLUMBING = Pattern.compile(
            "(?i).*(stacktrace|terminate|__cxa|signal|sigaction|abort|raise|assert|pthread|__libc|start_thread|^clone).*"
                    + "|(__|_Unwind|std::|my_|mem|str|decimal2|int10).*|.*::val_(str|json).*"
                    + "|(String|Binary_string|Field\\w*|Item|Item_\\w*ref|Item_field|Item_cache\\w*|Type_handler\\w*|Temporal\\w*|my_decimal)::.*");

    /** InnoDB's, without the line number, which changes between releases. */
    private static final Pattern ASSERTION = Pattern.compile("Assertion failure: ([\\w.]+):\\d+:(.+?) thread \\d+");

    private static final int MOST_CONSTRUCTS = 3;

    /** The cause is the innermost function that is not plumbing; its callers vary with the query. A stripped server names none, so its failed assertion stands in. */
    public static Optional<CrashCause> ofTrace(List<String> trace) {
        return trace.stream()
                .flatMap(frame -> FUNCTION.matcher(frame).results().limit(1))
                .map(match -> Frames.function(match.group(match.group(1) == null ? 2 : 1)))
                .filter(function -> !PLUMBING.matcher(function).matches())
                .findFirst()
                .map(function -> new CrashCause("crash in " + function, "Server crash in " + function))
                .or(() -> trace.stream()
                        .flatMap(line -> ASSERTION.matcher(line).results())
                        .findFirst()
                        .map(failed -> failed.group(2) + " in " + failed.group(1))
                        .map(assertion -> new CrashCause(
                                "crash on the assertion " + assertion, "Server crash on the assertion " + assertion)));
    }

    /** Without a stack trace, a reduced case goes by its routines or, if they are all plain, by its constructs. */
    static CrashCause ofNeeds(Needs needs) {
        List<String> routines = needs.ownRoutines().stream()
                .map(routine -> routine.kin().replace(' ', '-'))
                .distinct()
                .sorted()
                .toList();
        List<String> parts = routines.isEmpty()
                ? needs.constructs().stream()
                        .limit(MOST_CONSTRUCTS)
                        .map(Ingredient::words)
                        .toList()
                : routines;
        String names = parts.isEmpty() ? "nothing special" : String.join(" and ", parts);
        return new CrashCause("crash with " + names, "Server crash on a query with " + names);
    }

    /** An internal error goes by its message, without the names, numbers and types that vary with the query. */
    public static CrashCause ofMessage(String message) {
        String wording = message.replaceFirst("^.*INTERNAL Error: |^ERROR: ", "")
                .replaceAll("(['\"])[^'\"\\s]*\\1|\\{.*|\\[[\\d.,#\\[\\] ]+]", "...")
                .replaceAll("\\b(?:0x\\p{XDigit}+|\\d+)\\b", "N")
                .replaceAll("(?<=type |types )[A-Z][A-Z\\d_]+", "T")
                .replaceAll("( \\.\\.\\.)+", " ...")
                .strip();
        return new CrashCause("internal error: " + wording, "Internal error: " + wording);
    }
}
