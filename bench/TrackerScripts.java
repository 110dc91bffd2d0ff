import eriq.db.Endpoint;
import eriq.db.Installation;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.db.Version;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the script of each {@code tracker.txt} in the stock client, on each release that the text names, and compares
 * what the client prints with the text's table. It reads nothing but the text.
 *
 * <pre>java -cp target/eriq.jar bench/TrackerScripts.java mysql|mariadb FOLDER [RELEASE=SERVER-HOME]</pre>
 */
public final class TrackerScripts {
    private static final Pattern SCRIPT = Pattern.compile("(?s)(?:\\{code:sql}|How to repeat:)\n(.*?)(?:\\{code}|\\z)");
    private static final Pattern TABLE =
            Pattern.compile("(?s)(?:Actual|Expected) result:\n\n(.*?)(?: in set|Empty set)");
    private static final Pattern RELEASES = Pattern.compile("(?m)^(Affected|Not affected): (.*)\\.$");
    private static final String LAST = "the last statement";

    private record Claim(String id, String script, List<String> rows) {}

    private TrackerScripts() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Provider provider = Provider.named(arguments[0]).orElseThrow();
        String[] own = arguments.length > 2 ? arguments[2].split("=", 2) : new String[] {"", ""};
        for (Map.Entry<String, List<Claim>> release :
                claims(Path.of(arguments[1])).entrySet()) {
            Installation installation = release.getKey().equals(own[0])
                    ? provider.installedAt(Path.of(own[1]), List.of())
                    : provider.releases()
                            .orElseThrow()
                            .named(Version.in(release.getKey()))
                            .install(line -> {}, List.of());
            int held = 0;
            try (Server server = Server.start(provider, installation, "eriq")) {
                for (Claim claim : release.getValue()) {
                    server.recover(() -> false);
                    List<String> printed = rows(run(claim.script(), server.endpoint()));
                    // A long table is cut short.
                    if (printed.equals(claim.rows())
                            || (claim.rows().size() == 50 && printed.containsAll(claim.rows()))) {
                        held++;
                    } else {
                        System.out.println(claim.id() + " says " + claim.rows() + ", but the client prints " + printed);
                    }
                }
            }
            System.out.println(
                    release.getKey() + ": " + held + " of " + release.getValue().size() + " texts hold");
        }
    }

    private static Map<String, List<Claim>> claims(Path folder) throws IOException {
        Map<String, List<Claim>> claims = new TreeMap<>();
        int others = 0;
        for (Finding finding : OutputFolder.findings(folder)) {
            String text = Files.readString(
                    folder.resolve(OutputFolder.FINDINGS).resolve(finding.id()).resolve("tracker.txt"));
            List<List<String>> tables = TABLE.matcher(text)
                    .results()
                    .map(table -> rows(table.group(1)))
                    .toList();
            Matcher script = SCRIPT.matcher(text);
            if (tables.size() < 2 || !script.find()) {
                others++;
                continue;
            }
            for (Matcher named = RELEASES.matcher(text); named.find(); ) {
                for (String version : named.group(2).split(", ", -1)) {
                    claims.computeIfAbsent(version, absent -> new ArrayList<>())
                            .add(new Claim(
                                    finding.id(),
                                    script.group(1),
                                    tables.get(named.group(1).equals("Affected") ? 0 : 1)));
                }
            }
        }
        System.out.println(others + " texts state no right rows: crashes, and undecided or explained differences");
        return claims;
    }

    /** What the client prints for the script's last line. */
    private static String run(String script, Endpoint endpoint) throws IOException, InterruptedException {
        List<String> lines = new ArrayList<>(script.strip().lines().toList());
        lines.add(lines.size() - 1, "\\! echo " + LAST);
        ProcessBuilder client = new ProcessBuilder(
                        "mysql",
                        "--no-defaults",
                        "--table",
                        "--unbuffered",
                        "--comments",
                        "-h",
                        endpoint.host(),
                        "-P",
                        String.valueOf(endpoint.port()),
                        "-u",
                        endpoint.username())
                .redirectErrorStream(true);
        client.environment().put("MYSQL_PWD", endpoint.password());
        Process process = client.start();
        try (var in = process.getOutputStream()) {
            in.write(String.join("\n", lines).getBytes(StandardCharsets.UTF_8));
        }
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return process.waitFor() == 0 ? out.substring(out.indexOf(LAST)) : "|\n| " + out.replace('\n', ' ');
    }

    /** Without the labels and the padding, and sorted. */
    private static List<String> rows(String table) {
        return table.lines()
                .filter(line -> line.startsWith("|"))
                .skip(1)
                .map(line -> line.replaceAll(" *\\| *", "|"))
                .sorted()
                .toList();
    }
}
