package dev.auditknot.benchmarks.contender;

import ch.qos.logback.classic.LoggerContext;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logback with logstash-logback-encoder, set up by logback.xml among the resources. */
final class LogbackRecorder extends PeerRecorder {
  private final Logger logger = LoggerFactory.getLogger("audit");

  LogbackRecorder(Path log) {
    super(log);
  }

  /** With no placeholder the caller formats nothing; {@link LogbackFields} reads the arguments. */
  @Override
  void log(String user, String account, long amount, long durationMicros) {
    logger.info("account.transfer", user, account, amount, durationMicros);
  }

  @Override
  void stop() {
    ((LoggerContext) LoggerFactory.getILoggerFactory()).stop();
  }
}
