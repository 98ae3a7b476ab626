/** What class files say, read without loading a class. */
@NullMarked
package dev.auditknot.agent.classfile;

import org.jspecify.annotations.NullMarked;
