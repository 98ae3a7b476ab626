package dev.auditknot.agent.forward.plugin;

import dev.auditknot.agent.config.ForwardOptions;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.process.Daemons;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.sink.SinkException;
import dev.auditknot.sink.SinkProvider;
import dev.auditknot.sink.SinkSettings;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The sinks that plug-ins offer.
 *
 * @param threads where all of their code runs
 */
public record Providers(Map<String, Offer> byType, ThreadGroup threads, ClassLoader loader) {
  private static final long PATIENCE_SECONDS = 20;

  /** A provider, and the options that it reads. */
  public record Offer(SinkProvider provider, Set<String> keys) {}

  /** What the plug-in has against its options, or null. */
  public @Nullable String objection(Offer offer, SinkSettings settings) {
    Callable<Optional<String>> check =
        () -> {
          try {
            offer.provider().check(settings);
            return Optional.empty();
          } catch (SinkException e) {
            return Optional.of(String.valueOf(e.getMessage()));
          }
        };
    try {
      return run(threads, loader, check).orElse(null);
    } catch (ExecutionException | TimeoutException | InterruptedException e) {
      // That says nothing of the options, and the first send reports it.
      return null;
    }
  }

  /** A plug-in that throws or hangs here counts as a wrong option. */
  public static Providers load(Options options, Warnings warnings) {
    String problem;
    try {
      ClassLoader loader = Plugins.load(ForwardOptions.plugins(options));
      ThreadGroup threads =
          new PluginThreads(
              failure ->
                  warnings.limited(
                      "plug-in", "a plug-in's thread ended with " + failure.getClass().getName()));
      return new Providers(run(threads, loader, () -> offers(loader)), threads, loader);
    } catch (IOException e) {
      problem = Faults.describe(e);
    } catch (ExecutionException e) {
      problem = "a plug-in cannot be loaded: " + e.getCause();
    } catch (TimeoutException | InterruptedException e) {
      problem = "a plug-in has not loaded within " + PATIENCE_SECONDS + " seconds";
    }
    throw new OptionException(options.origin(ForwardOptions.PLUGINS), "plugins: " + problem);
  }

  private static <T> T run(ThreadGroup threads, ClassLoader loader, Callable<T> work)
      throws ExecutionException, TimeoutException, InterruptedException {
    FutureTask<T> task = new FutureTask<>(work);
    Daemons.create(threads, loader, "auditknot-plugins", task).start();
    return task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
  }

  private static Map<String, Offer> offers(ClassLoader loader) {
    Map<String, Offer> offers = new TreeMap<>();
    for (SinkProvider provider : ServiceLoader.load(SinkProvider.class, loader)) {
      String type = provider.type().toLowerCase(Locale.ROOT);
      if (offers.put(type, new Offer(provider, Set.copyOf(provider.keys()))) != null) {
        throw new IllegalStateException("two of them have the type " + type);
      }
    }
    return offers;
  }
}
