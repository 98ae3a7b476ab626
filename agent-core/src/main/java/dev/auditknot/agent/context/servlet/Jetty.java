package dev.auditknot.agent.context.servlet;

import dev.auditknot.agent.context.hook.Accessor;
import dev.auditknot.agent.context.hook.Hook;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Jetty, through its {@code ServletChannel} or the older {@code HttpChannel}. */
public record Jetty(Requests requests) {
  private static final Accessor REQUEST = new Accessor("getRequest");
  private static final Accessor RESPONSE = new Accessor("getResponse");
  private static final Accessor CONTEXT_REQUEST = new Accessor("getServletContextRequest");
  private static final Accessor API_REQUEST = new Accessor("getServletApiRequest");
  private static final Accessor BEGIN_NANOS = new Accessor("getBeginNanoTime");
  private static final Accessor END_POINT = new Accessor("getEndPoint");
  private static final Accessor SOCKET_ADDRESS = new Accessor("getRemoteSocketAddress");

  /** Around {@code handle}. When that returns, the request may be another thread's already. */
  public Hook handle() {
    return (channel, arguments) -> {
      Exchange exchange = exchange(channel);
      if (exchange == null) {
        return null;
      }
      Runnable leave = requests.enter(exchange);
      return (result, thrown) -> leave.run();
    };
  }

  /**
   * Before {@code onCompleted}; and before {@code recycle}, which is all that a {@code
   * ServletChannel} sees of a request that Jetty's own security handler refuses.
   */
  public Hook complete() {
    return (channel, arguments) -> {
      Exchange exchange = exchange(channel);
      if (exchange != null) {
        requests.end(exchange, Servlets.status(RESPONSE.on(channel)));
      }
      return null;
    };
  }

  private @Nullable Exchange exchange(Object channel) {
    Object core = CONTEXT_REQUEST.on(channel);
    Object request = core == null ? REQUEST.on(channel) : API_REQUEST.on(core);
    if (request == null || Servlets.METHOD.on(request) == null) {
      return null;
    }
    long start = BEGIN_NANOS.on(core) instanceof Long nanos ? nanos : System.nanoTime();
    return requests.exchange(request, RESPONSE.on(channel), () -> peer(channel, request), start);
  }

  /** A {@code ForwardedRequestCustomizer} lets any client choose the request's own address. */
  private static @Nullable String peer(Object channel, Object request) {
    return SOCKET_ADDRESS.on(END_POINT.on(channel)) instanceof InetSocketAddress socket
            && !socket.isUnresolved()
        ? socket.getAddress().getHostAddress()
        : Servlets.REMOTE_ADDRESS.text(request);
  }
}
