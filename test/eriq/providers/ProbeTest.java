package eriq.providers;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.support.Servers;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A probe that drops a feature by mistake would only show in fewer findings. */
@Tag("server")
class ProbeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            mysql    | HYPERGRAPH
            mariadb  | LATERAL, GROUPING, EXPRESSION INDEX, MULTI-VALUED INDEX, HYPERGRAPH
            postgres | ''
            sqlite3  | INTERSECT ALL, EXCEPT ALL, NESTED SET, LATERAL, QUANTIFIED
            duckdb   | ROW IN, PARTIAL INDEX
            """)
    void aDefaultReleaseLacksNoOtherSyntaxThanThis(String dbms, String allowed) {
        assertThat(Servers.target(dbms).dialect().lacking(Servers.provider(dbms).dialect()))
                .filteredOn(part -> part.startsWith("syntax "))
                .map(part -> part.substring("syntax ".length()))
                .isSubsetOf(allowed.split(", "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mysql", "mariadb", "postgres"})
    void aServerThatTheToolStartsHasPartitions(String dbms) {
        assertThat(Servers.target(dbms).dialect().recipes())
                .anyMatch(recipe -> recipe.statements().toString().contains("PARTITION BY RANGE"));
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            value = {"mysql, optimizer_switch, 'skip_scan=off'", "postgres, enable_memoize, off"})
    void aSwitchThatOnlyTheServerListsIsUsed(String dbms, String variable, String value) {
        assertThat(Servers.provider(dbms).dialect().settings().getOrDefault(variable, List.of()))
                .doesNotContain(value);
        assertThat(Servers.target(dbms).dialect().settings().get(variable)).contains(value);
    }
}
