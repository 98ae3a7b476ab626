package dev.auditknot.it.forward;

import java.util.List;
import java.util.Set;

/** What stands at the far end of a sink in the {@link SinkContract}. */
public interface Receiver extends AutoCloseable {
  /** Where it listens, on loopback. */
  int port();

  /** The lines of an options file that aim {@code forward[it]} at this port of 127.0.0.1. */
  List<String> options(int port);

  /** The seqs of the stream that have arrived so far. */
  Set<Long> received(String stream);

  /** A relay that the receiver owns and closes; null lets the suite make one. */
  default Relay relay() {
    return null;
  }
}
