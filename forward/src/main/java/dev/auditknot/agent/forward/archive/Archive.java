package dev.auditknot.agent.forward.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.agent.config.ArchiveOptions;
import dev.auditknot.agent.config.ForwardOptions;
import dev.auditknot.agent.config.OptionException;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.TrailOptions;
import dev.auditknot.agent.forward.plugin.Plugins;
import dev.auditknot.agent.forward.source.ArchiveCursor;
import dev.auditknot.agent.forward.store.Bucket;
import dev.auditknot.agent.forward.store.BucketProvider;
import dev.auditknot.trail.format.Sha256;
import dev.auditknot.trail.write.Faults;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/**
 * The archive that the options name, with its plug-in loaded and nothing yet connected.
 *
 * @param prefix empty, or ends in a slash
 * @param encrypts whether this process has {@code encrypt.recipient}, so that nothing goes up plain
 * @param loader the context class loader of each thread that uses the bucket
 */
public record Archive(
    ArchiveCursor.Target target,
    String prefix,
    boolean encrypts,
    BucketProvider.Settings settings,
    BucketProvider provider,
    ClassLoader loader) {
  private static final String SCHEME = "s3://";

  /** Throws {@link OptionException} if the plug-in is missing. {@code archive.url} must be set. */
  public static Archive of(Options options) {
    String url = options.get(ArchiveOptions.URL).orElseThrow().replaceFirst("/$", "");
    String[] parts = url.substring(SCHEME.length()).split("/", 2);
    Optional<String> endpoint = options.get(ArchiveOptions.ENDPOINT);
    BucketProvider.Settings settings =
        new BucketProvider.Settings(
            parts[0],
            endpoint.map(URI::create).orElse(null),
            options.get(ArchiveOptions.REGION).orElse(null),
            options.get(ArchiveOptions.LOCK).map(Enum::name).orElse(null),
            options.get(ArchiveOptions.LOCK_FOR).orElse(Duration.ZERO),
            options.get(ArchiveOptions.KMS_KEY).orElse(null));
    String id = Sha256.hexOf((url + " " + endpoint.orElse("")).getBytes(UTF_8)).substring(0, 16);
    String problem = "";
    try {
      ClassLoader loader = Plugins.load(ForwardOptions.plugins(options));
      BucketProvider provider =
          ServiceLoader.load(BucketProvider.class, loader).findFirst().orElse(null);
      if (provider != null) {
        String prefix = parts.length == 1 ? "" : parts[1] + "/";
        boolean encrypts = !options.get(TrailOptions.ENCRYPT_RECIPIENT).isEmpty();
        return new Archive(
            new ArchiveCursor.Target(id, url), prefix, encrypts, settings, provider, loader);
      }
    } catch (IOException e) {
      throw new OptionException(
          options.origin(ForwardOptions.PLUGINS), "plugins: " + Faults.describe(e));
    } catch (ServiceConfigurationError | LinkageError e) {
      problem = " (" + e + ")";
    }
    throw new OptionException(
        options.origin(ArchiveOptions.URL),
        "the archive needs plugins=auditknot-s3.jar, of the same version as this jar" + problem);
  }

  /** For the calling thread, whose context class loader it sets. */
  Bucket open() {
    Thread.currentThread().setContextClassLoader(loader);
    return provider.open(settings);
  }
}
