package eriq.triage.reduce;

import eriq.Internal;
import eriq.text.Insert;
import eriq.text.Lexer;
import eriq.text.TextFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Removes rows and statements from a set-up by its text, so that its size does not matter. */
@Internal
public final class LargeSetup {
    private static final Pattern FOREIGN_KEY = Pattern.compile("(?is)ALTER\\s+TABLE\\b.*\\bFOREIGN\\s+KEY\\b.*");
    private static final Duration TIME = Duration.ofSeconds(40);

    /** A large dump gets the time for this many loads on top. */
    private static final int LOADS = 10;

    /** A statement that makes no rows, or one row with the words that stand before it. */
    private record Piece(String statement, String row) {}

    private final Predicate<List<String>> fails;
    private final BooleanSupplier stop;
    private List<Piece> pieces = new ArrayList<>();
    private long deadline;

    private LargeSetup(Predicate<List<String>> fails, BooleanSupplier stop) {
        this.fails = fails;
        this.stop = stop;
    }

    public static int rowCount(List<String> setup, Lexer lexer) {
        return setup.stream()
                .mapToInt(sql -> Insert.of(sql, lexer)
                        .map(insert -> insert.rows().size())
                        .orElse(0))
                .sum();
    }

    /** A part of the set-up that still fails, as small as the time allows. Empty if the whole does not fail. */
    public static Optional<List<String>> reduce(
            List<String> setup, Lexer lexer, Predicate<List<String>> fails, BooleanSupplier stop) {
        LargeSetup reduction = new LargeSetup(fails, stop);
        for (String sql : setup) {
            Insert.of(sql, lexer)
                    .filter(insert -> insert.tail().isBlank())
                    .ifPresentOrElse(
                            insert -> insert.rows().forEach(row -> reduction.pieces.add(new Piece(insert.head(), row))),
                            () -> reduction.pieces.add(new Piece(sql, "")));
        }
        long start = System.nanoTime();
        if (!fails.test(statements(reduction.pieces))) {
            return Optional.empty();
        }
        reduction.deadline = System.nanoTime() + TIME.toNanos() + LOADS * (System.nanoTime() - start);
        reduction.run();
        return Optional.of(statements(reduction.pieces));
    }

    private void run() {
        tryWithout(pieces.stream()
                .filter(piece -> FOREIGN_KEY.matcher(piece.statement()).matches())
                .toList());
        // One step on each table in turn, since each step makes all later ones cheaper.
        for (boolean halved = true; halved; ) {
            halved = false;
            for (List<Piece> rows : tables()) {
                halved |= tryWithout(rows)
                        || (rows.size() > 1
                                && (tryWithout(rows.subList(rows.size() / 2, rows.size()))
                                        || tryWithout(rows.subList(0, rows.size() / 2))));
            }
        }
        thin(pieces.stream().filter(piece -> piece.row().isEmpty()).toList());
        for (int before = Integer.MAX_VALUE; pieces.size() < before; ) {
            before = pieces.size();
            tables().forEach(this::thin);
        }
    }

    /** The rows of each, the longest list first. */
    private List<List<Piece>> tables() {
        return pieces.stream()
                .filter(piece -> !piece.row().isEmpty())
                .collect(Collectors.groupingBy(Piece::statement, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .sorted(Comparator.comparingInt(rows -> -rows.size()))
                .toList();
    }

    /** From the end, since later statements depend on earlier ones. */
    private void thin(List<Piece> candidates) {
        List<Piece> left = new ArrayList<>(candidates);
        for (int size = (left.size() + 1) / 2; size > 0; size = size == 1 ? 0 : (size + 1) / 2) {
            for (int end = left.size(); end > 0 && hasTime(); end -= size) {
                List<Piece> chunk = left.subList(Math.max(0, end - size), end);
                if (tryWithout(chunk)) {
                    chunk.clear();
                }
            }
        }
    }

    private boolean hasTime() {
        return System.nanoTime() - deadline < 0 && !stop.getAsBoolean();
    }

    private boolean tryWithout(List<Piece> some) {
        if (some.isEmpty() || !hasTime()) {
            return false;
        }
        // Equal rows are still different pieces.
        Set<Piece> gone = Collections.newSetFromMap(new IdentityHashMap<>());
        gone.addAll(some);
        List<Piece> rest =
                pieces.stream().filter(piece -> !gone.contains(piece)).toList();
        boolean failing = fails.test(statements(rest));
        pieces = failing ? rest : pieces;
        return failing;
    }

    private static List<String> statements(List<Piece> pieces) {
        List<StringBuilder> statements = new ArrayList<>();
        String open = "";
        for (Piece piece : pieces) {
            if (piece.statement().equals(open)
                    && statements.get(statements.size() - 1).length() < TextFile.MAX_BYTES / 2) {
                statements.get(statements.size() - 1).append(", ").append(piece.row());
            } else {
                statements.add(new StringBuilder(piece.statement()).append(piece.row()));
            }
            open = piece.row().isEmpty() ? "" : piece.statement();
        }
        return statements.stream().map(StringBuilder::toString).toList();
    }
}
