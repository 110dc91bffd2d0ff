package eriq.run;

import eriq.Internal;
import eriq.campaign.OneCase;
import eriq.campaign.Runner;
import eriq.campaign.Target;
import eriq.db.Answer;
import eriq.db.ConnectionLostException;
import eriq.db.Outcome;
import eriq.db.ToolException;
import eriq.report.Against;
import eriq.report.Diagnosis;
import eriq.report.Explanation;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.script.Input;
import eriq.store.ToolFaults;
import eriq.text.CaseFile;
import eriq.triage.Triage;
import eriq.triage.confirm.Baseline;
import eriq.triage.experiment.Laboratory;
import eriq.triage.judge.Verdict;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs case files one by one. Whatever is wrong with one file, the others still run. */
public final class CaseChecker {
    private static final String REMAINS = "remains";
    private static final String GONE = "gone";
    private static final String UNKNOWN = "unknown";

    private final Target target;
    private final Triage.Others others;
    private final Consumer<String> notice;
    private final Path output;
    private final Set<String> noticed = new HashSet<>();
    private boolean serverIsDown;

    /**
     * What came of one file. This is a line of {@code check --json}; keys that are null are left out.
     *
     * @param finding the id, if the file is a campaign's finding
     * @param status of the finding as a whole: {@code remains}, {@code gone} or {@code unknown}
     * @param problem why the file could not be run, with its line
     * @param error the server's error, where the pattern is {@code error}
     * @param against how an inconsistent case fared on the baseline, if there is one
     * @param line of the query, for a case that was found in a script
     */
    public record Report(
            String file,
            String pattern,
            @Nullable String label,
            @Nullable String finding,
            @Nullable String status,
            @Nullable String problem,
            @Nullable String error,
            @Nullable Explanation explanation,
            @Nullable Diagnosis diagnosis,
            @Nullable Against against,
            @Nullable Integer line) {
        /** A report on a file that is one case. */
        public Report(
                String file,
                String pattern,
                @Nullable String label,
                @Nullable String finding,
                @Nullable String status,
                @Nullable String problem,
                @Nullable String error,
                @Nullable Explanation explanation,
                @Nullable Diagnosis diagnosis,
                @Nullable Against against) {
            this(file, pattern, label, finding, status, problem, error, explanation, diagnosis, against, null);
        }

        /** The file and, in a script, the line. */
        public String place() {
            return file + (line == null ? "" : ":" + line);
        }

        /** A report without a baseline. */
        public Report(
                String file,
                String pattern,
                @Nullable String label,
                @Nullable String finding,
                @Nullable String status,
                @Nullable String problem,
                @Nullable String error,
                @Nullable Explanation explanation,
                @Nullable Diagnosis diagnosis) {
            this(file, pattern, label, finding, status, problem, error, explanation, diagnosis, null);
        }

        public boolean isInconsistent() {
            return label != null;
        }

        /** Whether the case fails on the baseline too. */
        public boolean isOld() {
            return against != null && against.fails();
        }

        private Report withStatus(String ofFinding) {
            return new Report(
                    file, pattern, label, finding, ofFinding, problem, error, explanation, diagnosis, against, line);
        }

        private Report of(Input input, @Nullable Against baseline) {
            return new Report(
                    file,
                    pattern,
                    label,
                    finding,
                    status,
                    problem,
                    error,
                    explanation,
                    diagnosis,
                    baseline,
                    input.isFromScript() ? input.referencingLine() : null);
        }

        private Report asNoProblem() {
            return problem == null || !pattern.equals(Outcome.ERROR)
                    ? this
                    : new Report(
                            file,
                            pattern,
                            label,
                            finding,
                            status,
                            null,
                            problem,
                            explanation,
                            diagnosis,
                            against,
                            line);
        }
    }

    public CaseChecker(Target target) {
        this(target, Triage.Others.none());
    }

    public CaseChecker(Target target, Triage.Others others) {
        this(target, others, line -> {});
    }

    /** What was found in a script, skipped or not understood goes to {@code notice}. */
    public CaseChecker(Target target, Triage.Others others, Consumer<String> notice) {
        this(target, others, notice, Path.of(OutputFolder.DEFAULT));
    }

