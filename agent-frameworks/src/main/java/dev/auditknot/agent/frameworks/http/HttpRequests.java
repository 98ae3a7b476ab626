package dev.auditknot.agent.frameworks.http;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.frameworks.auth.AuthRecords;
import dev.auditknot.agent.integration.Integrations;
import dev.auditknot.agent.value.Values;
import dev.auditknot.agent.warn.Warnings;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.Set;
import java.util.function.Supplier;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** What all HTTP requests share: the options, and the making of their records. */
public final class HttpRequests {
  private static final String ACTION = "http.request";
  private static final Set<String> MUTATING = Set.of("POST", "PUT", "PATCH", "DELETE");

  final Contexts contexts;
  final Values values;
  final AuthRecords authRecords;
  final Proxies proxies;
  final CredentialNames credentialNames;
  final boolean pathValues;
  final @Nullable String tenantHeader;

  private final Template template = new Template(ACTION, null);
  private final Recorder recorder;
  private final Integrations integrations;
  private final HttpOptions.HttpAudit audit;
  private final Exclusions exclusions;

  HttpRequests(
      Options options,
      Recorder recorder,
      Contexts contexts,
      Values values,
      AuthRecords authRecords,
      Integrations integrations,
      Warnings warnings) {
    this.recorder = recorder;
    this.contexts = contexts;
    this.values = values;
    this.authRecords = authRecords;
    this.integrations = integrations;
    credentialNames = new CredentialNames(values.secretNames());
    proxies = new Proxies(options, warnings);
    tenantHeader = options.get(HttpOptions.TENANT_HEADER).orElse(null);
    audit = options.get(HttpOptions.HTTP_AUDIT);
    exclusions = new Exclusions(options.get(HttpOptions.HTTP_EXCLUDE));
    pathValues = options.get(HttpOptions.PATH_VALUES);
    if (!areRecorded() && pathValues && options.isGiven(HttpOptions.PATH_VALUES)) {
      warnings.once(
          "http.path-values has no effect with http.audit=none; set http.audit, or remove it");
    }
    if (!areRecorded() && !options.get(HttpOptions.HTTP_EXCLUDE).isEmpty()) {
      warnings.once(
          "http.exclude has no effect with http.audit=none; set http.audit, or remove it");
    }
  }

  /** The address of a socket's end; null if it has none. No name is looked up. */
  public static @Nullable String addressOf(@Nullable SocketAddress end) {
    return end instanceof InetSocketAddress socket && !socket.isUnresolved()
        ? socket.getAddress().getHostAddress()
        : null;
  }

  /** The client's; null if it has shown none. */
  public static @Nullable X509Certificate certificateOf(@Nullable SSLSession tls) {
    try {
      Certificate[] chain = tls == null ? null : tls.getPeerCertificates();
      return chain != null && chain.length > 0 && chain[0] instanceof X509Certificate peer
          ? peer
          : null;
    } catch (SSLPeerUnverifiedException e) {
      return null;
    }
  }

  /** Tells of a fault in the server that must not be thrown on. */
  public void report(Throwable fault) {
    integrations.reportFailure("the server", fault);
  }

  /** Whether requests or their logins get records of their own. */
  public boolean makeRecords() {
    return areRecorded() || authRecords.areOn();
  }

  boolean areRecorded() {
    return audit != HttpOptions.HttpAudit.NONE;
  }

  /** Whether a request gets a record. */
  boolean select(boolean mutates, String path, boolean refused) {
    return areRecorded()
        && (audit == HttpOptions.HttpAudit.ALL || refused || mutates)
        && !exclusions.match(path);
  }

  static boolean mutates(String method) {
    return MUTATING.contains(method);
  }

  void record(
      @Nullable Protocol protocol,
      Supplier<Context> context,
      PathValues path,
      long startNanos,
      Ending ending) {
    recorder.record(
        () -> {
          long micros = Math.max(0, System.nanoTime() - startNanos) / 1000;
          return new CallEvent(
              protocol != null
                  ? protocol.template()
                  : path.type() == null ? template : new Template(ACTION, path.type()),
              System.currentTimeMillis() - micros / 1000,
              micros,
              0,
              ending,
              context.get(),
              new @Nullable Object[] {path.id()},
              path.details());
        });
  }
}
