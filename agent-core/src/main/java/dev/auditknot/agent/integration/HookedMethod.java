package dev.auditknot.agent.integration;

import java.util.List;

/**
 * One method of a framework, and the {@link Hook} that runs at it.
 *
 * @param hook the name of the integration's method
 * @param parameterCount how many of the method's arguments the hook takes
 * @param optional whether it or its class may be missing
 * @param when the option that it depends on, or {@link #ALWAYS}
 * @param descriptors how the method's descriptor begins, in each edition
 */
public record HookedMethod(
    String hook,
    String className,
    String name,
    int parameterCount,
    boolean replacesLast,
    boolean optional,
    String when,
    List<String> descriptors) {
  public static final String ALWAYS = "-";

  static HookedMethod parse(String text) {
    List<String> words = List.of(text.split(" ", 0));
    return new HookedMethod(
        words.get(0),
        words.get(1),
        words.get(2),
        Integer.parseInt(words.get(3)),
        Boolean.parseBoolean(words.get(4)),
        Boolean.parseBoolean(words.get(5)),
        words.get(6),
        words.subList(7, words.size()));
  }

  /** As the index holds it. */
  public String text() {
    return "%s %s %s %s %s %s %s %s"
        .formatted(
            hook,
            className,
            name,
            parameterCount,
            replacesLast,
            optional,
            when,
            String.join(" ", descriptors));
  }

  public boolean matches(String methodName, String descriptor) {
    for (String beginning : descriptors) {
      if (methodName.equals(name) && descriptor.startsWith(beginning)) {
        return true;
      }
    }
    return false;
  }
}
