package eriq.sql;

import java.util.List;
import java.util.stream.Stream;

/** The state that a case runs in: session settings and tables. */
public record Database(List<Setting> settings, List<Table> tables) {
    public Database {
        settings = List.copyOf(settings);
        tables = List.copyOf(tables);
    }

    /** A session variable and its value, as SQL. */
    public record Setting(String name, String value) {
        public static final String COLLATION = "collation_connection";
        public static final String CLOCK = "timestamp";

        public String statement() {
            return "SET " + name + " = " + value;
        }
    }

    /** The collation of literals; empty for the default. */
    public String collation() {
        return settings.stream()
                .filter(setting -> setting.name().equals(Setting.COLLATION))
                .map(setting -> setting.value().replace("'", ""))
                .findFirst()
                .orElse("");
    }

    public List<String> statements() {
        return Stream.concat(
                        settings.stream().map(Setting::statement),
                        tables.stream().flatMap(table -> table.statements().stream()))
                .toList();
    }

    /** The same without settings that turn parts of the optimizer on or off. */
    public Database withoutSwitches() {
        return new Database(
                settings.stream()
                        .filter(setting -> !setting.value().contains("="))
                        .toList(),
                tables);
    }
}
