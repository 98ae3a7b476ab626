package dev.auditknot.it.forward;

import java.io.IOException;
import java.nio.file.Path;

class SyslogSinkIT extends SinkContract {
  @Override
  protected Receiver receiver(Path dir) throws IOException {
    return new Rsyslog(dir, null);
  }
}
