package eriq.report;

import eriq.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes the frames of a stack trace readable. */
@Internal
public final class Frames {
    private static final Pattern MANGLED = Pattern.compile("\\b_Z\\w+");

    private Frames() {}

    /** The frame with each mangled name replaced. */
    public static String demangled(String frame) {
        return MANGLED.matcher(frame).replaceAll(name -> Matcher.quoteReplacement(function(name.group())));
    }

    /** The class and method of a mangled C++ name. */
    public static String function(String function) {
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
}
