package eriq.oracles.eriq;

import com.google.auto.service.AutoService;
import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.campaign.Way;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.LastResult;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.text.Lexer;
import eriq.text.Referencing;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one referencing query on each representation of one intermediate query. */
@AutoService(Oracle.class)
public final class EriqOracle implements Oracle {
    private static final LastResult<Query, String> INTERMEDIATE_SQL = new LastResult<>(Query::sql);
    private static final Map<Lexer, LastResult<Case, Subject>> SUBJECTS = Stream.of(Lexer.values())
            .collect(Collectors.toUnmodifiableMap(
                    lexer -> lexer, lexer -> new LastResult<>(test -> subject(test, lexer))));
    private static final LastResult<Case, Boolean> ORDERED = new LastResult<>(Soundness::isTotallyOrdered);

    @Override
    public String name() {
        return CaseFile.DEFAULT_ORACLE;
    }

    @Override
    public Case generate(Generator.Intermediate intermediate, int number, Dialect dialect) {
        return intermediate.referencing(number);
    }

    @Override
    public List<Variant> variants(Case test, Target target) {
        Subject subject = subject(test, target);
        return subject.referencing().referenceCount() == 0
                ? List.of()
                : variants(subject, isOrdered(test, target), target);
    }

    /** Each way that is sampled asks again. */
    static Subject subject(Case test, Target target) {
        return Objects.requireNonNull(SUBJECTS.get(target.lexer())).of(test);
    }

    private static Subject subject(Case test, Lexer lexer) {
        String intermediate = INTERMEDIATE_SQL.of(test.intermediate());
        String referencing = test.referencing().sql();
        return hasGeneratedNames(test) && !referencing.contains("cte") && !intermediate.contains("cte")
                ? new Subject(intermediate, new Referencing(referencing, lexer))
                : Subject.of(test.file(CaseFile.DEFAULT_ORACLE), lexer);
    }

    @Override
    public List<Way> ways() {
        return WayOracle.ALL;
    }

    @Override
    public List<Variant> variants(CaseFile file, Target target) {
        return variants(
                Subject.of(file, target.lexer()),
                target.dialect()
                        .parser()
                        .tryParse(file)
                        .filter(test -> isOrdered(test, target))
                        .isPresent(),
                target);
    }

    /** Other names may collide with those of the representations. */
    private static boolean hasGeneratedNames(Case test) {
        return test.database().verbatim().isEmpty()
                && test.database().tables().stream()
                        .allMatch(table ->
                                table.name().length() == 2 && table.name().charAt(0) == 't');
    }

    static boolean isOrdered(Case test, Target target) {
        return !target.paper() && ORDERED.of(test);
    }

    static List<Variant> variants(Subject subject, boolean ordered, Target target) {
        return target.representations().stream()
                .map(representation -> representation.variant(subject))
                .map(variant -> ordered ? variant.inOrder() : variant)
                .toList();
    }
}
