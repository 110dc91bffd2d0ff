package eriq.gen;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.gen.dialect.Dialect;
import eriq.gen.sound.Hazard;
import eriq.gen.sound.Soundness;
import eriq.sql.Case;
import eriq.sql.Routine;
import eriq.sql.Table;
import eriq.support.Cases;
import eriq.support.Servers;
import eriq.text.Lexer;
import eriq.text.Referencing;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
    private static final List<Case> SAMPLE = Cases.generated(Cases.MYSQL, 7, 150);

    @Test
    void aCaseDependsOnlyOnItsNumbers() {
        Generator generator = new Generator(Cases.MYSQL, new Generator.Limits(30, 3), 7, 2);
        assertThat(generator.intermediate(9).referencing(3)).isEqualTo(SAMPLE.get(2 * 40 + 9 * 4 + 3));
        assertThat(Cases.generated(Cases.MYSQL, 8, 1)).doesNotContainAnyElementsOf(SAMPLE.subList(0, 80));
    }

    @Test
    void everyCaseIsSoundAndReadsX() {
        assertThat(SAMPLE).allSatisfy(test -> {
            assertThat(Soundness.analyze(test).violations()).isEmpty();
            assertThat(new Referencing(test.referencing().sql(), Lexer.MYSQL).referenceCount())
                    .as(test.referencing().sql())
                    .isPositive();
        });
    }

    @Test
    void databasesVaryInWhatSteersTheOptimizer() {
        List<Table> tables = SAMPLE.stream()
                .flatMap(test -> test.database().tables().stream())
                .distinct()
                .toList();
        assertThat(SAMPLE.stream().map(test -> test.database().tables().size())).containsOnly(1, 2, 3);
        assertThat(tables.stream().map(table -> table.rows().size()))
                .contains(0, 1)
                .anyMatch(size -> size > 12)
                .allMatch(size -> size <= 30);
        assertThat(tables.stream().flatMap(table -> table.keys().stream()).map(Table.Key::kind))
                .contains("KEY", "UNIQUE", "PRIMARY KEY");
        assertThat(String.join(
                        "\n",
                        SAMPLE.stream()
                                .map(Case::database)
                                .distinct()
                                .flatMap(database -> database.statements().stream())
                                .toList()))
                .contains(
                        "NOT NULL",
                        "ANALYZE TABLE",
                        "ENGINE=MyISAM",
                        "optimizer_switch",
                        "NO_UNSIGNED_SUBTRACTION",
                        " AS (",
                        "UNSIGNED",
                        "CHARACTER SET");
    }

    @Test
    void limitsAreKept() {
        Generator generator = new Generator(Cases.MYSQL, new Generator.Limits(2, 0), 1, 0);
        assertThat(generator.database().tables()).allMatch(table -> table.rows().size() <= 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql", Servers.OLD_MYSQL})
    @Tag("server")
    void probingLeavesOutWhatTheServerLacks(String dbms) {
        Dialect probed = Servers.target(dbms).dialect();
        Set<String> names = probed.routines().stream().map(Routine::name).collect(Collectors.toSet());
        assertThat(names).hasSizeGreaterThanOrEqualTo(250);
        assertThat(names.contains("JSON_QUERY")).isEqualTo(dbms.equals("mariadb"));
        assertThat(probed.supports("LATERAL")).isEqualTo(!dbms.equals("mariadb"));
        assertThat(probed.supports("EXCEPT")).isEqualTo(!dbms.equals(Servers.OLD_MYSQL));
    }

    @Test
    @Tag("server")
    void anOldSqliteGetsNoValueOrOperatorThatItLacks() {
        assertThat(Cases.generated(Servers.target("sqlite3:3.36.0").dialect(), 1, 20))
                .extracting(Cases::line)
                .isNotEmpty()
                .noneMatch(line -> line.contains("UNHEX") || line.contains("DISTINCT FROM"));
    }

    @Test
    void aDaringGeneratorBreaksOnlyTheRulesThatForbidConfirmedBugs() {
        Set<Hazard> broken = EnumSet.noneOf(Hazard.class);
        for (int database = 0; database < 200; database++) {
            Generator generator = new Generator(Cases.MYSQL, new Generator.Limits(5, 3, false, true), 1, database);
            for (int n = 0; n < 20; n++) {
                broken.addAll(Soundness.hazards(generator.intermediate(n).referencing(n)));
            }
        }
        assertThat(broken).contains(Hazard.NUMBERS_AS_TEXT).isSubsetOf(Hazard.NUMBERS_AS_TEXT, Hazard.COERCIBILITY);
    }
}
