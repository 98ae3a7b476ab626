package dev.auditknot.agent.frameworks.slf4j;

import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.context.TraceSource;
import dev.auditknot.agent.frameworks.mdc.MdcKeys;
import dev.auditknot.agent.integration.Integration;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

@Integration(title = "SLF4J", anchor = "org.slf4j.MDC", rank = 1)
final class Slf4j implements TraceSource {
  @Override
  public @Nullable Trace trace(@Nullable Trace last) {
    return MdcKeys.traceIn(MDC::get, last);
  }
}
