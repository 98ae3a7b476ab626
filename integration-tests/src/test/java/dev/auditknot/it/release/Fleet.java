package dev.auditknot.it.release;

import static org.awaitility.Awaitility.await;

import dev.auditknot.it.support.Jvm;
import dev.auditknot.it.support.Project;
import dev.auditknot.it.support.Running;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.Callable;

/** The collector of a fixture's {@code fleet}. Its broker is silent, so it only prunes. */
final class Fleet {
  private Fleet() {}

  /** Runs it until the condition holds, and gives the flag that names its log. */
  static String prune(Jvm jvm, Callable<Boolean> until) throws IOException {
    try (ServerSocket broker = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
        Running collector =
            jvm.arguments("-jar", Project.JAR.toString(), "collect", "fleet")
                .arguments("--retention-max-age=2d", "--url=127.0.0.1:" + broker.getLocalPort())
                .arguments(
                    "--plugins=" + Project.ROOT.resolve("agent-kafka/target/auditknot-kafka.jar"))
                .start()) {
      collector.awaitOut("--collector");
      await().atMost(Duration.ofMinutes(2)).ignoreExceptions().until(until);
      return collector.out().replaceFirst("(?s).*(--collector \\w+).*", "$1");
    }
  }
}
