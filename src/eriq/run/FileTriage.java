package eriq.run;

import com.google.gson.annotations.JsonAdapter;
import eriq.campaign.Budget;
import eriq.campaign.Counters;
import eriq.campaign.OneCase;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.db.ToolException;
import eriq.gen.sound.Soundness;
import eriq.report.Finding;
import eriq.report.Json;
import eriq.result.RowText;
import eriq.script.Input;
import eriq.store.ToolFaults;
import eriq.text.CaseFile;
import eriq.triage.Triage;
import eriq.triage.confirm.Understanding;
import eriq.triage.experiment.Laboratory;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands case files to triage one by one. Whatever is wrong with one file, the others still run. */
public final class FileTriage {
    private static final String UNTRIED = "not triaged, since --num-tries or --timeout-seconds had ended the run";

    private final Target target;
    private final Triage triage;
    private final Budget budget;
    private final Counters counters;
    private final Path output;
    private final Consumer<String> notice;

    /**
     * An input and a finding that it led to. This is a line of {@code triage --json}.
     *
     * @param problem why the file could not be run
     * @param note why a file that could be run led to no finding
     * @param line of the query, for a case that was found in a script
     */
    public record Line(
            String file,

            @JsonAdapter(value = Json.EvenIfNull.class, nullSafe = false) @Nullable
            String finding,

            @JsonAdapter(value = Json.EvenIfNull.class, nullSafe = false) @Nullable
            String label,

            String pattern,
            @Nullable String title,
            @Nullable String problem,
            @Nullable String note,
            @Nullable Integer line) {
        /** For a file that is one case. */
        public Line(
                String file,
                @Nullable String finding,
                @Nullable String label,
                String pattern,
                @Nullable String title,
                @Nullable String problem,
                @Nullable String note) {
            this(file, finding, label, pattern, title, problem, note, null);
        }

        private Line in(Input input) {
            return new Line(
                    file,
                    finding,
                    label,
                    pattern,
                    title,
                    problem,
                    note,
                    input.isFromScript() ? input.referencingLine() : null);
        }

        private Line asNoProblem() {
            return problem == null ? this : new Line(file, finding, label, pattern, title, null, problem, line);
        }
    }

    FileTriage(Target target, Triage triage, Budget budget, Counters counters, Path output, Consumer<String> notice) {
        this.target = target;
        this.triage = triage;
        this.budget = budget;
        this.counters = counters;
        this.output = output;
        this.notice = notice;
    }

    void take(Path path, Consumer<Line> out) {
        Results<Line> results = new Results<>(line -> line.problem() != null, Line::asNoProblem, out);
        try {
            OneCase.run(
                    () -> {
                        for (Input input : read(path, out)) {
                            OneCase.run(
                                    () -> take(input).forEach(line -> results.add(line.in(input))),
                                    fault -> out.accept(fault(path, input.file().text(), fault)
                                            .in(input)));
                        }
                    },
                    fault -> out.accept(fault(path, CaseFile.comment("While reading " + path.getFileName()), fault)));
        } finally {
            results.finish();
        }
    }

    private List<Input> read(Path path, Consumer<Line> out) {
        try {
            return CaseFiles.read(path, target.dialect(), target::server, notice);
        } catch (ToolException | ConnectionLostException unreadable) {
            target.server().requireUninterrupted();
            out.accept(problem(path, String.valueOf(unreadable.getMessage())));
            return List.of();
        }
    }

    private Line fault(Path path, String text, Throwable fault) {
        counters.add(Counters.Count.TOOL_FAULTS);
        return problem(path, path + ": " + ToolFaults.keep(output, text, fault));
    }

    private List<Line> take(Input written) {
        Path path = written.path();
        // The folder may be passed on, so it holds the file's name and not its place.
        String origin =
                "the file " + path.getFileName() + (written.isFromScript() ? ":" + written.referencingLine() : "");
        try (Runner runner = new Runner(target)) {
            try {
                Admission admission = Admission.of(path, written.file(), written.setupLines(), target, notice);
                if (admission.obstacle().isPresent()) {
                    return List.of(problem(
                            path, written.place() + ": " + admission.obstacle().get()));
                }
                Input input = admission.applyTo(written);
                CaseFile file = input.file();
                Outcome outcome = runner.replay(file);
                if (budget.isOverdrawn()
                        && (outcome.isInconsistent() || outcome.internalError().isPresent())) {
                    return lines(
                            path, outcome.isInconsistent() ? outcome.pattern() : Outcome.INTERNAL_ERROR, List.of());
                }
                if (outcome.internalError().isPresent()) {
                    return lines(
                            path,
                            Outcome.INTERNAL_ERROR,
                            triage.takeInternalError(file, origin, runner).stream()
                                    .toList());
                }
                if (outcome instanceof Outcome.Failed failed) {
                    return List.of(problem(path, new Failure(input, failed, runner).description()));
                }
                (outcome.isInconsistent() ? Soundness.unread(Understanding.of(file, runner)) : List.<String>of())
                        .forEach(piece ->
                                notice.accept(Laboratory.notUnderstood(path + ":" + input.lineOf(piece), piece)));
                boolean unexpected = file.expected().isPresent()
                        && outcome.agreed()
                                .filter(RowText.rows(file.expected().get())::matches)
                                .isEmpty();
                return outcome.isInconsistent() || unexpected
                        ? lines(path, outcome.pattern(), triage.take(file, origin, runner))
                        : List.of(new Line(
                                path.toString(),
                                null,
                                null,
                                input.losses().isEmpty() ? outcome.pattern() : Outcome.INCOMPLETE,
                                null,
                                null,
                                input.incompleteness().orElse(null)));
            } catch (ConnectionLostException lost) {
                // It may be a step of the reduction that killed the server.
                CaseFile running = runner.running().orElse(written.file());
                return triage.takeCrash(running, origin)
                        .map(crash -> lines(path, Outcome.CRASH, List.of(crash)))
                        .orElseGet(() -> List.of(new Line(
                                path.toString(),
                                null,
                                null,
                                Outcome.ERROR,
                                null,
                                null,
                                budget.isSpent()
                                        ? "the connection was lost; " + UNTRIED
                                        : "the connection was lost, but the case is no new crash: "
                                                + lost.getMessage())));
            }
        }
    }

    private List<Line> lines(Path path, String pattern, List<Finding> findings) {
        if (findings.isEmpty()) {
            return List.of(new Line(
                    path.toString(),
                    null,
                    null,
                    pattern,
                    null,
                    null,
                    budget.isOverdrawn() ? UNTRIED : "it did not fail again, or fails on the baseline too"));
        }
        return findings.stream()
                .map(finding ->
                        new Line(path.toString(), finding.id(), finding.label(), pattern, finding.title(), null, null))
                .distinct()
                .toList();
    }

    private static Line problem(Path path, String message) {
        return new Line(path.toString(), null, null, Outcome.ERROR, null, message, null);
    }
}
