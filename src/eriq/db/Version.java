package eriq.db;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A release's number, such as 8.4.2. */
public record Version(List<Integer> parts) implements Comparable<Version> {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,6}(?:\\.\\d{1,6}){0,4}");

    public Version {
        parts = List.copyOf(parts);
    }

    /** The text as a number, if it is nothing else. DuckDB writes a {@code v} in front. */
    public static Optional<Version> parse(String text) {
        return Optional.of(text.strip().replaceFirst("^[vV]", ""))
                .filter(NUMBER.asMatchPredicate())
                .map(Version::in);
    }

    /** The first number in what a server says of itself, such as {@code MariaDB 11.4.5-log}; 0 if there is none. */
    public static Version in(String description) {
        // A product's name may end in a digit.
        String number = NUMBER.matcher(description.replaceAll("\\b(?![vV]\\d)[A-Za-z]+\\d+ (?=[vV]?\\d)", ""))
                .results()
                .map(match -> match.group())
                .findFirst()
                .orElse("0");
        return new Version(
                Stream.of(number.split("\\.", -1)).map(Integer::valueOf).toList());
    }

    /** The series that the first parts name. */
    public Version first(int count) {
        return new Version(parts.subList(0, Math.min(count, parts.size())));
    }

    /** Whether this is the given release, or one of the given series. */
    public boolean belongsTo(Version series) {
        return first(series.parts.size()).equals(series);
    }

    @Override
    public int compareTo(Version other) {
        return Arrays.compare(parts.toArray(Integer[]::new), other.parts.toArray(Integer[]::new));
    }

    @Override
    public String toString() {
        return parts.stream().map(String::valueOf).collect(Collectors.joining("."));
    }
}