    /** The output folder is written to only if the tool itself fails on a case. */
    @Internal
    public CaseChecker(Target target, Triage.Others others, Consumer<String> notice, Path output) {
        this.output = output;
        this.notice = notice;
        this.target = target;
        this.others = others;
    }

    /** The case files that a path stands for: itself, a campaign's findings, or the SQL files in and below a folder. */
    public static List<Path> files(Path path) {
        return CaseFiles.under(path);
    }

    /** The files in their order, with neighbours that are cases of one finding together. */
    public static List<List<Path>> byFinding(List<Path> files) {
        List<List<Path>> batches = new ArrayList<>();
        Optional<Path> last = Optional.empty();
        for (Path file : files) {
            Optional<Path> finding = OutputFolder.findingOf(file);
            if (finding.isEmpty() || !finding.equals(last)) {
                batches.add(new ArrayList<>());
            }
            batches.get(batches.size() - 1).add(file);
            last = finding;
        }
        return batches;
    }

    /** Runs one batch of {@link #byFinding}. A finding remains if any of its cases fails, and is gone only if all pass. */
    public List<Report> check(List<Path> together) {
        List<Report> reports = new ArrayList<>();
        check(together, reports::add);
        return reports;
    }

    /** The same, passing each report on as soon as it is certain. */
    @Internal
    public void check(List<Path> together, Consumer<Report> out) {
        Optional<Path> finding = OutputFolder.findingOf(together.get(0));
        if (finding.isEmpty()) {
            together.forEach(path -> checkAll(path, out));
            return;
        }
        List<Report> all = new ArrayList<>();
        List<Report> waiting = new ArrayList<>();
        Consumer<String> release = status -> {
            waiting.forEach(report -> out.accept(report.status() == null ? report : report.withStatus(status)));
            waiting.clear();
        };
        try {
            for (Path path : together) {
                checkAll(path, report -> {
                    all.add(report);
                    waiting.add(report);
                });
                if (all.stream().anyMatch(Report::isInconsistent)) {
                    release.accept(REMAINS);
                }
            }
        } finally {
            long passed = all.stream()
                    .filter(report -> GONE.equals(report.status()))
                    .map(Report::file)
                    .distinct()
                    .count();
            release.accept(passed == files(finding.get()).size() ? GONE : UNKNOWN);
        }
    }

    /** Of a script, this is the report on its first case. */
    public Report check(Path path) {
        List<Report> reports = new ArrayList<>();
        checkAll(path, reports::add);
        return reports.get(0);
    }

    private void checkAll(Path path, Consumer<Report> out) {
        // A script may hold queries that were never meant to run.
        Results<Report> results = new Results<>(
                report -> report.problem() != null, report -> serverIsDown ? report : report.asNoProblem(), out);
        try {
            OneCase.run(
                    () -> {
                        for (Input input : read(path, out)) {
                            OneCase.run(
                                    () -> results.add(run(input)),
                                    fault -> out.accept(fault(path, input.file().text(), fault)
                                            .of(input, null)));
                        }
                    },
                    fault -> out.accept(fault(path, CaseFile.comment("While reading " + path.getFileName()), fault)));
        } finally {
            results.finish();
        }
    }

    private List<Input> read(Path path, Consumer<Report> out) {
        try {
            return CaseFiles.read(path, target.dialect(), target::server, notice);
        } catch (ToolException | ConnectionLostException unreadable) {
            target.server().requireUninterrupted();
            out.accept(problem(path, String.valueOf(unreadable.getMessage())));
            return List.of();
        }
    }

    private Report fault(Path path, String text, Throwable fault) {
        return problem(path, path + ": " + ToolFaults.keep(output, text, fault));
    }

    private Report run(Input written) {
        Path path = written.path();
        if (serverIsDown) {
            return problem(path, path + ": not run, because the server is down").of(written, null);
        }
        Input input = written;
        Report report;
        try {
            Admission admission = Admission.of(path, written.file(), written.setupLines(), target, this::noticeOnce);
            input = admission.applyTo(written);
            report = admission.obstacle().isPresent()
                    ? failed(path, admission.obstacle().get())
                    : examine(input);
        } catch (ConnectionLostException lost) {
            report = afterLoss(path, lost);
        }
        boolean compared = report.isInconsistent() && others.baseline().isPresent();
        return report.of(input, compared ? onBaseline(input.file(), report.diagnosis()) : null);
    }

