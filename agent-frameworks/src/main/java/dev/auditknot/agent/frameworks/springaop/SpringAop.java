package dev.auditknot.agent.frameworks.springaop;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.capture.Calls;
import dev.auditknot.agent.capture.Completion;
import dev.auditknot.agent.capture.Contexts;
import dev.auditknot.agent.capture.Recorder;
import dev.auditknot.agent.context.Context;
import dev.auditknot.agent.integration.After;
import dev.auditknot.agent.integration.Hook;
import dev.auditknot.agent.integration.Integration;
import dev.auditknot.agent.value.Members;
import dev.auditknot.agent.weave.Interceptions;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.BridgeMethodResolver;

/**
 * What a woven proxy cannot tell: the class behind an interface's proxy, whose methods may be the
 * audited ones, and that {@code @Async} takes a call to another thread.
 */
@Integration(title = "Spring's proxies", anchor = SpringAop.JDK_PROXY)
final class SpringAop {
  static final String JDK_PROXY = "org.springframework.aop.framework.JdkDynamicAopProxy";

  private static final String ASYNC = "org.springframework.aop.interceptor.AsyncExecution";

  /** The name of the method that is being given to an executor. */
  private static final ThreadLocal<@Nullable String> SUBMITTING = new ThreadLocal<>();

  /** By the class behind the proxy, and by the interface's method. */
  private static final ClassValue<Map<Method, Optional<Interceptions.Front>>> FRONTS =
      new ClassValue<>() {
        @Override
        protected Map<Method, Optional<Interceptions.Front>> computeValue(Class<?> target) {
          return new ConcurrentHashMap<>();
        }
      };

  private final Interceptions interceptions;
  private final Members members;
  private final Calls calls;
  private final Contexts contexts;
  private final Recorder recorder;

  SpringAop(
      Interceptions interceptions,
      Members members,
      Calls calls,
      Contexts contexts,
      Recorder recorder) {
    this.interceptions = interceptions;
    this.members = members;
    this.calls = calls;
    this.contexts = contexts;
    this.recorder = recorder;
  }

  @Hook(JDK_PROXY + "#invoke")
  @Nullable After invoke(
      Object handler, Object proxy, Method method, @Nullable Object @Nullable [] arguments)
      throws ReflectiveOperationException {
    Class<?> target =
        ((AdvisedSupport) requireNonNull(members.read(handler, "advised"))).getTargetClass();
    if (target == null || target.getClassLoader() == null) {
      return null;
    }
    return FRONTS
        .get(target)
        .computeIfAbsent(method, called -> frontOf(called, target))
        .map(front -> front.enter(proxy, arguments))
        .orElse(null);
  }

  @Hook(ASYNC + "Interceptor#invoke")
  After intercept(Object interceptor, MethodInvocation invocation) {
    SUBMITTING.set(invocation.getMethod().getName());
    return (result, thrown) -> SUBMITTING.remove();
  }

  @Hook(ASYNC + "AspectSupport#doSubmit")
  Callable<Object> submit(Object interceptor, Callable<Object> task) {
    String name = SUBMITTING.get();
    Context context = contexts.carried();
    Completion call = name == null ? null : calls.handOver(name);
    return () -> {
      Runnable scope = contexts.enter(context);
      try {
        return call == null ? task.call() : run(task, call);
      } finally {
        scope.run();
      }
    };
  }

  /** The task of a method that returns nothing ends as if all were well. */
  @Hook(ASYNC + "AspectSupport#handleError")
  void fail(Object interceptor, Throwable error, Method method) {
    calls.decide(method.getName(), recorder.endingOf(error));
  }

  private static Object run(Callable<Object> task, Completion call) throws Exception {
    Runnable leave = call.resume();
    try {
      Object result = task.call();
      call.complete(result, null);
      return result;
    } catch (Exception | Error e) {
      call.complete(null, e);
      throw e;
    } finally {
      leave.run();
    }
  }

  private Optional<Interceptions.Front> frontOf(Method called, Class<?> target) {
    return Optional.ofNullable(
        interceptions.inFrontOf(
            BridgeMethodResolver.findBridgedMethod(
                AopUtils.getMostSpecificMethod(called, target))));
  }
}
