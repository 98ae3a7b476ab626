package dev.auditknot.it.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Answers 413 as soon as it has read a request's length, and resets the connection. */
final class SizeLimitedServer implements AutoCloseable {
  final List<String> taken = new CopyOnWriteArrayList<>();
  private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
  private final int maxBytes;
  private final boolean answers;

  /** Without {@code answers} the reset always overtakes the 413, as it can on a network. */
  SizeLimitedServer(int maxBytes, boolean answers) throws IOException {
    this.maxBytes = maxBytes;
    this.answers = answers;
    Thread thread = new Thread(this::serve, "size-limited server");
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getLocalPort();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }

  private void serve() {
    while (!server.isClosed()) {
      try (Socket client = server.accept()) {
        int length = contentLength(client.getInputStream());
        if (length <= maxBytes) {
          taken.addAll(
              new String(client.getInputStream().readNBytes(length), UTF_8).lines().toList());
          answer(client, "200 OK");
        } else {
          client.setSoLinger(true, 0);
          if (answers) {
            answer(client, "413 Content Too Large");
          }
        }
      } catch (IOException gone) {
        // The client has left, or the test is over.
      }
    }
  }

  private static int contentLength(InputStream in) throws IOException {
    StringBuilder head = new StringBuilder();
    while (head.indexOf("\r\n\r\n") < 0) {
      int next = in.read();
      if (next < 0) {
        throw new IOException("no request");
      }
      head.append((char) next);
    }
    return Integer.parseInt(head.toString().replaceFirst("(?is).*content-length: (\\d+).*", "$1"));
  }

  private static void answer(Socket client, String status) throws IOException {
    String head = "HTTP/1.1 " + status + "\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";
    client.getOutputStream().write(head.getBytes(UTF_8));
  }
}
