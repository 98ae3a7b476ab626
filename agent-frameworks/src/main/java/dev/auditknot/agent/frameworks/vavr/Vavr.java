package dev.auditknot.agent.frameworks.vavr;

import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.integration.Integration;
import io.vavr.control.Either;
import io.vavr.control.Try;
import io.vavr.control.Validation;
import org.jspecify.annotations.Nullable;

@Integration(
    title = "Vavr",
    anchor = "io.vavr.control.Try",
    results = {Try.class, Either.class, Validation.class})
final class Vavr implements OutcomeResult {
  private final Recorder recorder;

  Vavr(Recorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public @Nullable Settled settled(Object result) {
    if (result instanceof Try<?> tried && tried.isFailure()) {
      return Settled.thrown(tried.getCause());
    } else if (result instanceof Either<?, ?> either && either.isLeft()) {
      return recorder.failure(result, either.getLeft());
    }
    return result instanceof Validation<?, ?> checked && checked.isInvalid()
        ? recorder.failure(result, checked.getError())
        : null;
  }
}
