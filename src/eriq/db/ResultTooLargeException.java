package eriq.db;

import java.io.IOException;

/** Why a connection was given up in the middle of an answer. */
final class ResultTooLargeException extends IOException {
    private static final long serialVersionUID = 1L;

    ResultTooLargeException() {
        super("the result is too large for the Java heap, whose size -Xmx sets");
    }
}
