package dev.auditknot.agent.history;

import dev.auditknot.agent.report.gather.Entry;
import dev.auditknot.agent.report.page.Ref;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What later records say of earlier ones: the outcome of a strict call, and the end of a
 * transaction whose records were written early. Past its bound, such a record stays unknown.
 */
final class LateOutcomes {
  private static final int MAX_HELD = 100_000;

  private record Call(String transaction, long number) {}

  private final Set<Ref> settled = new HashSet<>();
  private final Map<String, NavigableMap<Long, String>> transactions = new HashMap<>();
  private int held;

  /** Takes the records that are kept, in each stream's order. */
  void await(Entry entry) {
    Call call = call(entry);
    long pendingSeq = entry.number("pending_seq");
    if (held < MAX_HELD && pendingSeq > 0) {
      held++;
      settled.add(new Ref(entry.ref().stream(), pendingSeq));
    }
    if (held < MAX_HELD && call != null) {
      held += transactions.containsKey(call.transaction()) ? 1 : 4;
      transactions
          .computeIfAbsent(call.transaction(), id -> new TreeMap<>())
          .put(call.number(), "");
    }
  }

  /** Takes a transaction's end. If the ranges of several hold one call, the first counts. */
  void end(Entry end) {
    NavigableMap<Long, String> calls = transactions.get(transaction(end));
    long first = end.number("detail.first_call");
    long last = end.number("detail.last_call");
    String how = Objects.requireNonNullElse(end.clipped("transaction"), "unknown");
    if (calls != null && first <= last) {
      calls
          .subMap(first, true, last, true)
          .replaceAll((number, known) -> known.isEmpty() ? how : known);
    }
  }

  /** Whether this is a pending record whose outcome follows. */
  boolean isSettled(Entry entry) {
    return settled.contains(entry.ref());
  }

  Step step(Entry entry, long endMillis) {
    Call call = call(entry);
    NavigableMap<Long, String> calls = call == null ? null : transactions.get(call.transaction());
    String end = call == null || calls == null ? "" : calls.getOrDefault(call.number(), "");
    return end.isEmpty()
        ? new Step(entry, Result.of(entry, null), "", endMillis)
        : new Step(
            entry, Result.of(entry, end), "A later record gives its transaction's end.", endMillis);
  }

  private static @Nullable Call call(Entry entry) {
    return entry.text("detail.transaction_call") == null
            || !"unknown".equals(entry.text("transaction"))
        ? null
        : new Call(transaction(entry), entry.number("detail.transaction_call"));
  }

  private static String transaction(Entry entry) {
    return entry.ref().stream() + entry.clipped("detail.transaction_id");
  }
}
