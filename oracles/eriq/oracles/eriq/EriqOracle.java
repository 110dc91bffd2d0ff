package eriq.oracles.eriq;

import com.google.auto.service.AutoService;
import eriq.campaign.Oracle;
import eriq.campaign.Target;
import eriq.gen.Generator;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.LastResult;
import eriq.sql.Query;
import eriq.text.CaseFile;
import eriq.text.Referencing;
import eriq.variant.Subject;
import eriq.variant.Variant;
import java.util.List;
import java.util.Optional;

/** Runs one referencing query on each representation of one intermediate query. */
@AutoService(Oracle.class)
public final class EriqOracle implements Oracle {
    private static final LastResult<Query, String> INTERMEDIATE_SQL = new LastResult<>(Query::sql);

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
        Subject subject = new Subject(
                INTERMEDIATE_SQL.of(test.intermediate()),
                new Referencing(test.referencing().sql(), target.lexer()));
        return subject.referencing().referenceCount() == 0 ? List.of() : variants(subject, Optional.of(test), target);
    }

    @Override
    public List<Variant> variants(CaseFile file, Target target) {
        return variants(
                Subject.of(file, target.lexer()), target.dialect().parser().tryParse(file), target);
    }

    private static List<Variant> variants(Subject subject, Optional<Case> tree, Target target) {
        boolean ordered =
                !target.paper() && tree.filter(Soundness::isTotallyOrdered).isPresent();
        return target.representations().stream()
                .map(representation -> representation.variant(subject))
                .map(variant -> ordered ? variant.inOrder() : variant)
                .toList();
    }
}
