package dev.auditknot.agent.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.auditknot.Audit;
import dev.auditknot.AuditUnavailableException;
import dev.auditknot.Delivery;
import dev.auditknot.agent.plan.Handling;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class DeliveryTest {
  private final ListQueue queue = new ListQueue("");

  @ParameterizedTest
  @CsvSource({"ASYNC, submit", "DURABLE, sync", "STRICT, ahead sync"})
  void eachDeliveryTakesItsWay(Delivery delivery, String ways) {
    CallSite site = site(delivery, null);

    site.exit(site.enter(null, new Object[3]), null, null, null);

    assertThat(queue.ways).containsExactly(ways.split(" "));
  }

  @Test
  void refusedCallThrowsAndItsLatePendingRecordGetsAnOutcome() {
    queue.diskIsDead = true;

    assertThatThrownBy(
            () -> site(Delivery.STRICT, null).enter(null, new Object[] {"alice", null, null}))
        .isInstanceOf(AuditUnavailableException.class)
        .hasMessageContaining("com.acme.Bank#pay did not run");

    assertThat(new String(ListQueue.json(queue.events.get(1)), UTF_8))
        .contains(
            "\"outcome\":\"failure\"",
            "alice",
            "\"kind\":\"audit_unavailable\"",
            "\"pending_seq\":1");
  }

  @Test
  void refusalIsOfTheClassThatTheCallerCanCatch() throws IOException {
    queue.diskIsDead = true;
    java.net.URL[] api = {Audit.class.getProtectionDomain().getCodeSource().getLocation()};
    try (var loader = new java.net.URLClassLoader(api, null)) {
      assertThatThrownBy(() -> site(Delivery.STRICT, loader).enter(null, new Object[3]))
          .matches(refusal -> refusal.getClass().getClassLoader() == loader);
    }
  }

  @Test
  void secondSubscriptionOfAStrictMonoIsRefusedBeforeItsWorkRuns() {
    MethodPlan plan =
        new MethodPlan(
            "com.acme.Bank",
            "pay",
            "()Lreactor/core/publisher/Mono;",
            0,
            List.of(),
            List.of(),
            "pay",
            null,
            null,
            null,
            null,
            Map.of(),
            Delivery.STRICT,
            Handling.PLAIN,
            new Role(Role.Kind.CODE, "pay", Set.of()));
    CallSite site = queue.capture.site(plan, getClass().getClassLoader());
    AtomicInteger runs = new AtomicInteger();
    Mono<?> mono =
        (Mono<?>)
            site.exit(site.enter(null, null), null, Mono.fromCallable(runs::incrementAndGet), null);
    mono.block();
    queue.diskIsDead = true;

    assertThatThrownBy(mono::block).isInstanceOf(AuditUnavailableException.class);
    assertThat(runs).hasValue(1);
  }

  @Test
  void callWhoseExitNeverCameLeavesItsCallerOneRecord() {
    CallSite site = site(Delivery.ASYNC, null);
    Object outer = site.enter(null, new Object[3]);
    site.enter(null, new Object[3]);

    site.exit(outer, null, null, new StackOverflowError());

    assertThat(queue.ways).containsExactly("submit");
  }

  @Test
  void eventThatCannotBeBuiltIsCountedAndRefusesOnlyAStrictCall() {
    Object[] tooFew = {};

    assertThat(site(Delivery.ASYNC, null).enter(null, tooFew)).isNull();
    assertThatThrownBy(() -> site(Delivery.STRICT, null).enter(null, tooFew))
        .isInstanceOf(AuditUnavailableException.class);

    assertThat(queue.ways).containsExactly("lost", "lost");
  }

  @Test
  void timestampLiesBetweenReadingsOfTheClock() {
    CallSite site = site(Delivery.ASYNC, null);
    for (int i = 0; i < 20_000; i++) {
      long before = System.currentTimeMillis();
      site.exit(site.enter(null, new Object[3]), null, null, null);
      assertThat(queue.events.get(i).timestampMillis())
          .isBetween(before, System.currentTimeMillis());
    }
  }

  private CallSite site(Delivery delivery, ClassLoader loader) {
    return queue.capture.site(ListQueue.plan("pay", delivery, List.of()), loader);
  }
}
