package eriq.gen.dialect;

import eriq.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** A dialect's data: {@code [section]} headings over rows whose fields are separated by {@code " ; "}. */
public final class DataFile {
    private final Map<String, List<Row>> sections = new LinkedHashMap<>();

    /** One line of a section. */
    public record Row(List<String> fields) {
        /** The field, or the empty string if the row ends before it. */
        public String get(int index) {
            return index < fields.size() ? fields.get(index) : "";
        }

        List<String> words(int index) {
            return get(index).isEmpty() ? List.of() : List.of(get(index).split(" +", -1));
        }
    }

    /** Reads resources that lie beside the class. */
    public DataFile(Class<?> beside, String... names) {
        for (String name : names) {
            try (InputStream in = Objects.requireNonNull(beside.getResourceAsStream(name), name)) {
                read(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** Adds the user's rows. A type takes the place of those that are declared alike. */
    @Internal
    public DataFile plus(String text) {
        DataFile own = new DataFile(DataFile.class);
        own.read(text);
        own.rows("types")
                .forEach(row -> sections.getOrDefault("types", new ArrayList<>())
                        .removeIf(known -> known.get(0).equalsIgnoreCase(row.get(0))));
        read(text);
        return this;
    }

    private void read(String text) {
        List<Row> rows = new ArrayList<>();
        for (String line : text.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList()) {
            if (line.matches("\\[[\\w ]+]")) {
                rows = sections.computeIfAbsent(line.substring(1, line.indexOf(']')), absent -> new ArrayList<>());
            } else {
                rows.add(new Row(Arrays.stream(line.split(" ;( |$)", -1))
                        .map(String::strip)
                        .toList()));
            }
        }
    }

    public List<Row> rows(String section) {
        return sections.getOrDefault(section, List.of());
    }

    Set<String> sections() {
        return sections.keySet();
    }
}
