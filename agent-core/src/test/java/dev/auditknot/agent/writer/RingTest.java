package dev.auditknot.agent.writer;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RingTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 100})
  void holdsExactlyItsCapacityLapAfterLap(int capacity) {
    Ring ring = new Ring(capacity, 1 << 20);
    for (int lap = 0; lap < 5; lap++) {
      assertThat(fill(ring, 10)).isEqualTo(capacity);
      for (int i = 0; i < capacity; i++) {
        assertThat(((NumberedEvent) ring.poll()).number()).isEqualTo(i);
      }
      assertThat(ring.poll()).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50, 51, 1000, 30_000})
  void heavyAndLightEventsTogetherStayWithinTheBytes(int weight) {
    Ring ring = new Ring(1000, 100_000);
    long bytes = (long) fill(ring, weight) * weight + fill(ring, 50) * 50L;
    assertThat(bytes).isBetween(1000L, 100_000L);
  }

  @Test
  void eventOverTheWholeLimitPassesAlone() {
    Ring ring = new Ring(10, 1000);
    assertThat(fill(ring, 5000)).isEqualTo(1);
    ring.release(ring.poll());
    assertThat(fill(ring, 5000)).isEqualTo(1);
  }

  private static int fill(Ring ring, int weight) {
    int count = 0;
    while (ring.offer(new NumberedEvent(count, 0, weight))) {
      count++;
    }
    return count;
  }
}
