package eriq.script;

import eriq.text.Lexer;
import eriq.text.TextFile;
import eriq.text.Token;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** All schemas of a dump go into one. Where two have the same name for something, this gives each its own. */
final class SchemaClashes {
    private static final Pattern SCHEMA = Pattern.compile("CREATE SCHEMA (?:IF NOT EXISTS )?\"?(\\w+)\"?;");
    private static final Pattern DEFINED =
            Pattern.compile("(?:CREATE [A-Z ]+| +SEQUENCE NAME )\"?(\\w+)\"?\\.\"?(\\w+)\\b");
    private static final Pattern NAMED = Pattern.compile("\\b(CONSTRAINT|INDEX) (\\w+)");
    private static final String DEFAULT = "public";

    private final Lexer lexer;
    private final Set<String> clashing = new TreeSet<>();

    SchemaClashes(Lexer lexer) {
        this.lexer = lexer;
    }

    void findIn(Path dump) throws IOException {
        Set<String> schemas = new HashSet<>(Set.of(DEFAULT));
        Map<String, Set<String>> schemasByName = new HashMap<>();
        try (TextFile text = new TextFile(dump)) {
            for (Optional<String> line = text.next(); line.isPresent() && lexer == Lexer.STANDARD; line = text.next()) {
                Matcher schema = SCHEMA.matcher(line.get());
                Matcher defined = DEFINED.matcher(line.get());
                if (schema.matches()) {
                    schemas.add(lower(schema.group(1)));
                } else if (defined.lookingAt() && schemas.contains(lower(defined.group(1)))) {
                    schemasByName
                            .computeIfAbsent(lower(defined.group(2)), absent -> new HashSet<>())
                            .add(lower(defined.group(1)));
                }
            }
        }
        schemasByName.forEach((name, owners) -> owners.stream()
                .filter(owner -> owners.size() > 1 && !owner.equals(DEFAULT))
                .forEach(owner -> clashing.add(owner + "." + name)));
    }

    private static String lower(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    /** With {@code schema_name} for each {@code schema.name} that clashes. A table's keys get the schema's name too. */
    String renamed(String sql) {
        if (clashing.isEmpty()) {
            return sql;
        }
        List<Token> tokens = lexer.code(sql);
        StringBuilder plain = new StringBuilder();
        String schema = "";
        int copied = 0;
        for (int i = 0; i + 2 < tokens.size(); i++) {
            String name = tokens.get(i + 1).is(".")
                    ? tokens.get(i).name() + "." + tokens.get(i + 2).name()
                    : "";
            if (clashing.contains(name)) {
                plain.append(sql, copied, tokens.get(i).start()).append(name.replace('.', '_'));
                copied = tokens.get(i + 2).end();
                schema = tokens.get(i).name();
            }
        }
        String result = plain.append(sql, copied, sql.length()).toString();
        for (String name : clashing) {
            result = result.replace("'" + name + "'::regclass", "'" + name.replace('.', '_') + "'::regclass");
        }
        return schema.isEmpty() || !sql.matches("(?s)(?:CREATE|ALTER) .*")
                ? result
                : NAMED.matcher(result).replaceAll("$1 " + schema + "_$2");
    }
}
