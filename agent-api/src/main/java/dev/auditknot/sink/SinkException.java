package dev.auditknot.sink;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;

/**
 * A batch was not delivered, for a reason that the sink can name. The message is shown to users.
 */
public final class SinkException extends IOException {
  private static final long serialVersionUID = 1L;

  /** What the forwarder does next. None of these loses a record silently. */
  public enum Kind {
    /** The receiver is away or busy: the batch comes again after a pause. */
    RETRY,
    /** Someone has to correct a setting. The sink is opened anew and tried at long intervals. */
    MISCONFIGURED,
    /** The batch comes again in halves. A single record that is refused is set aside. */
    REFUSED
  }

  private final Kind kind;
  private final Duration pause;

  /** The forwarder chooses the pause. */
  public SinkException(Kind kind, String message) {
    this(kind, message, Duration.ZERO);
  }

  /** With the least pause that the receiver asked for. */
  public SinkException(Kind kind, String message, Duration pause) {
    super(message);
    this.kind = requireNonNull(kind);
    this.pause = requireNonNull(pause);
  }

  /** What the forwarder does next. */
  public Kind kind() {
    return kind;
  }

  /** The least pause before the next try; zero if the receiver named none. */
  public Duration pause() {
    return pause;
  }
}
