package dev.auditknot.agent.capture;

import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.value.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * An integration for a type of result that can say, as it is returned, how its work went. It is
 * also asked about an exception of such a type, or with such an annotation.
 */
public interface OutcomeResult {
  /**
   * What a result says.
   *
   * @param value what paths from {@code result} read; may be {@link Snapshots#ABSENT}
   * @param thrown counts as if the method had thrown it
   * @param ending the outcome where there is no exception, as of a status
   */
  record Settled(@Nullable Object value, @Nullable Throwable thrown, Ending ending) {
    public static Settled value(@Nullable Object value) {
      return new Settled(value, null, Ending.SUCCESS);
    }

    public static Settled thrown(Throwable thrown) {
      return new Settled(Snapshots.ABSENT, thrown, Ending.FAILED);
    }
  }

  /** Null if this result does not say, or not yet. */
  @Nullable Settled settled(Object result);
}
