package eriq.triage.judge;

import eriq.campaign.Way;
import eriq.report.Diagnosis;
import eriq.sql.Routine;
import eriq.triage.experiment.CaseFacts;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import eriq.variant.Cte;
import eriq.variant.TemporaryTable;
import eriq.variant.View;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A finding's title: what was observed, and what the case needs. */
public final class Title {
    private static final int MOST_PARTS = 6;

    /** Nearly every query has one, or its name is among the routines already. */
    private static final Set<Ingredient> UNSAID =
            EnumSet.of(Ingredient.AGGREGATE, Ingredient.DISTINCT_AGGREGATE, Ingredient.WHERE);

    private static final Map<String, String> VARIANTS =
            Map.of(View.NAME, "a view", Cte.NAME, "a CTE", TemporaryTable.NAME, "a temporary table");

    private Title() {}

    public static String of(CaseFacts facts, Diagnosis diagnosis, Needs needs) {
        if (facts.legitimate().isPresent()) {
            return facts.legitimate().get().name() + ": "
                    + facts.legitimate().get().reason();
        }
        String observed = diagnosis
                .right()
                .map(right ->
                        "Wrong result (" + symptom(diagnosis, right) + ") from " + variants(diagnosis.wrong(), " or "))
                .orElseGet(() -> "Different results from "
                        + variants(
                                facts.groups().stream()
                                        .map(group -> group.get(0))
                                        .toList(),
                                " and "));
        List<String> parts = parts(needs);
        return observed + (parts.isEmpty() ? "" : " with " + String.join(", ", parts));
    }

    private static String variants(List<String> names, String conjunction) {
        return names.stream()
                .map(name -> Way.named(name).map(Way::title).orElse(VARIANTS.getOrDefault(name, name)))
                .collect(Collectors.joining(conjunction));
    }

    private static String symptom(Diagnosis diagnosis, Diagnosis.Observation right) {
        Set<String> symptoms = diagnosis.variants().stream()
                .filter(variant -> diagnosis.wrong().contains(variant.name()))
                .map(wrong -> symptom(wrong, right))
                .collect(Collectors.toSet());
        return symptoms.size() == 1 ? symptoms.iterator().next() : "other rows";
    }

    private static String symptom(Diagnosis.Observation wrong, Diagnosis.Observation right) {
        if (wrong.rowCount() != right.rowCount()) {
            return wrong.rowCount() < right.rowCount() ? "missing rows" : "extra rows";
        }
        if (wrong.ordered()
                && wrong.rows().stream()
                        .sorted()
                        .toList()
                        .equals(right.rows().stream().sorted().toList())) {
            return "row order";
        }
        long surplus = nulls(wrong) - nulls(right);
        return surplus == 0 ? "wrong value" : surplus > 0 ? "NULL instead of a value" : "a value instead of NULL";
    }

    private static long nulls(Diagnosis.Observation variant) {
        return variant.rows().stream()
                .flatMap(row -> Stream.of(row.replaceAll("'[^']*'", "").split("[(, )]+", -1)))
                .filter("NULL"::equals)
                .count();
    }

    /** Rare parts come first, since the list is cut off. */
    private static List<String> parts(Needs needs) {
        Map<Boolean, List<String>> constructs = needs.constructs().stream()
                .filter(construct -> !UNSAID.contains(construct))
                .collect(Collectors.partitioningBy(
                        construct -> construct.compareTo(Ingredient.INDEX) <= 0,
                        Collectors.mapping(Ingredient::words, Collectors.toList())));
        return Stream.of(
                        needs.ownRoutines().stream().map(Title::name),
                        constructs.getOrDefault(true, List.of()).stream(),
                        needs.settings().stream()
                                .map(setting ->
                                        setting.name() + "=" + setting.value().replace("'", "")),
                        needs.declarations().stream(),
                        constructs.getOrDefault(false, List.of()).stream(),
                        needs.routines().stream().map(Title::name))
                .flatMap(names -> names)
                .distinct()
                .limit(MOST_PARTS)
                .toList();
    }

    /** The routine as the query spells it, without its arguments. */
    private static String name(Routine routine) {
        if (routine.template().isVerbatim()) {
            return routine.name();
        }
        String bare = routine.template().toString().matches("\\w+\\([{}\\d, ]*\\)")
                ? routine.template().piece(0).replaceFirst("\\(.*", "()")
                : routine.template()
                        .toString()
                        .replaceAll("^\\{0} | \\{\\d+}$", "")
                        .replaceAll("\\{\\d+}(, \\{\\d+})*", "...");
        return bare.matches("\\W+") ? "operator " + bare.replace("...", "") : bare;
    }
}
