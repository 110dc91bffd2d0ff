package eriq.providers.mysql;

import eriq.db.ErrorKind;
import eriq.db.Session;
import eriq.db.Version;
import eriq.providers.standard.Product;
import java.sql.SQLException;
import java.util.List;

/** A server that speaks MySQL's protocol, and is none of the products that have a provider. */
final class CompatibleProvider extends MySqlFamily {
    private final Product product;
    private final boolean takesCharset;
    private final boolean batches;

    CompatibleProvider(Product product, Session session, String scratch) {
        this.product = product;
        this.takesCharset = session.accepts(super.createDatabase(scratch));
        session.accepts(dropDatabase(scratch));
        this.batches = session.accepts("SELECT 1; SELECT 2");
    }

    /** By the first word of its comment, and the version in that if it has one. */
    static Product named(String comment, String claimedVersion) {
        String name =
                comment.matches("(?is)(?!mysql|source )\\p{L}.*") ? comment.split("\\W", 2)[0] : "An unnamed server";
        return new Product(
                name,
                comment.matches("(?s).*\\d+\\.\\d.*") ? Version.in(comment).toString() : claimedVersion);
    }

    @Override
    public String name() {
        return "mysql";
    }

    @Override
    public String title() {
        return product.name();
    }

    @Override
    public String version(Session session) {
        return product.version();
    }

    @Override
    public List<String> probed() {
        return List.of("The server is " + product.name() + ", not MySQL, so ERIQ asks no other release.");
    }

    @Override
    public String createDatabase(String name) {
        return takesCharset ? super.createDatabase(name) : "CREATE DATABASE " + name;
    }

    @Override
    public boolean batchesStatements() {
        return batches;
    }

    /** Nothing is known to be valid here. */
    @Override
    public ErrorKind classify(SQLException error) {
        ErrorKind kind = super.classify(error);
        return kind == ErrorKind.SYNTAX ? ErrorKind.OTHER : kind;
    }
}