    private Against onBaseline(CaseFile file, @Nullable Diagnosis diagnosis) {
        Baseline baseline = new Baseline(others.baseline().orElseThrow());
        return baseline.verdict(baseline.replay(file), diagnosis == null ? Answer.NO_CRASH : diagnosis.answer());
    }

    private Report examine(Input input) {
        Path path = input.path();
        List<Outcome> seen = new ArrayList<>();
        try (Runner runner = new Runner(target)) {
            Laboratory laboratory = new Laboratory(runner, others.witnesses(), () -> false);
            Laboratory.Examination examination =
                    laboratory.examine(Exhibit.of(input, target.provider()).withAnswer(), seen::add);
            laboratory
                    .unread()
                    .forEach(piece -> noticeOnce(Laboratory.notUnderstood(path + ":" + input.lineOf(piece), piece)));
            target.server().requireUninterrupted();
            if (examination.outcome().agreed().isPresent()
                    && input.incompleteness().isPresent()) {
                return new Report(
                        path.toString(),
                        Outcome.INCOMPLETE,
                        null,
                        null,
                        null,
                        null,
                        input.incompleteness().get(),
                        null,
                        Verdict.of(examination.facts()));
            }
            return examination.outcome() instanceof Outcome.Failed failed
                    ? failed(path, new Failure(input, failed, runner))
                    : report(path, examination);
        } catch (ConnectionLostException lost) {
            Report loss = afterLoss(path, lost);
            return seen.isEmpty() || !seen.get(0).isInconsistent()
                    ? loss
                    : new Report(
                            path.toString(),
                            seen.get(0).pattern(),
                            Finding.BUG,
                            findingId(path),
                            status(path, REMAINS),
                            loss.problem(),
                            "the connection was lost during an experiment on the case, so there is no diagnosis",
                            null,
                            null);
        }
    }

    private void noticeOnce(String text) {
        if (noticed.add(text)) {
            notice.accept(text);
        }
    }

    private Report failed(Path path, Failure failure) {
        if (failure.isInternal()) {
            return new Report(
                    path.toString(),
                    Outcome.INTERNAL_ERROR,
                    Finding.BUG,
                    findingId(path),
                    status(path, REMAINS),
                    null,
                    failure.description(),
                    null,
                    null);
        }
        // A finding has run before, so a failure here is a trait of this server and not a fault of the file.
        return failure.isTotal() && findingId(path) == null
                ? problem(path, failure.description())
                : failed(path, failure.description());
    }

    private Report report(Path path, Laboratory.Examination examination) {
        Outcome outcome = examination.outcome();
        return new Report(
                path.toString(),
                outcome.pattern(),
                examination.facts().fails() ? Verdict.label(examination.facts()) : null,
                findingId(path),
                status(path, examination.facts().fails() ? REMAINS : GONE),
                null,
                null,
                examination.facts().legitimate().orElse(null),
                Verdict.of(examination.facts()));
    }

    private Report failed(Path path, String error) {
        return new Report(
                path.toString(), Outcome.ERROR, null, findingId(path), status(path, UNKNOWN), null, error, null, null);
    }

    private Report afterLoss(Path path, ConnectionLostException lost) {
        String problem = null;
        try {
            if (!target.server().recover(() -> false).died()) {
                return failed(path, "the connection was lost or timed out: " + lost.getMessage());
            }
        } catch (ToolException gone) {
            target.server().requireUninterrupted();
            serverIsDown = true;
            problem = gone.getMessage();
        }
        return new Report(
                path.toString(),
                Outcome.CRASH,
                Finding.BUG,
                findingId(path),
                status(path, REMAINS),
                problem,
                null,
                null,
                null);
    }

    private static Report problem(Path path, String message) {
        return new Report(path.toString(), Outcome.ERROR, null, null, null, message, null, null, null);
    }

    private static @Nullable String findingId(Path path) {
        return OutputFolder.findingOf(path)
                .map(folder -> String.valueOf(folder.getFileName()))
                .orElse(null);
    }

    private static @Nullable String status(Path path, String status) {
        return findingId(path) == null ? null : status;
    }
}
