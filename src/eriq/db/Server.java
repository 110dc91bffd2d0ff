package eriq.db;

import eriq.Internal;
import eriq.sql.Lists;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The server under test, ours or the user's. It hands out workbenches and drops every database that it created. */
public final class Server implements AutoCloseable {
    /** How long a server that has gone away is waited for. */
    public static final Duration PATIENCE = Duration.ofSeconds(60);

    public static final String FOLDER_PREFIX = "eriq-server-";

    /** Short enough for the run to report it before it leaves its workers behind. */
    private static final Duration PATIENCE_AT_THE_END = Duration.ofSeconds(8);

    private static final Duration FROZEN_AFTER = Duration.ofSeconds(10);

    private final Provider provider;
    private final Optional<Supervisor> supervisor;
    private final Optional<ServerLog> log;
    private final Databases databases;
    private final Confinement confinement;
    private final SessionSetup setup;
    private final Uptime uptime;
    private final AtomicBoolean timedOut = new AtomicBoolean();
    private volatile Consumer<String> notice = line -> {};
    private volatile Endpoint endpoint;
    private volatile String version = "";

    private volatile boolean interrupted;

    /**
     * What had happened to a server that answers again.
     *
     * @param died whether the process had ended, as opposed to one connection
     * @param stackTrace known only for a server whose log is read
     * @param hung whether it had answered others while a statement ran on beyond the socket's time limit or, if it
     *     died, whether it then had to be killed
     * @param statement the one that it died on, if its log says so
     */
    public record Recovery(boolean died, List<String> stackTrace, boolean hung, String statement) {
        public Recovery(boolean died, List<String> stackTrace, boolean hung) {
            this(died, stackTrace, hung, "");
        }

        public Recovery(boolean died, List<String> stackTrace) {
            this(died, stackTrace, false);
        }
    }

    private Server(
            Provider provider,
            Endpoint endpoint,
            Optional<Supervisor> supervisor,
            Optional<ServerLog> log,
            String prefix) {
        this.provider = provider;
        this.endpoint = endpoint;
        this.supervisor = supervisor;
        this.log = log;
        this.setup = new SessionSetup(provider);
        this.uptime = new Uptime(provider);
        String token = randomToken(4);
        this.databases = new Databases(provider, prefix + "_" + token + "_");
        this.confinement = new Confinement(
                provider, this::endpoint, token, randomToken(14), databases.namespace(), supervisor.isPresent());
    }

    /** The user's server. */
    public static Server connect(Provider provider, Endpoint endpoint, String prefix) {
        return connect(provider, endpoint, prefix, Optional.empty());
    }

    /** The user's server, and the file in which it reports its crashes. */
    public static Server connect(Provider provider, Endpoint endpoint, String prefix, Optional<Path> log) {
        Optional<ServerLog> file = log.map(ServerLog::new);
        Provider adapted;
        try (Session session = Session.open(provider, endpoint, Limits.REPLAY)) {
            adapted = provider.adaptedTo(session, prefix + "_" + randomToken(4) + "_0");
        } catch (SQLException | ConnectionLostException e) {
            throw endpoint.unreachable(provider.title(), e);
        }
        Server server = new Server(adapted, endpoint, Optional.empty(), file, prefix);
        server.identify();
        return server;
    }

    /** Starts a server from the installation and supervises it. */
    public static Server start(Provider provider, Installation installation, String prefix) {
        try {
            Supervisor supervisor = new Supervisor(installation);
            try {
                Endpoint open = new Endpoint(Endpoint.LOOPBACK, supervisor.port(), installation.username(), "", "");
                Server server = new Server(provider, open, Optional.of(supervisor), Optional.empty(), prefix);
                supervisor.initialize();
                server.restart(supervisor);
                server.identify();
                return server;
            } catch (IOException | RuntimeException e) {
                supervisor.close();
                throw e;
            }
        } catch (IOException e) {
            throw new ToolException("cannot start the server", e);
        }
    }

    private static String randomToken(int bytes) {
        byte[] random = new byte[bytes];
        new SecureRandom().nextBytes(random);
        return HexFormat.of().formatHex(random);
    }

    private void protect(Installation installation) {
        String password = randomToken(16);
        try (Session session = session(Limits.REPLAY)) {
            for (String statement : installation.protect(password)) {
                session.execute(statement);
            }
        } catch (SQLException e) {
            throw new ToolException("cannot set the server's password (error " + provider.errorCode(e) + ")");
        }
        endpoint = withPassword(password);
    }

