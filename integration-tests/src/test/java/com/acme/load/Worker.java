package com.acme.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.AuditUnavailableException;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes audited calls as it is told, a command to each line of standard input or each argument.
 * After each it prints {@code done <number> <answer>}.
 */
public final class Worker {
  private static final AtomicLong CALLS = new AtomicLong();
  private static final AtomicLong STRICT_BODIES = new AtomicLong();
  private static final Path FILLER = Path.of("disk", "filler");

  private Worker() {}

  @Audited(action = "load.call")
  static void async(@ActorId String thread, @Detail long n, @Detail String text) {}

  @Audited(action = "load.call", delivery = Delivery.DURABLE)
  static void durable(@ActorId String thread, @Detail long n) {}

  @Audited(action = "load.strict", delivery = Delivery.STRICT)
  static void strict() {
    STRICT_BODIES.incrementAndGet();
  }

  public static void main(String[] arguments) throws Exception {
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Iterator<String> commands = Stream.concat(Stream.of(arguments), in.lines()).iterator();
    for (int number = 1; commands.hasNext(); number++) {
      String[] words = commands.next().split(" ");
      Object answer = run(words[0], Stream.of(words).skip(1).mapToInt(Integer::parseInt).toArray());
      System.out.println("done " + number + " " + answer);
    }
  }

  private static Object run(String command, int[] numbers) throws Exception {
    return switch (command) {
      case "async" -> repeat(numbers[0], "");
      case "large" -> repeat(numbers[0], "x".repeat(1000));
      case "threads" -> threads(numbers[0], numbers[1], numbers[2]);
      case "durable" -> durable(numbers[0]);
      case "strict" -> tryStrict();
      case "flush" -> Audit.flush();
      case "stats" -> stats();
      case "fill" -> fill();
      case "free" -> Files.deleteIfExists(FILLER);
      case "interrupt" -> interruptEveryThread();
      case "interrupted" -> Thread.interrupted();
      case "exit" -> exit(numbers[0]);
      default -> throw new IllegalArgumentException(command);
    };
  }

  private static long repeat(int count, String text) {
    for (int i = 0; i < count; i++) {
      async("main", CALLS.getAndIncrement(), text);
    }
    return CALLS.get();
  }

  private static long durable(int count) {
    for (int i = 0; i < count; i++) {
      durable("main", CALLS.getAndIncrement());
    }
    return CALLS.get();
  }

  private static long threads(int threads, int from, int to) throws InterruptedException {
    List<Thread> all = new ArrayList<>();
    for (int t = 0; t < threads; t++) {
      String name = "t" + t;
      all.add(new Thread(() -> IntStream.range(from, to).forEach(n -> async(name, n, ""))));
    }
    all.forEach(Thread::start);
    for (Thread thread : all) {
      thread.join();
    }
    return (long) threads * (to - from);
  }

  private static String tryStrict() {
    try {
      strict();
      return "ran " + STRICT_BODIES;
    } catch (AuditUnavailableException e) {
      return "refused " + STRICT_BODIES;
    }
  }

  private static String stats() {
    var stats = Audit.stats();
    return String.format(
        "{\"written\":%d,\"dropped\":%d,\"queued\":%d,\"healthy\":%b}",
        stats.written(), stats.dropped(), stats.queued(), stats.healthy());
  }

  private static String fill() {
    try (OutputStream out = Files.newOutputStream(FILLER)) {
      for (int i = 0; i < 4096; i++) {
        out.write(new byte[4096]);
      }
      return "not full";
    } catch (IOException e) {
      return "full";
    }
  }

  private static boolean interruptEveryThread() {
    Thread.getAllStackTraces().keySet().forEach(Thread::interrupt);
    return true;
  }

  private static int exit(int status) {
    System.exit(status);
    return status;
  }
}
