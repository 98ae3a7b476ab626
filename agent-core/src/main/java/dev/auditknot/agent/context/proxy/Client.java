package dev.auditknot.agent.context.proxy;

import dev.auditknot.agent.context.address.Address;
import org.jspecify.annotations.Nullable;

/** Who is at the far end of a request, as far as it can be believed. */
public record Client(@Nullable Address address, @Nullable String certificateSubject) {}
