package dev.auditknot.agent.scan;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the agent would do with some classes.
 *
 * @param errors what should fail a build: a rule that matches nothing, a path that cannot resolve,
 *     a class that cannot be woven
 * @param warnings code that is asked for and cannot be audited, and input that is missing
 */
public record ScanReport(
    int classes,
    List<Method> methods,
    List<String> unmatchedRules,
    List<String> errors,
    List<String> warnings) {

  /**
   * @param method as weave records name it
   * @param fields the path of each captured field, such as {@code detail.amount}
   * @param proxyOnly no scanned class implements it, so only a proxy's calls would be recorded
   */
  public record Method(
      String className,
      String method,
      String action,
      @Nullable String resource,
      String delivery,
      Map<String, String> fields,
      boolean proxyOnly) {}
}
