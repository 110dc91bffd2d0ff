package eriq.cli;

import com.google.gson.annotations.SerializedName;
import eriq.db.Cache;
import eriq.db.Release;
import eriq.db.Releases;
import eriq.db.Version;
import eriq.report.Json;
import eriq.run.Console;
import eriq.run.Tables;
import java.util.List;
import java.util.stream.Stream;

/** {@code eriq versions DBMS}: lists the releases that can be started, and what the cache holds. */
final class VersionsCommand {
    /** A line of {@code versions --json}. */
    record Line(
            String version,
            boolean tested,
            @SerializedName("default") boolean isDefault,
            boolean available,
            boolean cached,
            long bytes) {}

    private VersionsCommand() {}

    static int run(Invocation invocation, List<String> words) {
        Console console = invocation.console();
        Releases releases = invocation.servers(Invocation.soleProvider(words)).releases();
        Version standard = releases.standard(notice -> {}).version();
        List<Release> known = releases.known();
        List<Line> lines = known.stream()
                .map(release -> new Line(
                        release.version().toString(),
                        release.listed(),
                        release.version().equals(standard),
                        release.isAvailable(),
                        release.isCached(),
                        release.isCached() ? Cache.size(release.folder()) : 0))
                .toList();
        if (invocation.options().json) {
            lines.forEach(line -> console.result(Json.line(line)));
        } else {
            console.result(table(lines));
        }
        known.stream()
                .filter(release -> !release.isAvailable())
                .flatMap(release -> release.obstacle().stream())
                .distinct()
                .forEach(obstacle -> console.notice("Unavailable: " + obstacle));
        return Invocation.NOTHING_FOUND;
    }

    private static String table(List<Line> lines) {
        Stream<List<String>> rows = lines.stream()
                .map(line ->
                        List.of(line.version(), line.cached() ? "cached, " + size(line.bytes()) : "-", note(line)));
        return Tables.table(Stream.concat(Stream.of(List.of("Release", "Cache", "")), rows)
                        .toList())
                + "\n\n" + lines.stream().filter(Line::cached).count() + " of " + lines.size() + " are in "
                + Cache.root() + " and take "
                + size(lines.stream().mapToLong(Line::bytes).sum())
                + ". Delete a folder there to free its space."
                + "\n--server-version starts one of these, or any other release that the registry has.";
    }

    private static String note(Line line) {
        if (!line.available()) {
            return "unavailable";
        }
        return line.isDefault() ? "default" : line.tested() ? "" : "untested";
    }

    private static String size(long bytes) {
        return Tables.format("%,.0f MB", bytes / 1e6);
    }
}
