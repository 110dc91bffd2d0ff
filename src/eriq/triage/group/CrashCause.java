package eriq.triage.group;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells crashes apart by their stack traces or, without one, by their reduced cases. */
public record CrashCause(String signature, String title) {
    private static final Pattern FUNCTION =
            Pattern.compile("\\(([A-Za-z_][\\w:~]*)[^()]*(?:\\(.*)?\\+0x|^#\\d+ +\\S+ +([\\w:~]+)");
    /** Frames that report a crash, or that only pass a value along: the defect is in a caller. */
    private static final Pattern PLUMBING = Pattern.compile(
            "(?i).*(stacktrace|terminate|__cxa|signal|sigaction|abort|raise|assert|pthread|__libc).*"
                    + "|(my_|mem|str|decimal2|int10).*|.*::val_(str|json).*"
                    + "|(String|Binary_string|Field\\w*|Item|Item_\\w*ref|Item_field|Item_cache\\w*|Type_handler\\w*|Temporal\\w*|my_decimal)::.*");

    /** The cause is the innermost function that is not plumbing; its callers vary with the query. */
    public static Optional<CrashCause> ofTrace(List<String> trace) {
        return trace.stream()
                .flatMap(frame -> FUNCTION.matcher(frame).results().limit(1))
                .map(match -> readable(match.group(match.group(1) == null ? 2 : 1)))
                .filter(function -> !PLUMBING.matcher(function).matches())
                .findFirst()
                .map(function -> new CrashCause("crash in " + function, "Server crash in " + function));
    }

    /** The class and method of a mangled C++ name. */
    private static String readable(String function) {
        List<String> names = new ArrayList<>();
        Matcher length = Pattern.compile("\\d{1,3}").matcher(function);
        int position = function.replaceFirst("^(_ZN?K?).*", "$1").length();
        while (position < function.length()
                && length.region(position, function.length()).lookingAt()
                && (names.isEmpty() || function.startsWith("_ZN"))) {
            position = Math.min(function.length(), length.end() + Integer.parseInt(length.group()));
            names.add(function.substring(length.end(), position));
        }
        return names.isEmpty() ? function : String.join("::", names);
    }

    /** The features are those that the campaign avoids from now on. */
    static CrashCause ofFeatures(Set<String> features) {
        String names = features.stream()
                .map(feature -> feature.replaceFirst("^call ", ""))
                .collect(Collectors.joining(" and "));
        return new CrashCause("crash with " + names, "Server crash on a query with " + names);
    }
}
