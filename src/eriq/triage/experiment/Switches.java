package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the optimisations off, one at a time and all at once. An optimisation must not change a result. */
final class Switches {
    private final Bench bench;

    private final Map<String, Rows> cures = new LinkedHashMap<>();
    private Optional<Rows> withoutAny = Optional.empty();

    Switches(Bench bench) {
        this.bench = bench;
        List<Variant> variants = bench.variants();

        try {
            // Only if I differs already can a switch matter for how it is stored.
            boolean rebuild = bench.runWith("SELECT * FROM x").isInconsistent();
            List<Introspection.Switch> all = bench.introspection().switches(bench.session());
            for (Introspection.Switch option : all) {
                agreedWithout(bench, variants, List.of(option), rebuild)
                        .ifPresent(rows -> cures.put(option.name(), rows));
            }
            if (cures.keySet().stream().noneMatch(this::isTelling)) {
                withoutAny = agreedWithout(
                        bench,
                        variants,
                        all.stream().filter(option -> isTelling(option.name())).toList(),
                        true);
            }
            bench.workbench().dropFixtures();
        } catch (SQLException cannotSwitch) {
            // The switches tried so far still count.
        }
    }

    static boolean eachCures(Bench bench, List<String> names) {
        List<Variant> variants = bench.variants();
        try {
            List<Introspection.Switch> named = bench.introspection().switches(bench.session()).stream()
                    .filter(option -> names.contains(option.name()))
                    .toList();
            for (Introspection.Switch option : named) {
                if (agreedWithout(bench, variants, List.of(option), true).isEmpty()) {
                    return false;
                }
            }
            return named.size() == names.size();
        } catch (SQLException cannotSwitch) {
            return false;
        }
    }

    private static Optional<Rows> agreedWithout(
            Bench bench, List<Variant> variants, List<Introspection.Switch> options, boolean rebuild)
            throws SQLException {
        List<Introspection.Switch> set = options.stream()
                .filter(option ->
                        bench.workbench().setUp(List.of(option.statement())).isEmpty())
                .toList();
        if (set.isEmpty()) {
            return Optional.empty();
        }
        if (rebuild) {
            bench.workbench().dropFixtures();
        }
        Optional<Rows> agreed = bench.workbench().run(variants).agreed();
        for (int i = set.size() - 1; i >= 0; i--) {
            bench.session().execute(set.get(i).undo());
        }
        return agreed;
    }

    /** A switch that only makes the server store I turns every variant into the stored copy, which proves nothing. */
    private boolean isTelling(String name) {
        return !bench.introspection().onlyStores(name);
    }

    List<String> cures() {
        return List.copyOf(cures.keySet());
    }

    List<Evidence.Testimony> testimonies() {
        Map<List<String>, Evidence.Testimony> bySide = new LinkedHashMap<>();
        cures.forEach((name, rows) -> {
            if (isTelling(name)) {
                bySide.putIfAbsent(
                        bench.differingFrom(rows),
                        bench.testimony(Evidence.Witness.OTHER_PLAN, "With " + name + ", all variants return", rows));
            }
        });
        return Stream.concat(
                        bySide.values().stream(),
                        withoutAny.stream()
                                .map(rows -> bench.testimony(
                                        Evidence.Witness.OTHER_PLAN,
                                        "With all optimisations off that do more than store rows, all variants return",
                                        rows)))
                .toList();
    }
}
