package eriq.db;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The statements that prepare a session. Those that the server refuses are left out, unless a case or safety needs them. */
final class SessionSetup {
    private final Provider provider;
    private final Set<String> refused = new HashSet<>();
    private final List<String> notices = new ArrayList<>();
    private List<String> accommodations = List.of();

    SessionSetup(Provider provider) {
        this.provider = provider;
    }

    /** Tries each statement once, before any other session is opened. */
    void probe(Session session) {
        try {
            accommodations = provider.accommodations(session);
        } catch (SQLException unknown) {
            notices.add("The server does not list its variables, so none is adjusted.");
        }
        List<String> wanted = Stream.of(
                        provider.sessionSettings(),
                        provider.limitSettings(Limits.CAMPAIGN),
                        provider.restoration(Limits.CAMPAIGN))
                .flatMap(List::stream)
                .distinct()
                .toList();
        for (String statement : wanted) {
            if (!session.accepts(statement)) {
                refused.add(shape(statement));
                notices.add("The server refuses this, so ERIQ does without: " + statement);
            }
        }
    }

    /** Limits differ only in their numbers. */
    private static String shape(String statement) {
        return statement.replaceAll("\\d+", "");
    }

    List<String> accepted(List<String> statements) {
        return refused.isEmpty()
                ? statements
                : statements.stream()
                        .filter(statement -> !refused.contains(shape(statement)))
                        .toList();
    }

    void prepare(Session session, Limits limits) {
        for (String statement : Stream.of(
                        provider.confinement(),
                        accommodations,
                        accepted(provider.sessionSettings()),
                        accepted(provider.limitSettings(limits)))
                .flatMap(List::stream)
                .toList()) {
            try {
                session.execute(statement);
            } catch (SQLException refusal) {
                throw new ToolException("each test session needs " + statement + ", which the server refuses", refusal);
            }
        }
    }

    List<String> notices() {
        return notices;
    }
}
