package dev.auditknot.agent.writer;

import dev.auditknot.agent.event.Event;
import dev.auditknot.trail.format.JsonBuffer;

/** An event that can be found again in a trail. */
record NumberedEvent(int number, long timestampMillis, int weightBytes) implements Event {
  @Override
  public void writeFields(JsonBuffer out) {
    out.ascii(
        "\"action\":\"test.call\",\"outcome\":\"success\",\"actor\":{\"type\":\"anonymous\"}");
    out.ascii(",\"detail\":{\"n\":").number(number).ascii('}');
  }
}
