package dev.auditknot.agent.frameworks.scala;

import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.integration.Integration;
import scala.util.Failure;
import scala.util.Left;

@Integration(
    title = "Scala",
    anchor = "scala.util.Try",
    results = {Failure.class, Left.class})
final class Scala implements OutcomeResult {
  private final Recorder recorder;

  Scala(Recorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public Settled settled(Object result) {
    return recorder.failure(
        result,
        result instanceof Failure<?> failure ? failure.exception() : ((Left<?, ?>) result).value());
  }
}
