package com.acme.load;

import org.apache.logging.log4j.ThreadContext;

/** Keeps its trace in Log4j's context, with no SLF4J and no request. */
public final class Logged {
  private Logged() {}

  public static void main(String[] arguments) {
    ThreadContext.put("trace_id", arguments[0]);
    ThreadContext.put("span_id", arguments[1]);
    Worker.async("inside", 0, "");
    ThreadContext.clearMap();
    Worker.async("outside", 1, "");
  }
}
