package eriq.report;

import eriq.Internal;
import eriq.db.Folders;
import eriq.db.ToolException;
import java.io.IOException;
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
import java.util.UUID;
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

    static final String ORIGINAL_SQL = "original.sql";

    private static final String REPAIR = "restore it, or run report with that folder as --output-dir to set it aside";

    private final Path root;
    private final Path scratch;
    private final FileChannel lock;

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
        return findings(root, damage -> {
            throw new ToolException(damage + "; " + REPAIR);
        });
    }

    /** The findings that can be read. What is wrong with each of the others is passed on. */
    public static List<Finding> findings(Path root, Consumer<String> damage) {
        return list(root.resolve(FINDINGS)).stream()
                .filter(Files::isDirectory)
                .flatMap(own -> unlessDamaged(() -> finding(own), damage).stream())
                .toList();
    }

    static <T> Optional<T> unlessDamaged(Supplier<T> reading, Consumer<String> damage) {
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
                .filter(finding -> Standing.read(root, finding).mark().status().equals("fixed"))
                .map(Finding::id)
                .collect(Collectors.toSet());
    }

    /** The finding in one folder under {@code findings}. */
    public static Finding finding(Path folder) {
        Finding finding = Json.read(folder.resolve(FINDING_JSON), Finding.class);
        if (!finding.id().matches("[\\w-]+")) {
            throw new ToolException(folder.resolve(FINDING_JSON) + " is damaged: its id is not a plain name");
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
        return summary(root, damage -> {
            throw new ToolException(damage + "; " + REPAIR);
        });
    }

    static Summary summary(Path root, Consumer<String> damage) {
        Path file = root.resolve(SUMMARY_JSON);
        return Files.exists(file)
                ? unlessDamaged(() -> Json.read(file, Summary.class), damage).orElse(Summary.EMPTY)
                : Summary.EMPTY;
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
        Path target = root.resolve(name);
        try {
            Path partial = scratch.resolve(UUID.randomUUID().toString());
            Files.write(partial, content.getBytes(StandardCharsets.UTF_8));
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ToolException("cannot write " + target, e);
        }
    }

    /** Writes the files of a folder. If it exists, they are replaced one by one, in the order given. */
    void writeAll(String name, Map<String, String> files) {
        Path target = root.resolve(name);
        if (Files.exists(target)) {
            files.forEach((file, content) -> write(name + "/" + file, content));
            return;
        }
        try {
            Path partial =
                    Files.createDirectory(scratch.resolve(UUID.randomUUID().toString()));
            for (Map.Entry<String, String> file : files.entrySet()) {
                Files.createDirectories(
                        Objects.requireNonNull(partial.resolve(file.getKey()).getParent()));
                Files.write(partial.resolve(file.getKey()), file.getValue().getBytes(StandardCharsets.UTF_8));
            }
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new ToolException("cannot write " + target, e);
        }
    }

    public void delete(String name) {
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
