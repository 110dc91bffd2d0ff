package eriq.store;

import eriq.Internal;
import eriq.db.ToolException;
import eriq.render.FindingRow;
import eriq.render.HtmlReport;
import eriq.render.JUnitReport;
import eriq.report.Json;
import eriq.report.OracleComparison;
import eriq.report.OutputFolder;
import eriq.report.Ranked;
import eriq.report.Summary;
import eriq.report.Workload;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files that describe an output folder as a whole. */
@Internal
public final class FolderPages {
    private static final String PAGE = "report.html";
    private static final String JUNIT = "junit.xml";
    private static final Pattern TOTALS = Pattern.compile("failures=\"(\\d+)\" errors=\"0\" skipped=\"(\\d+)\"");
    private static final int CHUNK = 1 << 16;

    private FolderPages() {}

    /** The keys of {@code byRun} go into the summary beside the counts. */
    public static void write(OutputFolder folder, Summary counts, Object byRun, List<Ranked> findings) {
        Summary summary = counts.counting(findings.stream().map(Ranked::finding).toList());
        Path compared = folder.root().resolve(OracleComparison.FILE);
        Optional<OracleComparison> comparison =
                Files.exists(compared) ? Optional.of(Json.read(compared, OracleComparison.class)) : Optional.empty();
        folder.write(OutputFolder.SUMMARY_JSON, Json.prettyTree(Json.joined(summary, byRun)));
        write(folder, PAGE, HtmlReport.html(summary, findings, comparison, Workload.in(folder.root())));
        write(folder, JUNIT, JUnitReport.xml(summary, findings));
    }

    private static void write(OutputFolder folder, String name, Stream<String> pieces) {
        folder.write(
                name,
                out -> pieces.forEach(piece -> {
                    try {
                        out.write(piece.getBytes(StandardCharsets.UTF_8));
                    } catch (IOException e) {
                        throw new ToolException("cannot write " + folder.root().resolve(name), e);
                    }
                }));
    }

    /** Replaces the entries of some findings, and copies the rest unread. Returns whether both files had all of them. */
    static boolean update(OutputFolder folder, List<Ranked> findings) {
        Map<String, String> articles = new HashMap<>();
        Map<String, String> tests = new HashMap<>();
        for (Ranked ranked : findings) {
            articles.put(FindingRow.start(ranked.finding().id()), FindingRow.html(ranked));
            tests.put(JUnitReport.start(ranked.finding()), JUnitReport.entry(ranked));
        }
        boolean inPage = replace(folder, PAGE, articles, FindingRow.END);
        return replace(folder, JUNIT, tests, JUnitReport.END) && inPage;
    }

    /** The entries are given by how they start. Text in an entry is escaped, so neither its start nor its end can occur in another. */
    private static boolean replace(OutputFolder folder, String name, Map<String, String> entries, String end) {
        Path file = folder.root().resolve(name);
        if (!Files.exists(file)) {
            return false;
        }
        try (FileChannel in = FileChannel.open(file)) {
            SortedMap<Long, Edit> edits = new TreeMap<>();
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                long from = find(in, entry.getKey(), 0);
                long to = from < 0 ? -1 : find(in, end, from);
                if (to < 0) {
                    return false;
                }
                edits.put(from, new Edit(text(in, from, (int) (to - from) + end.length()), entry.getValue()));
            }
            Matcher totals = TOTALS.matcher(text(in, 0, CHUNK));
            if (name.equals(JUNIT) && totals.find()) {
                edits.put(
                        (long) totals.start(),
                        new Edit(
                                totals.group(),
                                JUnitReport.totals(
                                        Long.parseLong(totals.group(1)) + gain(edits, "<failure "),
                                        Long.parseLong(totals.group(2)) + gain(edits, "<skipped "))));
            }
            folder.write(name, out -> {
                long position = 0;
                for (Map.Entry<Long, Edit> edit : edits.entrySet()) {
                    copy(in, position, edit.getKey(), out);
                    out.write(edit.getValue().after().getBytes(StandardCharsets.UTF_8));
                    position = edit.getKey() + edit.getValue().before().length();
                }
                copy(in, position, in.size(), out);
            });
            return true;
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    /** @param before with a character for each byte */
    private record Edit(String before, String after) {}

    private static long gain(Map<Long, Edit> edits, String element) {
        return edits.values().stream()
                .mapToLong(edit -> (edit.after().contains(element) ? 1 : 0)
                        - (edit.before().contains(element) ? 1 : 0))
                .sum();
    }

    private static long find(FileChannel in, String wanted, long from) throws IOException {
        for (long position = from; position < in.size(); position += CHUNK) {
            int found = text(in, position, CHUNK + wanted.length()).indexOf(wanted);
            if (found >= 0) {
                return position + found;
            }
        }
        return -1;
    }

    private static void copy(FileChannel in, long from, long to, OutputStream out) throws IOException {
        for (long position = from; position < to; position += CHUNK) {
            out.write(bytes(in, position, (int) Math.min(CHUNK, to - position)));
        }
    }

    private static String text(FileChannel in, long from, int length) throws IOException {
        return new String(bytes(in, from, length), StandardCharsets.ISO_8859_1);
    }

    private static byte[] bytes(FileChannel in, long from, int length) throws IOException {
        return Channels.newInputStream(in.position(from)).readNBytes(length);
    }
}
