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

/** Gets one batch to the receiver, halving it until only what is refused for good is left. */
final class BatchSender {
  private final GuardedSink sink;
  private final Settings settings;
  private final ForwardOptions.Schema schema;
  private final Health health;

  /** Falls to what the receiver took after it refused more, and creeps back up. */
  private int limit;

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
    attempt.send(batch);
    if (attempt.largestTaken == 0 && batch.stream().anyMatch(StoredLine::system)) {
      // The agent's own records are small and plain, so the fault is not in the records.
      limit = settings.batchSize();
      throw new SinkException(
          SinkException.Kind.MISCONFIGURED,
          "every record is refused: " + attempt.refused.values().iterator().next());
    }
    attempt.settle(0);
    boolean halved = attempt.largestTaken > 0 && attempt.largestTaken < batch.size();
    limit = halved ? attempt.largestTaken : Math.min(settings.batchSize(), limit + limit / 8 + 1);
    health.delivered();
    return true;
  }

  void close() {
    sink.close();
  }

  private byte[] shape(byte[] line) throws IOException {
    return switch (schema) {
      case NATIVE -> line;
      case ECS -> Ecs.of(TrailRecord.parse(line));
      case OCSF -> Ocsf.of(TrailRecord.parse(line));
    };
  }

  private final class Attempt {
    final Lane lane;

    /** Not yet set aside, as that waits for a sign that the receiver takes anything at all. */
    final Map<StoredLine, String> refused = new LinkedHashMap<>();

    int largestTaken;

    Attempt(Lane lane) {
      this.lane = lane;
    }

    void send(List<StoredLine> lines) throws IOException {
      List<Outgoing> records = new ArrayList<>(lines.size());
      String stream = lane.id();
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
          send(lines.subList(0, lines.size() / 2));
          send(lines.subList(lines.size() / 2, lines.size()));
          return;
        }
        records.get(0).reject(String.valueOf(e.getMessage()));
      }
      int taken = 0;
      for (int i = 0; i < lines.size(); i++) {
        String reason = records.get(i).rejection();
        if (reason == null) {
          taken++;
        } else {
          refused.put(lines.get(i), health.hide(reason));
        }
      }
      if (taken > 0) {
        largestTaken = Math.max(largestTaken, lines.size());
        settle(taken);
      }
    }

    /** Moves the cursor past the records that were just taken and all that were refused. */
    void settle(int taken) throws IOException {
      if (!refused.isEmpty()) {
        Path list = lane.setAside(refused);
        health.rejected(
            "listed in " + list + ": " + refused.values().iterator().next(), refused.size());
      }
      if (taken + refused.size() > 0) {
        lane.passed(taken + refused.size());
      }
      refused.clear();
    }
  }
}
