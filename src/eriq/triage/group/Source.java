package eriq.triage.group;

/**
 * Where a case comes from.
 *
 * @param text the case before reduction
 * @param seconds when in the run it was seen
 */
public record Source(String text, String origin, double seconds) {}
