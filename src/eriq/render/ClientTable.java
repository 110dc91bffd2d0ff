package eriq.render;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows as a DBMS's own client prints them. */
final class ClientTable {
    private static final int MOST_ROWS = 50;

    private ClientTable() {}

    /** The first of the lines holds the labels. */
    static String of(List<List<String>> lines, boolean psql) {
        int count = lines.size() - 1;
        if (count == 0 && !psql) {
            return "Empty set";
        }
        List<List<String>> shown = lines.stream().limit(MOST_ROWS + 1).toList();
        int[] widths = IntStream.range(0, shown.get(0).size())
                .map(i -> shown.stream()
                        .mapToInt(line -> line.get(i).length())
                        .max()
                        .orElse(0))
                .toArray();
        String rule =
                IntStream.of(widths).mapToObj(width -> "-".repeat(width + 2)).collect(Collectors.joining("+"));
        List<String> out = new ArrayList<>();
        for (List<String> line : shown) {
            String cells = IntStream.range(0, widths.length)
                    .mapToObj(i -> " " + padded(line.get(i), widths[i], !out.isEmpty()) + " ")
                    .collect(Collectors.joining("|"));
            out.add(psql ? cells.stripTrailing() : "|" + cells + "|");
        }
        out.add(1, psql ? rule : "+" + rule + "+");
        if (count > MOST_ROWS) {
            out.add("and " + (count - MOST_ROWS) + " more");
        }
        if (!psql) {
            out.add(0, "+" + rule + "+");
            out.add("+" + rule + "+");
        }
        String total = count + (count == 1 ? " row" : " rows");
        return String.join("\n", out) + "\n" + (psql ? "(" + total + ")" : total + " in set");
    }

    private static String padded(String cell, int width, boolean value) {
        String space = " ".repeat(width - cell.length());
        return value && cell.matches("-?[\\d.]+") ? space + cell : cell + space;
    }
}
