/** The bytes of a trail: JSON, names, hashes and keys. Shared by writing and reading. */
@NullMarked
package dev.auditknot.trail.format;

import org.jspecify.annotations.NullMarked;
