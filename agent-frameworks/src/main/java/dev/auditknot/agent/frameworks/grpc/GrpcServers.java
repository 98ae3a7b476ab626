package dev.auditknot.agent.frameworks.grpc;

import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Stages;
import dev.auditknot.agent.config.Options;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.frameworks.http.HttpRequests;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.select.Glob;
import dev.auditknot.agent.warn.Warnings;
import io.grpc.Metadata;
import io.grpc.ServerBuilder;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;

/** Gives each server an interceptor. As the last one added, it is outside the application's. */
@Integration(title = "gRPC", anchor = GrpcServers.BUILDER)
final class GrpcServers implements ServerInterceptor {
  static final String BUILDER = "io.grpc.internal.ServerImplBuilder";
  private static final String STUB = "io.grpc.stub.ServerCalls$";

  private final Template template = new Template("rpc.request", null);
  private final Set<Object> intercepted =
      Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));
  private final HttpRequests requests;
  private final Contexts contexts;
  private final Stages stages;
  private final boolean areRecorded;
  private final List<Glob> exclusions;

  private final boolean hasFacade = Stages.hasFacade(ServerCall.class);

  GrpcServers(
      Options options, HttpRequests requests, Contexts contexts, Stages stages, Warnings warnings) {
    this.requests = requests;
    this.contexts = contexts;
    this.stages = stages;
    areRecorded = options.get(RpcOptions.AUDIT) == RpcOptions.RpcAudit.ALL;
    exclusions = options.get(RpcOptions.EXCLUDE).stream().map(Glob::new).toList();
    if (!areRecorded && options.isGiven(RpcOptions.EXCLUDE)) {
      warnings.once("rpc.exclude has no effect with rpc.audit=none; set rpc.audit, or remove it");
    }
  }

  @Hook(BUILDER + "#build")
  void build(Object builder) {
    if (intercepted.add(builder)) {
      ((ServerBuilder<?>) builder).intercept(this);
    }
  }

  /** Here all that the application's interceptors say of the call is in force. */
  @Hook(
      optional = {
        STUB + "UnaryServerCallHandler$UnaryServerCallListener#onHalfClose",
        STUB + "StreamingServerCallHandler#startCall"
      })
  void reachService(Object handler) {
    if (contexts.request() instanceof RpcRequest request) {
      request.noteActor();
      request.logins().release();
    }
  }

  @Override
  public <Q, R> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
    WatchedCall<Q, R> watched = null;
    try {
      if (areRecorded || hasFacade || stages.anyAudited() || requests.makeRecords()) {
        boolean selected = isSelected(call.getMethodDescriptor().getFullMethodName());
        watched =
            new WatchedCall<>(
                call,
                new RpcRequest(requests, template, call, headers, selected),
                requests,
                stages);
      }
    } catch (RuntimeException | LinkageError e) {
      requests.report(e);
    }
    return watched == null ? next.startCall(call, headers) : watched.start(headers, next);
  }

  private boolean isSelected(String method) {
    boolean selected = areRecorded;
    for (Glob exclusion : exclusions) {
      selected &= !exclusion.matches(method);
    }
    return selected;
  }
}
