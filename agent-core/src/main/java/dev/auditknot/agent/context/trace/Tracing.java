package dev.auditknot.agent.context.trace;

import dev.auditknot.agent.capture.encode.Trace;
import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.LibraryClass;
import org.jspecify.annotations.Nullable;

/** The current thread's span, from OpenTelemetry or else from a logging library's MDC. */
public final class Tracing {
  private static final Accessor CURRENT = new Accessor("current");
  private static final Accessor SPAN_CONTEXT = new Accessor("getSpanContext");
  private static final Accessor IS_VALID = new Accessor("isValid");
  private static final Accessor TRACE_ID = new Accessor("getTraceId");
  private static final Accessor SPAN_ID = new Accessor("getSpanId");
  private static final Accessor GET = new Accessor("get", String.class);

  /** OpenTelemetry's keys, then Micrometer's, as argument lists: a look-up allocates nothing. */
  private static final Object[][] TRACE_KEYS = {{"trace_id"}, {"traceId"}};

  private static final Object[][] SPAN_KEYS = {{"span_id"}, {"spanId"}};

  /** The copy of the API inside OpenTelemetry's agent. */
  public final LibraryClass agentSpan = new LibraryClass();

  public final LibraryClass span = new LibraryClass();

  /** Asking for a span before this is loaded would fix the storage before it is configured. */
  public final LibraryClass spanStorage = new LibraryClass();

  public final LibraryClass slf4j = new LibraryClass();
  public final LibraryClass log4j = new LibraryClass();

  public @Nullable Trace current() {
    Trace trace = ofSpan(agentSpan.current());
    if (trace == null && spanStorage.current() != null) {
      trace = ofSpan(span.current());
    }
    trace = trace == null ? ofMdc(slf4j.current()) : trace;
    return trace == null ? ofMdc(log4j.current()) : trace;
  }

  private static @Nullable Trace ofSpan(@Nullable Class<?> spanClass) {
    Object context = SPAN_CONTEXT.on(CURRENT.on(spanClass));
    return IS_VALID.isTrue(context) ? TraceIds.of(TRACE_ID.on(context), SPAN_ID.on(context)) : null;
  }

  private static @Nullable Trace ofMdc(@Nullable Class<?> mdc) {
    Trace trace = null;
    for (int i = 0; mdc != null && trace == null && i < TRACE_KEYS.length; i++) {
      Object traceId = GET.on(mdc, TRACE_KEYS[i]);
      trace = traceId == null ? null : TraceIds.of(traceId, GET.on(mdc, SPAN_KEYS[i]));
    }
    return trace;
  }
}
