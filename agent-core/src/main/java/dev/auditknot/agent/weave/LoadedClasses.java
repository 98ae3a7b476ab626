package dev.auditknot.agent.weave;

import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.List;

/** Weaves the classes that were loaded before the agent. */
record LoadedClasses(
    Instrumentation instrumentation,
    Transformer transformer,
    FrameworkTransformer frameworks,
    ImplementationTransformer implementations) {
  /**
   * @param everyLoader false before {@code main}, when other loaders hold only other agents
   */
  void weave(boolean everyLoader) {
    List<Class<?>> classes = new ArrayList<>();

    ClassLoader system = ClassLoader.getSystemClassLoader();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      boolean hooked = frameworks.notice(type);
      if ((everyLoader || type.getClassLoader() == system)
          && instrumentation.isModifiableClass(type)
          && (hooked || implementations.mayHook(type) || transformer.mayWeave(type))) {
        classes.add(type);
      }
    }
    retransform(classes);
  }

  /** Each call stops the JVM briefly, and does all or nothing: halving finds the one that fails. */
  private void retransform(List<Class<?>> classes) {
    try {
      instrumentation.retransformClasses(classes.toArray(new Class<?>[0]));
    } catch (UnmodifiableClassException | RuntimeException | LinkageError | InternalError e) {
      if (classes.size() > 1) {
        retransform(classes.subList(0, classes.size() / 2));
        retransform(classes.subList(classes.size() / 2, classes.size()));
      } else if (!classes.isEmpty()) {
        transformer.refused(classes.get(0), e);
        frameworks.refused(classes.get(0), e);
      }
    }
  }
}
