package dev.auditknot.agent.frameworks.reactor;

import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.capture.Transaction;
import dev.auditknot.agent.context.Request;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;

/** An operator's stage, as the context of its subscriber has it. */
final class ContextStage implements Stage {
  /** The key of the stage that serves a request. */
  static final Object SERVING = Request.class;

  private static final Object ENCLOSING = Completion.class;

  final Context context;
  private final @Nullable Stage serving;
  private final Function<Context, @Nullable Transaction> transactions;

  ContextStage(Context context, Function<Context, @Nullable Transaction> transactions) {
    this.context = context;
    this.transactions = transactions;
    serving = context.getOrDefault(SERVING, null);
  }

  @Override
  public @Nullable Request request() {
    return serving == null ? null : serving.request();
  }

  @Override
  public @Nullable Transaction transaction() {
    return transactions.apply(context);
  }

  @Override
  public List<Completion> enclosing() {
    List<Completion> calls = context.getOrDefault(ENCLOSING, null);
    return calls == null ? List.of() : calls;
  }

  /** The context of the work that the call's result stands for. */
  Context inside(Completion call) {
    return context.put(ENCLOSING, Stages.nest(call, this));
  }
}
