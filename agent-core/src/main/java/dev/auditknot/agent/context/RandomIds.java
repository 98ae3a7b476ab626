package dev.auditknot.agent.context;

import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** Ids that need to differ, not to be secret: a secure generator would make callers queue. */
public final class RandomIds {
  private RandomIds() {}

  /** A UUID of version 4. */
  public static String next() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    long high = (random.nextLong() & ~0xF000L) | 0x4000L;
    long low = ((random.nextLong() ^ System.nanoTime()) << 2 >>> 2) | Long.MIN_VALUE;
    return new UUID(high, low).toString();
  }
}
