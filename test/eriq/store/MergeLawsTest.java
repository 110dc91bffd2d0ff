package eriq.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import eriq.db.ToolException;
import eriq.rank.Ranking;
import eriq.report.Finding;
import eriq.report.History;
import eriq.report.OutputFolder;
import eriq.support.Cli;
import eriq.triage.group.Grouper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Merging is a union: for any folders, neither order, nesting, repetition nor an interruption changes the result. */
class MergeLawsTest {
    @TempDir
    Path scratch;

    private final List<Path> folders = new ArrayList<>();
    private int runs;
    private int seen;
    private int names;

    private Path fresh() {
        return scratch.resolve("f" + names++);
    }

    /** Runs, marks, histories, copies and merges, in a random order. */
    private void live(Random random) {
        IntStream.range(0, 3).forEach(any -> folders.add(fresh()));
        folders.forEach(root -> run(root, random));
        for (int step = 0; step < 9; step++) {
            Path root = folders.get(random.nextInt(folders.size()));
            List<Finding> findings = OutputFolder.findings(root);
            Finding finding = findings.get(random.nextInt(findings.size()));
            switch (random.nextInt(6)) {
                case 0 -> folders.add(Runs.copy(root, fresh()));
                case 1 -> Runs.merge(root, folders.get(random.nextInt(folders.size())));
                case 2, 3 ->
                    Cli.run(
                            "mark",
                            "--output-dir",
                            root,
                            finding.id(),
                            random.nextBoolean() ? "fixed" : "filed",
                            "--note",
                            step);
                case 4 -> history(root, finding, random);
                default -> run(root, random);
            }
        }
    }

    private void run(Path root, Random random) {
        int wording = random.nextInt(3);
        Runs.run(root, "run" + runs++, store -> {
            for (int left = 2 + random.nextInt(14); left > 0; left--, seen++) {
                Finding draft = Runs.finding(random.nextInt(5) / 3, random.nextInt(40), wording, random.nextInt(9));
                Optional<Finding> home = store.all().stream()
                        .filter(held -> held.allCases().stream()
                                .anyMatch(own -> own.title().equals(draft.title())))
                        .findFirst()
                        .or(() -> store.all().stream()
                                .filter(held -> new Grouper().areAlike(held, draft))
                                .findFirst());
                if (home.isPresent() && random.nextInt(4) == 0) {
                    store.seenAgain(home.get().id(), List.of(), List.of());
                } else {
                    store.add(
                            home.map(held -> draft.under(held.id(), held.cause()))
                                    .orElse(draft),
                            "");
                }
            }
        });
    }

    private static void history(Path root, Finding finding, Random random) {
        try (OutputFolder folder = OutputFolder.open(root)) {
            Store store = new Store(folder, new Ranking());
            finding.allCases().stream()
                    .filter(any -> random.nextBoolean())
                    .forEach(held -> store.addHistory(
                            held,
                            List.of(new History.Entry(
                                    "99.0", random.nextBoolean() ? "consistent" : held.pattern(), null))));
            store.split();
            store.publish();
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("eriq.seeds", 6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void orderNestingAndRepetitionChangeNothing(int seed) {
        Random random = new Random(seed);
        live(random);
        List<Path> earlier = Stream.of("1", "1-merged/mon", "1-merged/week")
                .map(Runs.FORMATS::resolve)
                .filter(any -> seed % 3 == 0)
                .toList();
        folders.addAll(earlier);
        Path atOnce = Runs.merge(fresh(), folders.toArray(Path[]::new));
        List<String> expected = Runs.state(atOnce);
        assertThat(Runs.occurrences(atOnce))
                .isEqualTo(seen
                        + earlier.stream()
                                .filter(root -> !root.endsWith("mon"))
                                .mapToLong(Runs::occurrences)
                                .sum());
        assertThat(OutputFolder.summary(atOnce).runs())
                .filteredOn(run -> run.id().startsWith("run"))
                .hasSize(runs);

        Collections.shuffle(folders, random);
        List<Path> nested = new ArrayList<>(folders);
        while (nested.size() > 1) {
            Path target = Runs.copy(nested.remove(random.nextInt(nested.size())), fresh());
            nested.add(Runs.merge(target, nested.remove(random.nextInt(nested.size()))));
        }
        assertThat(Runs.state(nested.get(0))).isEqualTo(expected);
        Runs.merge(atOnce, List.of(folders.get(0), nested.get(0), atOnce), () -> {});
        assertThat(Runs.state(atOnce)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 7})
    void aMergeThatIsInterruptedAtAnyWriteCanBeRepeated(int seed) {
        live(new Random(seed));
        Path start = folders.remove(2);
        AtomicInteger writes = new AtomicInteger();
        Path whole = Runs.copy(start, fresh());
        Runs.merge(whole, folders, writes::incrementAndGet);
        assertThat(writes.get()).isGreaterThan(5);
        for (int allowed = 0; allowed < writes.get(); allowed++) {
            Path root = Runs.copy(start, fresh());
            AtomicInteger left = new AtomicInteger(allowed);
            assertThatThrownBy(() -> Runs.merge(root, folders, () -> {
                        if (left.getAndDecrement() == 0) {
                            throw new ToolException("the disk is full");
                        }
                    }))
                    .hasMessage("the disk is full");
            Runs.merge(root, folders, () -> {});
            assertThat(Runs.state(root)).as("after " + allowed + " writes").isEqualTo(Runs.state(whole));
        }
    }
}
