package eriq.db;

import eriq.Internal;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How a DBMS makes and removes the account under which a run's cases execute. Names are plain words. */
@Internal
public interface Accounts {
    /** What the name of each such account starts with. The run's token follows. */
    String PREFIX = "eriq_tmp_";

    /**
     * An account to be made.
     *
     * @param owner the login that makes it
     * @param namespace what the names of its databases start with
     * @param throwaway whether the run has started the server
     */
    record Request(Endpoint owner, String name, String password, String namespace, boolean throwaway) {}

    /**
     * What has been made.
     *
     * @param logins the ways to use it, the most confined first
     * @param objects in words, such as "the account NAME"
     * @param refusal why the account was not made, if it was not
     */
    record Made(List<Endpoint> logins, List<String> objects, Optional<SQLException> refusal) {}

    Made create(Session owner, Request request) throws SQLException;

    /** Ends the account's sessions, and removes it with all its databases. */
    void remove(Session owner, String name) throws SQLException;

    /** The names of the accounts that any run may have made, dead or alive. */
    List<String> existing(Session owner) throws SQLException;

    /** Shows other runs, for as long as the session lasts, that the name is in use. */
    void claim(Session owner, String name) throws SQLException;

    boolean isClaimed(Session owner, String name) throws SQLException;

    /** Asks the server about the session, which may be the owner's. */
    Reach reach(Session session, Request request) throws SQLException;

    /** The functions of this server that may change something outside a database, in lower case. */
    Set<String> unsafeFunctions(Session session);
}
