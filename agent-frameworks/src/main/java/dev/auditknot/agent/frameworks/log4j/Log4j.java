package dev.auditknot.agent.frameworks.log4j;

import dev.auditknot.agent.context.Trace;
import dev.auditknot.agent.context.TraceSource;
import dev.auditknot.agent.frameworks.mdc.MdcKeys;
import dev.auditknot.agent.integration.Integration;
import org.apache.logging.log4j.ThreadContext;
import org.jspecify.annotations.Nullable;

@Integration(title = "Log4j", anchor = "org.apache.logging.log4j.ThreadContext", rank = 2)
final class Log4j implements TraceSource {
  @Override
  public @Nullable Trace trace(@Nullable Trace last) {
    return MdcKeys.traceIn(ThreadContext::get, last);
  }
}
