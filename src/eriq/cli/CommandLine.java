package eriq.cli;

import com.beust.jcommander.JCommander;
import com.beust.jcommander.ParameterDescription;
import com.beust.jcommander.ParameterException;
import com.beust.jcommander.converters.IParameterSplitter;
import eriq.db.ToolException;
import eriq.db.Typos;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Parses the arguments. Options may stand anywhere, and a switch may be followed by true or false, as in SQLancer. */
final class CommandLine {
    private static final Set<String> IGNORED_SWITCHES = Set.of(
            "--log-each-select",
            "--log-execution-time",
            "--print-failed",
            "--qpg-enable",
            "--qpg-log-query-plan",
            "--print-progress-summary",
            "--print-succeeding-statements",
            "--test-only-nonempty-tables",
            "--pqs-test-aggregates",
            "--use-constant-caching",
            "--use-connection-test",
            "--serialize-reproduce-state",
            "--use-reducer",
            "--reduce-ast",
            "--validate-result-size-only",
            "--canonicalize-sql-strings");
    private static final Set<String> IGNORED_VALUES = Set.of(
            "--num-statement-kind-retries",
            "--qpg-max-interval",
            "--qpg-reward-weight",
            "--qpg-selection-probability",
            "--random-string-generation",
            "--string-constant-max-length",
            "--constant-cache-size",
            "--statement-reducer-max-steps",
            "--statement-reducer-max-time",
            "--ast-reducer-max-steps",
            "--ast-reducer-max-time");

    private CommandLine() {}

    /** Keeps a comma in a path from splitting it. */
    public static final class Whole implements IParameterSplitter {
        @Override
        public List<String> split(String value) {
            return List.of(value);
        }
    }

    static Options parse(List<String> arguments, Consumer<String> notice) {
        arguments.forEach(argument -> requireReadable(argument, "an argument"));
        Options options = new Options();
        JCommander parser = JCommander.newBuilder()
                .addObject(options)
                .expandAtSign(false)
                .allowParameterOverwriting(true)
                .build();
        // JCommander holds and converts the values. The loop is ours because a switch may or may not take one.
        parser.parse();
        Map<String, ParameterDescription> known = new HashMap<>();
        parser.getParameters()
                .forEach(option ->
                        Arrays.stream(option.getParameter().names()).forEach(name -> known.put(name, option)));
        Set<String> ignored = new LinkedHashSet<>();
        Deque<String> rest = new ArrayDeque<>(arguments);
        while (!rest.isEmpty()) {
            String argument = rest.remove();
            String name = argument.replaceFirst("(?s)=.*", "");
            ParameterDescription option = known.get(name);
            if (!argument.startsWith("-")) {
                options.words.add(argument);
            } else if (option != null) {
                set(
                        option,
                        name,
                        value(argument, name, option.getParameterized().getType() == boolean.class, rest));
            } else if (IGNORED_SWITCHES.contains(name) || IGNORED_VALUES.contains(name)) {
                value(argument, name, IGNORED_SWITCHES.contains(name), rest);
                ignored.add(name);
            } else {
                throw new ToolException(
                        "unknown option " + name + Typos.hint(name, known.keySet()) + "; --help lists the options");
            }
        }
        if (!ignored.isEmpty()) {
            notice.accept("These SQLancer options have no effect here: " + String.join(", ", ignored));
        }
        return options;
    }

    /** Java puts this mark in the place of what the locale cannot spell, and the text would be stored or sent damaged. */
    static String requireReadable(String text, String what) {
        if (text.indexOf('\uFFFD') >= 0) {
            throw new ToolException(
                    what + " has characters that the locale cannot spell; set LC_ALL=C.UTF-8, and give it in UTF-8");
        }
        return text;
    }

    private static String value(String argument, String name, boolean isSwitch, Deque<String> rest) {
        if (argument.length() > name.length()) {
            return argument.substring(name.length() + 1);
        }
        if (isSwitch) {
            return "true".equalsIgnoreCase(rest.peek()) || "false".equalsIgnoreCase(rest.peek())
                    ? rest.remove()
                    : "true";
        }
        if (rest.isEmpty()) {
            throw new ToolException(name + " needs a value");
        }
        return rest.remove();
    }

    private static void set(ParameterDescription option, String name, String value) {
        try {
            option.addValue(value);
        } catch (ParameterException e) {
            throw new ToolException(name + " needs "
                    + (option.getParameterized().getType() == boolean.class ? "true or false" : "a whole number")
                    + ", not '" + value + "'");
        }
    }
}
