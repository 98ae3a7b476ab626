package dev.auditknot.agent.forward;

import dev.auditknot.agent.config.ForwardOptions;
import dev.auditknot.agent.forward.receiver.Outgoing;
import dev.auditknot.agent.forward.setup.Settings;
import dev.auditknot.agent.forward.source.Lane;
import dev.auditknot.agent.forward.source.StoredLine;
import dev.auditknot.sink.SinkException;
import dev.auditknot.trail.export.Ecs;
import dev.auditknot.trail.export.Ocsf;
import dev.auditknot.trail.query.TrailRecord;
import dev.auditknot.trail.write.Synced;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gets one batch to the receiver, halving it until only what is refused for good is left.
 *
 * <p>A receiver with a wrong setting refuses good records in the same words as bad ones. So a
 * refusal counts only if the receiver took another record in that request, or just before it.
 */
final class BatchSender {
  /** One of the agent's own records, whose repeat shows whether the receiver takes anything. */
  private record Probe(String stream, StoredLine line) {}

  private final GuardedSink sink;
  private final Settings settings;
  private final ForwardOptions.Schema schema;
  private final Health health;

  /** The batch size. It falls to what the receiver took after a refusal, and then grows slowly. */
  private int limit;

  private @Nullable Probe probe;

  BatchSender(GuardedSink sink, Settings settings, Health health) {
    this.sink = sink;
    this.settings = settings;
    this.health = health;
    schema = settings.schema();
    limit = settings.batchSize();
  }

  /** Sends the lane's next batch, and returns false if there was none. */
  boolean deliver(Lane lane, @Nullable Synced synced) throws IOException {
    List<StoredLine> batch = lane.next(limit, synced);
    if (batch.isEmpty()) {
      return false;
    }
    Attempt attempt = new Attempt(lane);
    offer(lane.id(), batch, attempt::answered);
    if (!attempt.doubtful.isEmpty()) {
      if (!takesProbe(lane)) {
        // A full batch is the likeliest to hold a record that the receiver takes.
        limit = settings.batchSize();
        throw new SinkException(
            SinkException.Kind.MISCONFIGURED,
            "every record is refused: " + attempt.doubtful.values().iterator().next());
      }
      attempt.retryDoubtful();
    }
    boolean halved = attempt.largestTaken > 0 && attempt.largestTaken < batch.size();
    limit = halved ? attempt.largestTaken : Math.min(settings.batchSize(), limit + limit / 8 + 1);
    health.delivered();
    return true;
  }

  void close() {
    sink.close();
  }

  private boolean takesProbe(Lane lane) throws IOException {
    if (probe == null) {
      StoredLine line = lane.lastKeyChangePassed();
      if (line == null) {
        return false;
      }
      probe = new Probe(lane.id(), line);
    }
    Map<StoredLine, String> refusals = new LinkedHashMap<>();
    offer(probe.stream(), List.of(probe.line()), (lines, refused) -> refusals.putAll(refused));
    return refusals.isEmpty();
  }

  /** Tells the listener of each request that was answered, in the order of the records. */
  private void offer(String stream, List<StoredLine> lines, Listener listener) throws IOException {
    List<Outgoing> records = new ArrayList<>(lines.size());
    for (StoredLine line : lines) {
      records.add(new Outgoing(stream, line, shape(line.bytes())));
    }
    try {
      sink.send(Collections.unmodifiableList(records));
    } catch (SinkException e) {
      if (e.kind() != SinkException.Kind.REFUSED) {
        throw e;
      } else if (lines.size() > 1) {
        records.clear();
        offer(stream, lines.subList(0, lines.size() / 2), listener);
        offer(stream, lines.subList(lines.size() / 2, lines.size()), listener);
        return;
      }
      records.get(0).reject(String.valueOf(e.getMessage()));
    }
    Map<StoredLine, String> refused = new LinkedHashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      StoredLine line = lines.get(i);
      String reason = records.get(i).rejection();
      if (reason != null) {
        refused.put(line, health.hide(reason));
      } else if (line.system()) {
        probe = new Probe(stream, line);
      }
    }
    listener.answered(lines, refused);
  }

  private byte[] shape(byte[] line) throws IOException {
    return switch (schema) {
      case NATIVE -> line;
      case ECS -> Ecs.of(TrailRecord.parse(line));
      case OCSF -> Ocsf.of(TrailRecord.parse(line));
    };
  }

  private interface Listener {
    /** The refused lines come with their reasons; the receiver has taken the others. */
    void answered(List<StoredLine> lines, Map<StoredLine, String> refused) throws IOException;
  }

  /** Moves the cursor through one batch. */
  private final class Attempt {
    final Lane lane;

    /** The records right after the cursor, refused while the receiver took nothing. */
    final Map<StoredLine, String> doubtful = new LinkedHashMap<>();

    int largestTaken;

    Attempt(Lane lane) {
      this.lane = lane;
    }

    void answered(List<StoredLine> lines, Map<StoredLine, String> refused) throws IOException {
      if (refused.size() == lines.size()) {
        doubtful.putAll(refused);
        return;
      }
      largestTaken = Math.max(largestTaken, lines.size());
      retryDoubtful();
      pass(lines.size(), refused);
    }

    /** The receiver has just taken a record, but may have been mended since it refused these. */
    void retryDoubtful() throws IOException {
      if (!doubtful.isEmpty()) {
        Map<StoredLine, String> refusedAgain = new LinkedHashMap<>();
        offer(
            lane.id(),
            List.copyOf(doubtful.keySet()),
            (lines, refused) -> refusedAgain.putAll(refused));
        pass(doubtful.size(), refusedAgain);
        doubtful.clear();
      }
    }

    private void pass(int count, Map<StoredLine, String> refused) throws IOException {
      if (!refused.isEmpty()) {
        Path list = lane.setAside(refused);
        health.rejected(
            "listed in " + list + ": " + refused.values().iterator().next(), refused.size());
      }
      lane.passed(count);
    }
  }
}
