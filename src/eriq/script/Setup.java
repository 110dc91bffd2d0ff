package eriq.script;

import eriq.Internal;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The statements that have made a script's database what it is now. It forgets those whose tables are gone. */
public final class Setup {
    private static final Pattern RENAMING = Pattern.compile(
            "(?i)(?:RENAME|ALTER)\\s+(?:TABLE|VIEW)\\s+[`\"]?(\\w+)[`\"]?\\s+(?:RENAME\\s+)?TO\\s+[`\"]?(\\w+)[`\"]?");

    private final List<Step> steps = new ArrayList<>();
    private final Set<String> dropped = new HashSet<>();
    private final Lexer lexer;
    private int version;

    /** A statement that has run. */
    public record Step(String sql, int line, String verb, String kind, String subject, Set<String> names) {}

    Setup(Lexer lexer) {
        this.lexer = lexer;
    }

    /** Changes whenever the database does. */
    public int version() {
        return version;
    }

    @Internal
    public List<Step> steps() {
        return steps;
    }

    void clear() {
        version++;
        steps.clear();
        dropped.clear();
    }

    void add(Command command) {
        version++;
        if (command.verb().equals("DROP") && !Set.of("INDEX", "TRIGGER").contains(command.kind())) {
            drop(command);
            return;
        }
        String subject = command.subject().isEmpty() && command.verb().equals("DROP")
                ? ownerOf(command.nameAt(command.namePosition()))
                : command.subject();
        dropped.remove(subject);
        steps.add(new Step(command.sql(), command.line(), command.verb(), command.kind(), subject, command.names()));
    }

    private String ownerOf(String index) {
        return steps.stream()
                .filter(step -> step.names().contains(index))
                .map(Step::subject)
                .findFirst()
                .orElse("");
    }

    /** Each name gets a statement of its own, since a case may need only one of them. */
    private void drop(Command command) {
        int first = command.namePosition();
        for (int i = first;
                !command.nameAt(i).isEmpty()
                        && (i == first || command.word(i - 1).equals(","));
                i += 2) {
            String name = command.nameAt(i);
            String rest = command.word(i + 1).equals(",") || i > first
                    ? ""
                    : " " + command.text(i + 1, command.tokens().size());
            if (steps.stream().anyMatch(step -> step.names().contains(name))) {
                steps.add(new Step(
                        (command.text(0, first) + " " + command.tokens().get(i).text() + rest).strip(),
                        command.line(),
                        "DROP",
                        command.kind(),
                        name,
                        Set.of(name)));
                dropped.add(name);
            }
        }
        forgetUnneeded();
    }

    /** What has been dropped stays only as long as something that is left was made from it. */
    private void forgetUnneeded() {
        Set<String> needed = withWhatTheyName(steps.stream()
                .map(Step::subject)
                .filter(subject -> !dropped.contains(subject))
                .collect(Collectors.toSet()));
        steps.removeIf(step -> !needed.contains(step.subject()));
        dropped.retainAll(needed);
    }

    /** The names, and all that their statements depend on. */
    private Set<String> withWhatTheyName(Set<String> names) {
        Set<String> wanted = new HashSet<>(names);
        wanted.add("");
        for (boolean grown = true; grown; ) {
            grown = false;
            for (Step step : steps) {
                grown |= wanted.contains(step.subject()) && wanted.addAll(step.names());
            }
        }
        return wanted;
    }

    public Set<String> tables() {
        return steps.stream()
                .filter(step -> step.kind().equals("TABLE") && !dropped.contains(step.subject()))
                .map(Step::subject)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    boolean has(String name) {
        return !dropped.contains(name)
                && steps.stream().anyMatch(step -> step.subject().equals(name));
    }

    /** The statement that made the view or table, if nothing has changed that since. */
    Optional<Command> creation(String name) {
        String wanted = name;
        for (int i = steps.size() - 1; i >= 0; i--) {
            Step step = steps.get(i);
            Matcher renaming = RENAMING.matcher(step.sql());
            if (renaming.matches() && renaming.group(2).equalsIgnoreCase(wanted)) {
                wanted = renaming.group(1).toLowerCase(Locale.ROOT);
            } else if (step.subject().equals(wanted)) {
                return Optional.of(new Command(step.sql(), step.line(), lexer))
                        .filter(any -> step.kind().equals("VIEW")
                                ? !step.verb().equals("DROP")
                                : step.kind().equals("TABLE") && step.verb().equals("CREATE"));
            }
        }
        return Optional.empty();
    }

    /** The steps that the SQL depends on. A trigger or a procedure may change any table, so with one, that is all. */
    public List<Step> neededBy(String sql) {
        if (steps.stream()
                .anyMatch(step -> step.kind().equals("TRIGGER") || step.verb().equals("CALL"))) {
            return List.copyOf(steps);
        }
        Set<String> wanted = withWhatTheyName(new Command(sql, 0, lexer).names());
        return steps.stream().filter(step -> wanted.contains(step.subject())).toList();
    }

    /** The case of the two queries, with the set-up that they need. */
    public CaseFile file(String intermediate, String referencing) {
        return new CaseFile(
                CaseFile.DEFAULT_ORACLE,
                neededBy(intermediate + "\n" + referencing).stream()
                        .map(Step::sql)
                        .toList(),
                intermediate,
                referencing);
    }
}
