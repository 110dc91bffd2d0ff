package eriq.db;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.campaign.Target;
import eriq.sql.Table;
import eriq.support.Servers;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("server")
class CatalogTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "mysql|BLOB|x'00ff'",
                "mariadb|BLOB|x'00ff'",
                "sqlite3|BLOB|x'00ff'",
                "postgres|BYTEA|'\\x00ff'",
                "duckdb|BLOB|'\\x00\\xFF'"
            })
    void aTableThatIsReadBackCanBeCreatedAgainWithTheSameRows(String dbms, String bytes, String value)
            throws SQLException {
        Target target = Servers.target(dbms);
        String all = "SELECT * FROM t0 ORDER BY c0";
        try (Workbench first = target.server().open(Limits.REPLAY);
                Workbench second = target.server().open(Limits.REPLAY)) {
            assertThat(first.setUp(List.of(
                            "CREATE TABLE t0 (c0 INT PRIMARY KEY, c1 VARCHAR(9), c2 DECIMAL(4,2), c3 DATE, c4 " + bytes
                                    + ")",
                            "INSERT INTO t0 VALUES (1, 'it''s', 0.5, '2001-02-03', " + value
                                    + "), (2, NULL, NULL, NULL, NULL)")))
                    .isEmpty();
            List<Catalog.Relation> read = target.provider()
                    .catalog()
                    .orElseThrow()
                    .read(first.session(), target.dialect().vocabulary(), "t0"::equals);
            assertThat(read).hasSize(1);
            assertThat(read.get(0).table().keys()).containsExactly(new Table.Key("PRIMARY KEY", List.of("c0")));
            assertThat(second.setUp(read.get(0).table().statements())).isEmpty();
            assertThat(second.session().rows(all).lines())
                    .isEqualTo(first.session().rows(all).lines());
        }
    }
}
