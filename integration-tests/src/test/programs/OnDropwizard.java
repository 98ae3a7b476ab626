package com.acme;

import dev.auditknot.Audited;
import io.dropwizard.auth.AuthDynamicFeature;
import io.dropwizard.auth.PrincipalImpl;
import io.dropwizard.auth.basic.BasicCredentialAuthFilter;
import io.dropwizard.core.Application;
import io.dropwizard.core.Configuration;
import io.dropwizard.core.setup.Environment;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.container.AsyncResponse;
import jakarta.ws.rs.container.Suspended;
import jakarta.ws.rs.core.Response;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Optional;

/** Resources that refuse and fail in the ways of JAX-RS. */
public class OnDropwizard extends Application<Configuration> {
  @Path("/notes")
  @PermitAll
  @Audited(action = "work")
  public static class Notes {
    @POST
    @Path("returned/{status}")
    public Response returned(@PathParam("status") int status) {
      return Response.status(status).build();
    }

    @POST
    @Path("thrown/{status}")
    public void thrown(@PathParam("status") int status) {
      throw new WebApplicationException(status);
    }

    @POST
    @Path("later/{status}")
    public void later(@Suspended AsyncResponse answer, @PathParam("status") int status) {
      new Thread(() -> answer.resume(Response.status(status).build())).start();
    }
  }

  public static void main(String[] arguments) throws Exception {
    Files.writeString(
        Paths.get("app.yml"),
        "{logging: {level: 'OFF'}, server: {type: simple, applicationContextPath: /, requestLog: {appenders: []}, connector: {type: http, port: 0, bindHost: 127.0.0.1}}}");
    new OnDropwizard().run("server", "app.yml");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @Override
  public void run(Configuration configuration, Environment environment) {
    var filter =
        new BasicCredentialAuthFilter.Builder<PrincipalImpl>()
            .setAuthenticator(
                given ->
                    Optional.of(new PrincipalImpl(given.getUsername()))
                        .filter(user -> given.getPassword().equals("hunter2")))
            .buildAuthFilter();
    environment.jersey().register(new AuthDynamicFeature(filter));
    environment.jersey().register(new Notes());
    environment
        .lifecycle()
        .addServerLifecycleListener(
            server -> System.out.println("port " + server.getURI().getPort() + " ready"));
  }
}
