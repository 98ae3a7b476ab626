package com.acme;

import dev.auditknot.Audited;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.OutputStream;

/** The contract's routes in JAX-RS. */
public abstract class Resources {
  /** What the routes do. */
  public interface Store {
    void create(String id);

    void undo(String id);

    void delete();

    void fail();

    String rows();
  }

  @Provider
  public static class Mapper implements ExceptionMapper<RuntimeException> {
    @Override
    public Response toResponse(RuntimeException error) {
      return Response.status(
              error.getClass().getName().matches(".*(Access|Security)Exception") ? 403 : 500)
          .build();
    }
  }

  public static class Shelf {
    @POST
    @Path("books/{book}")
    public void add() {}
  }

  protected abstract Store store();

  @POST
  @Path("notes/{id}")
  public Response create(@PathParam("id") String id) {
    store().create(id);
    return Response.ok().build();
  }

  @DELETE
  @Path("notes/{id}")
  public void delete() {
    store().delete();
  }

  @POST
  @Path("broken/{id}")
  public void fail() {
    store().fail();
  }

  @POST
  @Path("undone/{id}")
  public Response undo(@PathParam("id") String id) {
    store().undo(id);
    return Response.ok().build();
  }

  @GET
  @Path("rows")
  @Produces("text/plain")
  public String rows() {
    return store().rows();
  }

  @GET
  @Path("export/{id}")
  @Produces("text/plain")
  public StreamingOutput export() {
    return Resources::write;
  }

  @Path("shelves/{shelf}")
  public Shelf shelf() {
    return new Shelf();
  }

  @Audited(action = "note.export")
  static void write(OutputStream out) throws IOException {
    while (true) {
      out.write(new byte[4096]);
    }
  }
}
