package dev.auditknot.agent.weave;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.index.FrameworkIndex;
import dev.auditknot.agent.index.FrameworkIndex.Kind;
import dev.auditknot.agent.integration.Link;
import dev.auditknot.agent.select.Reserved;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A method that a mocking library changed before the agent did, as happens where its flag comes
 * first. The advice then also sees calls that a mock answers, and a spy's calls twice. This keeps
 * the calls whose body runs, which is what the other order gives. It is slow, and only tests meet
 * it.
 */
record MockedSite(Site site, Link library) implements Site {
  private static final Object ANSWERED_BY_MOCK = new Object();

  /** The anchor of the library whose advice is in the class; null if none is. */
  static @Nullable String libraryIn(byte[] classFile) {
    String text = new String(classFile, ISO_8859_1);
    for (String advice : FrameworkIndex.names(Kind.MOCK_ADVICE)) {
      if (text.contains(advice.replace('.', '/'))) {
        return FrameworkIndex.value(Kind.MOCK_ADVICE, advice);
      }
    }
    return null;
  }

  @Override
  public @Nullable Object enter(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    return isAnswered(self) ? ANSWERED_BY_MOCK : site.enter(self, arguments);
  }

  @Override
  public @Nullable Object exit(
      @Nullable Object token,
      @Nullable Object self,
      @Nullable Object result,
      @Nullable Throwable thrown) {
    return token == ANSWERED_BY_MOCK ? result : site.exit(token, self, result, thrown);
  }

  /** Where the integration is off, one record too many is better than one too few. */
  private boolean isAnswered(@Nullable Object self) {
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
    return library.integration() instanceof Mocks mocks
        && mocks.answer(
            self == null ? wovenAndCaller.get(0) : self,
            wovenAndCaller.get(wovenAndCaller.size() - 1));
  }
}
