package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.agent.event.Event;
import dev.auditknot.trail.format.JsonBuffer;
import dev.auditknot.trail.write.RetentionLimits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Records that cannot be encoded, and strict calls whose callers have given up. */
class BatchFailureTest {
  @TempDir Path trail;

  /** Fails half-way through its fields, the first few times. */
  private record Failing(NumberedEvent event, AtomicInteger failures, boolean noHeap)
      implements Event {
    @Override
    public int weightBytes() {
      return event.weightBytes();
    }

    @Override
    public long timestampMillis() {
      return event.timestampMillis();
    }

    @Override
    public void writeFields(JsonBuffer out) {
      event.writeFields(out);
      if (failures.getAndDecrement() > 0) {
        throw noHeap ? new OutOfMemoryError("injected") : new InternalError("injected");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, false, 5, 0", "1000, false, 4, 1", "9, true, 5, 0"})
  void errorInTheWriterLosesNothingButARecordThatAlwaysFails(
      int failures, boolean noHeap, int written, int dropped) throws IOException {
    try (Rig rig = rig()) {
      Event failing =
          new Failing(new NumberedEvent(2, 0, 100), new AtomicInteger(failures), noHeap);
      rig.queue(2).offer(failing).queue(2);
      for (int i = 0; i < 10; i++) {
        rig.write();
      }
      rig.stop();
    }
    Stored stored = Stored.verified(trail);
    assertThat(stored.numbers()).hasSize(written).isSorted().doesNotHaveDuplicates();
    assertThat(stored.dropped()).isEqualTo(dropped);
  }

  @Test
  void pendingRecordOfARefusedCallIsFollowedByItsRefusal() throws IOException {
    try (Rig rig = rig()) {
      rig.queueTicket(seq -> new NumberedEvent(1000 + (int) seq, 0, 100));
      assertThat(rig.tickets.get(0).giveUp()).isEqualTo(SyncTicket.NOT_DURABLE);
      rig.write().stop();
    }
    assertThat(Stored.verified(trail).numbers()).containsExactly(0, 1002);
  }

  private Rig rig() {
    RetentionLimits keepAll = new RetentionLimits(Long.MAX_VALUE, Long.MAX_VALUE);
    return new Rig(trail, new UnsyncedDisk(), keepAll, Instant.EPOCH);
  }
}
