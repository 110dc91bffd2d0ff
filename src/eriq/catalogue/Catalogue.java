package eriq.catalogue;

import eriq.db.ToolException;
import eriq.db.Version;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.report.PublicReport;
import eriq.sql.Lists;
import eriq.triage.group.Grouper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Public reports, each with what triage measured on its case. It only annotates findings. */
public final class Catalogue {
    static final String FILE = "catalogue.json";

    private final List<Entry> own;
    private final Map<String, List<Entry>> shipped = new ConcurrentHashMap<>();
    private final Grouper grouper = new Grouper();
    private final Map<String, List<PublicReport>> linksByCases = new ConcurrentHashMap<>();

    /** A report, and its case as a finding. */
    record Entry(PublicReport report, Finding finding) {}

    /** This is {@code catalogue.json}. */
    record Index(int format, List<Entry> entries) {}

    private Catalogue(List<Entry> own) {
        this.own = own;
    }

    /** The reports that come with the tool, and those in the user's folders. */
    public static Catalogue with(List<Path> folders) {
        List<Entry> entries = new ArrayList<>();
        for (Path folder : folders) {
            if (!Files.isRegularFile(folder.resolve(FILE))) {
                throw new ToolException(folder + " has no " + FILE + "; the command catalogue writes it");
            }
            entries.addAll(Json.read(folder.resolve(FILE), Index.class).entries());
        }
        return new Catalogue(entries);
    }

    private static List<Entry> shipped(String dbms) {
        String name = dbms + "/" + FILE;
        try (InputStream in = dbms.matches("\\w+") ? Catalogue.class.getResourceAsStream(name) : null) {
            return in == null
                    ? List.of()
                    : Json.read(new String(in.readAllBytes(), StandardCharsets.UTF_8), name, Index.class)
                            .entries();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The reports that may be about the finding's defect. One that was fixed must have been seen on its release or a later one. */
    public List<PublicReport> reportsLike(Finding finding) {
        String dbms = finding.source().dbms();
        String key = finding.id()
                + finding.source().server()
                + finding.allCases().stream()
                        .map(held -> held.caseFile().text()
                                + held.history()
                                + held.diagnosis().wrong())
                        .toList();
        return linksByCases.computeIfAbsent(key, absent -> {
            List<Entry> all = Lists.concat(shipped.computeIfAbsent(dbms, Catalogue::shipped), own);
            return all.stream()
                    .filter(entry -> grouper.isLikeReported(entry.finding(), finding))
                    .map(Entry::report)
                    .distinct()
                    .filter(report -> !report.verdict().equals("fixed")
                            || all.stream()
                                    .anyMatch(entry ->
                                            entry.report().equals(report) && !isOlder(entry.finding(), finding)))
                    .toList();
        });
    }

    private static boolean isOlder(Finding one, Finding other) {
        return Version.in(one.source().server())
                        .compareTo(Version.in(other.source().server()))
                < 0;
    }
}
