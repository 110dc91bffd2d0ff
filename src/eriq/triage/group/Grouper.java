package eriq.triage.group;

import eriq.Internal;
import eriq.db.Provider;
import eriq.gen.dialect.Dialect;
import eriq.report.Diagnosis;
import eriq.report.Finding;
import eriq.report.WrongStatement;
import eriq.sql.Database;
import eriq.sql.Routine;
import eriq.sql.Type;
import eriq.store.GroupingRule;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The one answer to "are these one finding?", for a campaign, a merge and the catalogue. It goes by stored facts alone. */
@Internal
public final class Grouper implements GroupingRule {
    /** Ends the cause of a finding that was made against a baseline, so that no merge joins it with an old one. */
    static final String NEW = " [new]";

    private static final Set<Ingredient> ROUTES = EnumSet.of(
            Ingredient.WHERE,
            Ingredient.NOT_NULL,
            Ingredient.EMPTY_TABLES,
            Ingredient.STATISTICS,
            Ingredient.WITH,
            Ingredient.DERIVED_TABLE,
            Ingredient.JOIN,
            Ingredient.ORDER_BY,
            Ingredient.AGGREGATE);
    private static final Set<Type> PLAIN = EnumSet.of(Type.BOOLEAN, Type.INTEGER, Type.NULL, Type.UNKNOWN);

    private static final Map<String, Dialect> DIALECTS = new ConcurrentHashMap<>();

    private final Map<String, Optional<Provider>> providers = new ConcurrentHashMap<>();

    private static Needs needs(Finding finding) {
        return ParsedCase.of(finding).needs();
    }

    /** By today's rules, which an earlier release may not have had. */
    @Override
    public String subject(Finding finding) {
        return subject(
                finding,
                ParsedCase.ofBug(finding).needs(),
                Optional.ofNullable(finding.diagnosis().statement()));
    }

    private String subject(Finding finding, Needs needs, Optional<WrongStatement> statement) {
        Optional<Provider> provider = providers.computeIfAbsent(finding.source().dbms(), Provider::named);
        if (provider.isEmpty() || (!finding.isBug() && finding.explanations().isEmpty())) {
            return finding.cause();
        }
        return Signature.subject(
                finding,
                needs,
                statement,
                provider.get().introspection(),
                DIALECTS.computeIfAbsent(
                        finding.source().dbms(), absent -> provider.get().dialect()));
    }

    /** Of a crash or an internal error. An earlier release may have read the stack trace in another way. */
    static String ofCrash(Finding finding) {
        return CrashCause.ofTrace(finding.stackTrace())
                .map(CrashCause::signature)
                .orElseGet(() -> finding.cause().replace(NEW, ""));
    }

    /** The signature that the finding's case would get today. */
    public String signature(Finding finding) {
        return Signature.of(finding, subject(finding), Signature.age(finding, needs(finding)))
                + (isAgainstBaseline(finding) ? NEW : "");
    }

    private static boolean isAgainstBaseline(Finding finding) {
        return finding.cause().contains(NEW);
    }

    /** Whether two stored findings are one. One that was made against a baseline joins only its like. */
    @Override
    public boolean areOne(Finding one, Finding other) {
        return isAgainstBaseline(one) == isAgainstBaseline(other)
                && (one.id().equals(other.id()) ? !differ(one, other) : areAlike(one, other));
    }

    /** Whether the facts of two findings would put them together, whatever their ids and baselines. */
    public boolean areAlike(Finding one, Finding other) {
        return one.source().dbms().equals(other.source().dbms())
                && subject(one).equals(subject(other))
                && !differ(one, other);
    }

    /**
     * Whether a case that has just been judged belongs to a finding.
     *
     * @param signature the case's, with the ending that a baseline gives it
     * @param ofThisRun whether this run made the finding. Its id must then follow from the case in front, of which most is known
     */
    boolean takes(Finding finding, Finding draft, String signature, boolean ofThisRun) {
        return (signature.contains(NEW) || !isAgainstBaseline(finding))
                && (areAlike(finding, draft)
                        || (hasOnlyFeatures(finding)
                                && !Collections.disjoint(finding.triggers(), draft.triggers())
                                && !differ(finding, draft)))
                && (!ofThisRun || clauses(finding.cause()).containsAll(clauses(signature)));
    }

    /** A release that kept no other cases noted their features, and those stand in for them. */
    static boolean hasOnlyFeatures(Finding finding) {
        return finding.kind().equals(Finding.WRONG_RESULT)
                && finding.diagnosis().evidence() == null
                && finding.isBug();
    }

    private static List<String> clauses(String signature) {
        return List.of(
                signature.replace(NEW, "").replaceFirst(" \\(\\d+\\)$", "").split("; ", -1));
    }

    /**
     * Grouping is content with the rarest things that two bugs need. To be like a public report, a case must need all the
     * same telling things, and have the same variants wrong.
     */
    public boolean isLikeReported(Finding reported, Finding finding) {
        if (!finding.kind().equals(reported.kind())
                || !finding.source().dbms().equals(reported.source().dbms())
                || differ(reported, finding)) {
            return false;
        }
        String wanted = subject(reported, needs(reported), Optional.empty());
        return finding.allCases().stream()
                .anyMatch(held -> subject(held, needs(held), Optional.empty()).equals(wanted)
                        && (finding.kind().equals(Finding.CRASH)
                                || (telling(held).equals(telling(reported))
                                        && blamesAlike(held.diagnosis(), reported.diagnosis()))));
    }

    private static boolean blamesAlike(Diagnosis one, Diagnosis other) {
        return !one.isDecided() || !other.isDecided() || one.wrong().equals(other.wrong());
    }

    private static Set<Object> telling(Finding held) {
        Needs needs = needs(held);
        return Stream.of(
                        needs.constructs().stream().filter(construct -> !ROUTES.contains(construct)),
                        needs.ownRoutines().stream().map(Routine::kin),
                        needs.types().stream().filter(type -> !PLAIN.contains(type)),
                        needs.settings().stream().map(Database.Setting::name))
                .flatMap(some -> some)
                .collect(Collectors.toSet());
    }

    /** Whether a measured fact tells some case of the one from some case of the other. */
    private static boolean differ(Finding one, Finding other) {
        return one.contradicts(other)
                || !Collections.disjoint(
                        ages(one)
                                .map(age -> Map.entry(age.getKey(), !age.getValue()))
                                .toList(),
                        ages(other).toList());
    }

    private static Stream<Map.Entry<String, Boolean>> ages(Finding finding) {
        return finding.allCases().stream().flatMap(held -> Signature.age(held, needs(held)).entrySet().stream());
    }
}
