package eriq.report;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import eriq.Internal;
import eriq.db.Folders;
import eriq.db.ToolException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The files of an output folder. Each file, and each finding's folder, appears whole or not at all. */
public final class OutputFolder implements AutoCloseable {
    public static final String FINDINGS = "findings";
    public static final String FINDING_JSON = "finding.json";
    public static final String CASE_SQL = "case.sql";
    public static final String SUMMARY_JSON = "summary.json";
    public static final String CASES = "cases";
    public static final String PENDING = "pending";

    @Internal
    public static final String DEFAULT = "eriq-out";

    @Internal
    public static final String ORIGINAL_SQL = "original.sql";

    private static final String REPAIR = "restore it, or run report with that folder as --output-dir to set it aside";

    private final Path root;
    private final Path scratch;
    private final FileChannel lock;
    private final AtomicLong scratchFiles = new AtomicLong();
    private Runnable beforeChange = () -> {};

    private OutputFolder(Path root, FileChannel lock) {
        this.root = root;
        this.scratch = root.resolve(".scratch");
        this.lock = lock;
    }

    /** Creates the folder if need be, and keeps other runs out of it. */
    public static OutputFolder open(Path root) {
        try {
            Files.createDirectories(root.resolve(FINDINGS));
            OutputFolder folder = new OutputFolder(
                    root, FileChannel.open(root.resolve(".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
            if (!folder.tryLock()) {
                folder.lock.close();
                throw new ToolException("another run is using " + root + "; pass another --output-dir");
            }
            Folders.delete(folder.scratch);
            Files.createDirectory(folder.scratch);
            return folder;
        } catch (IOException e) {
            throw new ToolException("cannot write to the output folder " + root, e);
        }
    }

    private boolean tryLock() throws IOException {
        try {
            return lock.tryLock() != null;
        } catch (OverlappingFileLockException heldByThisProcess) {
            return false;
        }
    }

    public Path root() {
        return root;
    }

    /** Whether the path is an output folder. */
    public static boolean isOne(Path root) {
        return Files.isDirectory(root.resolve(FINDINGS)) || Files.exists(root.resolve(SUMMARY_JSON));
    }

    /** The findings of any output folder. */
    public static List<Finding> findings(Path root) {
        return findings(root, OutputFolder::refuse);
    }

    /** The findings that can be read. What is wrong with each of the others is passed on. */
    public static List<Finding> findings(Path root, Consumer<String> damage) {
        return list(root.resolve(FINDINGS)).stream()
                .filter(Files::isDirectory)
                .flatMap(own -> unlessDamaged(() -> finding(own), damage).stream())
                .toList();
    }

    @Internal
    public static <T> Optional<T> unlessDamaged(Supplier<T> reading, Consumer<String> damage) {
        try {
            return Optional.of(reading.get());
        } catch (ToolException failure) {
            if (!Json.isDamage(failure)) {
                throw failure;
            }
            damage.accept(String.valueOf(failure.getMessage()));
            return Optional.empty();
        }
    }

    /** Those of a folder's findings that are marked fixed, by id. */
    public static Set<String> markedFixed(Path root, List<Finding> findings) {
        return findings.stream()
                .map(Finding::id)
                .filter(id -> {
                    Path file = root.resolve(FINDINGS).resolve(id).resolve(FINDING_JSON);
                    return Files.exists(file)
                            && new JsonPrimitive("fixed").equals(Json.tree(file).get("status"));
                })
                .collect(Collectors.toSet());
    }

    /** The finding in one folder under {@code findings}. */
    public static Finding finding(Path folder) {
        return finding(Json.tree(folder.resolve(FINDING_JSON)), folder.resolve(FINDING_JSON));
    }

    @Internal
    public static Finding finding(JsonObject content, Path file) {
        Finding finding = Json.as(content, file.toString(), Finding.class);
        if (!finding.id().matches("[\\w-]+")) {
            throw new ToolException(file + " is damaged: its id is not a plain name");
        }
        return finding;
    }

    /** Where one of a finding's other cases is, in the finding's folder. */
    public static String caseName(Finding held) {
        return CASES + "/" + Finding.digest(held.caseFile().text()) + ".sql";
    }

    /** The folder of the finding whose case the file is. */
    public static Optional<Path> findingOf(Path file) {
        Optional<Path> parent =
                Optional.ofNullable(file.toAbsolutePath().normalize().getParent());
        return (file.endsWith(CASE_SQL)
                        ? parent
                        : parent.filter(cases -> cases.endsWith(CASES)).map(Path::getParent))
                .filter(own -> Files.exists(own.resolve(FINDING_JSON)));
    }

    public static Summary summary(Path root) {
        Path file = root.resolve(SUMMARY_JSON);
        return Files.exists(file)
                ? unlessDamaged(() -> Json.read(file, Summary.class), OutputFolder::refuse)
                        .orElseThrow()
                : Summary.EMPTY;
    }

    /** For a command that cannot go on without what is damaged. */
    @Internal
    @SuppressWarnings("DoNotCallSuggester") // Throwing is its job.
    public static void refuse(String damage) {
        throw new ToolException(damage + "; " + REPAIR);
    }

    @Internal
    public static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new ToolException("cannot read " + file, e);
        }
    }

    public static List<Path> list(Path folder) {
        try {
            return Folders.list(folder);
        } catch (IOException e) {
            throw new ToolException("cannot read " + folder, e);
        }
    }

    /** Writes a file, given relative to the folder. */
    public void write(String name, String content) {
        write(name, out -> out.write(content.getBytes(StandardCharsets.UTF_8)));
    }

    /** Writes a file that is too large to be held whole. */
    @Internal
    public void write(String name, Content content) {
        Path partial = scratch.resolve(String.valueOf(scratchFiles.incrementAndGet()));
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
            content.writeTo(out);
        } catch (IOException e) {
            throw new ToolException("cannot write " + root.resolve(name), e);
        }
        move(partial, name);
    }

    /** What goes into a file. */
    @Internal
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Gives a file or a folder a name in the output folder, in one step. */
    @Internal
    public void move(Path from, String name) {
        beforeChange.run();
        Path target = root.resolve(name);
        try {
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.move(from, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ToolException("cannot write " + target, e);
        }
    }

    /** Moves a file or a folder into a subfolder in which nothing is replaced. Returns its place there. */
    @Internal
    public Path setAside(Path entry, String subfolder) {
        String name = subfolder + "/" + entry.getFileName();
        while (Files.exists(root.resolve(name))) {
            name += "_";
        }
        move(entry, name);
        return root.resolve(name);
    }

    /** For tests, which interrupt the work at each change in turn. */
    @Internal
    public void beforeEachChange(Runnable action) {
        beforeChange = action;
    }

    /** Writes a new folder with its files. */
    @Internal
    public void create(String name, Map<String, String> files) {
        Path partial = scratch.resolve(String.valueOf(scratchFiles.incrementAndGet()));
        try {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Files.createDirectories(
                        Objects.requireNonNull(partial.resolve(file.getKey()).getParent()));
                Files.write(partial.resolve(file.getKey()), file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            throw new ToolException("cannot write " + root.resolve(name), e);
        }
        move(partial, name);
    }

    public void delete(String name) {
        beforeChange.run();
        try {
            Files.deleteIfExists(root.resolve(name));
        } catch (IOException e) {
            throw new ToolException("cannot remove " + root.resolve(name), e);
        }
    }

    @Override
    public void close() {
        try (lock) {
            Folders.delete(scratch);
        } catch (IOException e) {
            throw new ToolException("cannot tidy " + root, e);
        }
    }
}
