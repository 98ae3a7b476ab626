package dev.auditknot.benchmarks.harness;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Debian's PostgreSQL on loopback. Commits do not wait for the disk, whose noise would hide all
 * else.
 */
public final class Postgres implements AutoCloseable {
  /** PostgreSQL refuses to run as root. */
  private static final String SETUP =
      """
      bin=$(ls -dv /usr/lib/postgresql/*/bin | tail -1)
      [ -x "$bin/postgres" ] || { echo "this benchmark needs postgresql; run .ci/install" >&2; exit 1; }
      as=; [ "$(id -u)" != 0 ] || { chown postgres .; as="setpriv --reuid=postgres --regid=postgres --clear-groups"; }
      """;

  private final Path data = Files.createTempDirectory("postgres");
  private final int port;

  public Postgres() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    shell("$as $bin/initdb -D . -U bank -A trust -E UTF8 --locale=C --no-sync");
    shell(
        "$as $bin/pg_ctl -D . -l log -w -o \"-h 127.0.0.1 -p "
            + port
            + " -k '' -c synchronous_commit=off\" start");
  }

  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=bank";
  }

  @Override
  public void close() throws IOException {
    shell("$as $bin/pg_ctl -D . -w -m fast stop && rm -r \"$PWD\"");
  }

  private void shell(String command) throws IOException {
    Process process =
        new ProcessBuilder("sh", "-c", SETUP + command)
            .directory(data.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("failed: " + command);
    }
  }
}
