package eriq.triage.experiment;

import eriq.db.Introspection;
import eriq.db.Outcome;
import eriq.db.ToolException;
import eriq.db.Workbench;
import eriq.report.Evidence;
import eriq.result.Rows;
import eriq.variant.Variant;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns the optimisations off, one at a time and all at once. An optimisation must not change a result. */
final class Switches {
    /** For all switches together, so that a slow case does not take minutes. */
    private static final Duration TIME = Duration.ofSeconds(10);

    private final Bench bench;

    private final Map<String, Rows> cures = new LinkedHashMap<>();
    private Optional<Rows> withoutAny = Optional.empty();

    Switches(Bench bench) {
        this.bench = bench;
        List<Variant> variants = bench.variants();

        try {
            // A switch matters for the fixtures only if I differs already, or if they run Q.
            boolean rebuild = bench.hasWay() || bench.runWith("SELECT * FROM x").isInconsistent();
            List<Introspection.Switch> all = bench.introspection().switches(bench.session());
            tryEach(all, variants, rebuild);
            if (cures.keySet().stream().noneMatch(this::isTelling)) {
                withoutAny = runWithout(
                                bench.workbench(),
                                variants,
                                all.stream()
                                        .filter(option -> isTelling(option.name()))
                                        .toList(),
                                true)
                        .flatMap(Outcome::agreed);
            }
            bench.workbench().dropFixtures();
        } catch (SQLException cannotSwitch) {
            // The switches tried so far still count.
            bench.notRun().put(Evidence.SWITCHES, ToolException.describe(cannotSwitch));
        }
    }

    private void tryEach(List<Introspection.Switch> all, List<Variant> variants, boolean rebuild) throws SQLException {
        long deadline = System.nanoTime() + TIME.toNanos();
        List<String> untried = new ArrayList<>();
        for (Introspection.Switch option : all) {
            Optional<Outcome> outcome = System.nanoTime() - deadline < 0
                    ? runWithout(bench.workbench(), variants, List.of(option), rebuild)
                    : Optional.empty();
            outcome.flatMap(Outcome::agreed).ifPresent(rows -> cures.put(option.name(), rows));
            if (outcome.filter(Outcome.Compared.class::isInstance).isEmpty()) {
                untried.add(option.name());
            }
        }
        if (all.isEmpty()) {
            bench.notRun().put(Evidence.SWITCHES, "ERIQ knows none for this server.");
        } else if (!untried.isEmpty()) {
            bench.notRun()
                    .put(
                            Evidence.SWITCHES,
                            "the case failed or took too long with " + String.join(", ", untried) + ".");
        }
    }

    static boolean eachCures(Bench bench, List<String> names) {
        List<Variant> variants = bench.variants();
        try {
            List<Introspection.Switch> named = bench.introspection().switches(bench.session()).stream()
                    .filter(option -> names.contains(option.name()))
                    .toList();
            for (Introspection.Switch option : named) {
                if (runWithout(bench.workbench(), variants, List.of(option), true)
                        .flatMap(Outcome::agreed)
                        .isEmpty()) {
                    return false;
                }
            }
            return named.size() == names.size();
        } catch (SQLException cannotSwitch) {
            return false;
        }
    }

    /** Empty if the server takes none of the switches. */
    private static Optional<Outcome> runWithout(
            Workbench workbench, List<Variant> variants, List<Introspection.Switch> options, boolean rebuild)
            throws SQLException {
        List<Introspection.Switch> set = options.stream()
                .filter(option -> workbench.setUp(List.of(option.statement())).isEmpty())
                .toList();
        if (set.isEmpty()) {
            return Optional.empty();
        }
        if (rebuild) {
            workbench.dropFixtures();
        }
        Outcome outcome = workbench.run(variants);
        for (int i = set.size() - 1; i >= 0; i--) {
            workbench.session().execute(set.get(i).undo());
        }
        return Optional.of(outcome);
    }

    /** A switch that only makes the server store I turns every variant into the stored copy, which proves nothing. */
    private boolean isTelling(String name) {
        return !bench.introspection().onlyStores(name);
    }

    List<String> cures() {
        return List.copyOf(cures.keySet());
    }

    Map<String, Rows> agreed() {
        return cures;
    }

    /** The single switches under which a query returns the right rows. */
    static List<String> curing(Workbench workbench, Introspection introspection, Variant query, Rows right)
            throws SQLException {
        long deadline = System.nanoTime() + TIME.toNanos();
        List<String> curing = new ArrayList<>();
        for (Introspection.Switch option : introspection.switches(workbench.session())) {
            if (System.nanoTime() - deadline < 0
                    && runWithout(workbench, List.of(query), List.of(option), true)
                            .flatMap(Outcome::agreed)
                            .filter(right::matches)
                            .isPresent()) {
                curing.add(option.name());
            }
        }
        return curing;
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
