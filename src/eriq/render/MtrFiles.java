package eriq.render;

import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.WrongStatement;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A finding as a test for mysql-test-run, with the output that a server without the bug gives. */
final class MtrFiles {
    private final StringBuilder script = new StringBuilder();
    private final StringBuilder result = new StringBuilder();
    private boolean isResultKnown = true;

    MtrFiles(Finding finding) {
        // The runner starts MariaDB without InnoDB, and with MyISAM as its default engine.
        boolean mariadb = finding.source().dbms().equals("mariadb");
        boolean partitioned = finding.script().setup().stream()
                .anyMatch(statement -> statement.matches(
                        "(?is)(CREATE|ALTER)\\b.*\\bPARTITION BY (LINEAR )?(HASH|KEY|RANGE|LIST|SYSTEM_TIME)\\b.*"));
        // MySQL has had no such file since 8.0, where partitions became part of InnoDB.
        script.append(mariadb && partitioned ? "--source include/have_partition.inc\n" : "");
        script.append(mariadb ? "--source include/have_innodb.inc\n\n" : "");
        List.of("", " " + finding.title(), "").forEach(this::echo);
        script.append('\n')
                .append(SqlScripts.oracleNote(finding).replaceFirst("^--", "#"))
                .append("--disable_warnings\n");
        unlogged(() -> {
            SqlScripts.statements(script, finding.script().opening());
            SqlScripts.statements(script, mariadb ? List.of("SET default_storage_engine = InnoDB") : List.of());
            SqlScripts.setUp(script, finding, true);
        });
        Set<List<String>> done = new HashSet<>();
        for (Diagnosis.Observation variant : finding.diagnosis().variants()) {
            script.append('\n');
            echo(" " + variant.name() + (done.isEmpty() ? "" : ": must give the same rows"));
            List<String> fixtures = SqlScripts.fixtures(variant, done);
            if (!fixtures.isEmpty()) {
                unlogged(() -> SqlScripts.statements(script, fixtures));
            }
            query(variant, rightRows(finding.diagnosis()));
        }
        script.append('\n');
        unlogged(() -> script.append(
                        SqlScripts.close(new StringBuilder(), finding).stripLeading())
                .append("USE test;\n"));
        script.append("--enable_warnings\n");
    }

    String script() {
        return script.toString();
    }

    /** Empty unless the right rows are known, and as the server prints them. */
    Optional<String> result() {
        return Optional.of(result.toString()).filter(any -> isResultKnown);
    }

    /** The runner would read a dollar sign as the start of a variable. */
    private void echo(String text) {
        String line = "#" + text.replaceAll("[\\v$\\\\]", " ").stripTrailing();
        script.append("--echo ").append(line).append('\n');
        result.append(line).append('\n');
    }

    /** What such statements print, ANALYZE among them, is not known. */
    private void unlogged(Runnable statements) {
        script.append("--disable_query_log\n--disable_result_log\n");
        statements.run();
        script.append("--enable_result_log\n--enable_query_log\n");
    }

    private void query(Diagnosis.Observation variant, List<String> expected) {
        String query = SqlScripts.query(variant);
        SqlScripts.statements(script.append(variant.ordered() ? "" : "--sorted_result\n"), List.of(query));
        List<String> own = Objects.requireNonNullElse(variant.printed(), List.of());

        isResultKnown &= !own.isEmpty() && !expected.isEmpty() && query.lines().count() == 1;
        if (isResultKnown) {
            Stream<String> rows = expected.stream().skip(1);
            Stream.concat(Stream.of(query + ";", own.get(0)), variant.ordered() ? rows : rows.sorted())
                    .forEach(line -> result.append(line).append('\n'));
        }
    }

    /** The labels and the rows. Where no variant is right, the plain script has them, unless they are not plain text. */
    private static List<String> rightRows(Diagnosis diagnosis) {
        WrongStatement statement = diagnosis.statement();
        if (!diagnosis.isEveryVariantWrong() || statement == null) {
            return diagnosis.right().map(Diagnosis.Observation::printed).orElse(List.of());
        }
        List<String> lines = statement.right().printed().stream()
                .map(row -> String.join("\t", row))
                .toList();
        return lines.stream().allMatch(line -> line.matches("[\\t -~]*") && !line.contains("0x")) ? lines : List.of();
    }
}
