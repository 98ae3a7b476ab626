package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkRecord;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * RFC 5424 over TCP or TLS, each message after its length. Syslog acknowledges nothing, so each
 * batch has a connection of its own, and counts once the receiver has read to its end and hung up.
 */
final class SyslogSink implements Sink {
  private static final int PROBATION_MILLIS = 300;
  private static final int NEW_SIZE_PROBATION_MILLIS = 1000;
  private static final int MAX_FAREWELL_BYTES = 4096;

  /** RFC 5425 has every receiver take this much. */
  private static final int SAFE_FRAME_BYTES = 2048;

  private final Settings settings;
  private final Address address;
  private final TlsCache<SSLSocketFactory> factory;
  private volatile @Nullable Socket connection;

  /** The largest message that was taken since the last failure; 0 if none was. */
  private volatile int largestTakenBytes;

  SyslogSink(Settings settings) {
    this.settings = settings;
    address = Address.of(settings, "tcp", "tls");
    factory = new TlsCache<>(settings, address, SSLContext::getSocketFactory);
  }

  @Override
  public void send(List<SinkRecord> batch) throws IOException {
    SyslogFrames frames = SyslogFrames.of(batch, settings.maxFrameBytes());
    if (frames.largestBytes() == 0) {
      return;
    }
    SSLSocketFactory tls = address.secure() ? factory.get() : null;
    String host = address.uri().getHost().replaceAll("[\\[\\]]", "");
    int port =
        address.uri().getPort() >= 0 ? address.uri().getPort() : address.secure() ? 6514 : 514;
    try (Socket plain = new Socket()) {
      connection = plain;
      InetSocketAddress target = new InetSocketAddress(host, port);
      long startNanos = System.nanoTime();
      plain.connect(target, timeoutMillis());
      long roundTripMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) + 1;
      plain.setSoTimeout(timeoutMillis());
      plain.setTcpNoDelay(true);
      Socket socket =
          tls == null ? plain : verified((SSLSocket) tls.createSocket(plain, host, port, false));
      transmit(frames, socket, plain, roundTripMillis);
      largestTakenBytes = Math.max(largestTakenBytes, frames.largestBytes());
    } catch (IOException e) {
      largestTakenBytes = 0;
      throw address.failed(e);
    }
  }

  /**
   * A receiver that turns a client or a message away may shut the socket down with no reset, as
   * syslog-ng does. Once this side has hung up, that looks like success. So it waits first, and
   * longer where the receiver has yet to show that it takes this client, or a message of this size.
   */
  private void transmit(SyslogFrames frames, Socket socket, Socket plain, long roundTripMillis)
      throws IOException {
    boolean newSize = frames.largestBytes() > Math.max(SAFE_FRAME_BYTES, largestTakenBytes);
    int probationMillis = largestTakenBytes == 0 ? PROBATION_MILLIS : 0;
    try {
      socket.getOutputStream().write(frames.bytes().array(), 0, frames.bytes().length());
      expectSilence(
          socket, 2 * roundTripMillis + (newSize ? newSizeProbationMillis() : probationMillis));
      hangUp(socket, plain);
    } catch (IOException e) {
      throw newSize
          ? new IOException(
              e.getMessage()
                  + "; if it takes no message of "
                  + frames.largestBytes()
                  + " bytes, raise its limit or lower max-frame",
              e)
          : e;
    }
  }

  /** The whole call must end within twice the timeout. */
  private int newSizeProbationMillis() {
    return Math.min(NEW_SIZE_PROBATION_MILLIS, timeoutMillis());
  }

  private static void expectSilence(Socket socket, long millis) throws IOException {
    socket.setSoTimeout((int) millis);
    try {
      socket.getInputStream().read();
    } catch (SocketTimeoutException silent) {
      return;
    }
    throw new IOException(
        "it hung up or answered; check the port, whether it wants tls://, and cert-file");
  }

  /** A receiver that closes with bytes unread resets the connection, which only TCP shows. */
  private void hangUp(Socket socket, Socket plain) throws IOException {
    plain.setSoTimeout(timeoutMillis());
    socket.shutdownOutput();
    if (!plain.isOutputShutdown()) {
      plain.shutdownOutput();
    }
    socket.getInputStream().read();
    plain.getInputStream().readNBytes(MAX_FAREWELL_BYTES);
  }

  private int timeoutMillis() {
    return (int) Math.min(Integer.MAX_VALUE, settings.timeout().toMillis());
  }

  /** Ends a write that is stuck, which no timeout does. */
  @Override
  public void close() throws IOException {
    Socket socket = connection;
    if (socket != null) {
      socket.close();
    }
  }

  private static SSLSocket verified(SSLSocket socket) {
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
  }
}
