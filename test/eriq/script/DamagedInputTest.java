package eriq.script;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Target;
import eriq.db.ToolException;
import eriq.gen.Features;
import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.support.Cases;
import eriq.support.Servers;
import eriq.text.CaseFile;
import eriq.triage.reduce.Needs;
import eriq.triage.reduce.Passes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedInputTest {
    private static final List<String> DEBRIS = List.of(
            "(",
            ")",
            "'",
            "\"",
            "`",
            ";",
            ",",
            "/*",
            "*/",
            "/*!",
            "$$",
            "\\",
            "\n",
            "--",
            "#",
            " SELECT ",
            " CASE ",
            " BEGIN ",
            " OVER ",
            "\nDELIMITER ",
            "\n```\n",
            "\nstatement ok\n",
            "[",
            "{0}",
            "::",
            ".",
            "\u00a0",
            "\u0000",
            " AS ",
            " UNION ",
            " WITH ",
            "*");

    private static String damaged(String text, Random random) {
        StringBuilder changed = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
            int at = random.nextInt(changed.length() + 1);
            int end = Math.min(changed.length(), at + random.nextInt(12));
            switch (random.nextInt(4)) {
                case 0 -> changed.delete(at, end);
                case 1 -> changed.insert(at, changed.substring(at, end).repeat(1 + random.nextInt(60)));
                default -> changed.insert(at, DEBRIS.get(random.nextInt(DEBRIS.size())));
            }
        }
        return changed.toString();
    }

    /** The limit only keeps a broken test from hanging. */
    @ParameterizedTest
    @Timeout(120)
    @ValueSource(strings = {"mysql", "duckdb"})
    void theParserAndTheRulesGiveAResultOrDecline(String dbms) {
        Dialect dialect = Servers.provider(dbms).dialect();
        Random random = new Random(18);
        int parsed = 0;
        for (Case test : Cases.generated(dialect, 18, 25)) {
            CaseFile whole = test.file("ERIQ");
            CaseFile file = new CaseFile(
                    "ERIQ",
                    whole.setup().stream()
                            .map(statement -> random.nextInt(8) == 0 ? damaged(statement, random) : statement)
                            .toList(),
                    damaged(whole.intermediate(), random),
                    damaged(whole.referencing(), random));
            Optional<Case> tree = dialect.parser().tryParse(file);
            tree.ifPresent(found -> {
                assertThat(found.file("ERIQ").text()).isNotEmpty();
                Needs.of(found);
                Features.of(found);
                Soundness.isTotallyOrdered(found);
                Passes.onQueries()
                        .forEach(pass ->
                                pass.candidates().apply(found).stream().limit(3).forEach(Soundness::hazards));
            });
            parsed += tree.isPresent() ? 1 : 0;
        }
        assertThat(parsed).isGreaterThan(300);
    }

    @Test
    @Timeout(120)
    @Tag("server")
    void aDamagedFileGivesCasesOrAClearError(@TempDir Path folder) throws IOException {
        Target target = Servers.target("sqlite3");
        Random random = new Random(18);
        List<String> outcomes = new ArrayList<>();
        for (String name : Cases.names("inputs")) {
            if (Files.isDirectory(Cases.FOLDER.resolve(name))) {
                continue;
            }
            String text = new String(Files.readAllBytes(Cases.FOLDER.resolve(name)), StandardCharsets.UTF_8);
            for (int round = 0; round < 30; round++) {
                Path file = Files.writeString(folder.resolve(Path.of(name).getFileName()), damaged(text, random));
                try {
                    outcomes.add(
                            Inputs.read(file, target.dialect(), target::server, line -> {})
                                            .isEmpty()
                                    ? "none"
                                    : "cases");
                } catch (ToolException refused) {
                    assertThat(refused.getMessage()).startsWith(file.toString());
                    outcomes.add("refused");
                }
            }
        }
        assertThat(outcomes).containsOnly("cases", "refused");
    }
}
