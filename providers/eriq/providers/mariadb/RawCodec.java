package eriq.providers.mariadb;

import eriq.Internal;
import eriq.result.RawValues;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.client.ColumnDecoder;
import org.mariadb.jdbc.client.Context;
import org.mariadb.jdbc.client.ReadableByteBuf;
import org.mariadb.jdbc.client.socket.Writer;
import org.mariadb.jdbc.client.util.MutableInt;
import org.mariadb.jdbc.plugin.Codec;

/** Has MariaDB's driver hand over a value's bytes, which its {@code getBytes} refuses for numbers and times. */
@Internal
public final class RawCodec implements Codec<ByteBuffer> {
    static byte @Nullable [] bytes(ResultSet result, int column) throws SQLException {
        try {
            ByteBuffer sent = result.getObject(column, ByteBuffer.class);
            if (sent == null) {
                return null;
            }
            byte[] bytes = new byte[sent.remaining()];
            sent.get(bytes);
            return bytes;
        } catch (SQLException notRegistered) {
            // A connection that a program brings may be another driver's.
            return RawValues.THROUGH_DRIVER.bytes(result, column);
        }
    }

    @Override
    public String className() {
        return ByteBuffer.class.getName();
    }

    @Override
    public boolean canDecode(ColumnDecoder column, Class<?> type) {
        return type == ByteBuffer.class;
    }

    @Override
    public ByteBuffer decodeText(
            ReadableByteBuf row, MutableInt length, ColumnDecoder column, Calendar zone, Context context) {
        byte[] bytes = new byte[length.get()];
        row.readBytes(bytes);
        return ByteBuffer.wrap(bytes);
    }

    @Override
    public ByteBuffer decodeBinary(
            ReadableByteBuf row, MutableInt length, ColumnDecoder column, Calendar zone, Context context) {
        return decodeText(row, length, column, zone, context);
    }

    @Override
    public boolean canEncode(Object value) {
        return false;
    }

    @Override
    public void encodeText(Writer out, Context context, ByteBuffer value, Calendar zone, Long length)
            throws SQLException {
        throw new SQLFeatureNotSupportedException("this codec only reads");
    }

    @Override
    public void encodeBinary(Writer out, Context context, ByteBuffer value, Calendar zone, Long length)
            throws SQLException {
        encodeText(out, context, value, zone, length);
    }

    @Override
    public int getApproximateTextProtocolLength(ByteBuffer value, Long length) {
        return -1;
    }

    @Override
    public int getBinaryEncodeType() {
        return 0;
    }
}
