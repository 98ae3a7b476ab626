package dev.auditknot.agent.context;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.capture.Capture;
import dev.auditknot.agent.capture.call.Recorder;
import dev.auditknot.agent.capture.value.Values;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.hook.Hook;
import dev.auditknot.agent.context.hook.HookSite;
import dev.auditknot.agent.context.hook.LibraryClass;
import dev.auditknot.agent.context.hook.Mishaps;
import dev.auditknot.agent.context.security.Authentications;
import dev.auditknot.agent.context.security.SecurityEvents;
import dev.auditknot.agent.context.servlet.AnyContainer;
import dev.auditknot.agent.context.servlet.Handovers;
import dev.auditknot.agent.context.servlet.Jetty;
import dev.auditknot.agent.context.servlet.Requests;
import dev.auditknot.agent.context.servlet.Tomcat;
import dev.auditknot.agent.context.transaction.SpringTransactions;
import dev.auditknot.agent.warn.Warnings;
import org.jspecify.annotations.Nullable;

/** Wires the integrations together. Made when the first class of the {@link Catalog} loads. */
public final class Frameworks {
  private static final String SECURITY = "Spring Security";
  private static final String TRANSACTIONS = "Spring's transaction manager";

  private final Options options;
  private final Recorder recorder;
  private final Values values;
  private final Mishaps mishaps;
  private final Authentications authentications;
  private final Ambient ambient;
  private @Nullable Requests requests;
  private @Nullable Handovers handovers;

  public Frameworks(Options options, Capture capture, Warnings warnings) {
    this.options = options;
    recorder = capture.recorder();
    values = capture.values();
    mishaps = new Mishaps(warnings);
    authentications = new Authentications(values);
    ambient = new Ambient(authentications, mishaps);
    recorder.surroundWith(ambient);
  }

  /** Notes a class that is loading. */
  public void found(Catalog.Source source, @Nullable ClassLoader loader, String name) {
    LibraryClass copies =
        switch (source) {
          case SECURITY_CONTEXT -> ambient.security.holder;
          case AGENT_SPAN -> ambient.tracing.agentSpan;
          case SPAN -> ambient.tracing.span;
          case SPAN_STORAGE -> ambient.tracing.spanStorage;
          case SLF4J_MDC -> ambient.tracing.slf4j;
          case LOG4J_MDC -> ambient.tracing.log4j;
        };
    copies.add(loader, name);
  }

  /** It refers to no class of the application, so all loaders may share it. */
  public synchronized Site site(Point point) {
    return switch (point) {
      case TOMCAT_VALVE -> web(new Tomcat(requests()).valve());
      case TOMCAT_RECYCLE -> web(new Tomcat(requests()).recycle());
      case JETTY_HANDLE -> web(new Jetty(requests()).handle());
      case JETTY_COMPLETE -> web(new Jetty(requests()).complete());
      case FILTER -> web(new AnyContainer(requests()).filter());
      case SERVLET -> web(new AnyContainer(requests()).servlet());
      case ASYNC_START -> web(handovers().start());
      case CALLABLE_SUBMIT -> web(handovers().submitCallable());
      case CALLABLE_BEFORE -> web(handovers().beforeCallable());
      case CALLABLE_AFTER -> web(handovers().afterCallable());
      case SECURITY_CLEAR -> site(SECURITY, requests().beforeUserIsForgotten());
      case LOGIN -> site(SECURITY, events().login());
      case LOGOUT -> site(SECURITY, events().logout());
      case DENIED_REQUEST -> site(SECURITY, events().deniedRequest());
      case DENIED_METHOD -> site(SECURITY, events().deniedMethod());
      case TRANSACTION_BEGIN -> site(TRANSACTIONS, transactions().begin());
      case TRANSACTION_COMMIT -> site(TRANSACTIONS, transactions().commit());
      case TRANSACTION_COMPLETE -> site(TRANSACTIONS, transactions().complete());
      case SAVEPOINT -> site(TRANSACTIONS, transactions().savepoint());
      case SAVEPOINT_ROLLBACK -> site(TRANSACTIONS, transactions().rollBackToSavepoint());
    };
  }

  private Site web(Hook hook) {
    return site(Requests.SOURCE, hook);
  }

  private Site site(String framework, Hook hook) {
    return new HookSite(framework, hook, mishaps);
  }

  private Requests requests() {
    if (requests == null) {
      requests = new Requests(options, recorder, values, mishaps);
    }
    return requests;
  }

  private Handovers handovers() {
    if (handovers == null) {
      handovers = new Handovers(recorder);
    }
    return handovers;
  }

  private SecurityEvents events() {
    return new SecurityEvents(options, recorder, authentications);
  }

  private SpringTransactions transactions() {
    return new SpringTransactions(recorder, options);
  }
}
