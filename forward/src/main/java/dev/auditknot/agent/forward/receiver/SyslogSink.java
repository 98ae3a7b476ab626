package dev.auditknot.agent.forward.receiver;

import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.agent.process.Host;
import dev.auditknot.sink.Sink;
import dev.auditknot.sink.SinkRecord;
import dev.auditknot.trail.format.JsonBuffer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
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
  private static final int AUDIT_FACILITY = 13;
  private static final int WARNING = 4;
  private static final int INFORMATIONAL = 6;
  private static final int PROBATION_MILLIS = 300;
  private static final int MAX_FAREWELL_BYTES = 4096;
  private static final Pattern NOT_PRINTABLE = Pattern.compile("[^!-~]");

  private final Settings settings;
  private final Address address;
  private final PerTls<SSLSocketFactory> factory;
  private volatile @Nullable Socket connection;

  /** Whether the last batch was taken. */
  private volatile boolean welcome;

  SyslogSink(Settings settings) {
    this.settings = settings;
    address = Address.of(settings, "tcp", "tls");
    factory = new PerTls<>(settings, address, SSLContext::getSocketFactory);
  }

  @Override
  public void send(List<SinkRecord> batch) throws IOException {
    JsonBuffer frames = frames(batch);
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
      socket.getOutputStream().write(frames.array(), 0, frames.length());
      expectSilence(socket, 2 * roundTripMillis + (welcome ? 0 : PROBATION_MILLIS));
      hangUp(socket, plain);
      welcome = true;
    } catch (IOException e) {
      welcome = false;
      throw address.failed(e);
    }
  }

  /** A receiver that turns a client away, as for its certificate, may just hang up first. */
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

  private static JsonBuffer frames(List<SinkRecord> batch) throws IOException {
    String service =
        Json.scalars(Outgoing.stored(batch.get(0)).bytes()).getOrDefault("service", "");
    String origin = " " + field(Host.name(), 255) + " " + field(service, 48) + " - audit - ";
    JsonBuffer frames = Outgoing.bufferFor(batch, origin.length() + 40);
    for (SinkRecord record : batch) {
      Map<String, String> fields = Json.scalars(Outgoing.stored(record).bytes());
      int priority = AUDIT_FACILITY * 8 + (Outgoing.isWarning(fields) ? WARNING : INFORMATIONAL);
      String header = "<" + priority + ">1 " + fields.get("ts") + origin;
      frames
          .number(header.length() + (long) record.bytes().length)
          .ascii(' ')
          .ascii(header)
          .raw(record.bytes());
    }
    return frames;
  }

  private static String field(String text, int maxChars) {
    String printable = NOT_PRINTABLE.matcher(text).replaceAll("_");
    return printable.isEmpty()
        ? "-"
        : printable.substring(0, Math.min(maxChars, printable.length()));
  }
}
