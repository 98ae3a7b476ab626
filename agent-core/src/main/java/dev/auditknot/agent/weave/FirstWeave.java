package dev.auditknot.agent.weave;

import static java.util.Objects.requireNonNull;

import dev.auditknot.agent.classfile.LoaderFiles;
import dev.auditknot.agent.plan.MethodPlan;
import dev.auditknot.agent.process.Daemons;
import java.util.List;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * The first weaving loads some 450 classes of Byte Buddy. So a sample is woven while the JVM is
 * still starting, and all other weaving waits for that: two threads that initialise one library's
 * classes in different orders could deadlock.
 */
final class FirstWeave implements Runnable {
  private static volatile boolean done;

  private FirstWeave() {}

  static void startEarly() {
    Daemons.create("auditknot-start", new FirstWeave()).start();
  }

  /** Does it now, unless it has been done. */
  static void await() {
    if (!done) {
      weaveSample();
    }
  }

  @Override
  public void run() {
    try {
      await();
    } catch (RuntimeException | Error e) {
      // The first real class meets the same failure, and reports it.
    }
  }

  private static synchronized void weaveSample() {
    if (!done) {
      String name = FirstWeave.class.getName();
      byte[] classFile = new LoaderFiles(FirstWeave.class.getClassLoader()).read(name);
      MethodPlan plan = MethodPlan.passingArguments(name, "run", "()V", Opcodes.ACC_PUBLIC, 0);
      ClassWeaver.copy(requireNonNull(classFile), List.of(new ClassWeaver.Target(plan, 0)));
      done = true;
    }
  }
}
