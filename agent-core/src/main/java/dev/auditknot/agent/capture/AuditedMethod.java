package dev.auditknot.agent.capture;

import dev.auditknot.AuditUnavailableException;
import dev.auditknot.agent.event.Template;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.plan.ValuePath;
import dev.auditknot.agent.value.PathReader;
import dev.auditknot.agent.value.Snapshots;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A method's plan, compiled. It refers to none of the application's classes. */
final class AuditedMethod {
  private static final Object[] NO_VALUES = {};

  private enum Root {
    ARGUMENT,
    THIS,
    RESULT
  }

  final MethodPlan plan;
  final Template template;
  final String signature;
  final boolean isConstructor;

  /** By signature: whether that method, when it calls this one on itself, is its override. */
  final Map<String, Boolean> overrides = new ConcurrentHashMap<>();

  private final PathReader[] readers;
  private final Root[] roots;
  private final boolean readsLater;
  private final WeakReference<ClassLoader> loader;

  AuditedMethod(MethodPlan plan, @Nullable ClassLoader loader, PathReader.Tools tools) {
    this.plan = plan;
    this.template = new Template(plan);
    this.signature = plan.signature();
    this.isConstructor = plan.isConstructor();
    this.loader = new WeakReference<>(loader);
    List<Template.Slot> slots = template.slots();
    readers = new PathReader[slots.size()];
    roots = new Root[slots.size()];
    for (int i = 0; i < readers.length; i++) {
      ValuePath path = slots.get(i).path();
      readers[i] = new PathReader(tools, plan, path, slots.get(i).detailName());
      // A constructor's object is its result, and cannot be read before.
      Root self = isConstructor ? Root.RESULT : Root.THIS;
      roots[i] = path.readsResult() ? Root.RESULT : path.readsThis() ? self : Root.ARGUMENT;
    }
    readsLater = Arrays.asList(roots).contains(Root.RESULT);
  }

  /** What a strict call throws instead of running, as the class that its caller can catch. */
  RuntimeException refusal(String reason) {
    String message = plan.source() + " did not run, because " + reason;
    try {
      return Class.forName(AuditUnavailableException.class.getName(), true, loader.get())
          .asSubclass(RuntimeException.class)
          .getConstructor(String.class)
          .newInstance(message);
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      return new AuditUnavailableException(message);
    }
  }

  @Nullable Object[] readBefore(@Nullable Object self, @Nullable Object @Nullable [] arguments) {
    @Nullable Object[] values = readers.length == 0 ? NO_VALUES : new Object[readers.length];
    for (int i = 0; i < values.length; i++) {
      if (roots[i] == Root.ARGUMENT) {
        values[i] = readers[i].fromArguments(arguments);
      } else {
        values[i] = roots[i] == Root.THIS ? readers[i].from(self) : Snapshots.ABSENT;
      }
    }
    return values;
  }

  /** Leaves the earlier values as they are, since a pending event may hold them. */
  @Nullable Object[] readAfter(@Nullable Object[] before, @Nullable Object result) {
    if (!readsLater || result == Snapshots.ABSENT) {
      return before;
    }
    @Nullable Object[] values = before.clone();
    for (int i = 0; i < values.length; i++) {
      if (roots[i] == Root.RESULT) {
        values[i] = readers[i].from(result);
      }
    }
    return values;
  }
}
