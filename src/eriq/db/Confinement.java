package eriq.db;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** The login under which all cases run on one server, and what that login can reach. */
final class Confinement {
    private static final Duration RENEWAL = Duration.ofSeconds(10);

    private final Provider provider;
    private final Supplier<Endpoint> owner;
    private final String name;
    private final String password;
    private final String namespace;
    private final boolean throwaway;
    private final List<String> notices = new ArrayList<>();
    private volatile Optional<Endpoint> login = Optional.empty();
    private volatile Reach reach = Reach.ANYTHING;
    private volatile Set<String> unsafeFunctions = Set.of();
    private List<String> made = List.of();
    private Optional<Session> claim = Optional.empty();
    private long claimedAt;

    Confinement(
            Provider provider,
            Supplier<Endpoint> owner,
            String token,
            String secret,
            String namespace,
            boolean throwaway) {
        this.provider = provider;
        this.owner = owner;
        this.name = Accounts.PREFIX + token;
        // It has the kinds of character that password policies ask for.
        this.password = "Aa1-" + secret;
        this.namespace = namespace;
        this.throwaway = throwaway;
    }

    /** Removes what dead runs left, and makes the account if the owner may. */
    synchronized void establish() throws SQLException {
        renewClaim();
        try (Session session = ownersSession()) {
            if (provider.accounts().isEmpty()) {
                reach = provider.reach(session);
                unsafeFunctions = provider.unsafeFunctions();
                noteReach("");
                return;
            }
            Accounts accounts = provider.accounts().get();
            removeAbandoned(accounts, session);
            String obstacle = create(accounts, session);
            if (!made.isEmpty() && !throwaway) {
                notices.add(
                        "Made " + String.join(" and ", made) + " on the server, to run the cases under. ERIQ removes "
                                + (made.size() == 1 ? "it" : "them") + " at the end.");
            }
            try (Session confined = session(Limits.CAMPAIGN)) {
                reach = reachOf(accounts, confined);
            }
            unsafeFunctions = reach == Reach.ANYTHING ? accounts.unsafeFunctions(session) : Set.of();
            noteReach(obstacle);
        }
    }

    private Reach reachOf(Accounts accounts, Session confined) {
        try {
            return accounts.reach(confined, request());
        } catch (SQLException unknown) {
            return Reach.ANYTHING;
        }
    }

    private void noteReach(String obstacle) {
        if (reach == Reach.ANYTHING) {
            notices.add("ERIQ has no restricted account here"
                    + (obstacle.isEmpty()
                            ? ""
                            : " (" + owner.get().redact(obstacle).replace(password, "***") + ")")
                    + ", so it runs only statement forms that are known to stay inside its own databases.");
        }
    }

    private Accounts.Request request() {
        return new Accounts.Request(owner.get(), name, password, namespace, throwaway);
    }

    /** Returns what stood in the way of the most confined login, if anything did. */
    private String create(Accounts accounts, Session session) {
        List<SQLException> obstacles = new ArrayList<>();
        login = Optional.empty();
        try {
            Accounts.Made result = accounts.create(session, request());
            made = result.objects();
            result.refusal().ifPresent(obstacles::add);
            login = result.logins().stream()
                    .filter(candidate -> works(candidate, obstacles))
                    .findFirst();
            if (login.isEmpty() && !made.isEmpty()) {
                accounts.remove(session, name);
                made = List.of();
            }
        } catch (SQLException refused) {
            obstacles.add(refused);
        }
        return obstacles.isEmpty() ? "" : Session.message(obstacles.get(0));
    }

    private boolean works(Endpoint candidate, List<SQLException> obstacles) {
        try (Session session = Session.open(provider, candidate, Limits.REPLAY)) {
            session.execute(provider.createDatabase(namespace + "trial"));
            session.execute(provider.dropDatabase(namespace + "trial"));
            return true;
        } catch (SQLException refused) {
            obstacles.add(refused);
            return false;
        }
    }

