package dev.auditknot.agent.select;

import dev.auditknot.agent.classfile.ClassInfo;
import dev.auditknot.agent.config.OptionException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The classes that are never woven, because auditing itself runs on them. */
public final class Reserved {
  private static final String API = "dev.auditknot";
  private static final List<String> OWN =
      List.of(API + ".agent.", API + ".launch.", API + ".trail.");
  private static final List<String> JDK = List.of("java.", "jdk.", "sun.", "com.sun.proxy.");
  private static final Set<String> JDK_PACKAGES = jdkPackages();

  private Reserved() {}

  public static boolean isJdk(String className) {
    return startsWithAny(className, JDK) || JDK_PACKAGES.contains(ClassInfo.packageOf(className));
  }

  public static boolean isOwn(String className) {
    return className.startsWith(API)
        && (startsWithAny(className, OWN) || ClassInfo.packageOf(className).equals(API));
  }

  /**
   * Refuses a rule for the agent, or for anything of the JDK but an interface.
   *
   * @param name a package or a class
   */
  static void check(String name, String origin) {
    checkNotOwn(name, origin);
    if (isJdk(asClass(name)) && !isJdkInterface(name)) {
      throw new OptionException(
          origin,
          OptionException.quote(name)
              + " is part of the JDK, whose code cannot be audited; name the application's or a"
              + " library's code that calls it, or an interface such as java.sql.Statement");
    }
  }

  static void checkNotOwn(String name, String origin) {
    if (isOwn(asClass(name))) {
      throw new OptionException(
          origin,
          OptionException.quote(name)
              + " is part of Auditknot, which cannot audit itself; name the application's code");
    }
  }

  /** Both the JDK and the agent begin the names of their classes, and only those, in upper case. */
  private static String asClass(String name) {
    return Character.isUpperCase(name.charAt(name.lastIndexOf('.') + 1)) ? name : name + ".Any";
  }

  private static boolean isJdkInterface(String name) {
    try {
      return Class.forName(name, false, ClassLoader.getPlatformClassLoader()).isInterface();
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  static boolean startsWithAny(String name, List<String> prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }

  private static Set<String> jdkPackages() {
    Set<String> packages = new HashSet<>();
    for (Module module : ModuleLayer.boot().modules()) {
      if (startsWithAny(module.getName(), JDK)) {
        packages.addAll(module.getPackages());
      }
    }
    return packages;
  }
}
