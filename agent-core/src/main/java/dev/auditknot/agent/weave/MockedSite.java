package dev.auditknot.agent.weave;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.select.Reserved;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A method that Mockito changed before the agent did, as happens where its flag comes first. The
 * advice then also sees calls that a mock answers, and a spy's calls twice. This keeps the calls
 * whose body runs, which is what the other order gives. It is slow, and only tests meet it.
 */
record MockedSite(Site site) implements Site {
  private static final String DISPATCHER = "org/mockito/internal/creation/bytebuddy/inject/";
  private static final Object ANSWERED_BY_MOCK = new Object();

  static boolean hasMockitoAdvice(byte[] classFile) {
    return new String(classFile, ISO_8859_1).contains(DISPATCHER);
  }

  @Override
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    return bodyRuns(self) ? site.enter(self, arguments) : ANSWERED_BY_MOCK;
  }

  @Override
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    return token == ANSWERED_BY_MOCK ? result : site.exit(token, self, result, thrown);
  }

  private static boolean bodyRuns(@Nullable Object self) {
    List<Class<?>> wovenAndCaller =
        StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
            .walk(
                frames ->
                    frames
                        .<Class<?>>map(StackFrame::getDeclaringClass)
                        .filter(type -> type.getClassLoader() != null)
                        .filter(type -> !Reserved.isOwn(type.getName()))
                        .limit(2)
                        .toList());
    Class<?> woven = wovenAndCaller.get(0);
    return wovenAndCaller.get(wovenAndCaller.size() - 1).getName().startsWith("org.mockito.")
        || !isMock(self == null ? woven : self, woven.getClassLoader());
  }

  private static boolean isMock(Object candidate, ClassLoader loader) {
    try {
      Method describe =
          Class.forName("org.mockito.Mockito", true, loader)
              .getMethod("mockingDetails", Object.class);
      Object details = describe.invoke(null, candidate);
      return (boolean) describe.getReturnType().getMethod("isMock").invoke(details);
    } catch (ReflectiveOperationException e) {
      return false; // one record too many is better than one too few
    }
  }
}
