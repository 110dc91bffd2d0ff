package eriq.variant;

import eriq.Internal;
import java.util.List;

/** A view or table that a variant's query reads. */
public final class Fixture {
    private final String name;
    private final List<String> create;
    private final String drop;
    private final boolean setting;

    public Fixture(String name, List<String> create, String drop) {
        this(name, create, drop, false);
    }

    private Fixture(String name, List<String> create, String drop, boolean setting) {
        this.name = name;
        this.create = List.copyOf(create);
        this.drop = drop;
        this.setting = setting;
    }

    // A change to the session that holds only while its own variant's query runs.
    @Internal
    public static Fixture setting(String statement, String undo) {
        return new Fixture("", List.of(statement), undo, true);
    }

    @Internal
    public boolean isSetting() {
        return setting;
    }

    public String name() {
        return name;
    }

    public List<String> create() {
        return create;
    }

    public String drop() {
        return drop;
    }
}
