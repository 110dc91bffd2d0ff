package eriq.render;

import java.util.List;
import java.util.stream.Collectors;

/** A line chart in SVG, with one line per run. */
final class Plot {
    private static final int LEFT = 52;
    private static final int TOP = 12;
    private static final int WIDTH = 420;
    private static final int HEIGHT = 150;
    private static final int COLOURS = 4;

    /** A value at a moment. */
    record Point(double seconds, double value) {}

    private Plot() {}

    static String figure(String title, List<List<Point>> lines) {
        double seconds = rounded(lines.stream()
                .flatMap(List::stream)
                .mapToDouble(Point::seconds)
                .max()
                .orElse(0));
        double highest = rounded(lines.stream()
                .flatMap(List::stream)
                .mapToDouble(Point::value)
                .max()
                .orElse(0));
        StringBuilder svg = new StringBuilder("<figure><figcaption>" + Markup.text(title)
                + "</figcaption><svg viewBox=\"0 0 500 190\" role=\"img\" aria-label=\"" + Markup.text(title) + "\">");
        for (int step = 0; step <= 2; step++) {
            int y = TOP + HEIGHT - step * HEIGHT / 2;
            svg.append("<path class=\"grid\" d=\"M" + LEFT + " " + y + "h" + WIDTH + "\"/>")
                    .append("<text x=\"" + (LEFT - 6) + "\" y=\"" + (y + 4) + "\" text-anchor=\"end\">"
                            + Math.round(highest * step / 2) + "</text>")
                    .append("<text x=\"" + (LEFT + step * WIDTH / 2) + "\" y=\"" + (TOP + HEIGHT + 18)
                            + "\" text-anchor=\"middle\">" + Math.round(seconds * step / 2) + " s</text>");
        }
        for (int i = 0; i < lines.size(); i++) {
            String points = lines.get(i).stream()
                    .map(point -> Math.round(LEFT + WIDTH * point.seconds() / seconds) + ","
                            + Math.round(TOP + HEIGHT - HEIGHT * point.value() / highest))
                    .collect(Collectors.joining(" "));
            svg.append("<polyline class=\"line" + i % COLOURS + "\" points=\"" + points + "\"/>");
        }
        return svg + "</svg></figure>";
    }

    /** The next round number whose half is whole. */
    private static double rounded(double value) {
        double unit = 2 * Math.pow(10, Math.max(0, Math.floor(Math.log10(Math.max(1, value))) - 1));
        return Math.max(unit, Math.ceil(value / unit) * unit);
    }
}
