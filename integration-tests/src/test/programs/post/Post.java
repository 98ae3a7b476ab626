package dev.auditknot.agent.frameworks.post;

import com.acme.Office;
import dev.auditknot.Outcome;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.OutcomeResult;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.context.Actor;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.context.Origin;
import dev.auditknot.agent.context.Request;
import dev.auditknot.agent.event.CallEvent;
import dev.auditknot.agent.event.Details;
import dev.auditknot.agent.event.Ending;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;

@Integration(title = "the post office", anchor = "com.acme.Office", results = Office.Receipt.class)
final class Post implements OutcomeResult {
  private final Contexts contexts;
  private final Recorder recorder;
  private final boolean audit;

  Post(Contexts contexts, Recorder recorder, Options options) {
    this.contexts = contexts;
    this.recorder = recorder;
    this.audit = options.get(PostOptions.AUDIT);
  }

  @Hook("com.acme.Office#deliver")
  After deliver(Office office, Office.Letter letter) {
    Runnable leave = contexts.enter(new Delivery(letter));
    return (result, thrown) -> {
      if (audit) {
        recorder.record(this::requestEvent);
      }
      leave.run();
    };
  }

  @Override
  public Settled settled(Object result) {
    Office.Receipt receipt = (Office.Receipt) result;
    Ending ending = receipt.accepted() ? Ending.SUCCESS : Ending.of(Outcome.DENIED, "no_stamp");
    return new Settled(receipt.text(), null, ending);
  }

  private CallEvent requestEvent() {
    Context now = contexts.current();
    Context done = now.withOrigin(now.origin().with(null, "DONE"));
    return CallEvent.of(
        new Template("post.request", null), Ending.SUCCESS, done, null, Details.NONE);
  }

  private record Delivery(Office.Letter letter) implements Request {
    @Override
    public boolean isOpen() {
      return true;
    }

    @Override
    public Context context() {
      Origin origin = new Origin("post", "deliver", null, null, null, null, null);
      return new Context(null, null, correlationId(), origin, null, false);
    }

    @Override
    public String correlationId() {
      return "letter-" + letter.number();
    }

    @Override
    public Actor principal() {
      return new Actor("user", letter.sender(), null, null);
    }

    @Override
    public boolean hasScheme(String scheme) {
      return false;
    }

    @Override
    public boolean isSecret(String text) {
      return false;
    }

    @Override
    public void noteActor() {}
  }
}
