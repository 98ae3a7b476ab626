package dev.auditknot.agent.capture;

import java.lang.ref.WeakReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What the frameworks may know of any thread. Each call looks here first, and while they know
 * nothing it touches no object of theirs.
 */
final class Surroundings {
  /** Whether an integration can name the actor or the trace. */
  volatile boolean hasSources;

  /** Weak, so that the framework's class loader can be collected. */
  private volatile @Nullable WeakReference<Supplier<@Nullable Stage>> finder;

  void findBy(Supplier<@Nullable Stage> source) {
    finder = new WeakReference<>(source);
  }

  /** The stage that a framework's own idea of a context has put this thread in. */
  @Nullable Stage stage() {
    WeakReference<Supplier<@Nullable Stage>> known = finder;
    Supplier<@Nullable Stage> source = known == null ? null : known.get();
    return source == null ? null : source.get();
  }
}
