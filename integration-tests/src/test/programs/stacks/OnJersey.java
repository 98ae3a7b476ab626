package com.acme;

import dev.auditknot.Audited;
import jakarta.ws.rs.Path;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.ee10.servlet.ServletHolder;
import org.eclipse.jetty.server.Server;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.servlet.ServletContainer;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.support.TransactionTemplate;

/** The contract's service on Jersey, in Jetty. */
@Path("/")
public class OnJersey extends Resources {
  private static final DriverManagerDataSource SOURCE =
      new DriverManagerDataSource("jdbc:h2:mem:notes;DB_CLOSE_DELAY=-1");
  private static final JdbcTemplate DATABASE = new JdbcTemplate(SOURCE);
  private static final TransactionTemplate TRANSACTIONS =
      new TransactionTemplate(new DataSourceTransactionManager(SOURCE));

  public static void main(String[] arguments) throws Exception {
    DATABASE.execute("create table note(id varchar(20))");
    var context = new ServletContextHandler();
    context.addServlet(
        new ServletHolder(
            new ServletContainer(
                new ResourceConfig(OnJersey.class, BasicLogin.class, Mapper.class))),
        "/*");
    Server server = new Server(new InetSocketAddress("127.0.0.1", 0));
    server.setHandler(context);
    server.start();
    System.out.println("port " + server.getURI().getPort() + " ready");
    System.in.transferTo(OutputStream.nullOutputStream());
    System.exit(0);
  }

  @Audited(action = "note.create")
  static void insert(String id) {
    DATABASE.update("insert into note values(?)", id);
  }

  @Override
  protected Store store() {
    return new Store() {
      @Override
      public void create(String id) {
        TRANSACTIONS.executeWithoutResult(status -> insert(id));
      }

      @Override
      public void undo(String id) {
        TRANSACTIONS.executeWithoutResult(
            status -> {
              insert(id);
              status.setRollbackOnly();
            });
      }

      @Override
      @Audited(action = "note.delete")
      public void delete() {
        throw new SecurityException();
      }

      @Override
      @Audited(action = "note.break")
      public void fail() {
        throw new IllegalStateException();
      }

      @Override
      public String rows() {
        return String.join(",", DATABASE.queryForList("select id from note", String.class));
      }
    };
  }
}
