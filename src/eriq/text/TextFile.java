package eriq.text;

import eriq.Internal;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/** Reads a text file line by line, in the encodings that editors save. */
public final class TextFile implements Closeable {
    /** Of a case file. */
    public static final int MAX_BYTES = 1 << 20;

    /** With two hexadecimal digits, stands for a byte that is not in the file's encoding. Unicode keeps it for such uses. */
    static final char UNDECODABLE = '\uFDD0';

    private static final int CHUNK = 1 << 14;

    private final InputStream input;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(CHUNK);
    private final char[] buffer = new char[3 * CHUNK];
    private int position;
    private int filled;
    private boolean afterReturn;

    public TextFile(Path file) throws IOException {
        byte[] start;
        try (InputStream in = Files.newInputStream(file)) {
            start = in.readNBytes(4);
        }
        this.decoder = charset(start).newDecoder();
        this.input = Files.newInputStream(file);
    }

    // The whole text, with LF line ends.
    static String read(Path file) throws IOException, CaseFileException {
        StringBuilder text = new StringBuilder();
        try (TextFile lines = new TextFile(file)) {
            for (Optional<String> line = lines.next(); line.isPresent(); line = lines.next()) {
                if (text.append(line.get()).append('\n').length() > MAX_BYTES + 1 || Files.size(file) > MAX_BYTES) {
                    throw new CaseFileException(0, "the file is larger than 1 MiB, the limit for a case");
                }
            }
        }
        return text.toString();
    }

    // The next line, without its end or a byte-order mark. One that no statement could hold is cut just beyond that
    // limit.
    public Optional<String> next() throws IOException {
        StringBuilder line = new StringBuilder();
        while (position < filled || fill()) {
            char letter = buffer[position++];
            boolean secondHalf = afterReturn && letter == '\n';
            afterReturn = letter == '\r';
            if (afterReturn || (letter == '\n' && !secondHalf)) {
                return Optional.of(line.toString());
            }
            if (!secondHalf && line.length() <= Splitter.MAX_CHARACTERS && (letter != '\uFEFF' || line.length() > 0)) {
                line.append(letter);
            }
        }
        // Ctrl-Z is the end-of-file mark of DOS tools.
        return Optional.of(line.toString().replaceFirst("\\x1A\\s*\\z", "")).filter(last -> !last.isEmpty());
    }

    // Whether all bytes of a line were in the file's encoding.
    @Internal
    public static boolean isText(String line) {
        return line.indexOf(UNDECODABLE) < 0;
    }

    private boolean fill() throws IOException {
        bytes.position(bytes.position() + input.readNBytes(bytes.array(), bytes.position(), bytes.remaining()));
        boolean last = bytes.hasRemaining();
        CharBuffer text = CharBuffer.wrap(buffer);
        bytes.flip();
        for (CoderResult result = decoder.reset().decode(bytes, text, last);
                result.isError();
                result = decoder.decode(bytes, text, last)) {
            for (int i = 0; i < result.length(); i++) {
                text.put(UNDECODABLE).put(HexFormat.of().toHexDigits(bytes.get()));
            }
        }
        bytes.compact();
        position = 0;
        filled = text.position();
        return filled > 0;
    }

    // SQL starts with an ASCII character, so its zero bytes give away a wide encoding that has no mark.
    private static Charset charset(byte[] bytes) {
        if (bytes.length < 4) {
            return StandardCharsets.UTF_8;
        }
        if (bytes[0] == 0 && bytes[1] == 0) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        }
        int mark = Byte.toUnsignedInt(bytes[0]) * 0x100 + Byte.toUnsignedInt(bytes[1]);
        if (bytes[0] == 0 || mark == 0xFEFF) {
            return StandardCharsets.UTF_16BE;
        }
        boolean littleEndian = bytes[1] == 0 || mark == 0xFFFE;
        return littleEndian ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
