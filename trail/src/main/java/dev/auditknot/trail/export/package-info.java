/** Records in the forms that other tools and people read. */
@NullMarked
package dev.auditknot.trail.export;

import org.jspecify.annotations.NullMarked;
