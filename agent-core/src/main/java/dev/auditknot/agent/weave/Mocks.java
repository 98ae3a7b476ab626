package dev.auditknot.agent.weave;

/** An integration that knows a mocking library's objects. */
public interface Mocks {
  /**
   * Whether a mock answers a call in place of the method's body.
   *
   * @param target the method's object, or its class if it is static
   * @param caller the class whose code made the call
   */
  boolean answer(Object target, Class<?> caller);
}
