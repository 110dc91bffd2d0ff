package eriq.providers.mysql;

import com.google.auto.service.AutoService;
import eriq.Internal;
import eriq.db.Installation;
import eriq.db.Limits;
import eriq.db.Provider;
import eriq.db.Releases;
import eriq.db.Session;
import eriq.db.Tracker;
import eriq.db.Version;
import eriq.providers.standard.Product;
import eriq.sql.Lists;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** MySQL 8.0 and later. */
@AutoService(Provider.class)
public final class MySqlProvider extends MySqlFamily {
    @Override
    public String name() {
        return "mysql";
    }

    @Override
    public String title() {
        return "MySQL";
    }

    /** MySQL's own code has InnoDB, of the same version. A product that has a provider is refused by {@link #version}. */
    @Override
    @Internal
    public Provider adaptedTo(Session session, String scratch) throws SQLException {
        String version = version(session);
        String claimed = session.value("SELECT VERSION()");
        Optional<Product> appended = Product.appendedTo(claimed);
        if (appended.isEmpty()
                && session.valueIfAny("SELECT @@innodb_version")
                        .filter(own -> Version.in(own)
                                .first(2)
                                .equals(Version.in(version).first(2)))
                        .isPresent()) {
            return this;
        }
        String comment = session.valueIfAny("SELECT @@version_comment").orElse("");
        return new CompatibleProvider(
                appended.orElseGet(() -> CompatibleProvider.named(comment, claimed)), session, scratch);
    }

    @Override
    public Tracker tracker() {
        return Tracker.FORM;
    }

    @Override
    public List<String> limitSettings(Limits limits) {
        // Otherwise every COUNT(*) of a table of three rows starts threads.
        return Lists.append(super.limitSettings(limits), "/*!80014 SET innodb_parallel_read_threads = 1 */");
    }

    /**
     * Connector/J searches the whole text of a SELECT for INTO, which takes a tenth of the tool's processor time. It takes
     * this comment for the statement's first word, and no server has the version that would run it.
     */
    @Override
    public String batchPrefix() {
        return "/*!999999 SHOW */ ";
    }

    @Override
    public boolean givesTimesAsBytes() {
        return true;
    }

    @Override
    public List<String> sqlancerOracles() {
        return List.of("TLP_WHERE", "EET");
    }

    @Override
    public Installation embedded(Consumer<String> progress, List<String> options) {
        return new MySqlReleases().standard(progress).install(progress, options);
    }

    @Override
    public Optional<Releases> releases() {
        return Optional.of(new MySqlReleases());
    }
}
