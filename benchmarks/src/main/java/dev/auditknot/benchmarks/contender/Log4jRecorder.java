package dev.auditknot.benchmarks.contender;

import java.nio.file.Path;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.apache.logging.log4j.core.async.AsyncLogger;

/** Log4j 2, set up by the log4j2 files among the resources. */
final class Log4jRecorder extends PeerRecorder {
  private final Logger logger = LogManager.getLogger("audit");

  Log4jRecorder(Path log) {
    super(log);
    if (!(logger instanceof AsyncLogger)) {
      throw new IllegalStateException("Log4j's loggers are not asynchronous");
    }
  }

  /** A message with parameters is reused; a map message would be garbage. */
  @Override
  void log(String user, String account, long amount, long durationMicros) {
    logger.info("{}{}{}{}", user, account, amount, durationMicros);
  }

  @Override
  void stop() {
    LogManager.shutdown();
  }
}
