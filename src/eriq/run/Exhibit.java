package eriq.run;

import eriq.Internal;
import eriq.campaign.Target;
import eriq.db.Provider;
import eriq.db.Server;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.OutputFolder;
import eriq.script.Input;
import eriq.script.Inputs;
import eriq.text.CaseFile;
import eriq.variant.Representation;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * A case that is to be replayed on other releases.
 *
 * @param finding its record, if it is an unchanged case of a finding in an output folder
 * @param place the file and, in a script, the line
 */
public record Exhibit(
        Path path,
        CaseFile file,
        Optional<Finding> finding,
        String place,
        @Internal List<Integer> setupLines) {
    public Exhibit(Path path, CaseFile file, Optional<Finding> finding, String place) {
        this(path, file, finding, place, Collections.nCopies(file.setup().size(), 0));
    }

    public Exhibit(Path path, CaseFile file, Optional<Finding> finding) {
        this(path, file, finding, path.toString());
    }

    /** Reads a case file. Throws a {@link ToolException} that names the file and its fault. */
    public static Exhibit read(Path path, Provider provider) {
        return of(Inputs.marked(path, provider.dialect()), provider);
    }

    /** The same for all cases in a file of any kind. Only a script needs the server. */
    public static List<Exhibit> readAll(
            Path path, Provider provider, Supplier<Server> server, Consumer<String> notice) {
        return CaseFiles.read(path, provider.dialect(), server, notice).stream()
                .map(input -> of(input, provider))
                .toList();
    }

    static Exhibit of(Input input, Provider provider) {
        Path path = input.path();
        CaseFile file = input.file();
        return new Exhibit(
                path,
                file,
                outputFolder(path)
                        .flatMap(root -> OutputFolder.findingOf(path))
                        .map(OutputFolder::finding)
                        .filter(finding -> finding.source().dbms().equals(provider.name()))
                        .flatMap(finding -> finding.allCases().stream()
                                .filter(held -> held.caseFile()
                                                .text()
                                                .equals(file.withExpected(Optional.empty())
                                                        .text())
                                        && (file.expected().isEmpty()
                                                || file.expected()
                                                        .equals(held.diagnosis().rightRows())))
                                .findFirst()),
                input.place(),
                input.setupLines());
    }

    /** The case with its right rows. An earlier release kept those in the record alone. */
    CaseFile withAnswer() {
        return file.expected().isPresent()
                ? file
                : file.withExpected(finding.flatMap(found -> found.diagnosis().rightRows()));
    }

    /** The output folder in which the file is a finding's case. */
    public static Optional<Path> outputFolder(Path path) {
        return OutputFolder.findingOf(path)
                .map(Path::getParent)
                .filter(findings -> findings.endsWith(OutputFolder.FINDINGS))
                .map(Path::getParent);
    }

    /** A finding is replayed with the variants that it was found with, which need not be the usual ones. */
    Target narrowed(Target target) {
        Set<String> names = finding.stream()
                .flatMap(found -> found.diagnosis().variants().stream())
                .map(Diagnosis.Observation::name)
                .collect(Collectors.toSet());
        List<Representation> own = target.witnesses().stream()
                .filter(representation -> names.contains(representation.name()))
                .toList();
        return own.size() < 2 ? target : new Target(target.server(), target.dialect(), own, target.witnesses(), false);
    }
}