    private void identify() {
        try (Session session = session(Limits.CAMPAIGN)) {
            version = provider.version(session);
            setup.probe(session);
            restartedSinceLastAsked(session);
            confinement.establish();
        } catch (SQLException | ConnectionLostException e) {
            confinement.release();
            throw endpoint.unreachable(provider.title(), e);
        }
    }

    /** Tells the user what has been made on the server and how it is kept from harm, and at the end what is left there. */
    @Internal
    public Server reportingTo(Consumer<String> user) {
        notice = user;
        setup.notices().forEach(user);
        uptime.notice().ifPresent(user);
        confinement.notices().forEach(user);
        return this;
    }

    /** Whether both are one running server. */
    @Internal
    public boolean isSameAs(Server other) {
        return confinement.sees(other.confinement);
    }

    public Provider provider() {
        return provider;
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public String version() {
        return version;
    }

    /** Where the server runs, for the user. */
    public String place() {
        return isSupervised() ? "started for this run" : "at " + endpoint;
    }

    /** The temporary folder of a supervised server. */
    public Optional<Path> folder() {
        return supervisor.map(Supervisor::folder);
    }

    public boolean isSupervised() {
        return supervisor.isPresent();
    }

    /** What the names of this run's databases start with. */
    public String namespace() {
        return databases.namespace();
    }

    /** The failure without the names that change from run to run. */
    @Internal
    public String inPlainWords(Outcome.Failed failure) {
        return failure.describe()
                .replaceAll("[`']?" + Pattern.quote(namespace()) + "\\d+[`']?\\.?", "")
                .replaceAll("user '" + Accounts.PREFIX + "\\w+'@'[^']*'", "ERIQ's account");
    }

    /** A session of the user's own account, which never runs a case. */
    private Session session(Limits limits) throws SQLException {
        return Session.open(provider, endpoint, limits);
    }

    /** A statement that never ends keeps its database locked, so dropping that must not wait for good. */
    private Session tidyingSession() throws SQLException {
        Session session = confinement.session(Limits.CAMPAIGN);
        try {
            for (String statement : setup.accepted(provider.limitSettings(Limits.CAMPAIGN))) {
                session.execute(statement);
            }
            return session;
        } catch (SQLException | ConnectionLostException e) {
            session.close();
            throw e;
        }
    }

    /** A new session in a new, empty database. */
    public Workbench open(Limits limits) {
        requireUninterrupted();
        Session session;
        try {
            session = confinement.session(limits);
        } catch (SQLException e) {
            throw new ConnectionLostException(e);
        }
        try {
            setup.prepare(session, limits);
            String name = databases.enter(session);
            List<String> restoration =
                    Lists.concat(List.of(provider.useDatabase(name)), setup.accepted(provider.restoration(limits)));
            return new Workbench(provider, session, confinement.guard(session), sessionSettings(), restoration, () -> {
                databases.leave(session, name);
                timedOut.compareAndSet(false, session.hasTimedOut());
            });
        } catch (ToolException | ConnectionLostException e) {
            session.close();
            throw e;
        }
    }

    /** Those of the provider's that this server takes. */
    @Internal
    public List<String> sessionSettings() {
        return setup.accepted(provider.sessionSettings());
    }

    /** Returns whether that was done; the user's own server is never changed. */
    @Internal
    public boolean allowEveryTable() {
        if (supervisor.isEmpty() || provider.allowingEveryTable().isEmpty()) {
            return false;
        }
        try (Session session = session(Limits.REPLAY)) {
            session.execute(provider.allowingEveryTable().get());
            return true;
        } catch (SQLException refused) {
            return false;
        }
    }

    /** Ends the statements that are running. From then on, the server is only cleaned up. */
    public void interrupt() {
        interrupted = true;
        databases.abandonOpenSessions();
        supervisor.ifPresentOrElse(Supervisor::close, this::dropLeftovers);
    }

    /** Throws a {@link ToolException} after {@link #interrupt}, since a broken connection then says nothing of a case. */
    public void requireUninterrupted() {
        if (interrupted) {
            throw new ToolException("interrupted");
        }
    }

    /** After a lost connection: waits until the server answers, and restarts it if it is ours. */
    public synchronized Recovery recover(BooleanSupplier giveUp) {
        long start = System.nanoTime();
        boolean stalled = timedOut.getAndSet(false);
        boolean wasDown = false;
        for (long pause = 20; ; pause = Math.min(pause + pause / 10, 2_000)) {
            requireUninterrupted();
            Duration waited = Duration.ofNanos(System.nanoTime() - start);
            if (supervisor.isPresent()
                    && (!supervisor.get().isAlive() || waited.compareTo(Waits.of(FROZEN_AFTER)) > 0)) {
                boolean died = !supervisor.get().isAlive();
                String output = supervisor.get().output();
                boolean stuck = supervisor.get().wasStuck();
                restart(supervisor.get());
                return new Recovery(
                        died,
                        supervisor.get().installation().stackTrace(output),
                        stuck,
                        provider.crashReport(output).statement());
            }
            try (Session session = session(Limits.CAMPAIGN)) {
                boolean restarted = restartedSinceLastAsked(session, wasDown);
                confinement.renewClaim();
                if (stalled && supervisor.isPresent()) {
                    // A statement that ignores its time limit ignores KILL too, and would keep a core busy.
                    restart(supervisor.get());
                } else {
                    dropAbandoned();
                }
                CrashReport report = log.filter(any -> restarted)
                        .map(file -> provider.crashReport(file.news()))
                        .orElse(CrashReport.NONE);
                return new Recovery(
                        restarted && supervisor.isEmpty(),
                        report.stackTrace(),
                        stalled && !restarted,
                        report.statement());
            } catch (SQLException | ConnectionLostException stillDown) {
                wasDown = true;
                if (waited.compareTo(PATIENCE) > 0
                        || (giveUp.getAsBoolean() && waited.compareTo(Waits.of(PATIENCE_AT_THE_END)) > 0)) {
                    throw new ToolException("the server at " + endpoint + " went away and did not come back in "
                            + waited.toSeconds() + " seconds");
                }
                pause(pause);
            }
        }
    }

    private void dropAbandoned() throws SQLException {
        if (databases.hasAbandoned()) {
            try (Session session = tidyingSession()) {
                databases.dropAbandoned(session);
            }
        }
    }

    private boolean restartedSinceLastAsked(Session session) {
        return restartedSinceLastAsked(session, false);
    }

    private boolean restartedSinceLastAsked(Session session, boolean wasDown) {
        boolean restarted = uptime.restartedSinceLastAsked(session, wasDown);
        if (restarted) {
            databases.forgetSessions();
        }
        return restarted;
    }

    private void restart(Supervisor process) {
        databases.forgetSessions();
        // A library's process keeps its password in memory only.
        if (provider.isLibrary()) {
            endpoint = withPassword("");
        }
        awaitLaunch(process);
        if (endpoint.password().isEmpty()) {
            protect(process.installation());
        }
    }

    private Endpoint withPassword(String password) {
        return new Endpoint(endpoint.host(), endpoint.port(), endpoint.username(), password, "");
    }

    private void awaitLaunch(Supervisor process) {
        launch(process);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            try (Session session = session(Limits.CAMPAIGN)) {
                restartedSinceLastAsked(session);
                confinement.renewClaim();
                dropAbandoned();
                return;
            } catch (SQLException | ConnectionLostException starting) {
                if ((!process.isAlive() && !process.wasKilled()) || System.nanoTime() > deadline) {
                    throw process.failure("did not start");
                }
                if (process.wasKilled()) {
                    launch(process);
                }
                pause(25);
            }
        }
    }

