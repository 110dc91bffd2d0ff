package eriq.db;

import eriq.Internal;

/** What a session could change if it tried. */
@Internal
public enum Reach {
    /** The server keeps it inside the run's own databases. */
    OWN_DATABASES,
    /** It has no right on the server as a whole, but may reach something else by naming it. */
    WHAT_IT_NAMES,
    /** Anything, as far as is known. */
    ANYTHING
}
