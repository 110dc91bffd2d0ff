package eriq.cli;

import eriq.db.ToolException;
import eriq.db.Typos;
import eriq.rank.Ranking;
import eriq.report.Json;
import eriq.report.Mark;
import eriq.report.OutputFolder;
import eriq.report.PublicReport;
import eriq.store.Marking;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** {@code eriq mark ID... STATUS}: notes what was done about findings. */
final class MarkCommand {
    private static final int LONGEST_TEXT = 10_000;

    private MarkCommand() {}

    static int run(Invocation invocation, List<String> words) {
        Options options = invocation.options();
        String statuses = String.join(", ", Mark.STATUSES);
        if (words.size() < 2) {
            throw new ToolException("mark needs a finding's id and a status: " + statuses);
        }
        String given = words.get(words.size() - 1);
        String status = given.toLowerCase(Locale.ROOT);
        if (!Mark.STATUSES.contains(status)) {
            throw new ToolException("unknown status '" + given + "'" + Typos.hint(status, Mark.STATUSES)
                    + "; the statuses are " + statuses);
        }
        if (Stream.of(options.link, options.note).anyMatch(text -> text != null && text.length() > LONGEST_TEXT)) {
            throw new ToolException("--link and --note take at most " + LONGEST_TEXT + " characters");
        }
        if (options.link != null && !options.link.isEmpty() && !PublicReport.isLink(options.link)) {
            throw new ToolException("--link must be an address that starts with http:// or https://");
        }
        Path root = Invocation.path(options.outputDir);
        if (!OutputFolder.isOne(root)) {
            throw new ToolException(root + " is not the output folder of a campaign; name one with --output-dir");
        }
        try (OutputFolder folder = OutputFolder.open(root)) {
            Marking.mark(
                            folder,
                            new Ranking(),
                            words.subList(0, words.size() - 1),
                            status,
                            Optional.ofNullable(options.link),
                            Optional.ofNullable(options.note),
                            invocation.console()::notice)
                    .forEach((id, mark) -> invocation
                            .console()
                            .result(
                                    options.json
                                            ? Json.line(Json.joined(mark, Map.of("id", id)))
                                            : id + " is marked " + status));
        }
        return Invocation.NOTHING_FOUND;
    }
}
