package dev.auditknot.agent.context.servlet;

import static java.util.Objects.requireNonNull;

import dev.auditknot.Delivery;
import dev.auditknot.Outcome;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.encode.CallEvent;
import dev.auditknot.agent.capture.encode.Context;
import dev.auditknot.agent.capture.encode.Details;
import dev.auditknot.agent.capture.encode.Ending;
import dev.auditknot.agent.capture.encode.Template;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.config.SelectionOptions;
import dev.auditknot.agent.config.WebOptions;
import dev.auditknot.agent.config.WebOptions.HttpAudit;
import dev.auditknot.agent.warn.Warnings;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which requests get a record of their own, and writes it. */
final class RequestRecords {
  private static final Set<String> MUTATING = Set.of("POST", "PUT", "PATCH", "DELETE");

  private final Template template = new Template("http.request", null);
  private final Recorder recorder;
  private final HttpAudit audit;
  private final Exclusions exclusions;
  private final Delivery delivery;

  RequestRecords(Options options, Recorder recorder, Warnings warnings) {
    this.recorder = recorder;
    audit = options.get(WebOptions.HTTP_AUDIT);
    exclusions = new Exclusions(options.get(WebOptions.HTTP_EXCLUDE));
    delivery = options.get(SelectionOptions.DELIVERY);
    if (!areOn() && !options.get(WebOptions.HTTP_EXCLUDE).isEmpty()) {
      warnings.once(
          "http.exclude has no effect with http.audit=none; set http.audit, or remove it");
    }
  }

  boolean areOn() {
    return audit != HttpAudit.NONE;
  }

  /** Whether the request gets a record if it ends with this status. */
  boolean select(Exchange exchange, int status) {
    boolean refused = status == 401 || status == 403 || status == 429;
    boolean wanted = audit == HttpAudit.ALL || refused || MUTATING.contains(exchange.method);
    return areOn() && wanted && !exclusions.match(exchange.route.path);
  }

  void write(Exchange exchange, int status) {
    try {
      Context own = exchange.context(status);
      Context context = exchange.witnessed.within(own).withRequest(requireNonNull(own.request()));
      long micros = Math.max(0, System.nanoTime() - exchange.startNanos) / 1000;
      recorder.deliver(
          new CallEvent(
              template,
              System.currentTimeMillis() - micros / 1000,
              micros,
              0,
              ending(status),
              context,
              new @Nullable Object[] {null},
              Details.NONE),
          delivery);
    } catch (Throwable t) {
      recorder.countLoss(t.getClass());
    }
  }

  private static Ending ending(int status) {
    return switch (status) {
      case 400, 422 -> Ending.of(Outcome.FAILURE, "invalid_args");
      case 401 -> Ending.of(Outcome.DENIED, "unauthenticated");
      case 403 -> Ending.of(Outcome.DENIED, "permission_denied");
      case 404, 410 -> Ending.of(Outcome.FAILURE, "not_found");
      case 408, 504 -> new Ending("failure", "timeout", null, null, true, null);
      case 429 -> new Ending("failure", "rate_limited", null, null, true, null);
      default -> status < 400 ? Ending.SUCCESS : Ending.FAILED;
    };
  }
}
