/** The only classes that the application's class path sees. */
@NullMarked
package dev.auditknot.launch;

import org.jspecify.annotations.NullMarked;
