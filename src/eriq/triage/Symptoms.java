package eriq.triage;

import eriq.report.Diagnosis;
import eriq.variant.TemporaryTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the results of a case differ. It reads only what a finding stores, so a stored finding can be grouped anew. */
record Symptoms(String pattern, Diagnosis diagnosis) {
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E[-+]?\\d+)?");
    private static final Pattern AT_A_LIMIT = Pattern.compile("-?(0\\.9{3,}|9{3,}(\\.9+)?|9+\\.9+|10{17})");
    private static final Pattern BEYOND_SIGNED = Pattern.compile("9[2-9]\\d{17}|1[0-8]\\d{18}");
    private static final Pattern CELL = Pattern.compile("'(?:[^']|'')*+'|[^,() ]+");
    /** These switches change nearly every plan, so they cure much and say little. */
    private static final Set<String> SWEEPING =
            Set.of("derived_merge", "block_nested_loop", "outer_join_with_cache", "optimize_join_buffer_size");

    private static final Pattern JSON_START = Pattern.compile("'[\\[{]");
    private static final String OPAQUE = "\"base64:type";
    private static final String NULL = "NULL";
    private static final String ZERO_DATE = "'0000-00-00";
    private static final String LARGEST_SIGNED = String.valueOf(Long.MAX_VALUE);
    /** CHAR, with which reduction reads a value as an integer, shows only the last four bytes. */
    private static final String LARGEST_SIGNED_AS_CHARACTER = "0xffffffff";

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
                // Other optimisations of a materialised x build on its keys.
                .min(Comparator.comparing("derived_with_keys"::equals))
                .orElse("");
    }

    boolean differ(String one, String other) {
        List<String> both = List.of(one, other);
        return diagnosis.variants().stream()
                        .map(Diagnosis.Observation::name)
                        .toList()
                        .containsAll(both)
                && Routes.separates(pattern, one, other);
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

    /** The one with fewer decimals first; none unless the results hold two numbers and nothing else. */
    private List<BigDecimal> twoNumbers() {
        List<String> cells = diagnosis.variants().stream()
                .flatMap(variant -> variant.rows().stream())
                .flatMap(row -> cells(row).stream())
                .distinct()
                .toList();
        if (cells.size() != 2 || !cells.stream().allMatch(NUMBER.asMatchPredicate())) {
            return List.of();
        }
        return cells.stream()
                .map(BigDecimal::new)
                .sorted(Comparator.comparingInt(BigDecimal::scale))
                .toList();
    }

    /** Whether one variant has the largest value of some number of digits where another has a larger one. */
    boolean isClippedDecimal() {
        return anyCell((cell, other) -> AT_A_LIMIT.matcher(cell).matches()
                && NUMBER.matcher(other).matches()
                && new BigDecimal(other).abs().compareTo(new BigDecimal(cell).abs()) > 0);
    }

    boolean warnsOf(String words) {
        return diagnosis.variants().stream()
                .flatMap(variant -> variant.warnings().stream())
                .anyMatch(warning -> warning.contains(words));
    }

    boolean isClippedUnsigned() {
        return anyCell((cell, other) ->
                (cell.equals(LARGEST_SIGNED) && BEYOND_SIGNED.matcher(other).matches())
                        || cell.equals(LARGEST_SIGNED_AS_CHARACTER));
    }

    /** Whether one variant has a number beyond the signed range where another has a negative one. */
    boolean isWrappedUnsigned() {
        return anyCell((cell, other) ->
                BEYOND_SIGNED.matcher(cell).matches() && !cell.equals(LARGEST_SIGNED) && other.startsWith("-"));
    }

    boolean differInSign() {
        return anyCell((cell, other) -> cell.startsWith("-")
                && !other.startsWith("-")
                && NUMBER.matcher(other).matches());
    }

    boolean isEmptyForNull() {
        return anyCell((cell, other) -> cell.equals("''") && other.equals(NULL));
    }

    boolean isNullForValue() {
        return anyCell((cell, other) -> cell.equals(NULL));
    }

    /** Whether one variant has only the start of another's string. */
    boolean isCutShort() {
        return anyCell(Symptoms::isStart);
    }

    private static boolean isStart(String cell, String other) {
        String start = cell.startsWith("'") ? cell.substring(0, cell.length() - 1) : cell;
        return (cell.startsWith("'") || cell.startsWith("0x"))
                && cell.length() < other.length()
                && other.startsWith(start);
    }

    boolean isJsonCutShort() {
        return anyCell((cell, other) -> JSON_START.matcher(cell).lookingAt() && isStart(cell, other));
    }

    /** Whether one variant has JSON's spelling of bytes where another has none. */
    boolean isOpaqueForText() {
        return anyCell((cell, other) -> cell.contains(OPAQUE) && !other.contains(OPAQUE) && !other.equals(NULL));
    }

    boolean isPaddedWithZeros() {
        return anyCell((cell, other) -> cell.startsWith("0x") && cell.endsWith("0000") && other.startsWith("'"));
    }

    boolean differInRowCount() {
        return diagnosis.variants().stream()
                        .map(Diagnosis.Observation::rowCount)
                        .distinct()
                        .count()
                > 1;
    }

    boolean hasMoreRowsWhenStored() {
        return diagnosis.variants().stream()
                .filter(variant -> variant.name().equals(TemporaryTable.NAME))
                .anyMatch(stored ->
                        diagnosis.variants().stream().anyMatch(other -> other.rowCount() < stored.rowCount()));
    }

    boolean isZeroDateForNull() {
        String rows = diagnosis.variants().get(0).rows().toString();
        return isOnlyOrder()
                ? rows.contains(ZERO_DATE) && rows.contains(NULL)
                : anyCell((cell, other) -> cell.startsWith(ZERO_DATE) && other.equals(NULL));
    }

    /** Tests the values in which two results differ, column by column. */
    private boolean anyCell(BiPredicate<String, String> test) {
        return anyDifference((row, other) -> {
            List<String> cells = cells(row);
            List<String> theirs = cells(other);
            return IntStream.range(0, Math.min(cells.size(), theirs.size()))
                    .anyMatch(i -> !cells.get(i).equals(theirs.get(i)) && test.test(cells.get(i), theirs.get(i)));
        });
    }

    private static List<String> cells(String row) {
        return CELL.matcher(row).results().map(MatchResult::group).toList();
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
