package dev.auditknot.it.forward;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntSupplier;

/**
 * A port on loopback that passes connections on to another, as well or as badly as a test wants.
 */
public final class Relay implements AutoCloseable {
  private final ServerSocket server;
  private final IntSupplier target;
  private final Set<Socket> open = ConcurrentHashMap.newKeySet();
  private final AtomicInteger refused = new AtomicInteger();
  private final AtomicLong allowance = new AtomicLong(Long.MAX_VALUE);
  private volatile boolean down;
  private volatile long delayMillis;

  public Relay(IntSupplier target) {
    this.target = target;
    try {
      server = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    background(this::accept);
  }

  public int port() {
    return server.getLocalPort();
  }

  /** Resets every connection, and keeps the port. */
  public Relay down() {
    down = true;
    open.forEach(this::reset);
    return this;
  }

  /** Works normally. What was held is lost, with its connections. */
  public void up() {
    if (isHolding()) {
      open.forEach(this::reset);
    }
    allowance.set(Long.MAX_VALUE);
    delayMillis = 0;
    down = false;
  }

  /** Passes each few kilobytes on after a delay. */
  public void slow() {
    up();
    delayMillis = 10;
  }

  /** Passes on this many more bytes, and swallows the rest with no answer. */
  public void hold(long afterBytes) {
    up();
    allowance.set(afterBytes);
  }

  public boolean isHolding() {
    return allowance.get() < 0;
  }

  public int refusals() {
    return refused.get();
  }

  @Override
  public void close() throws IOException {
    server.close();
    down();
  }

  private void accept() {
    while (!server.isClosed()) {
      try {
        connect(server.accept());
      } catch (IOException closed) {
        // The loop ends.
      }
    }
  }

  private void connect(Socket client) {
    open.add(client);
    try {
      if (down) {
        refused.incrementAndGet();
        throw new IOException("down");
      }
      Socket receiver = new Socket(server.getInetAddress(), target.getAsInt());
      open.add(receiver);
      client.setTcpNoDelay(true);
      receiver.setTcpNoDelay(true);
      background(() -> pump(client, receiver, true));
      background(() -> pump(receiver, client, false));
    } catch (IOException e) {
      reset(client);
    }
  }

  private void pump(Socket from, Socket to, boolean inbound) {
    byte[] buffer = new byte[8192];
    boolean swallowed = false;
    try {
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        long allowed = inbound ? allowance.getAndAdd(-count) : count;
        Thread.sleep(delayMillis);
        to.getOutputStream()
            .write(buffer, 0, swallowed ? 0 : (int) Math.max(0, Math.min(count, allowed)));
        swallowed |= allowed < count;
      }
      if (!swallowed) {
        to.shutdownOutput();
      }
    } catch (IOException | InterruptedException e) {
      reset(from);
      reset(to);
    }
  }

  private void reset(Socket socket) {
    open.remove(socket);
    try (socket) {
      socket.setSoLinger(true, 0);
    } catch (IOException e) {
      // Closed already.
    }
  }

  private static void background(Runnable work) {
    Thread thread = new Thread(work, "relay");
    thread.setDaemon(true);
    thread.start();
  }
}
