package dev.auditknot.agent.frameworks.http;

import org.jspecify.annotations.Nullable;

/** Who is at the far end of a request, as far as it can be believed. */
record Client(@Nullable Address address, @Nullable String certificateSubject) {}
