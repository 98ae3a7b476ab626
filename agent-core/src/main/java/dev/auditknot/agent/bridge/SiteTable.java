package dev.auditknot.agent.bridge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The sites by number. Audited calls read it without a lock. */
public final class SiteTable {
  private final Deque<Integer> free = new ArrayDeque<>();
  private volatile @Nullable Site[] sites = new Site[64];
  private int used;

  public synchronized int add(Site site) {
    int number = free.isEmpty() ? used++ : free.remove();
    @Nullable Site[] table = number < sites.length ? sites : Arrays.copyOf(sites, number * 2);
    table[number] = site;
    sites = table; // publishes the element, also where the array is the same
    return number;
  }

  /** Only once no code can call it any more. */
  public synchronized void remove(int number) {
    sites[number] = null;
    free.add(number);
  }

  public Site get(int number) {
    return requireNonNull(sites[number]);
  }
}
