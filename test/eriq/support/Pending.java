package eriq.support;

import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.text.CaseFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Hands cases to a campaign's triage, as if an earlier run had left them. */
public final class Pending {
    private Pending() {}

    public static void leave(Path output, String subfolder, String dbms, List<CaseFile> cases) throws IOException {
        Path pending = Files.createDirectories(output.resolve(subfolder));
        for (int i = 0; i < cases.size(); i++) {
            Files.writeString(
                    pending.resolve(dbms + "-" + i + ".sql"), cases.get(i).text());
        }
    }

    /** Gives the next campaign on MariaDB a bug, so that its status does not depend on what it generates. */
    public static void leaveKnownBug(Path output) throws IOException {
        leave(output, "pending", "mariadb", List.of(Cases.file("paper/mdev40245_distinct_order")));
    }

    /** The findings that hold the case of {@link #leaveKnownBug}. */
    public static List<Finding> knownBug(Path output) {
        return OutputFolder.findings(output).stream()
                .filter(finding -> finding.isBug()
                        && finding.allCases().stream()
                                .anyMatch(kept -> kept.pattern().equals("CTE=TEMPT!=VIEW")
                                        && kept.script()
                                                .intermediate()
                                                .matches("SELECT DISTINCT .*NULLIF.* ORDER BY .*")))
                .toList();
    }

    /** Runs a campaign without databases, which only takes up the cases. */
    public static Cli triage(String dbms, Path output, List<CaseFile> cases, Object... options) throws IOException {
        leave(output, "pending", dbms, cases);
        return Cli.run(
                dbms,
                Servers.options(dbms),
                "--output-dir",
                output,
                "--max-generated-databases",
                0,
                "--num-threads",
                1,
                List.of(options));
    }
}
