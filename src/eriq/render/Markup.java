package eriq.render;

import java.util.List;

/** Text for HTML and XML, in which nothing that a user or a server wrote can become an element. */
final class Markup {
    private Markup() {}

    static String text(Object value) {
        StringBuilder escaped = new StringBuilder();
        String.valueOf(value)
                .codePoints()
                .forEach(point -> escaped.append(
                        switch (point) {
                            case '<' -> "&lt;";
                            case '>' -> "&gt;";
                            case '&' -> "&amp;";
                            case '"' -> "&quot;";
                            case '\'' -> "&#39;";
                            default -> isAllowed(point) ? Character.toString(point) : "\uFFFD";
                        }));
        return escaped.toString();
    }

    /** XML cannot hold the others, not even as references. */
    private static boolean isAllowed(int point) {
        return point == '\n'
                || point == '\t'
                || (point >= ' ' && point < 0xD800)
                || (point >= 0xE000 && point <= 0xFFFD)
                || point > 0xFFFF;
    }

    /** A table whose first row is its heading. */
    static String table(String caption, List<List<String>> rows) {
        StringBuilder html = new StringBuilder("<table class=\"counts\"><caption>" + text(caption) + "</caption>");
        for (int i = 0; i < rows.size(); i++) {
            String cell = i == 0 ? "th" : "td";
            html.append("<tr>");
            rows.get(i)
                    .forEach(value -> html.append("<" + cell + (value.matches("[\\d,.]+") ? " class=\"number\">" : ">")
                            + text(value) + "</" + cell + ">"));
            html.append("</tr>");
        }
        return html + "</table>";
    }
}
