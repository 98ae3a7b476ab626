package dev.auditknot.agent.weave;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a debugger's changes to the woven classes of one loader. The JVM stores the bytes of a
 * class that an agent has changed, and older JDKs go back to those when the class is retransformed,
 * even if it has been redefined since.
 */
final class Redefinitions {
  /**
   * @param first the checksum of the bytes that the class was first woven from
   * @param latest null unless it has been redefined
   */
  private record Versions(long first, byte @Nullable [] latest) {}

  private final Map<String, Versions> byClass = new ConcurrentHashMap<>();

  /** The bytes to weave, given those that the JVM offers. */
  byte[] current(String className, byte[] offered) {
    CRC32C checksum = new CRC32C();
    checksum.update(offered);
    Versions known = byClass.putIfAbsent(className, new Versions(checksum.getValue(), null));
    if (known == null) {
      return offered;
    }
    if (!isRetransforming()) {
      byClass.put(className, new Versions(known.first, offered));
      return offered;
    }
    return known.latest != null && checksum.getValue() == known.first ? known.latest : offered;
  }

  /** A transformer is not told which of the two it is called for. */
  private static boolean isRetransforming() {
    for (StackTraceElement frame : new Throwable().getStackTrace()) {
      if (frame.getMethodName().equals("retransformClasses")
          && frame.getClassName().startsWith("sun.instrument.")) {
        return true;
      }
    }
    return false;
  }
}
