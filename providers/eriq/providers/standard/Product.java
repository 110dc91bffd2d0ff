package eriq.providers.standard;

import eriq.Internal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a server really is that speaks another's protocol. */
@Internal
public record Product(String name, String version) {
    /** Such as {@code 8.0.11-TiDB-v7.5.1}, whose first number only says what it imitates. */
    private static final Pattern APPENDED =
            Pattern.compile("\\d[\\d.]*-(?!MariaDB|log\\b|debug\\b)([A-Z]\\w+)[- ]v?(\\d+\\.\\d[\\w.-]*)");

    public static Optional<Product> appendedTo(String version) {
        Matcher appended = APPENDED.matcher(version);
        return appended.find() ? Optional.of(new Product(appended.group(1), appended.group(2))) : Optional.empty();
    }
}
