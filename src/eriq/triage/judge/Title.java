package eriq.triage.judge;

import eriq.Internal;
import eriq.db.Answer;
import eriq.report.Diagnosis;
import eriq.report.WrongStatement;
import eriq.result.RowText;
import eriq.result.Rows;
import eriq.result.Value;
import eriq.sql.Database;
import eriq.sql.Routine;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A finding's title: the two or three things that matter, and the symptom. */
public final class Title {
    private static final int LONGEST = 80;
    private static final int MOST_PARTS = 3;
    private static final int LONGEST_VALUE = 14;

    /** Nearly every query has one, or its name is among the routines already. */
    private static final Set<Ingredient> UNSAID =
            EnumSet.of(Ingredient.AGGREGATE, Ingredient.DISTINCT_AGGREGATE, Ingredient.WHERE, Ingredient.WINDOW);

    private Title() {}

    /** The needs are those of the diagnosis's plain script, where it has one. */
    public static String of(CaseFacts facts, Diagnosis diagnosis, Needs needs) {
        WrongStatement statement = diagnosis.statement();
        List<String> parts = parts(needs, statement == null ? "" : statement.through());
        String lead = facts.legitimate().map(why -> why.name() + ": ").orElse("");
        String symptom = facts.legitimate().isPresent() ? "may give either result" : symptom(diagnosis);
        String title = "";
        for (int count = Math.min(MOST_PARTS, parts.size());
                count >= 0 && (title.isEmpty() || title.length() > LONGEST);
                count--) {
            title = lead + subject(parts.subList(0, count)) + " " + symptom;
        }
        return title.startsWith("a ") || title.startsWith("an ") ? "A" + title.substring(1) : title;
    }

    /** For the titles of crashes, which are made of a server's own words. */
    @Internal
    public static String shortened(String title) {
        return title.length() <= LONGEST
                ? title
                : title.substring(0, LONGEST - 3).stripTrailing() + "...";
    }

    private static String subject(List<String> parts) {
        return parts.isEmpty()
                ? "a query"
                : parts.get(0)
                        + (parts.size() == 1 ? "" : " with " + String.join(" and ", parts.subList(1, parts.size())));
    }

    private static String symptom(Diagnosis diagnosis) {
        Answer answer = diagnosis.answer();
        WrongStatement statement = diagnosis.statement();
        if (answer.right().isEmpty() || (statement == null && answer.wrong().isEmpty())) {
            return diagnosis.isDecided() ? "returns wrong rows" : "gives results that contradict each other";
        }
        return symptom(
                statement == null
                        ? answer.wrong().get(0)
                        : RowText.rows(statement.actual().rows()),
                answer.right().get());
    }

    private static String symptom(Rows wrong, Rows right) {
        List<List<Value>> surplus = wrong.without(right);
        List<List<Value>> missing = right.without(wrong);
        if (surplus.isEmpty() || missing.isEmpty()) {
            return !missing.isEmpty()
                    ? "loses rows"
                    : surplus.isEmpty() ? "returns rows in the wrong order" : "returns extra rows";
        }
        if (surplus.size() != missing.size()
                || Set.copyOf(surplus).size() > 1
                || Set.copyOf(missing).size() > 1) {
            return "returns wrong rows";
        }
        List<Value> got = surplus.get(0);
        List<Value> wanted = missing.get(0);
        List<Integer> differing = IntStream.range(0, Math.min(got.size(), wanted.size()))
                .filter(i -> !got.get(i).matches(wanted.get(i)))
                .boxed()
                .toList();
        if (differing.size() != 1) {
            return "returns wrong values";
        }
        String actual = got.get(differing.get(0)).toString();
        String expected = wanted.get(differing.get(0)).toString();
        return Math.max(actual.length(), expected.length()) > LONGEST_VALUE
                ? "returns a wrong value"
                : "returns " + actual + ", not " + expected;
    }

    /** Rare parts come first, since the list is cut off. */
    private static List<String> parts(Needs needs, String through) {
        Map<Boolean, List<String>> constructs = needs.constructs().stream()
                .filter(construct -> !UNSAID.contains(construct))
                .collect(Collectors.partitioningBy(
                        construct -> construct.compareTo(Ingredient.INDEX) <= 0,
                        Collectors.mapping(Ingredient::words, Collectors.toList())));
        String over = needs.constructs().contains(Ingredient.WINDOW) ? "a window function" : "";
        return Stream.of(
                        needs.ownRoutines().stream().limit(2).map(Title::name),
                        Stream.of(over),
                        constructs.getOrDefault(true, List.of()).stream().limit(1),
                        needs.settings().stream()
                                .filter(setting -> !setting.name().equals(Database.Setting.CLOCK))
                                .map(Title::name),
                        Stream.of(through),
                        needs.routines().stream()
                                .filter(routine -> !routine.template().isOperator())
                                .limit(1)
                                .map(Title::name),
                        needs.declarations().stream().map(declared -> declared.replaceFirst("[( ].*", "")),
                        constructs.getOrDefault(true, List.of()).stream(),
                        constructs.getOrDefault(false, List.of()).stream(),
                        needs.routines().stream().map(Title::name))
                .flatMap(names -> names)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }

    /** A flag says enough without the variable that holds it. */
    private static String name(Database.Setting setting) {
        String value = setting.value().replace("'", "");
        return value.contains("=") ? value : setting.name() + "=" + value;
    }

    /** The routine as the query spells it, without its arguments. */
    private static String name(Routine routine) {
        if (routine.template().isVerbatim()) {
            return routine.name();
        }
        String template = routine.template().toString();
        if (template.startsWith("({")) {
            return "a row comparison";
        }
        if (template.matches("CAST\\(.*")) {
            return "CAST" + template.replaceFirst(".*( AS \\w+).*", "$1");
        }
        if (template.matches("\\w+\\(.*")) {
            return template.replaceFirst("\\(.*", template.contains("(DISTINCT ") ? "(DISTINCT)" : "()");
        }
        String bare = template.replaceAll("\\{\\d+}", " ")
                .replaceAll("[(,)]", " ")
                .replaceAll("\\s+", " ")
                .strip()
                .replaceFirst("^(CASE|(NOT )?BETWEEN) .*", "$1");
        return bare.matches("\\W+") ? "operator " + bare : bare;
    }
}
