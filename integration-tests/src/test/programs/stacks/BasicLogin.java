package com.acme;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.PreMatching;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.SecurityContext;
import jakarta.ws.rs.ext.Provider;
import java.security.Principal;
import java.util.Base64;

/** Knows users of whom the container knows nothing. */
@Provider
@PreMatching
public class BasicLogin implements ContainerRequestFilter {
  @Override
  public void filter(ContainerRequestContext request) {
    String[] basic =
        new String(
                Base64.getDecoder()
                    .decode(request.getHeaderString("Authorization").substring("Basic ".length())))
            .split(":");
    if (!basic[1].equals("hunter2")) {
      request.abortWith(Response.status(401).build());
      return;
    }
    request.setSecurityContext(
        new SecurityContext() {
          @Override
          public Principal getUserPrincipal() {
            return () -> basic[0];
          }

          @Override
          public boolean isUserInRole(String role) {
            return false;
          }

          @Override
          public boolean isSecure() {
            return false;
          }

          @Override
          public String getAuthenticationScheme() {
            return BASIC_AUTH;
          }
        });
  }
}
