package eriq.providers.mysql;

import eriq.db.CrashReport;
import eriq.db.ErrorKind;
import java.sql.SQLException;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the errors and the crash reports of the MySQL family. */
final class MySqlErrors {
    private static final Set<Integer> SYNTAX = Set.of(1064, 1149);
    private static final int CANNOT_REOPEN_TABLE = 1137;

    /** Shutdown in progress, connection killed, server gone, connection lost, idle too long. */
    private static final Set<Integer> LOST = Set.of(1053, 1927, 2006, 2013, 4031);

    /** A damaged index or table, an error of the storage engine, and the server's own "Internal error". */
    private static final Set<Integer> INTERNAL = Set.of(126, 127, 1030, 1032, 1034, 1194, 1712, 1815);

    /** The engine passes on the system's errors under the same codes. */
    private static final Pattern OF_THE_MACHINE =
            Pattern.compile("(?i)no space left|disk|too many open|memory|permission|is full|too (big|large|long)");

    /** A table does not exist, or has an unknown extension. That is the server's fault if it is a work table of its own. */
    private static final Set<Integer> BAD_TABLE = Set.of(1112, 1146);

    private static final Set<String> DENIED = Set.of("1044", "1045", "1142", "1143", "1227", "1370", "1410", "1419");

    private static final Pattern FRAME =
            Pattern.compile("(?m)^(?: *#\\d+ +\\S+ .*|\\S.*\\[0x\\p{XDigit}+]|Assertion .*|.*[Aa]ssertion fail.*)$");
    private static final Pattern SIGNAL = Pattern.compile("got signal \\d+");
    private static final Pattern STATEMENT = Pattern.compile("(?m)^Query \\(\\w+\\): (.*)$");

    private MySqlErrors() {}

    static ErrorKind classify(SQLException error) {
        int code = error.getErrorCode();
        String message = String.valueOf(error.getMessage());
        // Connector/J gives some server errors the state of a broken connection, so a code takes precedence.
        if ((code <= 0 && String.valueOf(error.getSQLState()).startsWith("08")) || LOST.contains(code)) {
            return ErrorKind.CONNECTION_LOST;
        }
        if (SYNTAX.contains(code)) {
            return ErrorKind.SYNTAX;
        }
        if ((INTERNAL.contains(code) && !OF_THE_MACHINE.matcher(message).find())
                || (BAD_TABLE.contains(code) && message.contains("/#sql"))) {
            return ErrorKind.INTERNAL;
        }
        return code == CANNOT_REOPEN_TABLE ? ErrorKind.REOPENED : ErrorKind.OTHER;
    }

    static boolean deniesAccess(String code) {
        return DENIED.contains(code);
    }

    static CrashReport crashReport(String log) {
        return new CrashReport(
                Stream.of(SIGNAL, FRAME)
                        .flatMap(part -> part.matcher(log).results())
                        .map(line -> line.group().strip())
                        .toList(),
                STATEMENT
                        .matcher(log)
                        .results()
                        .map(line -> line.group(1))
                        .findFirst()
                        .orElse(""));
    }
}
