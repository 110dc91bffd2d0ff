package eriq.providers.hosted;

import eriq.Internal;
import java.sql.SQLException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Takes statements to an engine, in this process or another. */
@Internal
public interface Channel {
    /** A result; a value is a number, text or bytes, or absent for NULL. */
    record Result(List<String> labels, List<String> types, List<List<Optional<Object>>> rows) {
        public static final Result NONE = new Result(List.of(), List.of(), List.of());

        static Result of(int columns, List<List<String>> rows) {
            List<String> unnamed = Collections.nCopies(columns, "");
            return new Result(
                    unnamed,
                    unnamed,
                    rows.stream()
                            .map(row -> row.stream().map(Optional::<Object>of).toList())
                            .toList());
        }

        public List<List<String>> text() {
            return rows.stream()
                    .map(row ->
                            row.stream().map(cell -> cell.orElse("").toString()).toList())
                    .toList();
        }
    }

    Result run(String sql) throws SQLException;

    void close() throws SQLException;
}
