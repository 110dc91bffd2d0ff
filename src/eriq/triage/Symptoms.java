package eriq.triage;

import eriq.report.Diagnosis;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the results of a case differ. It reads only what a finding stores, so a stored finding can be grouped anew. */
record Symptoms(String pattern, Diagnosis diagnosis) {
    private static final Pattern NUMBER = Pattern.compile("\\(-?\\d+(\\.\\d+)?(E[-+]?\\d+)?\\)");
    private static final Pattern AT_A_LIMIT = Pattern.compile("\\(-?(0\\.9{3,}|9{3,}(\\.9+)?|9+\\.9{3,}|10{17})\\)");
    private static final Pattern BEYOND_SIGNED = Pattern.compile("(?<![\\d.-])(9[2-9]\\d{17}|1[0-8]\\d{18})(?!\\d)");
    /** These switches change nearly every plan, so they cure much and say little. */
    private static final Set<String> SWEEPING =
            Set.of("derived_merge", "block_nested_loop", "outer_join_with_cache", "optimize_join_buffer_size");

    private static final String ZERO_DATE = "'0000-00-00";
    private static final String LARGEST_SIGNED = String.valueOf(Long.MAX_VALUE);

    /** The names of the switches under which the variants agree. */
    List<String> cures() {
        return diagnosis.curedBy().stream()
                .map(cure -> cure.replaceFirst(" ?=.*", ""))
                .toList();
    }

    boolean isPushedDown() {
        return cures().stream().anyMatch(cure -> cure.contains("pushdown") && cure.contains("derived"));
    }

    String tellingCure() {
        return cures().stream()
                .filter(name -> !SWEEPING.contains(name))
                .findFirst()
                .orElse("");
    }

    boolean differ(String one, String other) {
        List<String> both = List.of(one, other);
        return diagnosis.variants().stream()
                        .map(Diagnosis.Observation::name)
                        .toList()
                        .containsAll(both)
                && Stream.of(pattern.replaceAll("\\(.*", "").split("!="))
                        .noneMatch(group -> List.of(group.split("=")).containsAll(both));
    }

    /** Whether all variants return the same rows, in other orders. */
    boolean isOnlyOrder() {
        return diagnosis.variants().stream().allMatch(Diagnosis.Observation::ordered)
                && diagnosis.variants().stream()
                                .map(variant -> List.of(
                                        variant.rowCount(),
                                        variant.rows().stream().sorted().toList()))
                                .distinct()
                                .count()
                        == 1;
    }

    /** Whether the results are single numbers, of which one is the other with fewer decimals. */
    boolean isRounding() {
        List<BigDecimal> numbers = twoNumbers();
        return !numbers.isEmpty()
                && numbers.get(1).scale() > 0
                && numbers.get(1)
                                .subtract(numbers.get(0))
                                .abs()
                                .compareTo(numbers.get(0).ulp().divide(BigDecimal.valueOf(2)))
                        <= 0;
    }

    /** Whether the results are single numbers that agree in their first digits. */
    boolean isSlight() {
        List<BigDecimal> numbers = twoNumbers();
        return !numbers.isEmpty()
                && numbers.get(1)
                                .subtract(numbers.get(0))
                                .abs()
                                .compareTo(numbers.get(0).abs().movePointLeft(3))
                        < 0;
    }

    /** The one with fewer decimals first; none unless there are two results of one number each. */
    private List<BigDecimal> twoNumbers() {
        List<String> rows = diagnosis.variants().stream()
                .map(Diagnosis.Observation::rows)
                .distinct()
                .flatMap(List::stream)
                .toList();
        if (rows.size() != 2 || !rows.stream().allMatch(NUMBER.asMatchPredicate())) {
            return List.of();
        }
        return rows.stream()
                .map(Symptoms::number)
                .sorted(Comparator.comparingInt(BigDecimal::scale))
                .toList();
    }

    /** Whether one variant has the largest value of some number of digits where another has a larger one. */
    boolean isClippedDecimal() {
        return anyDifference((row, other) -> {
            List<String> cells = cells(row);
            List<String> theirs = cells(other);
            return cells.size() == theirs.size()
                    && IntStream.range(0, cells.size()).anyMatch(i -> isClipped(cells.get(i), theirs.get(i)));
        });
    }

    private static boolean isClipped(String cell, String other) {
        return AT_A_LIMIT.matcher(cell).matches()
                && NUMBER.matcher(other).matches()
                && number(other).abs().compareTo(number(cell).abs()) > 0;
    }

    /** Each value as a row of its own. A string with a comma falls apart, which does no harm to the numbers. */
    private static List<String> cells(String row) {
        return Stream.of(row.substring(1, row.length() - 1).split(", "))
                .map(cell -> "(" + cell + ")")
                .toList();
    }

    private static BigDecimal number(String row) {
        return new BigDecimal(row.substring(1, row.length() - 1));
    }

    boolean isClippedUnsigned() {
        return anyDifference((row, other) -> row.contains(LARGEST_SIGNED)
                && !other.contains(LARGEST_SIGNED)
                && BEYOND_SIGNED.matcher(other).find());
    }

    /** Whether one variant has only the start of another's string. */
    boolean isCutShort() {
        return anyDifference((row, other) -> {
            int end = Math.max(0, row.lastIndexOf('\''));
            return end > 0
                    && row.length() < other.length()
                    && other.startsWith(row.substring(0, end))
                    && other.endsWith(row.substring(end));
        });
    }

    boolean isZeroDateForNull() {
        String rows = diagnosis.variants().get(0).rows().toString();
        return isOnlyOrder()
                ? rows.contains(ZERO_DATE) && rows.contains("NULL")
                : anyDifference((row, other) -> row.contains(ZERO_DATE) && other.contains("NULL"));
    }

    /** Tests each row that one variant has and a second lacks against each that only the second has. */
    private boolean anyDifference(BiPredicate<String, String> test) {
        for (Diagnosis.Observation one : diagnosis.variants()) {
            for (Diagnosis.Observation other : diagnosis.variants()) {
                if (lacking(one, other)
                        .anyMatch(row -> lacking(other, one).anyMatch(theirs -> test.test(row, theirs)))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static Stream<String> lacking(Diagnosis.Observation has, Diagnosis.Observation lacks) {
        List<String> rows = new ArrayList<>(has.rows());
        lacks.rows().forEach(rows::remove);
        return rows.stream();
    }
}
