package dev.auditknot.agent.frameworks.grpc;

import dev.auditknot.agent.capture.Stage;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import io.grpc.Context;
import io.grpc.Deadline;
import io.grpc.ForwardingServerCall;
import io.grpc.ForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.Status;
import java.util.concurrent.TimeUnit;

/** Runs the application's part of a call for its request, and ends that before the client hears. */
final class WatchedCall<Q, R> extends ForwardingServerCall.SimpleForwardingServerCall<Q, R> {
  /** A client cancels at its deadline, which may be a little before the server's. */
  private static final long DEADLINE_SLACK_MILLIS = 50;

  private final RpcRequest request;
  private final HttpRequests requests;
  private final Stages stages;
  private final Stage stage;
  private final Context context = Context.current();
  private volatile boolean answered;

  WatchedCall(ServerCall<Q, R> call, RpcRequest request, HttpRequests requests, Stages stages) {
    super(call);
    this.request = request;
    this.requests = requests;
    this.stages = stages;
    stage = request.asStage();
  }

  ServerCall.Listener<Q> start(Metadata headers, ServerCallHandler<Q, R> next) {
    Object token = stages.enter(stage);
    try {
      return new Watcher(next.startCall(this, headers));
    } catch (RuntimeException | Error e) {
      end(Status.Code.UNKNOWN);
      throw e;
    } finally {
      stages.leave(token);
    }
  }

  /** gRPC fails a call that has a single answer and gets a second. */
  @Override
  public void sendMessage(R message) {
    if (answered && getMethodDescriptor().getType().serverSendsOneMessage()) {
      end(Status.Code.INTERNAL);
    }
    super.sendMessage(message);
    answered = true;
  }

  /** gRPC fails a call that has a single answer and is closed without it. */
  @Override
  public void close(Status status, Metadata trailers) {
    boolean empty =
        status.isOk() && !answered && getMethodDescriptor().getType().serverSendsOneMessage();
    end(empty ? Status.Code.INTERNAL : status.getCode());
    super.close(status, trailers);
  }

  /** A client that has left by now never gets this status. */
  private void end(Status.Code code) {
    endAs(context.isCancelled() ? cancellation() : code);
  }

  private void endAs(Status.Code code) {
    if (request.isOpen()) {
      try {
        stages.run(stage, () -> request.end(code));
      } catch (RuntimeException | LinkageError e) {
        requests.report(e);
      }
    }
  }

  private Status.Code cancellation() {
    Deadline deadline = context.getDeadline();
    return deadline != null
            && deadline.timeRemaining(TimeUnit.MILLISECONDS) <= DEADLINE_SLACK_MILLIS
        ? Status.Code.DEADLINE_EXCEEDED
        : Status.Code.CANCELLED;
  }

  /** gRPC answers what the application throws with {@code UNKNOWN}. */
  private void run(Runnable step) {
    Object token = stages.enter(stage);
    try {
      step.run();
    } catch (RuntimeException | Error e) {
      end(Status.Code.UNKNOWN);
      throw e;
    } finally {
      stages.leave(token);
    }
  }

  private final class Watcher
      extends ForwardingServerCallListener.SimpleForwardingServerCallListener<Q> {
    Watcher(ServerCall.Listener<Q> listener) {
      super(listener);
    }

    @Override
    public void onMessage(Q message) {
      run(() -> super.onMessage(message));
    }

    @Override
    public void onHalfClose() {
      run(super::onHalfClose);
    }

    @Override
    public void onReady() {
      run(super::onReady);
    }

    @Override
    public void onCancel() {
      end(cancellation());
      run(super::onCancel);
    }

    /**
     * Unless the application has closed the call, gRPC has, as for a message that it cannot read.
     */
    @Override
    public void onComplete() {
      endAs(Status.Code.UNKNOWN);
      run(super::onComplete);
    }
  }
}
