package dev.auditknot.agent.context;

/** A kind of place in a framework where the agent steps in. */
public enum Point {
  TOMCAT_VALVE,
  TOMCAT_RECYCLE,
  JETTY_HANDLE,
  JETTY_COMPLETE,
  FILTER,
  SERVLET,
  ASYNC_START,
  CALLABLE_SUBMIT,
  CALLABLE_BEFORE,
  CALLABLE_AFTER,
  SECURITY_CLEAR,
  LOGIN,
  LOGOUT,
  DENIED_REQUEST,
  DENIED_METHOD,
  TRANSACTION_BEGIN,
  TRANSACTION_COMMIT,
  TRANSACTION_COMPLETE,
  SAVEPOINT,
  SAVEPOINT_ROLLBACK;

  /** Whether the method gets its last argument back from the hook. */
  public boolean replacesLastArgument() {
    return this == ASYNC_START;
  }
}
