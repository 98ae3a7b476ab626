/** The annotations that select methods, and the facade for recording by hand. */
@NullMarked
package dev.auditknot;

import org.jspecify.annotations.NullMarked;
