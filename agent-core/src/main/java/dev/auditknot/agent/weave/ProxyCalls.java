package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.capture.CallSite;
import dev.auditknot.agent.warn.Warnings;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Makes one record of a call through an interface's proxy. If audited code implements the method
 * when the proxy's class is made, that code records it. If none does, as with a repository, the
 * proxy records it, and an implementation that turns up later keeps quiet.
 */
final class ProxyCalls {
  private static final Object RECORDED_BY_PROXY = new Object();
  private static final ThreadLocal<@Nullable Call> CURRENT = new ThreadLocal<>();

  /** Belongs to the thread that is inside the proxy. */
  private static final class Call {
    final Set<String> roles;
    final @Nullable Call outer;
    boolean recorded;
    boolean arrived;
    @Nullable Object token = RECORDED_BY_PROXY;

    Call(Set<String> roles, @Nullable Call outer) {
      this.roles = roles;
      this.outer = outer;
    }
  }

  private final Set<String> implemented = ConcurrentHashMap.newKeySet();
  private final Warnings warnings;

  /** Spares a program without such proxies the thread-local. */
  private volatile boolean anyProxy;

  ProxyCalls(Warnings warnings) {
    this.warnings = warnings;
  }

  boolean isImplemented(Set<String> roles) {
    return !Collections.disjoint(implemented, roles);
  }

  Site direct(CallSite site, Set<String> roles) {
    implemented.addAll(roles);
    return roles.isEmpty() ? site : new Direct(site, roles);
  }

  /**
   * @param site null where an implementation is expected to record the call
   */
  Site proxy(@Nullable CallSite site, Set<String> roles, String source) {
    anyProxy = true;
    return new Proxy(site, roles, source);
  }

  /** Gives whether the call is that of a proxy, handed on, and has its record already. */
  private boolean arrive(Set<String> roles) {
    Call call = anyProxy ? CURRENT.get() : null;
    if (call == null || call.arrived || Collections.disjoint(call.roles, roles)) {
      return false;
    }
    call.arrived = true;
    return call.recorded;
  }

  private final class Direct implements Site {
    private final CallSite site;
    private final Set<String> roles;

    Direct(CallSite site, Set<String> roles) {
      this.site = site;
      this.roles = roles;
    }

    @Override
    public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
      return arrive(roles) ? RECORDED_BY_PROXY : site.enter(self, arguments);
    }

    @Override
    public @Nullable Object exit(
        @Nullable Object token,
        @Nullable Object self,
        @Nullable Object result,
        @Nullable Throwable thrown) {
      return token == RECORDED_BY_PROXY ? result : site.exit(token, self, result, thrown);
    }
  }

  private final class Proxy implements Site {
    private final @Nullable CallSite site;
    private final Set<String> roles;
    private final String unreached;

    Proxy(@Nullable CallSite site, Set<String> roles, String source) {
      this.site = site;
      this.roles = roles;
      unreached =
          "a proxy answered a call of "
              + source
              + " without calling its audited implementation on that thread;"
              + " such a call is recorded only if the implementation runs";
    }

    @Override
    public Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
      Call call = new Call(roles, CURRENT.get());
      call.recorded = arrive(roles);
      if (!call.recorded && site != null) {
        call.token = site.enter(self, arguments);
        call.recorded = true;
      }
      CURRENT.set(call);
      return call;
    }

    @Override
    public @Nullable Object exit(
        @Nullable Object token,
        @Nullable Object self,
        @Nullable Object result,
        @Nullable Throwable thrown) {
      Call call = (Call) requireNonNull(token);
      CURRENT.set(call.outer);
      if (!call.recorded && !call.arrived && thrown == null) {
        warnings.once(unreached);
      }
      boolean records = site != null && call.token != RECORDED_BY_PROXY;
      return records ? requireNonNull(site).exit(call.token, self, result, thrown) : result;
    }
  }
}
