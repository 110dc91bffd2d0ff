package eriq.triage.confirm;

import eriq.Internal;
import eriq.campaign.Mismatch;
import eriq.campaign.Oracle;
import eriq.campaign.Steering;
import eriq.campaign.Target;
import eriq.gen.Features;
import eriq.parse.Parser;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Opaque;
import eriq.store.ToolFaults;
import eriq.text.CaseFile;
import eriq.text.CaseFileException;
import eriq.text.CaseReader;
import eriq.text.Lexer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The mismatches that wait for triage. Each is a file in {@code pending/} from the moment that it is seen until it has
 * been dealt with, so that the next run takes up whatever this one did not get to.
 */
public final class Backlog {
    private static final String SUSPECTS = "suspects";
    private static final String FLAKY = "flaky";
    private static final String HANGS = "hangs";
    private static final int CAPACITY = 300;
    private static final int MOST_KEPT = 100;

    private final OutputFolder folder;
    private final Steering steering;
    private final String dbms;
    private final Lexer lexer;
    private final Parser parser;
    private final Map<String, CaseFile> written = new ConcurrentHashMap<>();
    private final List<Entry> waiting = new ArrayList<>();

    /** A saved mismatch, with the text of its file. */
    public record Entry(Mismatch mismatch, String name, String text, Set<String> features) {}

    public Backlog(OutputFolder folder, Steering steering, Target target) {
        this.folder = folder;
        this.steering = steering;
        this.dbms = target.provider().name();
        this.lexer = target.lexer();
        this.parser = target.dialect().parser();
        saved(OutputFolder.PENDING)
                .forEach((name, file) -> waiting.add(entry(file, "left by an earlier run", 0, name, file.text())));
    }

    private Entry entry(CaseFile file, String origin, double seconds, String name, String text) {
        Case test = parser.tryParse(file)
                .orElseGet(() -> new Case(
                        new Database(List.of(), List.of()),
                        Opaque.query(file.intermediate()),
                        Opaque.query(file.referencing())));
        if (!test.database().verbatim().isEmpty()
                || !test.file(file.oracle()).text().equals(file.text())) {
            written.put(name, file);
        }
        return new Entry(
                new Mismatch(Oracle.named(file.oracle()), test, origin, seconds), name, text, Features.of(test));
    }

    /** The entry's case as people wrote it, where its tree may not say the same. */
    public Optional<CaseFile> written(Entry entry) {
        return Optional.ofNullable(written.get(entry.name()));
    }

    public Entry save(CaseFile file, String origin, double seconds, String note) {
        String text = file.text(note);
        Entry entry = entry(file, origin, seconds, OutputFolder.PENDING + "/" + fileName(text), text);
        folder.write(entry.name(), text);
        return entry;
    }

    /** This DBMS's cases in a subfolder, by their names in the output folder. */
    private Map<String, CaseFile> saved(String subfolder) {
        Map<String, CaseFile> cases = new LinkedHashMap<>();
        for (Path file : OutputFolder.list(folder.root().resolve(subfolder))) {
            try {
                if (String.valueOf(file.getFileName()).startsWith(dbms + "-")) {
                    cases.put(
                            subfolder + "/" + file.getFileName(),
                            CaseReader.open(file, lexer).file());
                }
            } catch (IOException | CaseFileException notOurs) {
                // It stays where it is, for `check` to say what is wrong with it.
            }
        }
        return cases;
    }

    public Map<String, CaseFile> suspects() {
        return saved(SUSPECTS);
    }

    public Entry save(Mismatch mismatch, String... notes) {
        String text = mismatch.test().file(mismatch.oracle().name()).text(notes);
        Entry entry =
                new Entry(mismatch, OutputFolder.PENDING + "/" + fileName(text), text, Features.of(mismatch.test()));
        folder.write(entry.name(), text);
        return entry;
    }

    /** Queues an entry. Returns false if that pushed out the one that is most like a known finding. */
    public synchronized boolean add(Entry entry) {
        waiting.add(entry);
        if (waiting.size() <= CAPACITY) {
            return true;
        }
        done(takeBy(Comparator.reverseOrder()));
        return false;
    }

    /** The entry that is least like a known finding. */
    public synchronized Optional<Entry> takeNovel() {
        return waiting.isEmpty() ? Optional.empty() : Optional.of(takeBy(Comparator.naturalOrder()));
    }

    /** Judges a sample only, because familiarity changes as findings come in and is costly to work out. */
    private Entry takeBy(Comparator<Double> order) {
        List<Entry> sample = waiting.subList(0, Math.min(12, waiting.size()));
        IdentityHashMap<Entry, Double> familiarity = new IdentityHashMap<>();
        sample.forEach(entry -> familiarity.put(entry, steering.familiarity(entry.features())));
        Entry taken =
                Collections.min(sample, Comparator.comparing(entry -> familiarity.getOrDefault(entry, 0.0), order));
        int rest = sample.size() - 1;
        sample.remove(taken);
        Collections.rotate(waiting, -rest);
        return taken;
    }

    public synchronized int size() {
        return waiting.size();
    }

    public void done(Entry entry) {
        written.remove(entry.name());
        folder.delete(entry.name());
    }

    /** Keeps a case that did not fail again apart from the findings, unless many are kept. Returns the file's name in the folder. */
    public String keepFlaky(String text) {
        return OutputFolder.list(folder.root().resolve(FLAKY)).size() < MOST_KEPT
                ? keep(FLAKY, text)
                : FLAKY + "/" + fileName(text);
    }

    /** Each costs a restart, so there are never too many to keep. */
    @Internal
    public String keepUnsteadyCrash(String text) {
        return keep(FLAKY, text);
    }

    /** Returns a sentence for the user. */
    @Internal
    public String keepFault(String text, Throwable fault) {
        return ToolFaults.keep(folder.root(), text, fault);
    }

    public String keepHang(String text) {
        return keep(HANGS, text);
    }

    private String keep(String subfolder, String text) {
        String name = subfolder + "/" + fileName(text);
        folder.write(name, text);
        return name;
    }

    /** Saves a case that was running when the connection broke. Returns the file's name in the folder. */
    public String saveSuspect(String text) {
        return keep(SUSPECTS, text);
    }

    public void forget(String name) {
        folder.delete(name);
    }

    private String fileName(String text) {
        return dbms + "-" + Finding.digest(text) + ".sql";
    }
}
