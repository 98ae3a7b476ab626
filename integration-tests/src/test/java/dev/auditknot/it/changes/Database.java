package dev.auditknot.it.changes;

import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import dev.auditknot.it.support.Trails;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A database server of a test's own, on loopback. */
final class Database implements AutoCloseable {
  /** The products. */
  enum Kind {
    H2,
    POSTGRESQL,
    MARIADB
  }

  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  final String url;
  private final Running server;

  private Database(String url, Running server) {
    this.url = url;
    this.server = server;
  }

  /**
   * @param directory a test's temporary one, which the server's user is let into
   */
  static Database start(Kind kind, Path directory) throws IOException {
    if (kind == Kind.H2) {
      return new Database("jdbc:h2:mem:clinic;DB_CLOSE_DELAY=-1", null);
    }
    Files.setPosixFilePermissions(directory, PosixFilePermissions.fromString("rwx--x--x"));
    Path data = Files.createDirectory(directory.resolve("database"));
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    return kind == Kind.POSTGRESQL ? postgresql(data, port) : mariadb(data, port);
  }

  private static Database postgresql(Path data, int port) {
    Path versions = Path.of("/usr/lib/postgresql");
    List<Path> programs = Files.isDirectory(versions) ? Trails.list(versions, "\\d+") : List.of();
    Path bin = programs.isEmpty() ? versions : programs.get(programs.size() - 1).resolve("bin");
    Project.require(Files.isExecutable(bin.resolve("postgres")), "Debian's postgresql");
    // PostgreSQL refuses to run as root.
    String user = ROOT ? "setpriv --reuid=postgres --regid=postgres --clear-groups " : "";
    Running.shell(
            data,
            (ROOT ? "chown postgres . && " : "")
                + user
                + bin
                + "/initdb -D . -U clinic -A trust -E UTF8 --locale=C --no-sync")
        .assertStatus(0);
    return awaiting(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=clinic",
        data,
        "%s%s/postgres -D . -h 127.0.0.1 -p %d -k '' -F -c max_prepared_transactions=1"
            .formatted(user, bin, port),
        "ready to accept connections");
  }

  private static Database mariadb(Path data, int port) {
    Project.require(
        Files.isExecutable(Path.of("/usr/sbin/mariadbd")), "Debian's mariadb-server-core");
    // With no grant tables it needs no installation.
    return awaiting(
        "jdbc:mariadb://127.0.0.1:" + port + "/clinic?user=clinic&createDatabaseIfNotExist=true",
        data,
        ("/usr/sbin/mariadbd --no-defaults --datadir=\"$PWD\" --socket=\"$PWD/socket\" --user=\"$(id -un)\""
                + " --bind-address=127.0.0.1 --port=%d --skip-grant-tables --character-set-server=utf8mb4"
                + " --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0")
            .formatted(port),
        "ready for connections");
  }

  private static Database awaiting(String url, Path data, String command, String ready) {
    Running server =
        Running.start(data, Map.of(), List.of("bash", "-c", "exec " + command + " 2>&1"));
    try {
      return new Database(url, server.awaitOut(ready));
    } catch (RuntimeException | AssertionError e) {
      server.close();
      throw e;
    }
  }

  /** In order, so that the server gives back its shared memory. */
  @Override
  public void close() {
    if (server != null) {
      try (server) {
        server.handle().destroy();
        server.handle().onExit().completeOnTimeout(server.handle(), 30, TimeUnit.SECONDS).join();
      }
    }
  }
}
