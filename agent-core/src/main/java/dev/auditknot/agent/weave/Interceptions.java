package dev.auditknot.agent.weave;

import dev.auditknot.agent.bridge.SiteTable;
import dev.auditknot.agent.capture.CallSite;
import dev.auditknot.agent.integration.After;
import java.lang.reflect.Method;
import java.util.List;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Lets a framework that calls audited methods by reflection act as a proxy in front of them. */
public final class Interceptions {
  /** Stands in front of one audited method. */
  public interface Front {
    /** The framework's call begins. Throws only to refuse a strict call. */
    After enter(Object self, @Nullable Object @Nullable [] arguments);
  }

  private final Loaders loaders;
  private final SiteTable sites;

  Interceptions(Loaders loaders, SiteTable sites) {
    this.loaders = loaders;
    this.sites = sites;
  }

  /** Null unless the method is audited. It takes a search, so keep the answer. */
  public @Nullable Front inFrontOf(Method method) {
    ClassLoader loader = method.getDeclaringClass().getClassLoader();
    List<ClassWeaver.Target> woven =
        loader == null ? null : loaders.of(loader).woven.get(method.getDeclaringClass().getName());
    for (ClassWeaver.Target target : woven == null ? List.<ClassWeaver.Target>of() : woven) {
      if (target.plan().methodName().equals(method.getName())
          && target.plan().descriptor().equals(Type.getMethodDescriptor(method))) {
        CallSite site = ((CallSite) sites.get(target.number())).front();
        return site == null
            ? null
            : (self, arguments) -> {
              Object token = site.enter(self, arguments);
              return (result, thrown) -> site.exit(token, self, result, thrown);
            };
      }
    }
    return null;
  }
}
