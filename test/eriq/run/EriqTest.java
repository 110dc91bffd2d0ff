package eriq.run;

import static org.assertj.core.api.Assertions.assertThat;

import eriq.db.Limits;
import eriq.db.Server;
import eriq.result.ResultReader;
import eriq.support.Servers;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("server")
class EriqTest {
    @Test
    void theManualsExampleCompilesAndFindsTheBug(@TempDir Path folder) throws Exception {
        Matcher example =
                Pattern.compile("(?s)```java\n(.*?)```").matcher(Files.readString(Path.of("docs", "java.md")));
        assertThat(example.find()).isTrue();
        Path source = Files.writeString(folder.resolve("Example.java"), example.group(1));
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                System.getProperty("java.class.path"),
                                source.toString()))
                .isZero();
        Server server = Servers.server("mariadb");
        try (URLClassLoader loader =
                        new URLClassLoader(new URL[] {folder.toUri().toURL()});
                Connection connection = server.provider().connect(server.endpoint(), Limits.REPLAY);
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE DATABASE own; USE own; CREATE TABLE v (c INT); CREATE TABLE t0 (c0 JSON); INSERT INTO t0 VALUES ('[true]')");
            assertThat(loader.loadClass("Example")
                            .getMethod("check", Connection.class)
                            .invoke(null, connection))
                    .isEqualTo("VIEW=CTE!=TEMPT");
            try (ResultSet tables = statement.executeQuery("SHOW TABLES")) {
                assertThat(ResultReader.read(tables, 10).lines()).containsExactly("('t0')", "('v')");
            }
            statement.execute("DROP DATABASE own");
        }
    }
}
