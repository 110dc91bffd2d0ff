package eriq.triage.experiment;

import eriq.result.RawValues;
import eriq.result.ResultReader;
import eriq.variant.Variant;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;

/** A result as the server spells it, which a test's result file must match to the byte. */
final class Printed {

    private Printed() {}

    /** The labels and then the rows, with tabs between the values. Empty if the spelling is not certain. */
    static List<String> of(Bench bench, Variant variant, int mostRows) {
        if (!bench.introspection().usesMysqlTest()) {
            return List.of();
        }
        try {
            List<String> lines = bench.session()
                    .query(
                            variant.query(),
                            result -> read(result, bench.session().raw(), mostRows));
            return lines.stream().allMatch(line -> line.matches("[\\t -~]*")) ? lines : List.of();
        } catch (SQLException failedThisTime) {
            return List.of();
        }
    }

    private static List<String> read(ResultSet result, RawValues raw, int mostRows) throws SQLException {
        List<String> lines = new ArrayList<>(List.of(String.join("\t", ResultReader.labels(result))));
        while (result.next()) {
            if (lines.size() > mostRows) {
                return List.of();
            }
            StringJoiner line = new StringJoiner("\t");
            for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                line.add(Objects.requireNonNullElse(raw.text(result, i), "NULL"));
            }
            lines.add(line.toString());
        }
        return lines;
    }
}
