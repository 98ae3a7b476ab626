/** Where a trail's files come from: a disk, or an archive that is read where it lies. */
@NullMarked
package dev.auditknot.trail.read.source;

import org.jspecify.annotations.NullMarked;
