package eriq.script;

import eriq.Internal;
import eriq.text.CaseFile;
import eriq.text.CaseReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A case, and where its parts are in the file that it came from.
 *
 * @param source what I was in a script, in words; empty for a case with markers
 */
public record Input(
        Path path,
        CaseFile file,
        List<Integer> setupLines,
        int intermediateLine,
        int referencingLine,
        String source,
        @Internal List<String> losses) {
    /** One whose tables have all their rows. */
    public Input(
            Path path,
            CaseFile file,
            List<Integer> setupLines,
            int intermediateLine,
            int referencingLine,
            String source) {
        this(path, file, setupLines, intermediateLine, referencingLine, source, List.of());
    }

    /** The reader's text starts on the given line of the file. */
    static Input marked(Path path, CaseReader reader, int firstLine, String source) {
        CaseFile file = reader.file();
        return new Input(
                path,
                file,
                IntStream.range(0, file.setup().size())
                        .mapToObj(i -> reader.setupLine(i) + firstLine - 1)
                        .toList(),
                reader.intermediateLine() + firstLine - 1,
                reader.referencingLine() + firstLine - 1,
                source);
    }

    /** Why the variants' agreement says nothing, if it does not. */
    @Internal
    public Optional<String> incompleteness() {
        return losses.isEmpty()
                ? Optional.empty()
                : Optional.of("the variants agree, but the case lacks " + String.join(" and ", losses));
    }

    public boolean isFromScript() {
        return !source.isEmpty();
    }

    /** The file and, in a script, the line. */
    public String place() {
        return path + (isFromScript() ? ":" + referencingLine : "");
    }

    /** The line on which a piece of one of the queries stands. */
    public int lineOf(String piece) {
        boolean inIntermediate = position(file.intermediate(), piece) >= 0;
        String query = inIntermediate ? file.intermediate() : file.referencing();
        return (inIntermediate ? intermediateLine : referencingLine)
                + (int) query.chars()
                        .limit(Math.max(0, position(query, piece)))
                        .filter(letter -> letter == '\n')
                        .count();
    }

    private static int position(String query, String piece) {
        return query.toUpperCase(Locale.ROOT).indexOf(piece.toUpperCase(Locale.ROOT));
    }
}