    private void removeAbandoned(Accounts accounts, Session session) {
        for (String other : existing(accounts, session)) {
            try {
                if (other.matches(Accounts.PREFIX + "[0-9a-f]{8}") && !accounts.isClaimed(session, other)) {
                    accounts.remove(session, other);
                    notices.add("Removed " + other + ", which a killed run had left on the server.");
                }
            } catch (SQLException notOursToRemove) {
                // It never existed, or is left to a run whose account may remove it.
            }
        }
    }

    private static List<String> existing(Accounts accounts, Session session) {
        try {
            return accounts.existing(session);
        } catch (SQLException hidden) {
            return List.of();
        }
    }

    /** A restart or an idle timeout ends the claim, and another run would then take this one for dead. */
    synchronized void renewClaim() {
        if (provider.accounts().isEmpty()) {
            return;
        }
        claimedAt = System.nanoTime();
        try {
            if (claim.filter(Confinement::answers).isEmpty()) {
                claim.ifPresent(Session::close);
                claim = Optional.of(ownersSession());
                provider.accounts().orElseThrow().claim(claim.get(), name);
            }
        } catch (SQLException | ConnectionLostException unavailable) {
            // The next renewal tries again.
        }
    }

    private synchronized void renewClaimIfDue() {
        if (System.nanoTime() - claimedAt > RENEWAL.toNanos()) {
            renewClaim();
        }
    }

    private static boolean answers(Session session) {
        try {
            session.execute("SELECT 1");
            return true;
        } catch (SQLException | ConnectionLostException gone) {
            return false;
        }
    }

    /** Whether the other's claim shows on this server, whatever address and account each has used. */
    boolean sees(Confinement other) {
        try (Session session = ownersSession()) {
            return provider.accounts().isPresent() && provider.accounts().get().isClaimed(session, other.name);
        } catch (SQLException | ConnectionLostException unknown) {
            return false;
        }
    }

    private Session ownersSession() throws SQLException {
        return Session.open(provider, owner.get(), Limits.REPLAY);
    }

    /** A new session under the confined login, or else under the owner's. */
    Session session(Limits limits) throws SQLException {
        renewClaimIfDue();
        try {
            return Session.open(provider, login.orElseGet(owner), limits);
        } catch (SQLException failure) {
            // Any account may change its own password, and a crash may lose a new one.
            if (login.isEmpty() || !String.valueOf(failure.getSQLState()).matches("28...|3D000|42501")) {
                throw failure;
            }
            return afterRepair(limits);
        }
    }

    /** It never falls back to the owner's login, for which the guard would be too lax. */
    private synchronized Session afterRepair(Limits limits) throws SQLException {
        Endpoint confined = login.orElseThrow();
        try {
            return Session.open(provider, confined, limits);
        } catch (SQLException stillRefused) {
            if (made.isEmpty()) {
                throw stillRefused;
            }
            Accounts accounts = provider.accounts().orElseThrow();
            try (Session session = ownersSession()) {
                try {
                    accounts.remove(session, name);
                } catch (SQLException alreadyGone) {
                    // Then there is only something to make.
                }
                accounts.create(session, request());
            }
            return Session.open(provider, confined, limits);
        }
    }

    Guard guard(Session session) {
        return new Guard(provider, session, reach, unsafeFunctions);
    }

    synchronized List<String> notices() {
        return List.copyOf(notices);
    }

    /** Removes what was made. Returns what is left, in words. */
    synchronized List<String> release() {
        List<String> left = throwaway ? List.of() : made;
        made = List.of();
        try {
            if (!left.isEmpty()) {
                try (Session session = ownersSession()) {
                    provider.accounts().orElseThrow().remove(session, name);
                }
            }
            return List.of();
        } catch (SQLException | ConnectionLostException unreachable) {
            return left;
        } finally {
            claim.ifPresent(Session::close);
            claim = Optional.empty();
            claimedAt = System.nanoTime();
        }
    }
}
