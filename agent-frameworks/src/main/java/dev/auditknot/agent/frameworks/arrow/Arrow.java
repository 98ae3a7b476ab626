package dev.auditknot.agent.frameworks.arrow;

import arrow.core.Either;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.integration.Integration;

@Integration(title = "Arrow", anchor = "arrow.core.Either", results = Either.Left.class)
final class Arrow implements OutcomeResult {
  private final Recorder recorder;

  Arrow(Recorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public Settled settled(Object result) {
    return recorder.failure(result, ((Either.Left<?>) result).getValue());
  }
}
