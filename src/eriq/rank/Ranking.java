package eriq.rank;

import eriq.Internal;
import eriq.report.Finding;
import eriq.report.Mark;
import eriq.report.PublicReport;
import eriq.report.Ranked;
import eriq.sql.Lists;
import eriq.store.Ranker;
import eriq.triage.group.ParsedCase;
import eriq.triage.reduce.Ingredient;
import eriq.triage.reduce.Needs;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts findings in the order in which a maintainer should read them. It goes by stored facts and needs no server. */
@Internal
public final class Ranking implements Ranker {
    /** For each earlier finding of the same make, so that one defect does not fill the top. */
    private static final int LIKENESS = -8;

    private static final int MOST_LIKENESSES = 4;
    private static final int PRECEDENT = -30;

    private record Scored(
            Finding finding,
            Mark mark,
            List<PublicReport> reports,
            String make,
            List<RankPoints.Point> points,
            int score,
            boolean fixed) {
        Scored with(RankPoints.Point point) {
            return new Scored(finding, mark, reports, make, Lists.append(points, point), score + point.weight(), fixed);
        }

        /** What came back leads. What a later release has fixed follows what it has not, and what is settled or legitimate goes last. */
        int tier() {
            return mark.cameBack() ? 0 : !finding.isBug() ? 4 : !mark.isOpen() ? 3 : fixed ? 2 : 1;
        }
    }

    private static final Comparator<Scored> ORDER = Comparator.comparingInt(Scored::tier)
            .thenComparingInt(scored -> -scored.score())
            .thenComparingInt(scored -> scored.finding().script().characters())
            .thenComparing(scored -> scored.finding().id());

    @Override
    public List<Ranked> of(
            Collection<Finding> findings,
            Function<Finding, Mark> marks,
            Function<Finding, List<PublicReport>> reports) {
        Map<String, Integer> seen = new HashMap<>();
        List<Scored> spread = new ArrayList<>();
        for (Scored scored : findings.stream()
                .map(finding -> scored(finding, marks.apply(finding), reports.apply(finding)))
                .sorted(ORDER)
                .toList()) {
            int earlier = Math.min(MOST_LIKENESSES, seen.merge(scored.make(), 1, Integer::sum) - 1);
            spread.add(
                    earlier == 0
                            ? scored
                            : scored.with(new RankPoints.Point(
                                    LIKENESS * earlier, "a finding with the same constructs ranks higher")));
        }
        spread.sort(ORDER);
        return IntStream.range(0, spread.size())
                .mapToObj(i -> new Ranked(
                        spread.get(i).finding(),
                        i + 1,
                        reason(spread.get(i)),
                        spread.get(i).mark(),
                        spread.get(i).reports()))
                .toList();
    }

    private Scored scored(Finding finding, Mark mark, List<PublicReport> reports) {
        String dbms = finding.source().dbms();
        ParsedCase parsed = ParsedCase.of(finding);
        Needs needed = parsed.needs();
        List<RankPoints.Point> points = new ArrayList<>(RankPoints.of(finding, parsed.tree(), needed));
        if (reports.stream().anyMatch(report -> report.verdict().equals("not-a-bug"))) {
            points.add(new RankPoints.Point(PRECEDENT, "the vendor closed its like as no bug"));
        }
        String make = finding.kind().equals(Finding.WRONG_RESULT)
                ? needed.constructs().stream()
                        .filter(RankPoints.STRUCTURE::contains)
                        .findFirst()
                        .map(rarest -> dbms + rarest + needed.constructs().contains(Ingredient.CONSTANT_COLUMN))
                        .orElse(finding.id())
                : finding.id();
        return new Scored(
                finding,
                mark,
                reports,
                make,
                points,
                points.stream().mapToInt(RankPoints.Point::weight).sum(),
                finding.isFixedOnNewest());
    }

    private static String reason(Scored scored) {
        if (scored.tier() != 1 && scored.tier() != 2) {
            return scored.mark().cameBack()
                    ? "It was marked fixed, and has come back."
                    : scored.finding().isBug()
                            ? "It is marked " + scored.mark().status() + "."
                            : "The difference is explained.";
        }
        String raising = words(scored, 1);
        String lowering = words(scored, -1);
        String text = (raising.isEmpty() ? "" : "Ranked up: " + raising + ". ")
                + (lowering.isEmpty() ? "" : "Ranked down: " + lowering + ".");
        return text.isEmpty() ? "Nothing sets it apart." : text.strip();
    }

    private static String words(Scored scored, int sign) {
        return scored.points().stream()
                .filter(point -> point.weight() * sign > 0)
                .sorted(Comparator.comparingInt(point -> -point.weight() * sign))
                .map(RankPoints.Point::words)
                .collect(Collectors.joining(", "));
    }
}
