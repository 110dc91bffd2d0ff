package eriq.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class WatchedSocketTest {
    @Test
    @Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void onlyAReadThatWaitsTimesOut() throws IOException, InterruptedException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = new WatchedSocket()) {
            socket.connect(listener.getLocalSocketAddress());
            socket.setSoTimeout(100);
            try (Socket peer = listener.accept()) {
                peer.getOutputStream().write(new byte[] {1, -1});
                InputStream input = socket.getInputStream();
                assertThat(input.read()).isEqualTo(1);
                Thread.sleep(500);
                assertThat(input.read()).isEqualTo(255);
                assertThatThrownBy(input::read).isInstanceOf(SocketTimeoutException.class);
                assertThat(socket.isClosed()).isTrue();
            }
        }
    }

    @Test
    void eachAnswerIsLimitedOnItsOwn() throws IOException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket socket = new WatchedSocket(10)) {
            socket.connect(listener.getLocalSocketAddress());
            try (Socket peer = listener.accept()) {
                peer.getOutputStream().write(new byte[30]);
                InputStream input = socket.getInputStream();
                assertThat(input.readNBytes(10)).hasSize(10);
                socket.getOutputStream().write(new byte[1]);
                assertThat(input.readNBytes(10)).hasSize(10);
                assertThatThrownBy(input::read).hasMessageContaining("too large");
                assertThat(socket.isClosed()).isTrue();
            }
        }
    }
}
