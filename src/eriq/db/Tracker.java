package eriq.db;

import eriq.Internal;

/** What a vendor's bug tracker takes. */
public enum Tracker {
    MARKDOWN,
    JIRA,
    /** Plain text in fixed fields. */
    FORM,
    /** The same with the fields of PostgreSQL's form. */
    @Internal
    POSTGRES_FORM
}
