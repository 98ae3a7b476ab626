package dev.auditknot.agent.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.auditknot.Delivery;
import dev.auditknot.agent.plan.Handling;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.Role;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class LeftConstructorsTest {
  private final ListQueue queue = new ListQueue("");

  /** Entered and never left, as when its super constructor throws. */
  private final CallSite constructor =
      queue.capture.site(
          new MethodPlan(
              "com.acme.Account",
              "<init>",
              "()V",
              0,
              List.of(),
              List.of(),
              "account.new",
              null,
              null,
              null,
              null,
              Map.of(),
              Delivery.ASYNC,
              Handling.PLAIN,
              new Role(Role.Kind.CODE, "<init>", Set.of())),
          null);

  @Test
  void onAThreadThatHasEndedTheFailureIsRecordedAtExit() throws InterruptedException {
    Thread thread = new Thread(() -> constructor.enter(null, null));
    thread.start();
    thread.join();
    queue.capture.recordUnfinished();

    assertThat(queue.events).hasSize(1);
    assertThat(new String(ListQueue.json(queue.events.get(0)), UTF_8))
        .contains("\"account.new\",\"outcome\":\"failure\"");
  }

  @Test
  void onAThreadThatStillLivesItIsCounted() {
    constructor.enter(null, null);
    queue.capture.recordUnfinished();

    assertThat(queue.ways).containsExactly("lost");
  }
}
