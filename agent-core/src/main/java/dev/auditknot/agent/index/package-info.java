/** What the build has gathered from the frameworks' folders. */
@NullMarked
package dev.auditknot.agent.index;

import org.jspecify.annotations.NullMarked;
