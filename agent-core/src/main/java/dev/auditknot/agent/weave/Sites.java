package dev.auditknot.agent.weave;

import dev.auditknot.agent.bridge.Site;
import dev.auditknot.agent.bridge.SiteTable;
import dev.auditknot.agent.capture.Capture;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.select.Selection;
import dev.auditknot.agent.warn.Warnings;
import dev.auditknot.agent.weave.ClassWeaver.Target;
import java.util.ArrayList;
import java.util.List;

/** Makes the site of each selected method, and numbers it for as long as its loader lives. */
final class Sites {
  private final SiteTable table;
  private final Capture capture;
  private final ProxyCalls proxyCalls;

  Sites(SiteTable table, Capture capture, Warnings warnings) {
    this.table = table;
    this.capture = capture;
    proxyCalls = new ProxyCalls(warnings);
  }

  Target add(Selection.Method method, boolean inProxy, ClassLoader loader, Loaders.State state) {
    MethodPlan plan = method.plan();
    boolean records = !inProxy || !proxyCalls.isImplemented(method.roles());
    Site site =
        inProxy
            ? proxyCalls.proxy(
                records ? capture.site(plan, loader) : null, method.roles(), plan.source())
            : proxyCalls.direct(capture.site(plan, loader), method.roles());
    return new Target(plan, number(site, state), records);
  }

  /** The same methods, for a class that holds Mockito's advice. */
  List<Target> aroundMockito(List<Target> targets, Loaders.State state) {
    List<Target> wrapped = new ArrayList<>();
    for (Target target : targets) {
      Site site = new MockedSite(table.get(target.number()));
      wrapped.add(new Target(target.plan(), number(site, state), target.records()));
    }
    return wrapped;
  }

  private int number(Site site, Loaders.State state) {
    int number = table.add(site);
    state.sites.add(number);
    return number;
  }
}
