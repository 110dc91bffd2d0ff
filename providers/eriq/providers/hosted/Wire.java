package eriq.providers.hosted;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** What {@link EngineHost} and {@link HostedConnection} send each other: a statement one way, a table or an error back. */
final class Wire implements AutoCloseable {
    private static final int LONGEST_TEXT = 1 << 26;

    private final Socket socket;
    private final DataInputStream in;
    private final DataOutputStream out;

    Wire(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        this.socket = socket;
        this.in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        this.out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream()));
    }

    DataInputStream in() {
        return in;
    }

    DataOutputStream out() {
        return out;
    }

    void writeText(String text) throws IOException {
        writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    String readText() throws IOException {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    private void writeBytes(byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private byte[] readBytes() throws IOException {
        int length = in.readInt();
        if (length < 0 || length > LONGEST_TEXT) {
            throw new IOException("a value is too long");
        }
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }

    void writeError(SQLException error) throws IOException {
        out.writeInt(-1);
        writeText(String.valueOf(error.getMessage()));
        writeText(Objects.requireNonNullElse(error.getSQLState(), ""));
        out.writeInt(error.getErrorCode());
    }

    void write(Channel.Result table) throws IOException {
        out.writeInt(table.labels().size());
        for (int i = 0; i < table.labels().size(); i++) {
            writeText(table.labels().get(i));
            writeText(table.types().get(i));
        }
        out.writeInt(table.rows().size());
        for (List<Optional<Object>> row : table.rows()) {
            for (Optional<Object> cell : row) {
                Object value = cell.orElse("");
                out.writeByte(
                        cell.isEmpty()
                                ? '0'
                                : value instanceof byte[]
                                        ? 'b'
                                        : value instanceof Double
                                                ? 'd'
                                                : value instanceof Float ? 'f' : value instanceof Number ? 'n' : 't');
                writeBytes(
                        value instanceof byte[] bytes ? bytes : value.toString().getBytes(StandardCharsets.UTF_8));
            }
        }
    }

    Channel.Result read() throws IOException, SQLException {
        int columns = in.readInt();
        if (columns < 0) {
            throw new SQLException(readText(), readText(), in.readInt());
        }
        Channel.Result table = new Channel.Result(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < columns; i++) {
            table.labels().add(readText());
            table.types().add(readText());
        }
        for (int left = in.readInt(); left > 0; left--) {
            List<Optional<Object>> row = new ArrayList<>();
            for (int i = 0; i < columns; i++) {
                row.add(cell(in.readByte(), readBytes()));
            }
            table.rows().add(row);
        }
        return table;
    }

    private static Optional<Object> cell(byte tag, byte[] bytes) {
        String text = new String(bytes, StandardCharsets.UTF_8);
        return switch (tag) {
            case '0' -> Optional.empty();
            case 'b' -> Optional.of(bytes);
            case 'd' -> Optional.of(Double.valueOf(text));
            case 'f' -> Optional.of(Float.valueOf(text));
            case 'n' -> Optional.of(new BigDecimal(text));
            default -> Optional.of(text);
        };
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
