package eriq.db;

/** What a server's error means for a test. */
public enum ErrorKind {
    /** The SQL is not valid, which for a generated case is a bug in the generator. */
    SYNTAX,
    /** A temporary table cannot be read twice in one statement. */
    REOPENED,
    CONNECTION_LOST,
    OTHER,
    /** The server says that it is at fault itself. */
    INTERNAL
}
