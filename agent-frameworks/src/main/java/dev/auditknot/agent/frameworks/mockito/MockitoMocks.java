package dev.auditknot.agent.frameworks.mockito;

import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.weave.Mocks;
import org.mockito.Mockito;

@Integration(title = "Mockito", anchor = "org.mockito.Mockito")
final class MockitoMocks implements Mocks {
  /** Mockito itself calls the method only to run its body. */
  @Override
  public boolean answer(Object target, Class<?> caller) {
    return !caller.getName().startsWith("org.mockito.") && Mockito.mockingDetails(target).isMock();
  }
}
