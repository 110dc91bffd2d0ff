package eriq.triage.reduce;

import eriq.campaign.Oracle;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Introspection;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Workbench;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Database;
import eriq.sql.Lists;
import eriq.text.CaseFile;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Gives a case every setting that it needs and no other. A setting is needed if a result changes without it. */
public final class Settings {
    private final List<Introspection.Inherited> inherited;

    /** Asks the server in what it departs from its vendor's defaults. */
    public Settings(Target target) {
        List<Introspection.Inherited> found;
        try (Workbench bench = target.server().open(Limits.REPLAY)) {
            found = target.provider().introspection().inherited(bench.session());
        } catch (SQLException notOffered) {
            found = List.of();
        }
        this.inherited = found;
    }

    /** The case with what its results depend on in front: the server's own global values, and the tool's limit on rows. */
    public CaseFile selfContained(CaseFile file, Runner runner) {
        return withRowLimit(withInherited(file, runner), runner);
    }

    private static CaseFile withRowLimit(CaseFile file, Runner runner) {
        Introspection introspection = runner.target().provider().introspection();
        List<String> lifting = introspection.withoutRowLimit();
        if (lifting.isEmpty() || runner.replay(file).hasRowsOf(runner.replay(after(lifting, file)))) {
            return file;
        }
        return after(
                runner.target().server().sessionSettings().stream()
                        .filter(setting -> introspection
                                .otherThan(setting)
                                .filter(lifting::contains)
                                .isPresent())
                        .toList(),
                file);
    }

    private CaseFile withInherited(CaseFile file, Runner runner) {
        if (inherited.isEmpty()) {
            return file;
        }
        Outcome seen = runner.replay(file);
        List<Introspection.Inherited> needed = needed(
                inherited,
                others -> seen.hasRowsOf(runner.replay(after(
                        others.stream()
                                .map(other -> "SET " + other.name() + " = " + other.standard())
                                .toList(),
                        file))));
        CaseFile complete = after(
                needed.stream()
                        .map(own -> "SET " + own.name() + " = " + own.value())
                        .toList(),
                file);
        return needed.isEmpty() || seen.hasRowsOf(runner.replay(complete)) ? complete : file;
    }

    /** Those of the settings that every session starts with on which the case's results depend. */
    public static List<String> ofSession(CaseFile file, Runner runner) {
        Introspection introspection = runner.target().provider().introspection();
        List<String> all = runner.target().server().sessionSettings();
        List<String> optional = all.stream()
                .filter(setting -> introspection.otherThan(setting).isPresent())
                .toList();
        // Only the client knows how it sends other characters.
        if (optional.isEmpty() || !StandardCharsets.US_ASCII.newEncoder().canEncode(file.text())) {
            return all;
        }
        Outcome seen = runner.replay(file);
        List<String> needed = needed(
                optional,
                others -> seen.hasRowsOf(runner.replay(after(
                        others.stream()
                                .flatMap(other -> introspection.otherThan(other).stream())
                                .toList(),
                        file))));
        return all.stream()
                .filter(setting -> !optional.contains(setting) || needed.contains(setting))
                .toList();
    }

    /** The items that are left when as many as can be are done without, all at the same time. */
    private static <T> List<T> needed(List<T> items, Predicate<List<T>> canDoWithout) {
        if (canDoWithout.test(items)) {
            return List.of();
        }
        List<T> spared = new ArrayList<>();
        for (T item : items) {
            if (canDoWithout.test(Lists.append(spared, item))) {
                spared.add(item);
            }
        }
        return items.stream().filter(item -> !spared.contains(item)).toList();
    }

    private static CaseFile after(List<String> statements, CaseFile file) {
        return file.withSetup(Lists.concat(statements, file.setup()));
    }

    /** Drops the settings that reduction did not get to, and shortens each value that is a list of flags. */
    static Case leanest(Case test, Oracle oracle, Runner runner) {
        List<Database.Setting> all = test.database().settings();
        if (all.isEmpty()) {
            return test;
        }
        Function<List<Database.Setting>, Case> with =
                some -> test.withDatabase(test.database().withSettings(some));
        Outcome seen = runner.replay(test.file(oracle.name()));
        Case lean = with.apply(needed(all, spared -> {
            Case step = with.apply(
                    all.stream().filter(setting -> !spared.contains(setting)).toList());
            return Soundness.analyze(step).isSound() && seen.hasRowsOf(runner.replay(step.file(oracle.name())));
        }));
        return withoutNeedlessFlags(lean, oracle, runner);
    }

    private static Case withoutNeedlessFlags(Case test, Oracle oracle, Runner runner) {
        Case best = test;
        for (int i = 0; i < test.database().settings().size(); i++) {
            Database.Setting setting = test.database().settings().get(i);
            if (!setting.value().matches("'[\\w=]+(,[\\w=]+)+'")) {
                continue;
            }
            Case before = best;
            int position = i;
            Function<List<String>, Case> with = flags -> before.withDatabase(before.database()
                    .withSettings(Lists.replace(
                            before.database().settings(),
                            position,
                            new Database.Setting(setting.name(), "'" + String.join(",", flags) + "'"))));
            List<String> flags = List.of(setting.value().replace("'", "").split(",", -1));
            Outcome seen = runner.run(oracle, before);
            best = with.apply(needed(
                    flags,
                    spared -> seen.hasRowsOf(runner.run(
                            oracle,
                            with.apply(flags.stream()
                                    .filter(flag -> !spared.contains(flag))
                                    .toList())))));
        }
        return best.equals(test) || runner.replay(best.file(oracle.name())).isInconsistent() ? best : test;
    }
}
