package eriq.db;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * A socket whose read timeout is kept by one thread for all, which closes it. The JDK's own takes three system calls for
 * each answer that it waits for, in the place of one. It also closes when an answer would fill the heap, since the drivers
 * read all of it first and a limit on rows does not bound their width.
 */
public final class WatchedSocket extends Socket {
    private static final long ROUND_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    /** An answer is copied several times on its way into rows. */
    private static final int ANSWERS_PER_HEAP = 16;

    private static final Set<WatchedSocket> WATCHED = ConcurrentHashMap.newKeySet();

    static {
        Thread watchdog = new Thread(WatchedSocket::watch, "eriq-socket-watchdog");
        watchdog.setDaemon(true);
        watchdog.start();
    }

    private final long largestAnswer;
    private long answered;
    private volatile int timeoutMillis;
    private volatile long deadline;
    private volatile boolean waiting;
    private volatile boolean expired;

    public WatchedSocket() {
        this(Runtime.getRuntime().maxMemory() / ANSWERS_PER_HEAP);
    }

    WatchedSocket(long largestAnswer) {
        this.largestAnswer = largestAnswer;
    }

    private static void watch() {
        while (true) {
            LockSupport.parkNanos(ROUND_NANOS);
            WATCHED.forEach(WatchedSocket::closeIfOverdue);
        }
    }

    private void closeIfOverdue() {
        if (waiting && System.nanoTime() - deadline > 0) {
            expired = true;
            try {
                close();
            } catch (IOException alreadyBroken) {
                // Then the read has failed too.
            }
        }
    }

    @Override
    public synchronized void setSoTimeout(int millis) {
        timeoutMillis = millis;
    }

    @Override
    public synchronized int getSoTimeout() {
        return timeoutMillis;
    }

    @Override
    public InputStream getInputStream() throws IOException {
        InputStream input = super.getInputStream();
        WATCHED.add(this);
        return new FilterInputStream(input) {
            /** The drivers ask around every statement, and a true answer costs a system call. */
            @Override
            public int available() {
                return 0;
            }

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = readInTime(input, buffer, offset, length);
                answered += count;
                if (answered > largestAnswer) {
                    close();
                    throw new ResultTooLargeException();
                }
                return count;
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return new FilterOutputStream(super.getOutputStream()) {
            @Override
            public void write(byte[] buffer, int offset, int length) throws IOException {
                answered = 0;
                out.write(buffer, offset, length);
            }
        };
    }

    private int readInTime(InputStream input, byte[] buffer, int offset, int length) throws IOException {
        int millis = timeoutMillis;
        deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        waiting = millis > 0;
        try {
            return input.read(buffer, offset, length);
        } catch (IOException broken) {
            throw expired ? new SocketTimeoutException("Read timed out") : broken;
        } finally {
            waiting = false;
        }
    }

    @Override
    public synchronized void close() throws IOException {
        WATCHED.remove(this);
        super.close();
    }
}