    private static void launch(Supervisor process) {
        try {
            process.start();
        } catch (IOException e) {
            throw new ToolException("cannot start the server", e);
        }
    }

    /** Drops the databases of an earlier run, given its {@link #namespace}. Returns whether none is left. */
    public boolean dropDatabasesOf(String earlier) {
        try (Session session = session(Limits.REPLAY)) {
            return databases.dropThoseOf(earlier, session);
        } catch (SQLException | ConnectionLostException unreachable) {
            return false;
        }
    }

    private static void pause(long milliseconds) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(milliseconds));
    }

    /** Drops the databases that broken sessions left. Returns those that could not be dropped. */
    public List<String> dropLeftovers() {
        if (!databases.left().isEmpty()) {
            try (Session owner = session(Limits.CAMPAIGN);
                    Session session = tidyingSession()) {
                restartedSinceLastAsked(owner);
                databases.dropAll(session);
            } catch (SQLException | ConnectionLostException unreachable) {
                // They are returned, for the caller to name.
            }
        }
        return databases.left();
    }

    @Override
    public void close() {
        if (supervisor.isEmpty()) {
            dropLeftovers();
        }
        // First, since PostgreSQL does not shut down while the session that holds the claim is open.
        List<String> left = confinement.release();
        supervisor.ifPresent(Supervisor::close);
        if (!left.isEmpty()) {
            notice.accept("Could not remove " + String.join(" and ", left) + " from the server " + place()
                    + ". The next run there does that.");
        }
    }
}
