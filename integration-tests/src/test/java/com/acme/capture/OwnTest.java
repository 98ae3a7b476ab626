package com.acme.capture;

import dev.auditknot.ActorId;
import dev.auditknot.Audit;
import dev.auditknot.AuditRecord;
import dev.auditknot.AuditRecorder;
import dev.auditknot.Audited;
import dev.auditknot.Delivery;
import dev.auditknot.Detail;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What a user's test of their own records looks like. */
public final class OwnTest {
  @Audited(action = "pay", delivery = Delivery.STRICT)
  static void pay(
      @ActorId String user,
      @Detail int amount,
      @Detail List<Double> rates,
      @Detail String password) {}

  public static void main(String[] arguments) throws InterruptedException {
    AuditRecorder recorder = AuditRecorder.start();
    try (recorder) {
      pay("alice", 250, List.of(0.5), "x");
      new Thread(() -> Audit.event("later").record()).start();
      System.out.println(recorder.await("later", Duration.ofMinutes(2)).outcome());
    }
    pay("too late", 1, null, null);
    AuditRecord record = recorder.single("pay");
    System.out.println(
        Stream.of("actor.id", "detail.amount", "detail.rates", "detail.password")
            .map(record::get)
            .toList());
    System.out.println(recorder.records("pay").size());
    for (Runnable mistake :
        List.<Runnable>of(() -> recorder.single("absent"), () -> record.get("actor.di"))) {
      try {
        mistake.run();
      } catch (AssertionError e) {
        System.out.println(e.getMessage().replaceAll(" (among|in) .*", ""));
      }
    }
  }
}
