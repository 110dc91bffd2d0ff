package eriq.workload;

import eriq.campaign.CorpusTables;
import eriq.campaign.Target;
import eriq.db.Introspection;
import eriq.gen.sound.Soundness;
import eriq.script.Command;
import eriq.script.Extraction;
import eriq.script.Playback;
import eriq.sql.Case;
import eriq.sql.Lists;
import eriq.text.Referencing;
import eriq.variant.Fixture;
import eriq.variant.Representation;
import eriq.variant.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The forms that must return what one query returns. */
final class Forms {
    private final Command query;
    private final Target target;
    private final CorpusTables tables;
    private final List<Cut> parts = new ArrayList<>();
    private final List<Cut> bareTables = new ArrayList<>();
    private final boolean ordered;

    Forms(Command query, Playback playback, Target target, CorpusTables tables) {
        this.query = query;
        this.target = target;
        this.tables = tables;
        Extraction extraction = new Extraction(query, playback);
        // A table that was made from a query may have been changed since.
        extraction.all().stream()
                .filter(pair -> !pair.isStored())
                .forEach(pair -> parts.add(new Cut(pair.source(), pair.intermediate(), pair.referencing())));
        Case tree = tables.tree("SELECT 1 AS c", query.sql());
        parts.addAll(ClauseCuts.of(tree.referencing(), tree.database()));
        extraction
                .bareTables()
                .forEach(pair -> bareTables.add(new Cut(pair.source(), pair.intermediate(), pair.referencing())));
        this.ordered = Soundness.isTotallyOrdered(tree);
    }

    String sql() {
        return query.sql();
    }

    Variant written() {
        return inOrder(new Variant("as written", List.of(), query.sql()));
    }

    private Variant inOrder(Variant variant) {
        return ordered ? variant.inOrder() : variant;
    }

    List<Cut> cuts() {
        return Lists.concat(parts, bareTables);
    }

    /** The most telling first, since time may run out. */
    List<Form> all() {
        List<Form> forms = new ArrayList<>();
        target.witnesses().stream()
                .filter(Representation::storesRows)
                .findFirst()
                .ifPresent(stored -> parts.forEach(cut -> forms.add(new Form(
                        "with " + cut.title() + " stored",
                        inOrder(stored.variant(tables.subject(cut.intermediate(), cut.referencing()))),
                        Optional.of(cut),
                        false))));
        String naive = target.dialect().properties().get("way NAIVE");
        String undo = target.dialect().properties().get("after NAIVE");
        if (naive != null && undo != null) {
            forms.add(new Form("with optimisations off", under(naive, undo)));
        }
        if (bareTables.size() > 1) {
            forms.add(new Form("on copies of its tables without indexes", onCopies(bareTables)));
        }
        bareTables.forEach(table -> forms.add(new Form(
                "on a copy of " + table.title() + " without indexes",
                onCopies(List.of(table)),
                Optional.of(table),
                false)));
        return forms;
    }

    Form without(Introspection.Switch option) {
        return new Form("with " + option.name(), under(option.statement(), option.undo()));
    }

    private Variant under(String setting, String undo) {
        return inOrder(new Variant("setting", List.of(Fixture.setting(setting, undo)), query.sql()));
    }

    private Variant onCopies(List<Cut> copied) {
        List<Fixture> copies = new ArrayList<>();
        String sql = query.sql();
        for (Cut table : copied) {
            String copy = table.title()
                            .replaceAll("\\W", "_")
                            .substring(0, Math.min(table.title().length(), 40)) + "_copy_eriq";
            copies.add(new Fixture(
                    copy,
                    target.provider().storage().statements("TABLE", copy, table.intermediate()),
                    "DROP TABLE IF EXISTS " + copy));
            sql = new Referencing(sql, target.lexer(), table.title()).withAliased(reference -> copy);
        }
        return inOrder(new Variant("copies", copies, sql));
    }
}
