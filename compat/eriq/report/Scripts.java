package eriq.report;

import eriq.render.SqlScripts;

/**
 * Kept for programs that use it.
 *
 * @deprecated read the finding's {@code repro.sql}
 */
@Deprecated
public final class Scripts {
    private Scripts() {}

    public static String repro(Finding finding) {
        return SqlScripts.repro(finding);
    }
}
