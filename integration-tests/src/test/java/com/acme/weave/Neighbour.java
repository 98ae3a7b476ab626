package com.acme.weave;

import com.fasterxml.jackson.core.JsonFactory;
import dev.auditknot.Audited;
import java.util.List;
import net.bytebuddy.ByteBuddy;

/** Has libraries of its own that the agent has too, and looks for the agent's others. */
public final class Neighbour {
  private Neighbour() {}

  @Audited
  public static void main(String[] arguments) {
    for (Class<?> type : List.of(ByteBuddy.class, JsonFactory.class)) {
      System.out.println(type.getProtectionDomain().getCodeSource().getLocation().getPath());
    }
    for (String name : arguments) {
      if (ClassLoader.getSystemResource(name) != null) {
        System.out.println("sees " + name);
      }
    }
  }
}
