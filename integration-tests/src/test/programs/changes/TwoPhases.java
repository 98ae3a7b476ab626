package com.acme;

import java.sql.Connection;
import javax.sql.XAConnection;
import javax.sql.XADataSource;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.*;

/**
 * The least of a JTA manager: it drives the driver's real XA resource, and prepares before either
 * end.
 */
class TwoPhases extends AbstractPlatformTransactionManager implements Xid {
  private XAResource resource;

  static void write(String url, boolean commits) throws Exception {
    String name =
        url.contains(":h2:")
            ? "org.h2.jdbcx.JdbcDataSource"
            : url.contains(":mariadb:")
                ? "org.mariadb.jdbc.MariaDbDataSource"
                : "org.postgresql.xa.PGXADataSource";
    XADataSource source = (XADataSource) Class.forName(name).getConstructor().newInstance();
    source.getClass().getMethod("setUrl", String.class).invoke(source, url);
    XAConnection enlisted = source.getXAConnection();
    Connection connection = enlisted.getConnection();
    TwoPhases manager = new TwoPhases();
    var status = manager.getTransaction(null);
    manager.resource = enlisted.getXAResource();
    manager.resource.start(manager, XAResource.TMNOFLAGS);
    Statements.add(connection);
    if (commits) {
      manager.commit(status);
    } else {
      manager.rollback(status);
    }
    enlisted.close();
  }

  private void end(boolean commits) {
    try {
      resource.end(this, XAResource.TMSUCCESS);
      resource.prepare(this);
      if (commits) {
        resource.commit(this, false);
      } else {
        resource.rollback(this);
      }
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  protected Object doGetTransaction() {
    return this;
  }

  protected void doBegin(Object transaction, TransactionDefinition definition) {}

  protected void doCommit(DefaultTransactionStatus status) {
    end(true);
  }

  protected void doRollback(DefaultTransactionStatus status) {
    end(false);
  }

  public int getFormatId() {
    return 1;
  }

  public byte[] getGlobalTransactionId() {
    return new byte[] {1};
  }

  public byte[] getBranchQualifier() {
    return new byte[] {2};
  }
}
