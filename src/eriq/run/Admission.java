package eriq.run;

import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.db.Limits;
import eriq.db.Outcome;
import eriq.db.Workbench;
import eriq.report.OutputFolder;
import eriq.script.Input;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.variant.Variant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A case that people wrote, as far as a server can run it.
 *
 * @param file without the set-up statements that were not allowed to run
 * @param setupLines of those that are left
 * @param obstacle why the case is given up
 */
record Admission(CaseFile file, List<Integer> setupLines, Optional<String> obstacle) {
    private static final Limits TRIAL = new Limits(Limits.CAMPAIGN.statementTime(), Limits.REPLAY.rows());

    /** A finding's case is admitted as it is: without a statement of its set-up, its passing would say nothing. */
    static Admission of(Path path, CaseFile file, List<Integer> setupLines, Target target, Consumer<String> notice) {
        if (OutputFolder.findingOf(path).isPresent()) {
            return new Admission(file, setupLines, Optional.empty());
        }
        List<String> setup = new ArrayList<>();
        List<Integer> lines = new ArrayList<>();
        boolean recursive = isRecursive(file, target);
        boolean ready = true;
        try (Workbench bench = target.server().open(recursive ? TRIAL : Limits.REPLAY)) {
            for (int i = 0; i < file.setup().size(); i++) {
                Optional<Outcome.Failed> failure =
                        ready ? bench.play(file.setup().get(i)) : Optional.empty();
                if (failure.filter(bench::isRefusal).isPresent()) {
                    notice.accept(path + ": skipped line " + setupLines.get(i) + ": "
                            + target.server().inPlainWords(failure.get()));
                } else {
                    ready &= failure.isEmpty();
                    setup.add(file.setup().get(i));
                    lines.add(setupLines.get(i));
                }
            }
            CaseFile allowed = file.withSetup(setup);
            return new Admission(
                    allowed, lines, ready && recursive ? endlessness(allowed, bench, target) : Optional.empty());
        }
    }

    /** SQLite needs no keyword for it. */
    private static boolean isRecursive(CaseFile file, Target target) {
        return target.lexer().code(file.text()).stream().anyMatch(token -> token.is("RECURSIVE"))
                || target.dialect().parser().tryParse(file).stream()
                        .flatMap(test -> test.all(Query.With.class).stream())
                        .anyMatch(Query.With::isRecursive);
    }

    /** A LIMIT in Q can end a recursion that storing I does not. */
    private static Optional<String> endlessness(CaseFile file, Workbench bench, Target target) {
        List<Variant> variants = Oracle.named(file.oracle()).variants(file, target);
        long start = System.nanoTime();
        boolean timedOut = !variants.isEmpty()
                && bench.refusal(file).isEmpty()
                && bench.run(variants) instanceof Outcome.Failed failed
                && failed.internalError().isEmpty()
                && System.nanoTime() - start >= TRIAL.statementTime().toNanos();
        return timedOut
                ? Optional.of("given up: the case is recursive, and a variant did not end within "
                        + TRIAL.statementTime().toSeconds()
                        + " seconds. I must end by itself, since it is stored whole")
                : Optional.empty();
    }

    Input applyTo(Input input) {
        return new Input(
                input.path(),
                file,
                setupLines,
                input.intermediateLine(),
                input.referencingLine(),
                input.source(),
                input.losses());
    }
}
