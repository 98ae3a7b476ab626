/** Turns a trail's files into lines, and lines into records. Trusts none of their bytes. */
@NullMarked
package dev.auditknot.trail.read;

import org.jspecify.annotations.NullMarked;
