package eriq.render;

import eriq.Internal;
import eriq.report.Diagnosis;
import eriq.report.Evidence;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.report.WrongStatement;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A finding as scripts for the vendor's own tools. */
@Internal
public final class SqlScripts {
    private static final int ROWS_IN_A_LINE = 8;

    private SqlScripts() {}

    /** For the command-line client: it makes a database of its own, shows each variant's result and cleans up. */
    public static String repro(Finding finding) {
        StringBuilder script = new StringBuilder(CaseFile.comment(finding.title()))
                .append(CaseFile.comment("Seen on " + finding.source().server()))
                .append(oracleNote(finding));
        statements(script, finding.script().opening());
        setUp(script, finding, false);
        Set<List<String>> done = new HashSet<>();
        for (Diagnosis.Observation variant : finding.diagnosis().variants()) {
            script.append('\n');
            statements(script, List.of("SELECT '" + variant.name() + "' AS variant"));
            statements(script, Lists.append(fixtures(variant, done), query(variant)));
        }
        return close(script, finding);
    }

    /** The set-up and the variants alone, for a person to read. */
    static String bare(Finding finding) {
        StringBuilder script = setUp(finding);
        Set<List<String>> done = new HashSet<>();
        for (Diagnosis.Observation variant : finding.diagnosis().variants()) {
            statements(
                    script.append('\n').append(CaseFile.comment(variant.name())),
                    Lists.append(fixtures(variant, done), query(variant)));
        }
        return script.toString();
    }

    /** The variants of another oracle do not show the query that they were made from. */
    static String oracleNote(Finding finding) {
        return finding.source().oracle().equals(CaseFile.DEFAULT_ORACLE)
                ? ""
                : CaseFile.comment("oracle " + finding.source().oracle() + " on: "
                        + finding.script().referencing());
    }

    /** MySQL's client would end a stored program at its first semicolon. The test runner wants the old delimiter after the new. */
    static void setUp(StringBuilder script, Finding finding, boolean runner) {
        setUp(script, finding, finding.script().setup(), runner);
    }

    private static void setUp(StringBuilder script, Finding finding, List<String> setup, boolean runner) {
        for (String statement : keptInItsDatabase(finding.script(), setup)) {
            boolean compound = finding.script().mysqlTest()
                    && Lexer.MYSQL.code(statement).stream().anyMatch(token -> token.is(";"));
            script.append(
                    compound
                            ? "DELIMITER //" + (runner ? ";" : "") + "\n" + statement + "//\nDELIMITER ;"
                                    + (runner ? "//" : "") + "\n"
                            : statement + ";\n");
        }
    }

    /** A statement that resets the session would send the rest of the script into the reader's own schema. */
    private static List<String> keptInItsDatabase(Finding.Script script, List<String> setup) {
        List<String> statements = new ArrayList<>();
        for (String statement : setup) {
            statements.add(statement);
            if (statement.matches("(?is)(RESET|DISCARD)\\s+(ALL|search_path)\\b.*")) {
                script.opening().stream()
                        .filter(opening -> opening.startsWith("SET "))
                        .forEach(statements::add);
            }
        }
        return statements;
    }

    private static StringBuilder setUp(Finding finding) {
        StringBuilder script = new StringBuilder(oracleNote(finding));
        statements(script, finding.script().opening());
        setUp(script.append(script.isEmpty() ? "" : "\n"), finding, false);
        return script;
    }

    /**
     * The set-up and one statement on base tables that returned a wrong result or, if that is undecided, two that
     * contradict each other. Empty if no such statement was found.
     */
    static Optional<String> shortest(Finding finding) {
        Diagnosis diagnosis = finding.diagnosis();
        WrongStatement statement = diagnosis.statement();
        if (statement != null) {
            return Optional.of(forVendor(finding)
                    + CaseFile.comment("returns "
                            + inALine(
                                    statement.actual().rows(),
                                    statement.actual().rows().size()))
                    + CaseFile.comment("expected "
                            + inALine(
                                    statement.right().rows(),
                                    statement.right().rows().size())));
        }
        List<Evidence.Restatement> all =
                Optional.ofNullable(diagnosis.evidence()).orElse(Evidence.NONE).restatements();
        List<Evidence.Restatement> shown = diagnosis.isDecided()
                ? all.stream()
                        .filter(found -> diagnosis.wrong().containsAll(found.variants()))
                        .limit(1)
                        .toList()
                : all.stream().limit(all.size() < 2 ? 0 : 2).toList();
        StringBuilder script = setUp(finding);
        for (Evidence.Restatement restatement : shown) {
            statements(script.append('\n'), restatement.statements());
            diagnosis.variants().stream()
                    .filter(variant -> restatement.variants().contains(variant.name()))
                    .limit(1)
                    .forEach(variant -> script.append(CaseFile.comment("returns " + inALine(variant))));
        }
        diagnosis.right().ifPresent(right -> script.append(CaseFile.comment("expected " + inALine(right))));
        return shown.isEmpty() ? Optional.empty() : Optional.of(script.toString());
    }

