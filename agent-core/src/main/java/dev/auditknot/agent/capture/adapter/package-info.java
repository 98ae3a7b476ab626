/**
 * Classes written against the application's libraries. The agent's own loader cannot link them, so
 * nothing refers to them but by name.
 */
@NullMarked
package dev.auditknot.agent.capture.adapter;

import org.jspecify.annotations.NullMarked;
