package dev.auditknot.agent.plan;

import java.util.Set;

/**
 * The part that a woven method plays in a call of the application.
 *
 * @param name the method's name in its source code, which a compiler may have changed
 * @param standsFor the methods of supertypes that selected it; a proxy and its target share one
 */
public record Role(Kind kind, String name, Set<String> standsFor) {
  /**
   * All but the first leave the record to the audited code behind them, if the call reaches any.
   */
  public enum Kind {
    CODE,
    /** A compiler made it, only to call another method of the same name. */
    FORWARDER,
    /** A forwarder that was given an action, and so yields only to a method with the same. */
    NAMED_FORWARDER,
    /**
     * A proxy's method with no inherited code. It may do the work itself, as a repository's does.
     */
    INTERFACE_PROXY,
    /** A proxy's method in front of audited code. */
    CLASS_PROXY,
    /** The same, where the proxy has that code run on a thread that the agent cannot follow to. */
    ASYNC_PROXY
  }

  public Role {
    standsFor = Set.copyOf(standsFor);
  }

  public boolean isForwarder() {
    return kind == Kind.FORWARDER || kind == Kind.NAMED_FORWARDER;
  }

  /** Whether audited code lies behind it, so that no work is done unless a call reaches that. */
  public boolean guardsCode() {
    return kind == Kind.CLASS_PROXY || kind == Kind.ASYNC_PROXY;
  }
}