    /** One script without comments: the plain one, or else the variants that the report speaks of. */
    static String forVendor(Finding finding) {
        StringBuilder script = new StringBuilder();
        WrongStatement statement = finding.diagnosis().statement();
        List<String> setup = statement == null ? finding.script().setup() : statement.setup();
        statements(
                script,
                finding.script().opening().stream()
                        .filter(opening -> !setup.contains(opening))
                        .map(opening -> opening.replace(
                                "eriq_" + finding.id().replace('-', '_'),
                                "bug_" + finding.id().replaceFirst(".*-", "")))
                        .toList());
        setUp(script, finding, setup, false);
        if (statement != null) {
            statements(script, List.of(statement.query()));
            return script.toString();
        }
        Set<List<String>> done = new HashSet<>();
        contradicting(finding)
                .forEach(variant -> statements(script, Lists.append(fixtures(variant, done), query(variant))));
        return script.toString();
    }

    /** One variant for each different result. For a crash, all. */
    static List<Diagnosis.Observation> contradicting(Finding finding) {
        Set<List<Object>> seen = new HashSet<>();
        return finding.diagnosis().variants().stream()
                .filter(variant -> !finding.kind().equals(Finding.WRONG_RESULT)
                        || seen.add(List.of(variant.rowCount(), variant.rows())))
                .toList();
    }

    /** One of a finding's other cases, with what each variant returned. */
    static String otherCase(Finding held) {
        return held.caseFile().text(OutputFolder.caseName(held) + ": " + held.title())
                + held.diagnosis().variants().stream()
                        .filter(variant -> held.kind().equals(Finding.WRONG_RESULT))
                        .map(variant -> CaseFile.comment(variant.name() + " returns " + inALine(variant)))
                        .collect(Collectors.joining())
                + held.releaseNotes().stream().map(CaseFile::comment).collect(Collectors.joining());
    }

    private static String inALine(Diagnosis.Observation variant) {
        return inALine(variant.rows(), variant.rowCount());
    }

    private static String inALine(List<String> rows, int count) {
        int shown = Math.min(ROWS_IN_A_LINE, rows.size());
        return count == 0
                ? "no rows"
                : String.join(", ", rows.subList(0, shown))
                        + (count > shown ? " and " + (count - shown) + " more" : "");
    }

    static List<String> fixtures(Diagnosis.Observation variant, Set<List<String>> done) {
        List<String> own = variant.statements().subList(0, variant.statements().size() - 1);
        // A variant may build on an earlier one's view. Two different fixtures may share single statements.
        int built = IntStream.rangeClosed(1, own.size())
                .filter(end -> done.contains(own.subList(0, end)))
                .max()
                .orElse(0);
        if (built < own.size()) {
            done.add(own);
        }
        return own.subList(built, own.size());
    }

    static String query(Diagnosis.Observation variant) {
        return variant.statements().get(variant.statements().size() - 1);
    }

    static String close(StringBuilder script, Finding finding) {
        script.append('\n');
        statements(
                script,
                finding.diagnosis().variants().stream()
                        .flatMap(variant -> variant.cleanup().stream())
                        .distinct()
                        .toList());
        statements(script, List.of(finding.script().closing()));
        return script.toString();
    }

    static void statements(StringBuilder script, List<String> statements) {
        statements.stream()
                .filter(statement -> !statement.isEmpty())
                .forEach(statement -> script.append(statement).append(";\n"));
    }
}
