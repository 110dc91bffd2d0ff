package eriq.db;

import eu.maveniverse.maven.mima.context.Context;
import eu.maveniverse.maven.mima.context.ContextOverrides;
import eu.maveniverse.maven.mima.context.Runtimes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.eclipse.aether.DefaultRepositorySystemSession;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.collection.CollectRequest;
import org.eclipse.aether.graph.Dependency;
import org.eclipse.aether.repository.LocalRepository;
import org.eclipse.aether.repository.RepositoryPolicy;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;
import org.eclipse.aether.resolution.DependencyRequest;
import org.eclipse.aether.resolution.DependencyResolutionException;
import org.eclipse.aether.resolution.VersionRangeRequest;
import org.eclipse.aether.resolution.VersionRangeResolutionException;
import org.eclipse.aether.resolution.VersionRangeResult;
import org.eclipse.aether.transfer.AbstractTransferListener;
import org.eclipse.aether.transfer.ChecksumFailureException;
import org.eclipse.aether.transfer.TransferCancelledException;
import org.eclipse.aether.transfer.TransferEvent;

/** The registry that the user's Maven settings name. */
final class MavenRegistry {
    private static final int BAR_WIDTH = 20;
    private static final long SILENCE_NANOS = 2_000_000_000L;
    private static final String ADVICE = "; check the network and your Maven settings, or pass --host";

    private MavenRegistry() {}

    private static Context open() {
        try {
            // The resolver would fail on this path while its classes load.
            Path home = Path.of(System.getProperty("user.home"));
            return Runtimes.INSTANCE
                    .getRuntime()
                    .create(ContextOverrides.create()
                            .withUserSettings(Files.isDirectory(home))
                            .build());
        } catch (InvalidPathException e) {
            throw new ToolException(e);
        }
    }

    /**
     * The artifact's file, with the checksum that the registry gives. It is downloaded into the scratch folder, so that
     * a large file is not kept twice and an interrupted or failed download leaves no trace in Maven's own repository.
     */
    static Path fetch(String coordinates, Path scratch, Consumer<String> progress) throws IOException {
        Artifact artifact = new DefaultArtifact(coordinates);
        try (Context maven = open()) {
            RepositorySystemSession users = maven.repositorySystemSession();
            Path local = users.getLocalRepository()
                    .getBasedir()
                    .toPath()
                    .resolve(users.getLocalRepositoryManager().getPathForLocalArtifact(artifact));
            if (isIntact(local)) {
                return local;
            }
            RepositorySystemSession session = into(scratch, maven, new Bar(coordinates, progress));
            return maven.repositorySystem()
                    .resolveArtifact(session, new ArtifactRequest(artifact, maven.remoteRepositories(), null))
                    .getArtifact()
                    .getFile()
                    .toPath();
        } catch (ArtifactResolutionException e) {
            throw failure(coordinates, e);
        }
    }

    /** The artifact first. */
    static List<Path> fetchWithDependencies(String coordinates, Path scratch, Consumer<String> progress) {
        try (Context maven = open()) {
            CollectRequest wanted = new CollectRequest(
                    List.of(new Dependency(new DefaultArtifact(coordinates), "runtime")),
                    null,
                    maven.remoteRepositories());
            return maven
                    .repositorySystem()
                    .resolveDependencies(
                            into(scratch, maven, new Bar(coordinates, progress)), new DependencyRequest(wanted, null))
                    .getArtifactResults()
                    .stream()
                    .map(result -> result.getArtifact().getFile().toPath())
                    .toList();
        } catch (DependencyResolutionException e) {
            throw failure(coordinates, e);
        }
    }

    private static RepositorySystemSession into(Path scratch, Context maven, Bar bar) {
        DefaultRepositorySystemSession session = new DefaultRepositorySystemSession(maven.repositorySystemSession());
        session.setLocalRepositoryManager(
                maven.repositorySystem().newLocalRepositoryManager(session, new LocalRepository(scratch.toFile())));
        session.setChecksumPolicy(RepositoryPolicy.CHECKSUM_POLICY_FAIL);
        session.setTransferListener(bar);
        return session;
    }

    private static ToolException failure(String coordinates, Exception failure) {
        for (Throwable cause : Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .toList()) {
            if (cause instanceof ToolException cancelled) {
                return cancelled;
            }
            if (cause instanceof ChecksumFailureException) {
                return new ToolException(
                        "the download of " + coordinates + " has a bad checksum and was not used", cause);
            }
        }
        return new ToolException("cannot download " + coordinates + ADVICE, failure);
    }

    /** Maven itself only warns of a bad checksum, and keeps the file. */
    private static boolean isIntact(Path file) throws IOException {
        Path checksum = file.resolveSibling(file.getFileName() + ".sha1");
        if (!Files.isRegularFile(file) || !Files.isRegularFile(checksum)) {
            return false;
        }
        try (InputStream content = Files.newInputStream(file)) {
            return Files.readString(checksum, StandardCharsets.ISO_8859_1)
                    .toLowerCase(Locale.ROOT)
                    .contains(DigestUtils.sha1Hex(content));
        }
    }

    static List<String> versions(String artifact) {
        String problem = "cannot list the versions of " + artifact + ADVICE;
        try (Context maven = open()) {
            DefaultRepositorySystemSession session =
                    new DefaultRepositorySystemSession(maven.repositorySystemSession());
            // Otherwise a release that came out today, or a failure of this morning, would count until tomorrow.
            session.setUpdatePolicy(RepositoryPolicy.UPDATE_POLICY_ALWAYS);
            VersionRangeResult found = maven.repositorySystem()
                    .resolveVersionRange(
                            session,
                            new VersionRangeRequest(
                                    new DefaultArtifact(artifact + ":[0,)"), maven.remoteRepositories(), null));
            if (found.getVersions().isEmpty()) {
                throw new ToolException(problem);
            }
            return found.getVersions().stream().map(Object::toString).toList();
        } catch (VersionRangeResolutionException e) {
            throw new ToolException(problem, e);
        }
    }

    private static final class Bar extends AbstractTransferListener {
        private final String coordinates;
        private final Consumer<String> progress;
        private int shown = -1;
        private long shownAt;

        Bar(String coordinates, Consumer<String> progress) {
            this.coordinates = coordinates;
            this.progress = progress;
        }

        @Override
        public void transferProgressed(TransferEvent event) throws TransferCancelledException {
            long total = event.getResource().getContentLength();
            int filled = total <= 0 ? 0 : (int) Math.min(BAR_WIDTH, BAR_WIDTH * event.getTransferredBytes() / total);
            if (!event.getResource().getResourceName().endsWith(".jar")
                    || (filled <= shown && System.nanoTime() - shownAt < SILENCE_NANOS)) {
                return;
            }
            shown = filled;
            shownAt = System.nanoTime();
            try {
                progress.accept("fetching " + coordinates + " [" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled)
                        + "] " + (event.getTransferredBytes() >> 20) + " MB");
            } catch (ToolException stop) {
                throw new TransferCancelledException(stop.getMessage(), stop);
            }
        }
    }
}
