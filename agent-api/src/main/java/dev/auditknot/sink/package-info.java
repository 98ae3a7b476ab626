/** What a plug-in implements to forward records to a receiver of its own. */
@NullMarked
package dev.auditknot.sink;

import org.jspecify.annotations.NullMarked;
