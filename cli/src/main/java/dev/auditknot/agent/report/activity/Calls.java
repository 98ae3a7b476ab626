package dev.auditknot.agent.report.activity;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.page.Block;
import dev.auditknot.agent.report.page.Ref;
import dev.auditknot.trail.verify.Note;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Makes one call of a strict call's two records, by holding the pending one back. */
public final class Calls {
  static final int MAX_HELD = 10_000;

  private final Consumer<Call> next;
  private final Map<Ref, Call> held = new LinkedHashMap<>();
  private final Map<String, Long> releasedThroughSeq = new HashMap<>();
  private long countedTwice;

  public Calls(Consumer<Call> next) {
    this.next = next;
  }

  /** Takes every event, since one that is not counted still settles its pending record. */
  public void accept(Entry event, boolean counted) {
    long pendingSeq = event.number("pending_seq");
    String stream = event.ref().stream();
    boolean unmatched = pendingSeq > 0 && held.remove(new Ref(stream, pendingSeq)) == null;
    if (!counted) {
      return;
    }
    if (unmatched && pendingSeq <= releasedThroughSeq.getOrDefault(stream, 0L)) {
      countedTwice++;
    }
    Call call = Call.of(event);
    if (!call.pending() || pendingSeq > 0) {
      next.accept(call);
      return;
    }
    held.put(call.ref(), call);
    if (held.size() > MAX_HELD) {
      Call oldest = held.values().iterator().next();
      held.remove(oldest.ref());
      releasedThroughSeq.put(oldest.ref().stream(), oldest.ref().seq());
      next.accept(oldest);
    }
  }

  /** Hands on the calls whose outcome never came. */
  public void finish() {
    held.values().forEach(next);
    held.clear();
  }

  /** Says so if an outcome came after its pending record had to be let go. */
  public List<Block> caveat() {
    if (countedTwice == 0) {
      return List.of();
    }
    return List.of(
        new Block.Text(
            "Approximate: too many calls were pending at once to pair them all. Up to "
                + Note.count(countedTwice, "call")
                + " may be counted twice, with no outcome and with one."));
  }
}
