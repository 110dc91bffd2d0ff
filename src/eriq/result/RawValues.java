package eriq.result;

import eriq.Internal;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gets at the bytes that a server sent for a value, which need not fit the type that it declared for the column. */
@Internal
public interface RawValues {
    /** For a driver that offers nothing better than its own spelling. */
    RawValues THROUGH_DRIVER = RawValues::spelled;

    /** Null for NULL. */
    byte @Nullable [] bytes(ResultSet result, int column) throws SQLException;

    /** The bytes as UTF-8; null for NULL. */
    default @Nullable String text(ResultSet result, int column) throws SQLException {
        byte[] bytes = bytes(result, column);
        return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
    }

    private static byte @Nullable [] spelled(ResultSet result, int column) throws SQLException {
        if (Set.of(Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB, Types.BIT)
                .contains(result.getMetaData().getColumnType(column))) {
            return result.getBytes(column);
        }
        try {
            String text = result.getString(column);
            return text == null ? null : text.getBytes(StandardCharsets.UTF_8);
        } catch (RuntimeException doesNotFitItsType) {
            return result.getBytes(column);
        }
    }
}
