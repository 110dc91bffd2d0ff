package eriq.db;

import eriq.Internal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Where a server listens, and who logs in. Empty strings and port 0 stand for the DBMS's defaults.
 *
 * @param url a JDBC URL, which takes the place of host and port
 */
public record Endpoint(String host, int port, String username, String password, String url) {
    public static final String LOOPBACK = "127.0.0.1";

    private static final Pattern SECRET = Pattern.compile("(?i)(?:password\\d?|pwd)=([^&;,)]+)|//[^/:@]*:([^/]+)@");

    public String hostOr(String otherwise) {
        return host.isEmpty() ? otherwise : host;
    }

    /** Host and port as a URL has them. */
    public String address(int defaultPort) {
        return (host.contains(":") ? "[" + host + "]" : hostOr("localhost")) + ":" + (port == 0 ? defaultPort : port);
    }

    public String usernameOr(String otherwise) {
        return username.isEmpty() ? otherwise : username;
    }

    /** The URL without the user and the password, so that another login can take their place. */
    @Internal
    public String urlWithoutLogin() {
        String login = "(?i)(?:user|password\\d?|pwd)=";
        return url.replaceFirst("//[^/?]*@", "//")
                .replaceAll("(?<=[?&])" + login + "[^&]*&?", "")
                .replaceAll("\\(" + login + "[^,)]*\\)|," + login + "[^,)]*|(?<=\\()" + login + "[^,)]*,", "")
                .replaceFirst("[?&]$", "");
    }

    /** The text without the passwords that the URL holds; drivers quote the URL in their errors. */
    public String redact(String text) {
        String redacted = text;
        for (Matcher secret = SECRET.matcher(url); secret.find(); ) {
            redacted = redacted.replace(secret.group(secret.group(1) == null ? 2 : 1), "***");
        }
        return redacted;
    }

    /** The error for the user, with the innermost cause. */
    @Internal
    public ToolException unreachable(String title, Throwable failure) {
        Throwable root = failure;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        return new ToolException(redact("cannot connect to " + title + " at " + this + ": " + Session.message(root)));
    }

    /** The address, without any password. */
    @Override
    public String toString() {
        return url.isEmpty()
                ? hostOr("localhost") + (port == 0 ? "" : ":" + port)
                : redact(url.replaceFirst("\\?.*", ""));
    }
}
