package dev.auditknot.agent.classfile;

import org.jspecify.annotations.Nullable;

/** Where class files come from: a class loader, or the archives that scan was given. */
public interface ClassFiles {
  /** The class file with this binary name, or null if there is none to read. */
  byte @Nullable [] read(String className);
}
